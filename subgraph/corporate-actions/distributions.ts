import { ethereum } from "@graphprotocol/graph-ts";
import { Distribution, DividendAllocation, DividendClaim } from "../../generated/schema";
import {
  DistributionAnnounced,
  DividendAllocated,
  DividendClaimed,
} from "../../generated/templates/DistributorTemplate/Distributor";
import { cover } from "../coverage/coverage";
import { logId, numberedId } from "../shared/ids";
import { locate } from "../shared/logs";
import { ensureToken } from "../token/tokens";

export function startDistributor(block: ethereum.Block): void {
  cover("DISTRIBUTOR", "DistributorTemplate", block);
}

export function handleDistributionAnnounced(event: DistributionAnnounced): void {
  const log = event.params;
  const id = numberedId(event.address, log.id);
  // Writing an immutable entity twice would halt indexing.
  if (Distribution.load(id) != null) return;
  const distribution = new Distribution(id);
  distribution.distributor = event.address;
  distribution.distributionId = log.id;
  distribution.token = ensureToken(log.token, event.block).id;
  distribution.recordBlock = log.recordBlock;
  distribution.paymentToken = ensureToken(log.paymentToken, event.block).id;
  distribution.amount = log.amount;
  distribution.payableAt = log.payableAt;
  distribution.announcedAt = event.block.timestamp.toI64();
  distribution.position = logId(event);
  distribution.save();
}

// A distribution announced before indexing began is left out whole, since its totals would be wrong.

export function handleDividendAllocated(event: DividendAllocated): void {
  const distribution = numberedId(event.address, event.params.id);
  if (Distribution.load(distribution) == null) return;
  const allocation = new DividendAllocation(distribution.concat(event.params.holder));
  allocation.distribution = distribution;
  allocation.account = event.params.holder;
  allocation.amount = event.params.amount;
  allocation.save();
}

export function handleDividendClaimed(event: DividendClaimed): void {
  const distribution = numberedId(event.address, event.params.id);
  if (Distribution.load(distribution) == null) return;
  const claim = new DividendClaim(logId(event));
  claim.distribution = distribution;
  claim.account = event.params.holder;
  claim.amount = event.params.amount;
  locate(claim, event);
  claim.save();
}

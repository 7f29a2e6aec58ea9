import { BigInt, Bytes, ethereum } from "@graphprotocol/graph-ts";
import { Claim, Identity } from "../../generated/schema";
import { postponed, Task } from "../backlog/tasks";
import { listFrom, view } from "../shared/calls";
import { has } from "../shared/lists";
import { newClaim } from "./claims";
import { checkAndSave } from "./verdicts";

export function readClaim(identity: Bytes, claimId: Bytes, block: ethereum.Block): void {
  // Once a claim has a row, logs keep it current.
  if (Claim.load(identity.concat(claimId)) != null || postponed(Task.Claim, identity, claimId)) return;
  const result = view(identity).try_getClaim(claimId);
  if (result.reverted) return;
  const found = result.value;
  const claim = newClaim(
    identity,
    found.getTopic(),
    found.getScheme(),
    found.getIssuer(),
    found.getSignature(),
    found.getData(),
    found.getUri(),
    block,
  );
  if (claim.claimId.equals(claimId)) checkAndSave(claim);
}

export function readTopic(identity: Bytes, topic: BigInt, block: ethereum.Block): void {
  if (postponed(Task.Topic, identity, changetype<Bytes>(topic))) return;
  const claimIds = listFrom<Bytes>(view(identity).try_getClaimIdsByTopic(topic));
  for (let i = 0; i < claimIds.length; i++) readClaim(identity, claimIds[i], block);
}

/** Finds claims on these topics that were added before the first indexed block, once for each topic. */
export function readOlderClaims(identity: Identity, topics: BigInt[], block: ethereum.Block): void {
  if (identity.factory !== null) return;
  const unread: BigInt[] = [];
  for (let i = 0; i < topics.length; i++)
    if (!has<BigInt>(identity.topicsRead, topics[i])) unread.push(topics[i]);
  if (unread.length == 0) return;

  identity.topicsRead = identity.topicsRead.concat(unread);
  identity.save();
  for (let i = 0; i < unread.length; i++) readTopic(identity.id, unread[i], block);
}

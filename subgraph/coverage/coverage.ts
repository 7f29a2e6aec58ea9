import { Bytes, DataSourceTemplate, dataSource, ethereum } from "@graphprotocol/graph-ts";
import { Coverage } from "../../generated/schema";
import { isStated } from "../shared/contracts";
import { isZero } from "../shared/ids";

function coverageId(family: string, contract: Bytes): Bytes {
  return contract.concat(Bytes.fromUTF8(family));
}

/** Code at the end of the start block may be from that block or older. Only the manifest can say which. */
export function startsAtDeployment(): boolean {
  return isStated("fromDeployment") || !ethereum.hasCode(dataSource.address()).inner;
}

/**
 * For a source's `once` handler: sends its logs to a template, from the first log of this block on.
 * False if the source is the manifest's placeholder, or is followed for this family already.
 */
export function cover(family: string, template: string, block: ethereum.Block): boolean {
  const address = dataSource.address();
  const id = coverageId(family, address);
  if (isZero(address) || Coverage.load(id) != null) return false;

  const coverage = new Coverage(id);
  coverage.contract = address;
  coverage.family = family;
  coverage.firstBlock = block.number.toI32();
  coverage.historyComplete = startsAtDeployment();
  coverage.save();
  DataSourceTemplate.create(template, [address.toHexString()]);
  return true;
}

export function isCovered(family: string, contract: Bytes): boolean {
  return Coverage.load(coverageId(family, contract)) != null;
}

export function isComplete(family: string, contract: Bytes): boolean {
  const coverage = Coverage.load(coverageId(family, contract));
  return coverage != null && coverage.historyComplete;
}

/** For when a contract's logs turn out not to tell its whole story. */
export function markIncomplete(family: string, contract: Bytes): void {
  const coverage = Coverage.load(coverageId(family, contract));
  if (coverage == null || !coverage.historyComplete) return;
  coverage.historyComplete = false;
  coverage.save();
}

import { BigInt, Bytes, DataSourceTemplate, dataSource, ethereum } from "@graphprotocol/graph-ts";
import { Billboard, Token } from "../../generated/schema";
import { isStated } from "../shared/contracts";
import { compareBytes, isZero } from "../shared/ids";

/** A venue with no security, no pause and no fees. */
export function newVenue(address: Bytes, kind: string, block: ethereum.Block): Billboard {
  const venue = new Billboard(address);
  venue.kind = kind;
  venue.historyComplete = false;
  venue.firstBlock = block.number.toI32();
  venue.paused = false;
  venue.fixedFee = BigInt.zero();
  venue.volumeFeeBps = 0;
  venue.billboardFee = BigInt.zero();
  return venue;
}

/** For the `once` handler of a venue that trades any token. */
export function startVenue(kind: string, template: string, block: ethereum.Block): void {
  const address = dataSource.address();
  if (isZero(address) || Billboard.load(address) != null) return;
  DataSourceTemplate.create(template, [address.toHexString()]);
  const venue = newVenue(address, kind, block);
  // A start before its deployment is not enough: each security must be followed in time too.
  venue.historyComplete = isStated("fromDeployment");
  venue.save();
}

function isFollowed(address: Bytes): boolean {
  const token = Token.load(address);
  return token != null && token.isSecurity;
}

/**
 * Which of two tokens is a followed security, if any. Of two securities it is the lower address, so that both
 * directions meet in one market. Anyone can name any token on such a venue, so none is followed for being named.
 */
export function securityOf(one: Bytes, other: Bytes): Bytes | null {
  const ascending = compareBytes(one, other) < 0;
  const lower = ascending ? one : other;
  const higher = ascending ? other : one;
  if (isFollowed(lower)) return lower;
  return isFollowed(higher) ? higher : null;
}

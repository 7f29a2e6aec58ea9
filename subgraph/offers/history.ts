import { Bytes, ethereum } from "@graphprotocol/graph-ts";
import { Offer, OfferEvent } from "../../generated/schema";
import { logId } from "../shared/ids";
import { locate } from "../shared/logs";

/** Orders the changes that one log can make. */
export enum Step {
  Change,
  Close,
  Open,
  FillOpened,
}

export function stepOf(log: Bytes, step: Step): Bytes {
  const suffix = new Bytes(1);
  suffix[0] = u8(step);
  return log.concat(suffix);
}

export function changeId(event: ethereum.Event, step: Step): Bytes {
  return stepOf(logId(event), step);
}

/** Notes the state of an offer that is about to change. */
export function beginChange(id: Bytes, offer: Offer): OfferEvent {
  const change = new OfferEvent(id);
  change.statusBefore = offer.status;
  change.amountOutBefore = offer.amountOut;
  change.amountInBefore = offer.amountIn;
  change.expiryBefore = offer.expiry;
  change.updatedAtBefore = offer.updatedAt;
  return change;
}

/** Saves the offer, and the change with a copy of it. */
export function commitChange(event: ethereum.Event, change: OfferEvent, kind: string, offer: Offer): void {
  offer.updatedAt = event.block.timestamp.toI64();
  offer.save();

  change.kind = kind;
  change.offer = offer.id;
  change.billboard = offer.billboard;
  change.offerId = offer.offerId;
  change.maker = offer.maker;
  change.taker = offer.taker;
  change.listed = offer.listed;
  change.side = offer.side;
  change.token = offer.token;
  change.paymentToken = offer.paymentToken;
  change.status = offer.status;
  change.amountOut = offer.amountOut;
  change.amountIn = offer.amountIn;
  change.initialAmountOut = offer.initialAmountOut;
  change.initialAmountIn = offer.initialAmountIn;
  change.startsAt = offer.startsAt;
  change.expiry = offer.expiry;
  change.replaces = offer.replaces;
  change.replacedBy = offer.replacedBy;
  change.position = offer.position;
  change.createdAt = offer.createdAt;
  change.createdAtBlock = offer.createdAtBlock;
  locate(change, event);
  change.save();
}

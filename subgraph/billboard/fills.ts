import { BigInt, Bytes, ethereum } from "@graphprotocol/graph-ts";
import { FeePayment, Offer } from "../../generated/schema";
import {
  OfferFilled,
  OfferPartiallyFilled,
  PartialOfferCreated,
} from "../../generated/templates/BillboardTemplate/Billboard";
import { fillOffer } from "../offers/fills";
import { beginChange, changeId, commitChange, Step } from "../offers/history";
import { loadOpenOffer, Terms } from "../offers/offers";
import { numberedId } from "../shared/ids";
import { assignFees, takePendingFees } from "./fees";
import { openOffer } from "./offers";

// A trade is whatever a log takes off an open offer. So it is counted once, whether the billboard logs
// OfferPartiallyFilled, PartialOfferCreated, or both.

/** What is still asked for `remainingOut`. The taker's cost is rounded up, so this is rounded down. */
export function remainingIn(amountOut: BigInt, amountIn: BigInt, remainingOut: BigInt): BigInt {
  return amountIn.times(remainingOut).div(amountOut);
}

/** The taker pays the fixed and billboard fees, which names a taker that no other log does. */
function takerFrom(fees: FeePayment[]): Bytes | null {
  for (let i = 0; i < fees.length; i++) if (fees[i].kind != "VOLUME") return fees[i].payer;
  return null;
}

function take(
  event: ethereum.Event,
  offer: Offer,
  amountOut: BigInt,
  amountIn: BigInt,
  taker: Bytes | null,
  fees: FeePayment[],
): void {
  if (amountOut.ge(offer.amountOut) || amountIn.gt(offer.amountIn)) return;
  const fill = fillOffer(
    event,
    offer,
    offer.amountOut.minus(amountOut),
    offer.amountIn.minus(amountIn),
    taker,
  );
  assignFees(fees, offer, fill);
}

export function handleOfferFilled(event: OfferFilled): void {
  const fees = takePendingFees(event);
  const offer = loadOpenOffer(event, event.params.offerId);
  if (offer != null) take(event, offer, BigInt.zero(), BigInt.zero(), event.params.taker, fees);
}

export function handleOfferPartiallyFilled(event: OfferPartiallyFilled): void {
  const log = event.params;
  const fees = takePendingFees(event);
  const offer = loadOpenOffer(event, log.offerId);
  if (offer == null) return;
  const amountIn = remainingIn(offer.amountOut, offer.amountIn, log.remainingAmount);
  take(event, offer, log.remainingAmount, amountIn, log.taker, fees);
}

export function handlePartialOfferCreated(event: PartialOfferCreated): void {
  const log = event.params;
  const fees = takePendingFees(event);
  const old = loadOpenOffer(event, log.oldOfferId);
  if (old != null) {
    take(event, old, log.amountOut, log.amountIn, takerFrom(fees), fees);
    const change = beginChange(changeId(event, Step.Close), old);
    old.status = "FILLED";
    old.amountOut = BigInt.zero();
    old.amountIn = BigInt.zero();
    old.replacedBy = numberedId(event.address, log.newOfferId);
    commitChange(event, change, "REPLACED", old);
  }
  const terms = new Terms(log.maker, log.tokenOut, log.amountOut, log.tokenIn, log.amountIn, log.expiry);
  openOffer(event, log.newOfferId, terms, old);
}

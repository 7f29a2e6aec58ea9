import { BigInt, ethereum } from "@graphprotocol/graph-ts";
import { Offer } from "../../generated/schema";
import {
  OfferCancelled,
  OfferCreated,
  OfferPruned,
  UpdatedOffer,
} from "../../generated/templates/BillboardTemplate/Billboard";
import { beginChange, changeId, commitChange, Step } from "../offers/history";
import { closeOffer, createOffer, draftOffer, loadOpenOffer, Terms } from "../offers/offers";
import { numberedId } from "../shared/ids";
import { loadBillboard } from "./billboards";
import { assignFees, takePendingFees } from "./fees";

/** Null for an id that is taken, and for an offer with no side or no price. */
export function openOffer(
  event: ethereum.Event,
  offerId: BigInt,
  terms: Terms,
  replaces: Offer | null,
): Offer | null {
  const id = numberedId(event.address, offerId);
  const token = loadBillboard(event).token;
  if (token === null || !terms.pricesToken(token) || Offer.load(id) != null) return null;

  const offer = draftOffer(event, offerId, token, terms);
  if (replaces != null) {
    offer.initialAmountOut = replaces.initialAmountOut;
    offer.initialAmountIn = replaces.initialAmountIn;
    offer.replaces = replaces.id;
  }
  createOffer(event, offer);
  return offer;
}

export function handleOfferCreated(event: OfferCreated): void {
  const log = event.params;
  const fees = takePendingFees(event);
  const terms = new Terms(log.maker, log.tokenOut, log.amountOut, log.tokenIn, log.amountIn, log.expiry);
  const offer = openOffer(event, log.offerId, terms, null);
  if (offer != null) assignFees(fees, offer, null);
}

export function handleUpdatedOffer(event: UpdatedOffer): void {
  const log = event.params;
  const fees = takePendingFees(event);
  let offer = loadOpenOffer(event, log.offerId);
  if (offer == null) {
    // An offer older than the index.
    const terms = new Terms(log.maker, log.tokenOut, log.amountOut, log.tokenIn, log.amountIn, log.expiry);
    offer = openOffer(event, log.offerId, terms, null);
  } else {
    const change = beginChange(changeId(event, Step.Change), offer);
    offer.amountOut = log.amountOut;
    offer.amountIn = log.amountIn;
    offer.expiry = log.expiry;
    if (log.amountOut.isZero() || log.amountIn.isZero()) offer.status = "CANCELLED";
    commitChange(event, change, offer.status == "OPEN" ? "UPDATED" : "CANCELLED", offer);
  }
  if (offer != null) assignFees(fees, offer, null);
}

function close(event: ethereum.Event, offerId: BigInt, status: string): void {
  const fees = takePendingFees(event);
  const offer = loadOpenOffer(event, offerId);
  if (offer == null) return;
  closeOffer(event, changeId(event, Step.Close), offer, status);
  assignFees(fees, offer, null);
}

export function handleOfferCancelled(event: OfferCancelled): void {
  close(event, event.params.offerId, "CANCELLED");
}

export function handleOfferPruned(event: OfferPruned): void {
  close(event, event.params.offerId, "PRUNED");
}

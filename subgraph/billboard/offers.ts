import { BigInt, Bytes, ethereum } from "@graphprotocol/graph-ts";
import { Offer, OfferEvent } from "../../generated/schema";
import {
  OfferCancelled,
  OfferCreated,
  OfferPruned,
  UpdatedOffer,
} from "../../generated/templates/BillboardTemplate/Billboard";
import { lookUpWallet } from "../identity/registrations";
import { numberedId } from "../shared/ids";
import { ensureToken } from "../token/tokens";
import { loadBillboard } from "./billboards";
import { assignFees, takePendingFees } from "./fees";
import { beginChange, changeId, commitChange, Step } from "./history";

/** An offer as the three logs that spell one out have it. */
export class Terms {
  constructor(
    public maker: Bytes,
    public tokenOut: Bytes,
    public amountOut: BigInt,
    public tokenIn: Bytes,
    public amountIn: BigInt,
    public expiry: BigInt,
  ) {}
}

export function loadOpenOffer(event: ethereum.Event, offerId: BigInt): Offer | null {
  const offer = Offer.load(numberedId(event.address, offerId));
  return offer != null && offer.status == "OPEN" ? offer : null;
}

/** Null for an id that is taken, and for an offer with no side or no price. */
export function openOffer(
  event: ethereum.Event,
  offerId: BigInt,
  terms: Terms,
  replaces: Offer | null,
): Offer | null {
  const id = numberedId(event.address, offerId);
  const token = loadBillboard(event).token;
  if (token === null || terms.amountOut.isZero() || terms.amountIn.isZero()) return null;
  const ask = token.equals(terms.tokenOut);
  if (ask == token.equals(terms.tokenIn) || Offer.load(id) != null) return null;

  const offer = new Offer(id);
  offer.billboard = event.address;
  offer.offerId = offerId;
  offer.maker = terms.maker;
  offer.side = ask ? "ASK" : "BID";
  offer.token = token;
  offer.paymentToken = ensureToken(ask ? terms.tokenIn : terms.tokenOut, event.block).id;
  offer.status = "OPEN";
  offer.amountOut = terms.amountOut;
  offer.amountIn = terms.amountIn;
  offer.initialAmountOut = replaces == null ? terms.amountOut : replaces.initialAmountOut;
  offer.initialAmountIn = replaces == null ? terms.amountIn : replaces.initialAmountIn;
  offer.expiry = terms.expiry;
  if (replaces != null) offer.replaces = replaces.id;
  offer.position = changeId(event, Step.Open);
  offer.createdAt = event.block.timestamp.toI64();
  offer.createdAtBlock = event.block.number.toI32();
  commitChange(event, new OfferEvent(offer.position), "CREATED", offer);

  // A bidder need not hold the token yet, but has to be verified for the bid to be taken.
  if (!ask) lookUpWallet(ensureToken(token, event.block), terms.maker, event.block);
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
    const change = beginChange(event, Step.Change, offer);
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
  const change = beginChange(event, Step.Close, offer);
  offer.status = status;
  commitChange(event, change, status, offer);
  assignFees(fees, offer, null);
}

export function handleOfferCancelled(event: OfferCancelled): void {
  close(event, event.params.offerId, "CANCELLED");
}

export function handleOfferPruned(event: OfferPruned): void {
  close(event, event.params.offerId, "PRUNED");
}

import { BigInt, Bytes, ethereum } from "@graphprotocol/graph-ts";
import { Offer, OfferEvent } from "../../generated/schema";
import { lookUpWallet } from "../identity/registrations";
import { numberedId } from "../shared/ids";
import { ensureToken } from "../token/tokens";
import { beginChange, changeId, commitChange, Step } from "./history";

/** An offer as a log spells it out. */
export class Terms {
  constructor(
    public maker: Bytes,
    public tokenOut: Bytes,
    public amountOut: BigInt,
    public tokenIn: Bytes,
    public amountIn: BigInt,
    public expiry: BigInt,
  ) {}

  /** Whether the token is on exactly one side, and both sides have an amount. */
  pricesToken(token: Bytes): boolean {
    if (this.amountOut.isZero() || this.amountIn.isZero()) return false;
    return token.equals(this.tokenOut) != token.equals(this.tokenIn);
  }
}

export function loadOpenOffer(event: ethereum.Event, offerId: BigInt): Offer | null {
  const offer = Offer.load(numberedId(event.address, offerId));
  return offer != null && offer.status == "OPEN" ? offer : null;
}

/** An open offer on the log's contract, for `createOffer` to save. */
export function draftOffer(event: ethereum.Event, offerId: BigInt, token: Bytes, terms: Terms): Offer {
  const ask = token.equals(terms.tokenOut);
  const offer = new Offer(numberedId(event.address, offerId));
  offer.billboard = event.address;
  offer.offerId = offerId;
  offer.maker = terms.maker;
  offer.listed = true;
  offer.side = ask ? "ASK" : "BID";
  offer.token = token;
  offer.paymentToken = ensureToken(ask ? terms.tokenIn : terms.tokenOut, event.block).id;
  offer.status = "OPEN";
  offer.amountOut = terms.amountOut;
  offer.amountIn = terms.amountIn;
  offer.initialAmountOut = terms.amountOut;
  offer.initialAmountIn = terms.amountIn;
  offer.expiry = terms.expiry;
  offer.position = changeId(event, Step.Open);
  offer.createdAt = event.block.timestamp.toI64();
  offer.createdAtBlock = event.block.number.toI32();
  return offer;
}

export function createOffer(event: ethereum.Event, offer: Offer): void {
  commitChange(event, new OfferEvent(offer.position), "CREATED", offer);
  // A buyer need not hold the token yet, but has to be verified for the offer to be taken.
  const buyer: Bytes | null = offer.side == "BID" ? offer.maker : offer.taker;
  if (buyer !== null) lookUpWallet(ensureToken(offer.token, event.block), buyer, event.block);
}

export function closeOffer(event: ethereum.Event, id: Bytes, offer: Offer, status: string): void {
  const change = beginChange(id, offer);
  offer.status = status;
  commitChange(event, change, status, offer);
}

import { BigInt, Bytes, store } from "@graphprotocol/graph-ts";
import { FeePayment, Fill, Offer, OfferEvent, SeaportFills } from "../../generated/schema";
import { OrdersMatched } from "../../generated/templates/SeaportTemplate/Seaport";
import { deductionId, fillChangeId } from "../offers/fills";
import { compareBytes } from "../shared/ids";

// A match logs a fill for each of its orders, the sellers' and the buyers', and only then says that it was a match.
// So the fills of one side are taken back here. An immutable row can be changed within the block that made it.

function feesOf(fill: Fill): FeePayment[] {
  const fees: FeePayment[] = [];
  for (let fee = FeePayment.loadInBlock(deductionId(fill.id, 0)); fee != null; ) {
    fees.push(fee as FeePayment);
    fee = FeePayment.loadInBlock(deductionId(fill.id, fees.length));
  }
  return fees;
}

/** The asks, or the bids, of one security in one match. */
class Side {
  fills: Fill[] = [];
  offers: Offer[] = [];
  /** What it hands to the other side, or needs from it. */
  quantity: BigInt = BigInt.zero();
  /** The position of its oldest offer. */
  since: Bytes = Bytes.empty();

  add(fill: Fill): void {
    const offer = Offer.load(fill.offer) as Offer;
    if (this.fills.length == 0 || compareBytes(offer.position, this.since) < 0) this.since = offer.position;
    this.fills.push(fill);
    this.offers.push(offer);
    this.quantity = this.quantity.plus(fill.tokenAmount);
    const fees = feesOf(fill);
    for (let i = 0; i < fees.length && fill.side == "ASK"; i++) {
      if (fill.token.equals(fees[i].token as Bytes)) this.quantity = this.quantity.minus(fees[i].amount);
    }
  }

  /** The larger side has all of the volume, the one with more orders all of the parties, and the older set the price. */
  outranks(other: Side): boolean {
    if (!this.quantity.equals(other.quantity)) return this.quantity.gt(other.quantity);
    if (this.fills.length != other.fills.length) return this.fills.length > other.fills.length;
    return compareBytes(this.since, other.since) < 0;
  }

  soleMaker(): Bytes | null {
    if (this.fills.length == 0) return null;
    const maker = this.fills[0].maker;
    for (let i = 1; i < this.fills.length; i++) if (!this.fills[i].maker.equals(maker)) return null;
    return maker;
  }
}

/** A fee off what the maker gave was put down to the log's recipient, who in a match is only the caller. */
function reassignFees(fill: Fill, counterparty: Bytes | null, trade: Fill, offer: Bytes): void {
  const tokenOut = fill.side == "ASK" ? fill.token : fill.paymentToken;
  const fees = feesOf(fill);
  for (let i = 0; i < fees.length; i++) {
    const fee = fees[i];
    if (counterparty !== null && tokenOut.equals(fee.token as Bytes)) fee.payer = counterparty;
    fee.fill = trade.id;
    fee.offer = offer;
    fee.save();
  }
}

/** A listed offer stays reduced. One that was made of this fill alone goes with it. */
function takeBack(fill: Fill, offer: Offer): void {
  store.remove("Fill", fill.id.toHexString());
  const changeId = fillChangeId(fill, offer);
  if (offer.listed) {
    const change = OfferEvent.loadInBlock(changeId) as OfferEvent;
    change.fill = null;
    change.save();
  } else {
    store.remove("OfferEvent", changeId.toHexString());
    store.remove("OfferEvent", offer.position.toHexString());
    store.remove("Offer", offer.id.toHexString());
  }
}

function countOnce(kept: Side, other: Side): void {
  const taker: Bytes | null = kept.quantity.equals(other.quantity) ? other.soleMaker() : null;
  for (let i = 0; i < kept.fills.length; i++) {
    const fill = kept.fills[i];
    if (kept.offers[i].taker === null) fill.taker = taker;
    fill.save();
    reassignFees(fill, fill.taker, fill, fill.offer);
  }
  const trade = kept.fills[0];
  for (let i = 0; i < other.fills.length; i++) {
    const offer = other.offers[i];
    reassignFees(other.fills[i], kept.soleMaker(), trade, offer.listed ? offer.id : trade.offer);
    takeBack(other.fills[i], offer);
  }
}

/** Each order's latest fill, which is that of the match. No query is made for an order that has none. */
function matchedFills(event: OrdersMatched): Fill[] {
  const fills: Fill[] = [];
  const hashes = event.params.orderHashes;
  for (let i = hashes.length - 1; i >= 0; i--) {
    const recent = SeaportFills.loadInBlock(event.address.concat(hashes[i]));
    if (recent == null || recent.fills.length == 0) continue;
    const ids = recent.fills;
    const fill = Fill.loadInBlock(ids.pop()) as Fill;
    recent.fills = ids;
    recent.save();
    if (fill.transactionHash.equals(event.transaction.hash)) fills.push(fill);
  }
  return fills.reverse();
}

export function handleOrdersMatched(event: OrdersMatched): void {
  let fills = matchedFills(event);
  while (fills.length > 0) {
    const asks = new Side();
    const bids = new Side();
    const rest: Fill[] = [];
    for (let i = 0; i < fills.length; i++) {
      if (!fills[i].token.equals(fills[0].token)) rest.push(fills[i]);
      else if (fills[i].side == "ASK") asks.add(fills[i]);
      else bids.add(fills[i]);
    }
    if (asks.outranks(bids)) countOnce(asks, bids);
    else countOnce(bids, asks);
    fills = rest;
  }
}

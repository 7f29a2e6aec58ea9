import { Bytes, ethereum } from "@graphprotocol/graph-ts";
import { Offer, SeaportFills, SeaportOrder } from "../../generated/schema";
import { OrderFulfilled } from "../../generated/templates/SeaportTemplate/Seaport";
import { Deductions, fillOffer } from "../offers/fills";
import { createOffer, draftOffer } from "../offers/offers";
import { securityOf } from "../offers/venues";
import { addressOrNull, logId, uint256From } from "../shared/ids";
import { forgetOrder } from "./orders";
import { isErc20, itemsOf, Swap, securityIn, swapOf } from "./swaps";

/** Whether the offered token, or the first other one that is asked for, is a followed security. */
function concernsSecurity(offered: ethereum.Tuple, consideration: ethereum.Tuple[]): boolean {
  const tokenOut = offered[1].toAddress();
  for (let i = 0; i < consideration.length && isErc20(consideration[i]); i++) {
    const tokenIn = consideration[i][1].toAddress();
    if (!tokenIn.equals(tokenOut)) return securityOf(tokenOut, tokenIn) !== null;
  }
  return false;
}

/**
 * A fill of an order that is no offer: a signed one, an auction, or one behind a zone. The log has neither the
 * order's size nor its expiry, so the offer is made of this fill alone.
 */
function offerFor(event: OrderFulfilled, swap: Swap): Offer {
  const offer = draftOffer(event, uint256From(event.params.orderHash), securityIn(swap) as Bytes, swap.terms);
  if (Offer.load(offer.id) != null) offer.id = offer.id.concat(logId(event));
  offer.listed = false;
  offer.taker = swap.taker;
  createOffer(event, offer);
  return offer;
}

/** The log has the amounts of this fill. It names the recipient of what was offered, and not the caller. */
export function handleOrderFulfilled(event: OrderFulfilled): void {
  const log = event.params;
  const offered = changetype<ethereum.Tuple[]>(log.offer);
  if (offered.length != 1 || !isErc20(offered[0])) return;
  const consideration = changetype<ethereum.Tuple[]>(log.consideration);
  if (!concernsSecurity(offered[0], consideration)) return;

  const id = event.address.concat(log.orderHash);
  const order = SeaportOrder.load(id);
  // Items beyond the order's own are the taker's tips, which can be anything.
  const items = itemsOf(order == null ? consideration : consideration.slice(0, order.amounts.length));
  if (items === null) return;
  const swap = swapOf(log.offerer, offered[0], items, event.block.timestamp);
  if (swap === null) return;

  const terms = swap.terms;
  const offer = order == null ? offerFor(event, swap) : (Offer.load(id) as Offer);
  const taker: Bytes | null = swap.taker !== null ? swap.taker : addressOrNull(log.recipient);
  const fill = fillOffer(event, offer, terms.amountOut, terms.amountIn, taker);
  if (order != null && offer.status != "OPEN") forgetOrder(offer);

  const fees = new Deductions(event, fill);
  for (let i = 0; i < swap.fees.length; i++) {
    const fee = swap.fees[i];
    const payer: Bytes = fee.token.equals(terms.tokenIn) ? log.offerer : log.recipient;
    fees.add(fee.token, fee.amount, payer, fee.recipient);
  }

  const earlier = SeaportFills.loadInBlock(id);
  const recent = new SeaportFills(id);
  recent.fills = earlier == null ? [fill.id] : earlier.fills.concat([fill.id]);
  recent.save();
}

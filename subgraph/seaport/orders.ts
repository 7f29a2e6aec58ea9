import { BigInt, Bytes, ethereum, store } from "@graphprotocol/graph-ts";
import { Billboard, Offer, SeaportMaker, SeaportOrder } from "../../generated/schema";
import {
  CounterIncremented,
  OrderCancelled,
  OrderValidated,
  Seaport,
} from "../../generated/templates/SeaportTemplate/Seaport";
import { changeId, Step } from "../offers/history";
import { closeOffer, createOffer, draftOffer, loadOpenOffer } from "../offers/offers";
import { startVenue } from "../offers/venues";
import { amountFrom } from "../shared/calls";
import { compareBytes, uint32Bytes, uint256From } from "../shared/ids";
import { Item, isErc20, itemsOf, securityIn, swapOf } from "./swaps";

/** Of Seaport's order types. Those above it need a zone's consent, or are made up by a contract when filled. */
const PARTIAL_OPEN = 1;
/** One log voids all of a maker's orders, and a handler that runs out of memory stops the index. */
const MAX_ORDERS = 1000;

export function startSeaport(block: ethereum.Block): void {
  startVenue("SEAPORT", "SeaportTemplate", block);
}

/** An auction's amounts move with the clock. Seaport refuses to transfer nothing, or an ERC-20 with an identifier. */
function haveFixedAmounts(items: ethereum.Tuple[]): boolean {
  for (let i = 0; i < items.length; i++) {
    const start = items[i][3].toBigInt();
    if (start.isZero() || !items[i][2].toBigInt().isZero() || !start.equals(items[i][4].toBigInt()))
      return false;
  }
  return true;
}

/** Oldest first. */
function offersOf(maker: SeaportMaker): Offer[] {
  const orders = maker.orders.load();
  const offers: Offer[] = [];
  for (let i = 0; i < orders.length; i++) offers.push(Offer.load(orders[i].id) as Offer);
  return offers.sort((a: Offer, b: Offer): i32 => compareBytes(a.position, b.position));
}

function removeOrder(maker: SeaportMaker, offer: Offer): void {
  store.remove("SeaportOrder", offer.id.toHexString());
  maker.orderCount -= 1;
}

/** For an offer that has been closed. */
export function forgetOrder(offer: Offer): void {
  if (SeaportOrder.load(offer.id) == null) return;
  const maker = SeaportMaker.load(offer.billboard.concat(offer.maker)) as SeaportMaker;
  removeOrder(maker, offer);
  maker.save();
}

/** Expired orders count against the limit only until it is reached. */
function hasRoom(maker: SeaportMaker, now: BigInt): boolean {
  if (maker.orderCount >= MAX_ORDERS && maker.firstExpiry.lt(now)) {
    const offers = offersOf(maker);
    for (let i = 0, kept = 0; i < offers.length; i++) {
      const expiry = offers[i].expiry;
      if (expiry.lt(now)) removeOrder(maker, offers[i]);
      else if (kept++ == 0 || expiry.lt(maker.firstExpiry)) maker.firstExpiry = expiry;
    }
    maker.save();
  }
  return maker.orderCount < MAX_ORDERS;
}

/** Counts a new order against its maker's limit. False if there is no room for it. */
function admit(event: ethereum.Event, wallet: Bytes, expiry: BigInt): boolean {
  let maker = SeaportMaker.load(event.address.concat(wallet));
  if (maker == null) {
    maker = new SeaportMaker(event.address.concat(wallet));
    maker.orderCount = 0;
  } else if (!hasRoom(maker, event.block.timestamp)) {
    const venue = Billboard.load(event.address) as Billboard;
    venue.historyComplete = false;
    venue.save();
    return false;
  }
  if (maker.orderCount == 0 || expiry.lt(maker.firstExpiry)) maker.firstExpiry = expiry;
  maker.orderCount += 1;
  maker.save();
  return true;
}

/** Seaport logs this at most once for an order, and never after a fill. */
export function handleOrderValidated(event: OrderValidated): void {
  const log = event.params.order;
  const offered = changetype<ethereum.Tuple[]>(log.offer);
  if (offered.length != 1 || !isErc20(offered[0]) || log.orderType > PARTIAL_OPEN) return;
  const consideration = changetype<ethereum.Tuple[]>(log.consideration);
  const items = itemsOf(consideration);
  if (items === null || !haveFixedAmounts(offered) || !haveFixedAmounts(consideration)) return;
  if (log.startTime.ge(log.endTime)) return;
  // An order is void from its `endTime` on.
  const expiry = log.endTime.minus(BigInt.fromI32(1));
  const swap = swapOf(log.offerer, offered[0], items, expiry);
  if (swap === null) return;
  const token = securityIn(swap);
  if (token === null || !admit(event, log.offerer, expiry)) return;

  const offer = draftOffer(event, uint256From(event.params.orderHash), token, swap.terms);
  offer.taker = swap.taker;
  if (log.startTime.gt(event.block.timestamp)) offer.startsAt = log.startTime;
  createOffer(event, offer);

  const order = new SeaportOrder(offer.id);
  order.maker = event.address.concat(log.offerer);
  order.partial = log.orderType == PARTIAL_OPEN;
  order.conduitKey = log.conduitKey;
  order.tokens = items.map<Bytes>((item: Item): Bytes => item.token);
  order.amounts = items.map<BigInt>((item: Item): BigInt => item.amount);
  order.recipients = items.map<Bytes>((item: Item): Bytes => item.recipient);
  order.zone = log.zone;
  order.zoneHash = log.zoneHash;
  order.salt = log.salt;
  order.startTime = log.startTime;
  // If the counter rises later in this block, that closes the order.
  order.counter = amountFrom(Seaport.bind(event.address).try_getCounter(log.offerer));
  order.save();
}

export function handleOrderCancelled(event: OrderCancelled): void {
  // graph-node remembers that a wallet has no row, whereas each new hash would cost a query.
  if (SeaportMaker.load(event.address.concat(event.params.offerer)) == null) return;
  const offer = loadOpenOffer(event, uint256From(event.params.orderHash));
  if (offer == null) return;
  closeOffer(event, changeId(event, Step.Close), offer, "CANCELLED");
  forgetOrder(offer);
}

/** The counter is part of an order's hash, so this voids every order that was validated before it. */
export function handleCounterIncremented(event: CounterIncremented): void {
  const maker = SeaportMaker.load(event.address.concat(event.params.offerer));
  if (maker == null || maker.orderCount == 0) return;
  const offers = offersOf(maker);
  for (let i = 0; i < offers.length; i++) {
    const id = changeId(event, Step.Close).concat(uint32Bytes(i));
    if (offers[i].expiry.ge(event.block.timestamp)) closeOffer(event, id, offers[i], "CANCELLED");
    removeOrder(maker, offers[i]);
  }
  maker.save();
}

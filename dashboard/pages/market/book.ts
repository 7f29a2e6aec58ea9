import { scaled } from "../../format/amounts.ts";
import type {
  BookOfferFragment,
  OfferEventsSubscription,
  OfferSide,
  TapeTradeFragment,
  TradeEventsSubscription,
} from "../../generated/operations.ts";

export type OfferEvent = OfferEventsSubscription["offerFeed"];
export type TradeEvent = TradeEventsSubscription["priceUpdate"];

/** One market as the feeds leave it. */
export interface Book {
  /** The open offers, by id. */
  offers: ReadonlyMap<string, BookOfferFragment>;
  /** The latest trades, newest first. */
  trades: TapeTradeFragment[];
  lastPrice: string | null;
  /** The block of the latest event that was taken back. */
  undoneBlock: number | null;
}

export const tapeLength = 100;

export function openBook(offers: BookOfferFragment[], trades: TapeTradeFragment[]): Book {
  return {
    offers: new Map(offers.map((offer) => [offer.id, offer])),
    trades,
    lastPrice: trades[0]?.price ?? null,
    undoneBlock: null,
  };
}

/** A retraction needs no rule of its own: its `offer` is the state to go back to. */
export function applyOffer(book: Book, { matches, offer, retracted, blockNumber }: OfferEvent): Book {
  const offers = new Map(book.offers);
  if (matches) offers.set(offer.id, offer);
  else offers.delete(offer.id);
  return { ...book, offers, undoneBlock: retracted ? blockNumber : book.undoneBlock };
}

export function applyTrade(book: Book, { trade, price, retracted, blockNumber }: TradeEvent): Book {
  const others = book.trades.filter(({ id }) => id !== trade.id);
  return retracted
    ? { ...book, trades: others, lastPrice: price, undoneBlock: blockNumber }
    : { ...book, trades: [trade, ...others].slice(0, tapeLength), lastPrice: price };
}

/** The offers that can be taken at a time, in milliseconds, and when the next of the others starts. */
export function startedBy(
  offers: Book["offers"],
  now: number,
): { started: Book["offers"]; nextStart: number } {
  const started = new Map(offers);
  let nextStart = Number.POSITIVE_INFINITY;
  for (const { id, startsAt } of offers.values()) {
    const start = startsAt ? Date.parse(startsAt) : now;
    if (start <= now) continue;
    started.delete(id);
    nextStart = Math.min(nextStart, start);
  }
  return { started, nextStart };
}

export interface Level {
  side: OfferSide;
  price: string;
  quantity: bigint;
  /** The quantity at this price and every better one. */
  depth: bigint;
  offerCount: number;
}

/** One side's offers, summed by price, best first. */
export function levelsOf(offers: Book["offers"], side: OfferSide): Level[] {
  const byPrice = new Map<bigint, Level>();
  for (const offer of offers.values()) {
    if (offer.side !== side || offer.price === null) continue;
    const price = scaled(offer.price);
    const level = byPrice.get(price) ?? { side, price: offer.price, quantity: 0n, depth: 0n, offerCount: 0 };
    level.quantity += BigInt(offer.quantity);
    level.offerCount += 1;
    byPrice.set(price, level);
  }
  const levels = [...byPrice].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, level]) => level);
  if (side === "BID") levels.reverse();
  let depth = 0n;
  for (const level of levels) {
    depth += level.quantity;
    level.depth = depth;
  }
  return levels;
}

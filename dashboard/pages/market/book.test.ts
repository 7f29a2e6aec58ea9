import fc from "fast-check";
import { expect, test } from "vitest";
import {
  applyOffer,
  applyTrade,
  levelsOf,
  type OfferEvent,
  openBook,
  startedBy,
  tapeLength,
} from "./book.ts";

const offer = (id: string, side: "ASK" | "BID", price: string | null, quantity: string) => ({
  id,
  side,
  price,
  quantity,
  startsAt: null,
});
const event = { cursor: "", retracted: false, blockNumber: 7 };

function trade(id: string, price: string) {
  const parties = { maker: { address: "0x" }, taker: null };
  return {
    id,
    price,
    side: "ASK" as const,
    quantity: "1",
    payment: "1",
    timestamp: "",
    blockNumber: 7,
    ...parties,
  };
}

test("levels are summed exactly and ordered by value, best first", () => {
  const { offers } = openBook(
    [
      offer("a", "ASK", "10", "9007199254740993"),
      offer("b", "ASK", "9.5", "1"),
      offer("c", "ASK", "10", "2"),
      offer("d", "ASK", "10.000000000000000001", "4"),
      offer("e", "BID", "8", "5"),
      offer("f", "BID", "9", "6"),
      offer("unpriced", "BID", null, "7"),
    ],
    [],
  );
  const brief = (side: "ASK" | "BID") =>
    levelsOf(offers, side).map((level) => [level.price, level.depth, level.offerCount]);
  expect(brief("ASK")).toEqual([
    ["9.5", 1n, 1],
    ["10", 9007199254740996n, 2],
    ["10.000000000000000001", 9007199254741000n, 1],
  ]);
  expect(brief("BID")).toEqual([
    ["9", 6n, 1],
    ["8", 11n, 1],
  ]);
});

test("retracting events, newest first, passes back through every earlier book", () => {
  const changes = fc.array(fc.tuple(fc.constantFrom("a", "b", "c"), fc.nat(3)), { minLength: 1 });
  fc.assert(
    fc.property(changes, (steps) => {
      let book = openBook([], []);
      const undo: [OfferEvent, unknown][] = [];
      for (const [id, quantity] of steps) {
        const [before, after] = [book.offers.get(id), offer(id, "ASK", "1", String(quantity))];
        undo.unshift([
          { ...event, retracted: true, matches: !!before, offer: before ?? after },
          new Map(book.offers),
        ]);
        book = applyOffer(book, { ...event, matches: quantity > 0, offer: after });
        expect(book.offers.get(id)).toEqual(quantity > 0 ? after : undefined);
      }
      expect(book.undoneBlock).toBeNull();
      for (const [retraction, earlier] of undo) {
        book = applyOffer(book, retraction);
        expect(book.offers).toEqual(earlier);
      }
      expect(book.undoneBlock).toBe(7);
    }),
    { seed: 20 },
  );
});

test("a retracted trade leaves the tape, and the last price goes back to one that the tape never held", () => {
  const traded = applyTrade(openBook([], []), { ...event, trade: trade("a", "5"), price: "5" });
  expect(traded).toMatchObject({ trades: [{ id: "a" }], lastPrice: "5", undoneBlock: null });
  const undone = applyTrade(traded, { ...event, retracted: true, trade: trade("a", "5"), price: "4" });
  expect(undone).toMatchObject({ trades: [], lastPrice: "4", undoneBlock: 7 });
});

test("the tape keeps the latest trades only", () => {
  const full = openBook(
    [],
    Array.from({ length: tapeLength }, (_, index) => trade(String(index), "1")),
  );
  const { trades } = applyTrade(full, { ...event, trade: trade("new", "2"), price: "2" });
  expect([trades.length, trades[0]?.id, trades.at(-1)?.id]).toEqual([
    tapeLength,
    "new",
    String(tapeLength - 2),
  ]);
});

test("an offer joins the book at its start", () => {
  const later = { ...offer("b", "ASK", "9", "1"), startsAt: "2030-01-01T00:00:00.000Z" };
  const { offers } = openBook([offer("a", "ASK", "10", "1"), later], []);
  const start = Date.parse(later.startsAt);
  const before = startedBy(offers, start - 1);
  expect([[...before.started.keys()], before.nextStart]).toEqual([["a"], start]);
  expect(startedBy(offers, start).started.size).toBe(2);
});

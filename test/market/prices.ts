import fc from "fast-check";
import { formatUnits, maxUint256 } from "viem";
import { expect, onTestFinished, test } from "vitest";
import {
  type Chain,
  type Contract,
  deployBillboard,
  deployBillboardFactory,
  deployMarket,
  OfferState,
  postOffer,
  wallet,
} from "../../stack/chain/index.ts";
import { ReplayedBook } from "../feeds/book.ts";
import { type Json, type TestStack, waitFor } from "../support/index.ts";

const [maker, taker] = ["whole-share maker", "whole-share taker"].map(wallet);
const euro = 1_000_000n;

/** A security without decimals, where rounding moves a price most, on a billboard of each form. */
export async function deployWholeShares(chain: Chain) {
  const market = await deployMarket(chain, { partialTake: "shrink" });
  const billboards = [market.billboard];
  for (const form of ["replace", "replaceSilently"] as const)
    billboards.push(await deployBillboard(await deployBillboardFactory(chain), market.token.address, form));
  await chain.block(async () => {
    for (const name of ["whole-share maker", "whole-share taker"]) {
      await market.addTrader(name);
      for (const { address } of billboards) {
        await market.token.as(wallet(name)).approve(address, maxUint256);
        await market.stablecoin.as(wallet(name)).approve(address, maxUint256);
      }
    }
  });
  return { ...market, chain, billboards };
}

export type WholeShares = Awaited<ReturnType<typeof deployWholeShares>>;

export function priceTests(world: () => { stack: TestStack; market: WholeShares }) {
  async function ofToken(fields: string, block?: number) {
    const { stack, market } = world();
    return (
      await stack.query(
        `{ token(address: "${market.token.address}", block: ${block ?? null}) { ${fields} } }`,
      )
    ).token;
  }

  test("an update that rounds a bid down takes its price along, wherever that shows", async () => {
    const { stack, market } = world();
    const { billboard, chain } = market;
    const where = { token: market.token.address, status: "OPEN" };
    const follow = async (where: Json) => {
      const book = await ReplayedBook.open({ origin: () => stack.gateway.url, key: stack.adminKey, where });
      onTestFinished(() => book.disconnect());
      return book;
    };
    const [all, dear] = [await follow(where), await follow({ ...where, price: { gte: "500" } })];

    const honest = await postOffer(billboard, maker, market.bid(5n, 500n * euro));
    const lure = await postOffer(billboard, maker, market.bid(1n, 1000n * euro));
    const posted = (await chain.head()).number;
    await billboard.as(maker).updateOffer(lure.id, 1n, maxUint256);
    expect((await billboard.read.quote(lure.id, 1n))[0]).toBe(1n);
    await stack.synced();

    expect(
      await ofToken(`orderBook { bestBid bids { price quantity payment } }
        offers(orderBy: PRICE_DESC) { nodes { price initialAmountOut } }
        dear: offers(where: { price: { gte: "500" } }) { totalCount }`),
    ).toEqual({
      orderBook: {
        bestBid: "100",
        bids: [
          { price: "100", quantity: "5", payment: "500000000" },
          { price: "0.000001", quantity: "1", payment: "1" },
        ],
      },
      offers: {
        nodes: [
          { price: "100", initialAmountOut: "500000000" },
          { price: "0.000001", initialAmountOut: "1000000000" },
        ],
      },
      dear: { totalCount: 0 },
    });
    expect(await ofToken("orderBook { bestBid }", posted)).toEqual({ orderBook: { bestBid: "1000" } });

    await waitFor(
      "the update in both feeds",
      async () => all.events.length === 3 && dear.events.length === 2,
    );
    const update = { kind: "UPDATED", offer: { price: "0.000001" }, previous: { price: "1000" } };
    expect(all.events[2]).toMatchObject({ ...update, matches: true });
    expect(dear.events[1]).toMatchObject({ ...update, matches: false });

    await billboard.as(taker).takeOffer(lure.id, 1n);
    await billboard.as(maker).cancelOffer(honest.id);
    await stack.synced();
    expect(
      await ofToken("offers(where: { status: FILLED }) { nodes { price } } candles { high close }"),
    ).toEqual({
      offers: { nodes: [{ price: "0.000001" }] },
      candles: [{ high: "0.000001", close: "0.000001" }],
    });
  });

  test("a take that rounds a bid up moves it ahead in the book, and a replaced offer keeps its last price", async () => {
    const { stack, market } = world();
    const billboard = market.billboards[1];
    const rival = await postOffer(billboard, maker, market.bid(1n, 105n * euro));
    const { id } = await postOffer(billboard, maker, market.bid(10n, 1000n * euro));
    await billboard.as(taker).takeOffer(id, 150n * euro);
    await stack.synced();
    expect(
      await ofToken(`orderBook { bids { price quantity } }
        offers(where: { billboard: "${billboard.address}", status: OPEN }, orderBy: PRICE_DESC) {
          nodes { price replaces { price } } }`),
    ).toEqual({
      orderBook: {
        bids: [
          { price: "106.25", quantity: "8" },
          { price: "105", quantity: "1" },
        ],
      },
      offers: {
        nodes: [
          { price: "106.25", replaces: { price: "106.25" } },
          { price: "105", replaces: null },
        ],
      },
    });
    for (const open of [rival.id, id + 1n]) await billboard.as(maker).cancelOffer(open);
  });

  test("through any takes and updates, an offer's price is the contract's quote for all of it", async () => {
    const { stack, market } = world();
    const { chain } = market;
    const step = fc.record({ update: fc.boolean(), percent: fc.bigInt(1n, 99n) });
    const life = fc.record({
      shares: fc.bigInt(3n, 40n),
      payment: fc.bigInt(euro, 900n * euro),
      steps: fc.array(step, { minLength: 4, maxLength: 4 }),
    });
    const lives = fc.sample(life, { seed: 15, numRuns: 6, unbiased: true });

    /** The price of all that the contract has left, in units of the 18th place. */
    async function priceOnChain(billboard: Contract<"Billboard">, id: bigint, bid: boolean) {
      const { amountOut } = await billboard.read.getOfferDetails(id);
      const [amountIn] = await billboard.read.quote(id, amountOut);
      return bid ? (amountOut * 10n ** 12n) / amountIn : (amountIn * 10n ** 12n) / amountOut;
    }

    const expected: { billboard: string; id: bigint; block: number; price: string }[] = [];
    let moved = 0;
    for (const [index, { shares, payment, steps }] of lives.entries()) {
      const [billboard, bid] = [market.billboards[index % 3], index % 2 === 0];
      let { id } = await postOffer(billboard, maker, (bid ? market.bid : market.ask)(shares, payment));
      let price = await priceOnChain(billboard, id, bid);
      for (const { update, percent } of steps) {
        const { amountOut, amountIn } = await billboard.read.getOfferDetails(id);
        const amount = (amountOut * percent) / 100n;
        // The contract refuses a take that leaves nothing to ask for.
        if (update || amount === 0n || (amountOut - amount) * amountIn < amountOut) {
          await billboard.as(maker).updateOffer(id, amount + 1n, maxUint256);
        } else {
          await billboard.as(taker).takeOffer(id, amount);
          if ((await billboard.read.offerState(id)) === OfferState.replaced)
            id = await billboard.read.offerCount();
        }
        const previous = price;
        price = await priceOnChain(billboard, id, bid);
        if (price !== previous) moved++;
        const block = (await chain.head()).number;
        expected.push({ billboard: billboard.address, id, block, price: formatUnits(price, 18) });
      }
    }
    expect(moved).toBeGreaterThan(5);

    await stack.synced();
    for (const { billboard, id, block, price } of expected) {
      const { offers, orderBook } = await ofToken(
        `offers(where: { billboard: "${billboard}", offerId: "${id}" }) { nodes { price } }
         orderBook { bids { price } asks { price } }`,
        block,
      );
      expect(offers.nodes, `block ${block}`).toEqual([{ price }]);
      expect([...orderBook.bids, ...orderBook.asks], `block ${block}`).toContainEqual({ price });
    }
  });
}

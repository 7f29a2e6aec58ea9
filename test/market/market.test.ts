import { type Address, numberToHex } from "viem";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { operatorOf } from "../../gateway/auth/index.ts";
import { maxReads, readContract } from "../../gateway/features/register/tokens/batched-reads.ts";
import { withView } from "../../gateway/graph-node/index.ts";
import { Chain, deployMarket, type Market, postOffer } from "../../stack/chain/index.ts";
import { alice, bob, carol, day, obstruct, type Situation, trade, unit } from "../feeds/market-script.ts";
import { type Json, startTestStack, type TestStack } from "../support/index.ts";
import { deployWholeShares, priceTests, type WholeShares } from "./prices.ts";

const forms = ["shrink", "replace", "replaceSilently"] as const;

let stack: TestStack;
const markets = {} as Record<(typeof forms)[number], Market>;
let firstDay: number;
let mute: Address;
let situations: Situation[];
let wholeShares: WholeShares;

beforeAll(async () => {
  stack = await startTestStack();
  const chain = await Chain.connect(stack.rpcUrl);
  for (const partialTake of forms) {
    markets[partialTake] = await deployMarket(chain, { partialTake, decimals: 18 });
    for (const name of ["alice", "bob", "carol"]) await markets[partialTake].addTrader(name);
  }
  wholeShares = await deployWholeShares(chain);
  firstDay = await trade(chain, Object.values(markets));
  situations = await obstruct(chain, markets.shrink);
  mute = (await chain.deploy("RevertingDecimalsToken", alice)).address;
  await postOffer(markets.shrink.billboard, alice, { ...markets.shrink.ask(unit, 5n), tokenIn: mute });
  const billboards = [...forms.map((form) => markets[form].billboard), ...wholeShares.billboards];
  await stack.index(billboards.map(({ address }) => ({ kind: "billboard", address })));
});
afterAll(() => stack?.stop());

const ofToken = async (market: Market, fields: string, at = "") =>
  (await stack.query(`{ token(address: "${market.token.address}" ${at}) { ${fields} } }`)).token;
const rows = (list: Json[]) => list.map((row) => Object.values(row));

describe.each(forms)("on a billboard of the %s form", (form) => {
  test("every offer is as the contract has it", async () => {
    const { billboard } = markets[form];
    const { offers } = await ofToken(
      markets[form],
      "offers(orderBy: CREATED_ASC) { nodes { offerId status maker { address } tokenOut { address } amountOut amountIn } }",
    );
    expect(offers.nodes).toHaveLength(Number(await billboard.read.offerCount()));
    for (const offer of offers.nodes) {
      const id = BigInt(offer.offerId);
      const terms = await billboard.read.getOfferDetails(id);
      const state = ["", "OPEN", "FILLED", "CANCELLED", "PRUNED", "FILLED"][
        await billboard.read.offerState(id)
      ];
      expect(offer).toMatchObject({
        status: state === "OPEN" && (await billboard.read.offerDefect(id)) === 1 ? "EXPIRED" : state,
        maker: { address: terms.creator.toLowerCase() },
        tokenOut: { address: terms.tokenOut.toLowerCase() },
        amountOut: String(terms.amountOut),
        amountIn: String(terms.amountIn),
      });
    }
  });

  test("the book has exact levels, depth and spread, without what has expired", async () => {
    const level = "price quantity offerCount depth";
    const { orderBook } = await ofToken(
      markets[form],
      `orderBook { asks { ${level} } bids { ${level} } bestBid bestAsk spread }`,
    );
    expect(rows(orderBook.asks)).toEqual([
      ["102", `${7n * unit}`, 2, `${7n * unit}`],
      ["110.5", `${2n * unit}`, 1, `${9n * unit}`],
    ]);
    expect(rows(orderBook.bids)).toEqual([
      ["99.999999", `${unit}`, 1, `${unit}`],
      ["33.333333333333333333", "2700000000000000000", 1, "3700000000000000000"],
    ]);
    expect(orderBook).toMatchObject({ bestBid: "99.999999", bestAsk: "102", spread: "2.000001" });
  });

  test("a partial fill is one trade, with its fees", async () => {
    const { trades } = await ofToken(
      markets[form],
      "trades(orderBy: TIME_ASC) { totalCount nodes { side price quantity payment taker { address } fees { nodes { kind amount } } } }",
    );
    expect(trades.totalCount).toBe(5);
    expect(trades.nodes[0]).toEqual({
      side: "ASK",
      price: "102",
      quantity: `${4n * unit}`,
      payment: "408000000",
      taker: { address: bob },
      fees: {
        nodes: [
          { kind: "FIXED", amount: "1000000" },
          { kind: "VOLUME", amount: "2040000" },
        ],
      },
    });
  });

  test("candles hold each trade once, in whole intervals", async () => {
    const iso = (seconds: number) => new Date(seconds * 1000).toISOString();
    const token = await ofToken(
      markets[form],
      `candles { start open high low close volume paymentVolume tradeCount }
       latest: candles(interval: HOUR, last: 2) { start }
       earlier: candles(to: "${iso(firstDay + 1)}") { tradeCount }
       later: candles(from: "${iso(firstDay + 1)}") { tradeCount }
       weeks: candles(interval: WEEK) { start }`,
    );
    const third = "33.333333333333333333";
    expect(rows(token.candles)).toEqual([
      [iso(firstDay), "102", "105", "98", "101", `${8n * unit}`, "810000000", 4],
      [iso(firstDay + 2 * day), third, third, third, third, "300000000000000000", "10000000", 1],
    ]);
    expect(rows(token.latest).flat()).toEqual([iso(firstDay + day - 3600), iso(firstDay + 2 * day)]);
    expect([token.earlier, token.later]).toEqual([[{ tradeCount: 4 }], [{ tradeCount: 1 }]]);
    expect(new Date(token.weeks[0].start).getUTCDay()).toBe(1);
  });
});

test("an offer is open through the second of its expiry, and expired after it", async () => {
  const cheap = 'offers(where: { price: { eq: "1" } }) { nodes { status fillable { reasons { code } } } }';
  const at = (seconds: number) => `time: "${new Date(seconds * 1000).toISOString()}"`;
  const then = await ofToken(
    markets.replace,
    `${cheap} orderBook(levels: 1) { asks { price } feedCursor }`,
    at(firstDay + 2 * day),
  );
  expect(then.offers.nodes).toEqual([{ status: "OPEN", fillable: { reasons: [] } }]);
  expect(then.orderBook).toEqual({ asks: [{ price: "1" }], feedCursor: null });
  const { offers } = await ofToken(markets.replace, cheap);
  expect(offers.nodes).toEqual([{ status: "EXPIRED", fillable: { reasons: [{ code: "EXPIRED" }] } }]);
});

test("fillable agrees with the contract, and names the obstacle", async () => {
  for (const { name, block, id, taker, takes, codes } of situations) {
    const fields = `offers(where: { offerId: "${id}" }) { nodes { fillable(taker: "${taker}") { allowed reasons { code } } } }`;
    const [{ fillable }] = (await ofToken(markets.shrink, fields, `block: ${block}`)).offers.nodes;
    expect([name, fillable.allowed, rows(fillable.reasons).flat()]).toEqual([name, takes, codes]);
  }
  expect(situations.filter(({ takes }) => takes)).toHaveLength(4);
});

test("fillable judges a partial take by its own amount", async () => {
  const { block, id } = situations.find(({ name }) => name === "one frozen unit") as Json;
  const check = (name: string, amount: bigint) =>
    `${name}: fillable(amount: "${amount}") { reasons { code } }`;
  const checks = [
    check("part", unit),
    check("dust", 1_000_000n * unit - 1n),
    check("more", 1_000_001n * unit),
  ];
  const { offers } = await ofToken(
    markets.shrink,
    `offers(where: { offerId: "${id}" }) { nodes { ${checks} } }`,
    `block: ${block}`,
  );
  const invalid = { reasons: [{ code: "INVALID_AMOUNT" }] };
  expect(offers.nodes).toEqual([{ part: { reasons: [] }, dust: invalid, more: invalid }]);
});

test("contract reads are batched up to their limit, and a revert is told from a lost call", async () => {
  const { stablecoin, billboard } = markets.shrink;
  await withView(await operatorOf(stack.gateway.services), async (view) => {
    const balanceOf = (index: number) =>
      readContract(view, stablecoin.address, "balanceOf", numberToHex(index, { size: 20 }));
    const balances = await Promise.all(Array.from({ length: maxReads - 1 }, (_, index) => balanceOf(index)));
    expect(new Set(balances)).toEqual(new Set([0n]));
    expect(await readContract(view, billboard.address, "balanceOf", alice)).toBeNull();
    await expect(balanceOf(maxReads)).rejects.toMatchObject({ code: "LIMIT_EXCEEDED" });
  });
});

test("without an RPC, fillable is an error and the offers are still served", async () => {
  const cut = await stack.startGateway({ CADASTRE_RPC_URL: `${stack.gateway.url}/no-rpc-here` });
  const { data, errors } = await cut.rawQuery(
    "{ offers(first: 1, where: { status: OPEN }) { nodes { status fillable { allowed } } } }",
  );
  expect(data.offers.nodes).toEqual([{ status: "OPEN", fillable: null }]);
  expect(errors?.[0].extensions.code).toBe("RPC_UNAVAILABLE");
});

test("a payment token without decimals has amounts but no prices, and spoils no other market", async () => {
  const { data, errors } = await stack.rawQuery(`{ token(address: "${markets.shrink.token.address}") {
    offers(first: 1) { nodes { price payment } }
    markets { nodes { openOfferCount lastPrice orderBook { bestAsk } } } } }`);
  expect(data.token.offers.nodes).toEqual([{ price: null, payment: "5" }]);
  expect(data.token.markets.nodes).toEqual([
    { openOfferCount: 5, lastPrice: "33.333333333333333333", orderBook: { bestAsk: "102" } },
    { openOfferCount: 1, lastPrice: null, orderBook: null },
  ]);
  expect(errors?.map(({ message }) => message)).toEqual([expect.stringContaining(mute)]);
});

test("offers are filtered by their makers' KYC and paged by price", async () => {
  await stack.query(
    `mutation { upsertInvestor(input: { wallets: ["${carol}"], status: APPROVED, accredited: true }) { id } }`,
  );
  const query = `query ($after: String) {
    offers(where: { status: [OPEN], maker: { kyc: { accredited: true } } }, orderBy: PRICE_ASC, first: 5, after: $after) {
      totalCount nodes { price } pageInfo { endCursor } } }`;
  const { offers: first } = await stack.query(query);
  const { offers: second } = await stack.query(query, { after: first.pageInfo.endCursor });
  expect(first.totalCount).toBe(9);
  expect(rows([...first.nodes, ...second.nodes]).flat()).toEqual(
    ["99.999999", "102", "110.5"].flatMap((price) => [price, price, price]),
  );
});

test("statements do not grow with the number of markets and offers", async () => {
  const statements: number[] = [];
  stack.gateway.services.events.on("operation", (report) => statements.push(report.statements));
  for (const first of [1, 3]) {
    await stack.query(`{ markets(first: ${first}) { nodes { lastPrice orderBook { spread } candles { open }
      trades { nodes { fees { totalCount } offer { history { nodes { kind } } } } } } } }`);
  }
  expect(statements[1]).toBe(statements[0]);
});

test.each([
  ["orderBook(levels: 1001) { spread }", "LIMIT_EXCEEDED"],
  ["candles(last: 0) { open }", "BAD_USER_INPUT"],
  ['offers { nodes { fillable(amount: "0") { allowed } } }', "BAD_USER_INPUT"],
])("%s is refused", async (fields, code) => {
  const { errors } = await stack.rawQuery(
    `{ token(address: "${markets.shrink.token.address}") { ${fields} } }`,
  );
  expect(errors?.[0].extensions.code).toBe(code);
});

// Last, because these mine blocks.
priceTests(() => ({ stack, market: wholeShares }));

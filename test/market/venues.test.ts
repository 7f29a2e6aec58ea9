import { numberToHex } from "viem";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { startReceiver } from "../../gateway/features/live/webhooks/test-support/receiver.ts";
import { Chain, deployMarket } from "../../stack/chain/index.ts";
import { seaportSieve } from "../../stack/relay/seaport-sieve.ts";
import { createOfferWebhook } from "../platform/world.ts";
import { relayHarness } from "../relay/harness.ts";
import { type Json, startTestStack, type TestStack } from "../support/index.ts";
import { erc20 } from "./seaport.ts";
import { commandTests } from "./venue-commands.ts";
import { obstructVenues, type Situation } from "./venue-obstacles.ts";
import { alice, bob, carol, collector, dave, euro, tradeOnVenues } from "./venue-script.ts";
import { verificationTests } from "./venue-verification.ts";
import { deployVenues, type Venues } from "./venues.ts";

let stack: TestStack;
let venues: Venues;
let situations: Situation[];
let orders: Json;
let sent: Json;
let other: string;

beforeAll(async () => {
  stack = await startTestStack({ env: { CADASTRE_WEBHOOK_ALLOW_PRIVATE: "true" } });
  const chain = await Chain.connect(stack.rpcUrl);
  const market = await deployMarket(chain);
  for (const name of ["alice", "bob", "carol", "dave"]) await market.addTrader(name);
  venues = await deployVenues(chain, market, [alice, bob, carol, dave]);
  situations = await obstructVenues(venues, dave, bob);
  ({ orders, sent, other } = await tradeOnVenues(venues));
  await stack.index([{ kind: "token", address: market.token.address }, ...venues.sources]);
});
afterAll(() => stack?.stop());

const names = { [alice]: "alice", [bob]: "bob", [carol]: "carol", [collector]: "collector" };
const who = (account: Json) => (account ? names[account.address] : "nobody");

async function offersOf(name: string, fields: string): Promise<Json[]> {
  const where = `{ offerId: ["${BigInt(orders[name])}"] }`;
  return (await stack.query(`{ offers(where: ${where}, orderBy: CREATED_ASC) { nodes { ${fields} } } }`))
    .offers.nodes;
}

/** Each trade of a transaction in a line, followed by its fees. */
async function tradesIn(name: string): Promise<string[]> {
  const { trades } =
    await stack.query(`{ trades(where: { transactionHash: ["${sent[name]}"] }, orderBy: TIME_ASC) {
    nodes { side quantity price maker { address } taker { address } offer { id }
      fees { nodes { kind amount token { symbol } payer { address } collector { address } } } } } }`);
  expect(trades.nodes.map(({ offer }) => offer)).not.toContain(null);
  return trades.nodes.flatMap((trade) => [
    `${who(trade.maker)} ${trade.side} ${trade.quantity} at ${trade.price} with ${who(trade.taker)}`,
    ...trade.fees.nodes.map(
      (fee) => `${who(fee.payer)} bears ${fee.amount} ${fee.token.symbol} for ${who(fee.collector)}`,
    ),
  ]);
}

describe("trades", () => {
  test.each([
    [
      "dvd",
      "alice ASK 100 at 10 with bob",
      "bob bears 1 TST for carol",
      "alice bears 20000000 tEUR for collector",
    ],
    ["part", "alice ASK 40 at 11 with bob", "alice bears 8000000 tEUR for collector"],
    ["tipped", "alice ASK 20 at 11 with carol", "alice bears 4000000 tEUR for collector"],
    ["nftTip", "alice ASK 1 at 12 with bob"],
    ["bidPart", "bob BID 5 at 9 with alice", "alice bears 4500000 tEUR for collector"],
    ["signedFirst", "alice ASK 5 at 12 with bob"],
    ["signedSecond", "alice ASK 2 at 12 with carol"],
    ["auction", "alice ASK 10 at 10 with bob"],
    ["zoned", "alice ASK 1 at 10 with bob"],
    ["matched", "alice ASK 7 at 10 with bob", "alice bears 7000000 tEUR for collector"],
    ["bothListed", "bob BID 3 at 11 with alice"],
    ["sweep", "alice ASK 2 at 11 with bob", "carol ASK 3 at 11 with bob"],
    ["listing", "alice ASK 4 at 10 with bob"],
    ["crossed", "alice ASK 6 at 10 with carol", "bob BID 6 at 11 with carol"],
  ])("%s", async (name, ...lines) => {
    expect(await tradesIn(name)).toEqual(lines);
  });

  test("the candles count each once", async () => {
    const { markets } = await stack.query("{ markets { nodes { candles { volume tradeCount } } } }");
    const sum = (field: string) =>
      markets.nodes[0].candles.reduce((total, each) => total + Number(each[field]), 0);
    expect([markets.nodes.length, sum("volume"), sum("tradeCount")]).toEqual([1, 215, 16]);
  });

  test("a DVD transfer's fees are those that moved", async () => {
    const { token } = await stack.query(`{ token(address: "${venues.market.token.address}") {
      transfers(where: { transactionHash: ["${sent.dvd}"] }, orderBy: TIME_ASC) { nodes { amount to { address } } } } }`);
    expect(token.transfers.nodes.map(({ amount, to }) => `${amount} ${who(to)}`)).toEqual([
      "99 bob",
      "1 carol",
    ]);
  });
});

describe("offers", () => {
  test.each([
    ["dvdOpen", "OPEN 10 for bob"],
    ["dvdTaken", "FILLED 0 for bob"],
    ["dvdCancelled", "CANCELLED 5 for alice"],
    ["ask", "OPEN 40"],
    ["bid", "OPEN 5"],
    ["private", "OPEN 1 for bob"],
    ["later", "OPEN 1"],
    ["lapsed", "EXPIRED 1"],
    ["cancelled", "CANCELLED 1"],
    ["void1", "CANCELLED 2"],
    ["void2", "CANCELLED 2"],
    ["void3", "CANCELLED 2"],
    ["afterVoid", "OPEN 3"],
    ["signed", "FILLED 0 unlisted", "FILLED 0 unlisted"],
    ["auction", "FILLED 0 unlisted"],
    ["zoned", "FILLED 0 unlisted"],
    ["resting", "FILLED 0"],
    ["newer", "FILLED 0"],
    ["sweep", "FILLED 0"],
    ...["counter", "dvdFree", "bundle", "twoCurrencies", "kickback", "nft", "noSecurity"].map((name) => [
      name,
    ]),
  ])("%s", async (name, ...lines) => {
    const offers = await offersOf(name, "hash status quantity listed taker { address }");
    const line = ({ status, quantity, taker, listed }: Json) =>
      `${status} ${quantity}${taker ? ` for ${who(taker)}` : ""}${listed ? "" : " unlisted"}`;
    expect(offers.map(line)).toEqual(lines);
    for (const { hash } of offers) expect(hash).toBe(orders[name]);
  });

  test("keep the released fields' meanings", async () => {
    const fields = "id offerId expiresAt billboard { address kind token { address } historyComplete }";
    const { address } = venues.dvd;
    expect(await offersOf("dvdOpen", fields)).toEqual([
      {
        id: address + orders.dvdOpen.slice(2),
        offerId: String(BigInt(orders.dvdOpen)),
        expiresAt: "9999-12-31T23:59:59.000Z",
        billboard: { address, kind: "DVD_MANAGER", token: null, historyComplete: true },
      },
    ]);
    const [{ history, price }] = await offersOf("zoned", "price history { nodes { kind } }");
    expect([price, history.nodes]).toEqual(["10", [{ kind: "CREATED" }, { kind: "FILLED" }]]);
    expect((await stack.query(`{ token(address: "${other}") { symbol } }`)).token).toBeNull();
  });

  test("Seaport's end time is the first second in which an order is void", async () => {
    const [{ startsAt, expiresAt }] = await offersOf("later", "startsAt expiresAt");
    expect((Date.parse(expiresAt) - Date.parse(startsAt)) / 1000).toBe(9_000_000 - 1);
  });

  test("the book has none that names a taker or has not started", async () => {
    const { markets, named } = await stack.query(`{
      markets { nodes { openOfferCount orderBook { asks { price quantity } bids { price quantity } } } }
      named: offers(where: { status: OPEN, public: false, taker: "${bob}" }, orderBy: CREATED_ASC) { nodes { hash } } }`);
    const asks = [
      { price: "11", quantity: "40" },
      { price: "13", quantity: "3" },
    ];
    expect(markets.nodes).toEqual([
      { openOfferCount: 3, orderBook: { asks, bids: [{ price: "9", quantity: "5" }] } },
    ]);
    expect(named.nodes).toEqual([{ hash: orders.dvdOpen }, { hash: orders.private }]);
  });
});

test("fillable says what the contracts do", async () => {
  for (const { name, block, hash, taker, amount, takes, codes } of situations) {
    const { token } = await stack.query(`{ token(address: "${venues.market.token.address}", block: ${block}) {
      offers(where: { offerId: ["${BigInt(hash)}"] }) {
        nodes { fillable(taker: "${taker}" ${amount ? `amount: "${amount}"` : ""}) { allowed reasons { code } } } } } }`);
    const { allowed, reasons } = token.offers.nodes[0].fillable;
    expect.soft({ allowed, codes: reasons.map(({ code }) => code) }, name).toEqual({ allowed: takes, codes });
  }
});

test("fillable checks the taker that an offer names, unasked", async () => {
  const { block, hash } = situations.find(({ name }) => name === "DVD: a frozen taker") as Situation;
  const { token } = await stack.query(`{ token(address: "${venues.market.token.address}", block: ${block}) {
    offers(where: { offerId: ["${BigInt(hash)}"] }) { nodes { fillable { reasons { code } } } } } }`);
  expect(token.offers.nodes[0].fillable.reasons).toEqual([{ code: "TAKER_FROZEN" }]);
});

verificationTests(() => ({ stack, venues, orders }));

test("the relay leaves out Seaport's logs about NFTs, and none that the index has a row for", async () => {
  const harness = relayHarness();
  const relay = await harness.relay([stack.rpcUrl], { sieve: seaportSieve });
  const { address } = venues.seaport;
  const head = (await venues.chain.head()).number;
  const all: Json[] = await venues.chain.rpc("eth_getLogs", {
    address,
    fromBlock: "0x0",
    toBlock: numberToHex(head),
  });
  const kept: Json[] = await relay.logs({ address, topics: [seaportSieve.events] }, 0, head);
  const anothers: Json[] = await relay.logs({ address }, 0, head);
  await harness.stop();

  const place = (log: Json) => `${Number(log.blockNumber)}/${Number(log.logIndex)}`;
  const dropped = all.filter((log) => !kept.map(place).includes(place(log)));
  expect(dropped.map(({ data }) => data.slice(0, 66))).toEqual([
    orders.bundle,
    orders.nft,
    orders.bundle,
    orders.nft,
    orders.unconditional,
  ]);
  expect(anothers).toHaveLength(all.length);
  const { offerEvents } = await stack.subgraphQuery(
    `{ offerEvents(first: 1000, where: { billboard: "${address}" }) { blockNumber logIndex } }`,
  );
  expect(kept.map(place)).toEqual(expect.arrayContaining(offerEvents.map(place)));
});

commandTests(() => ({ stack, venues }));

test("a webhook hears of a DVD transfer's taker, and of a signed order's fill", async () => {
  const { market, seaport, initiate } = venues;
  const receiver = await startReceiver();
  await stack.synced();
  await stack.query(createOfferWebhook, { token: market.token.address, url: receiver.url });
  await initiate(alice, carol, market.ask(1n, euro));
  const signed = await seaport.order(
    alice,
    [erc20(market.token.address, 2n)],
    [erc20(market.stablecoin.address, euro)],
  );
  await seaport.fill(bob, signed);
  expect(await receiver.messages(3)).toMatchObject([
    { type: "offer.created", data: { offer: { taker: carol, billboard: venues.dvd.address } } },
    { type: "offer.created", data: { offer: { listed: false } } },
    { type: "offer.filled", data: { offer: { price: "0.5" }, trade: { taker: bob, quantity: "2" } } },
  ]);
});

test.runIf(process.env.SLOW_LIMITS)(
  "a maker has 1,000 open orders at most, and one log voids them all",
  async () => {
    const { chain, market, seaport } = venues;
    const endTime = BigInt((await chain.head()).timestamp + 5000);
    const first = await seaport.order(
      dave,
      [erc20(market.token.address, 1n)],
      [erc20(market.stablecoin.address, euro)],
    );
    const copy = (salt: number, more = {}) => ({
      ...first,
      parameters: { ...first.parameters, salt: BigInt(1e6 + salt), ...more },
    });
    async function state() {
      await stack.synced();
      const { offers, billboards } = await stack.query(`{
      offers(where: { maker: { address: "${dave}" }, status: OPEN }) { totalCount }
      billboards(where: { kind: SEAPORT }) { nodes { historyComplete } } }`);
      return [offers.totalCount, billboards.nodes[0].historyComplete];
    }
    await seaport.validate(copy(0, { endTime }));
    for (let from = 1; from < 1000; from += 333) {
      await seaport.validate(...Array.from({ length: 333 }, (_, index) => copy(from + index)));
    }
    await chain.travel(5000);
    await seaport.validate(copy(1000));
    expect(await state()).toEqual([1000, true]);
    await seaport.validate(copy(1001));
    expect(await state()).toEqual([1000, false]);
    await seaport.send(dave, "incrementCounter");
    expect(await state()).toEqual([0, false]);
  },
  600_000,
);

import { parseAbiItem } from "viem";
import { describe, expect, test } from "vitest";
import { Defect, OfferState } from "../chain/index.ts";
import { startTestChain } from "../chain/test-support/anvil.ts";
import { type DemoMarket, demoGenesisTime, seedDemo, startTraffic } from "./index.ts";

const chain = await startTestChain(demoGenesisTime());
const started = Date.now();
const demo = await seedDemo(chain.url);
const { stories } = demo;
const fund = chain.at("Token", demo.markets[0].token);
const registry = chain.at("IdentityRegistry", await fund.read.identityRegistry());

function kycOf(wallet: `0x${string}`) {
  return demo.investors.find(({ wallets }) => wallets.includes(wallet));
}

async function offersOf(market: DemoMarket) {
  const { read } = chain.at("Billboard", market.billboard);
  const offers = [];
  for (let id = await read.offerCount(); id > 0n; id--) {
    const state = await read.offerState(id);
    const open = state === OfferState.open;
    offers.push({
      id,
      state,
      ...(open && { defect: await read.offerDefect(id), terms: await read.getOfferDetails(id) }),
    });
  }
  return offers;
}

async function expectHealthyBook(market: DemoMarket, depth: number) {
  const live = (await offersOf(market)).flatMap(
    ({ defect, terms }) => (defect === Defect.none && terms) || [],
  );
  const asks = live
    .filter((o) => o.tokenOut === market.token)
    .map((o) => Number(o.amountIn) / Number(o.amountOut));
  const bids = live
    .filter((o) => o.tokenIn === market.token)
    .map((o) => Number(o.amountOut) / Number(o.amountIn));
  expect(Math.min(asks.length, bids.length)).toBeGreaterThanOrEqual(depth);
  expect(Math.max(...bids)).toBeLessThan(Math.min(...asks));
}

describe("the seeded demo", () => {
  test("is plain JSON, and spans weeks up to now in few blocks", async () => {
    expect(JSON.parse(JSON.stringify(demo))).toEqual(demo);
    const head = await chain.head();
    const first = await chain.client.getBlock({ blockNumber: 1n });
    expect(head.number).toBeLessThan(60);
    expect(head.timestamp).toBeGreaterThanOrEqual(Math.floor(started / 1000));
    expect(head.timestamp).toBeLessThanOrEqual(Date.now() / 1000);
    expect(head.timestamp - Number(first.timestamp)).toBeGreaterThan(28 * 86_400);
  });

  test("has the same addresses on every run", () => {
    expect(demo.markets.map(({ token, billboard }) => [token, billboard])).toMatchInlineSnapshot(`
      [
        [
          "0xeb314019721ddea6ba3f7dcf7027409cd21c7770",
          "0x5c406279b26e06165db71e2f387ace35ec90ae92",
        ],
        [
          "0xa49dca3364a61a71ec3bc0ae574e7dc8bc569858",
          "0x4031094c99cb5bb41763ecc58a0dac4d884c8323",
        ],
        [
          "0xd54ee6a6ecf7b35e934d985b4224564034694b94",
          "0x5c78c9c3cddffa9439adeae682574795d94139e2",
        ],
      ]
    `);
  });

  test("starts each source at the block that deployed it", async () => {
    for (const { address, startBlock } of demo.sources) {
      expect(await chain.client.getCode({ address, blockNumber: BigInt(startBlock) })).toBeDefined();
      expect(await chain.client.getCode({ address, blockNumber: BigInt(startBlock - 1) })).toBeUndefined();
    }
  });

  test.each([
    ["noKyc", undefined, true],
    ["rejected", "REJECTED", true],
    ["expired", "EXPIRED", true],
    ["revoked", "APPROVED", false],
    ["claimRemoved", "APPROVED", false],
    ["recoveredTo", undefined, true],
  ] as const)("the %s holder has KYC status %s, and verified is %s", async (story, status, verified) => {
    expect(await fund.read.balanceOf(stories[story])).toBeGreaterThan(0n);
    expect(kycOf(stories[story])?.status).toBe(status);
    expect(await registry.read.isVerified(stories[story])).toBe(verified);
  });

  test("has a move, expiries, freezes and a lost wallet", async () => {
    const daysLeft = (wallet: `0x${string}`) =>
      (Date.parse(kycOf(wallet)?.expiresAt ?? "") - started) / 864e5;
    expect([kycOf(stories.moved)?.country, await registry.read.investorCountry(stories.moved)]).toEqual([
      "GB",
      724,
    ]);
    expect(daysLeft(stories.expiringSoon)).toBeCloseTo(9, 1);
    expect(daysLeft(stories.lapsed)).toBeCloseTo(-2, 1);
    expect(await fund.read.isFrozen(stories.frozen)).toBe(true);
    expect(await fund.read.getFrozenTokens(stories.partlyFrozen)).toBe(750n * 10n ** 18n);
    expect(kycOf(stories.recovered)?.status).toBe("APPROVED");
    expect(await fund.read.balanceOf(stories.recovered)).toBe(0n);
  });

  test.each(demo.markets)(
    "$symbol has offers in every state, and a deep book that is not crossed",
    async (market) => {
      const offers = await offersOf(market);
      const states = new Set(offers.map(({ state }) => state));
      const { open, filled, cancelled, pruned, replaced } = OfferState;
      expect(states).toEqual(
        new Set([open, filled, cancelled, pruned, ...(market.replacesOffers ? [replaced] : [])]),
      );
      expect(offers.map(({ defect }) => defect)).toContain(Defect.expired);
      await expectHealthyBook(market, 6);
    },
  );

  test("nests items three deep", async () => {
    const furnace = chain.at("Furnace", demo.contracts.furnace);
    const { address, abi } = furnace;
    const logs = await chain.client.getContractEvents({
      address,
      abi,
      eventName: "Enchanted",
      fromBlock: 0n,
    });
    expect(new Set(logs.map(({ args }) => args.depth))).toEqual(new Set([1n, 2n, 3n]));
  });

  test("refuses a chain whose clock is too late for its history", async () => {
    await expect(seedDemo(chain.url)).rejects.toThrow("needs a fresh chain");
  });
});

test("traffic outlives failures, refills a book that has expired, and stops when told", async () => {
  const [market] = demo.markets;
  const billboard = chain.at("Billboard", market.billboard);
  const owner = await fund.read.owner();
  await chain.travel(30 * 86_400);
  await billboard.as(owner).pause();

  const errors: unknown[] = [];
  const traffic = startTraffic(
    chain.url,
    { ...demo, markets: [market] },
    { speed: 1000, onError: (e) => errors.push(e) },
  );
  try {
    await expect.poll(() => String(errors[0])).toContain("EnforcedPause");
    const { blockNumber: fromBlock } = (await billboard.as(owner).unpause()).receipt;
    const event = parseAbiItem("event OfferFilled(uint256 indexed offerID, address taker)");
    await expect
      .poll(async () => (await chain.client.getLogs({ event, fromBlock })).length)
      .toBeGreaterThan(3);
  } finally {
    await traffic.stop();
  }
  const stoppedAt = await chain.head();
  await expectHealthyBook(market, 3);
  expect(await chain.head()).toEqual(stoppedAt);
});

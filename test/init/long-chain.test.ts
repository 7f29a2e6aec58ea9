// Finds start blocks on a chain of two million blocks, through a provider with limits.
import { numberToHex } from "viem";
import { afterAll, beforeEach, describe, expect, test } from "vitest";
import { startTestChain } from "../../stack/chain/test-support/anvil.ts";
import { connect } from "../../stack/chain-reader.ts";
import { checkSources } from "../../stack/deploy/index.ts";
import { firstDeployed } from "../../stack/discovery/index.ts";
import { findSources } from "../../stack/init/find-sources.ts";
import { RpcError, startProvider } from "../provider/index.ts";
import { buildWorld, firstBlockOf } from "./world.ts";

const chain = await startTestChain();
const { platform, issuer, veteran, fund, note, beforeVeteran } = await buildWorld(chain);
const blocks = 2_000_000;
const mined = (await chain.head()).number;
const provider = await startProvider({ upstream: chain.url, stretch: { blocks } });
afterAll(provider.stop);

const stretched = (block) => Math.ceil((block * blocks) / mined);
const dateOf = async (contract) => stretched(await firstBlockOf(chain, contract));
const reader = () => connect([provider.url]);
const narrow = { blocks: 10, wording: "alchemy" } as const;
const starts = ({ sources }) => sources.map(({ kind, startBlock }) => [kind, startBlock]);

beforeEach(() => {
  provider.set({
    logLimits: undefined,
    archive: true,
    recentStates: undefined,
    lose: undefined,
    onCall: undefined,
  });
  provider.resetCounts();
});

describe("init", () => {
  test.each([
    ["any width", undefined, 200],
    ["10,000 blocks", { blocks: 10_000, wording: "infura" } as const, 600],
  ])("finds the oldest identity where a log query may have %s", async (_, logLimits, requests) => {
    provider.set({ logLimits });
    const found = await findSources(reader(), [fund.token.address]);
    expect(starts(found)).toEqual([
      ["identity-factory", await dateOf(veteran)],
      ["trex-factory", await dateOf(platform.factory)],
    ]);
    expect(found.warnings).toEqual([]);
    expect(provider.counts.total).toBeLessThan(requests);
  });

  test.each([
    ["a factory's token", fund, "trex-factory"],
    ["a token with no factory", note, "token"],
  ])("scans no logs at 10 blocks a query, and says what it may miss: %s", async (_, { token }, kind) => {
    provider.set({ logLimits: narrow });
    const found = await findSources(reader(), [token.address]);
    expect(starts(found)).toEqual([
      ["identity-factory", await dateOf(veteran)],
      [kind, expect.any(Number)],
    ]);
    expect(found.warnings).toEqual([expect.stringContaining("searched by contract calls")]);
    expect(provider.counts.byMethod.eth_getLogs).toBeLessThan(20);
    expect(provider.counts.total).toBeLessThan(300);
  });

  test("names the cause where there is no archive", async () => {
    provider.set({ archive: false });
    await expect(findSources(reader(), [fund.token.address])).rejects.toThrow(/needs an archive node/);
  });
});

describe("an omitted start block", () => {
  const token = { kind: "token", address: fund.token.address };
  const factories = [
    { kind: "trex-factory", address: platform.factory.address },
    { kind: "identity-factory", address: platform.identityFactory.address },
  ];
  async function check(sources, { remembered = {}, chain = reader() } = {}) {
    const warnings = [];
    const config = await checkSources(
      chain,
      { network: "test", sources },
      (text) => warnings.push(text),
      remembered,
    );
    return { ...config, warnings };
  }

  test("is that of the oldest contract that the source was deployed with", async () => {
    const found = await check([token]);
    expect(found.sources).toEqual([{ ...token, startBlock: await dateOf(issuer), fromDeployment: true }]);
    expect(found.warnings).toEqual([expect.stringContaining(`startBlock: ${await dateOf(veteran)}`)]);
    expect(provider.counts.total).toBeLessThan(150);
    const block = await dateOf(platform.factory);
    expect((await check(factories)).sources.map(({ startBlock }) => startBlock)).toEqual([block, block]);
  });

  test("is the same at any head, under any limits and through lost requests", async () => {
    const { sources } = await check([token, ...factories]);
    for (const head of [await dateOf(fund.token), stretched(beforeVeteran)]) {
      const whole = reader();
      const request = async (method, params) =>
        method === "eth_blockNumber" ? numberToHex(head) : whole.request(method, params);
      const found = await check([token, ...factories], { chain: { logs: whole.logs, request } });
      expect(found).toMatchObject({ sources, warnings: [] });
    }
    provider.set({ logLimits: narrow, lose: { share: 0.05, how: ["5xx", "dropped", "error"] } });
    provider.resetCounts();
    expect((await check([...factories, token].reverse())).sources).toEqual(expect.arrayContaining(sources));
    expect(provider.counts.lost).toBeGreaterThan(0);
  });

  test("needs an archive the first time only", async () => {
    const remembered = {};
    const found = await check([token], { remembered });
    provider.set({ archive: false });
    await expect(check([token])).rejects.toThrow(/no state for block \d+.*use an RPC URL/s);
    provider.resetCounts();
    expect(await check([token], { remembered: JSON.parse(JSON.stringify(remembered)) })).toEqual(found);
    expect(provider.counts.byMethod.eth_getCode).toBe(1);
  });

  test("stays 0 in a folder that was indexed from 0, as an explicit 0 does", async () => {
    provider.set({ archive: false });
    const expected = { sources: [{ ...token, startBlock: 0, fromDeployment: true }], warnings: [] };
    expect(await check([{ ...token, startBlock: 0 }])).toMatchObject(expected);
    const remembered = { [`fromDeployment:${token.address}@0`]: true };
    expect(await check([token], { remembered })).toMatchObject(expected);
  });
});

describe("the search for a deployment", () => {
  test("needs state from the block before it, and no older", async () => {
    const block = await dateOf(note.token);
    provider.set({ archive: false, recentStates: blocks - block + 2 });
    expect(await firstDeployed(reader(), [note.token.address], blocks)).toMatchObject({ block });
    provider.set({ recentStates: blocks - block + 1 });
    await expect(firstDeployed(reader(), [note.token.address], blocks)).rejects.toThrow("archive");
  });

  test("asks one by one where the RPC runs no call without a recipient", async () => {
    const addresses = [note.token.address, issuer.address, platform.factory.address];
    const expected = { address: issuer.address, block: await dateOf(issuer) };
    expect(await firstDeployed(reader(), addresses, blocks)).toEqual(expected);
    const atOnce = provider.counts.byMethod.eth_call;
    expect(atOnce).toBeGreaterThan(0);
    provider.set({
      onCall(method) {
        if (method === "eth_call") throw new RpcError(3, "execution reverted");
      },
    });
    expect(await firstDeployed(reader(), addresses, blocks)).toEqual(expected);
  });

  test("dates a contract that was destroyed and deployed again the same at every head", async () => {
    const request = async (_, [, block]) => (block >= 1000 || (block >= 300 && block < 700) ? "0x00" : "0x");
    const heads = [1000, 1001, 1024, 1500, 2100, 3000, 5555, 20_000_000];
    const found = await Promise.all(heads.map((head) => firstDeployed({ request }, [issuer.address], head)));
    expect(found.map(({ block }) => block)).toEqual(heads.map(() => 300));
  });
});

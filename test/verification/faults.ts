import { describe, expect, test } from "vitest";
import { PROVIDER_KEY } from "../provider/provider.ts";
import { RpcError } from "../provider/rpc.ts";
import {
  alice,
  chain,
  check,
  checkPast,
  hex,
  market,
  mined,
  provider,
  rebase,
  schema,
  stack,
  stored,
  withCode,
  withWrongBalance,
} from "./world.ts";

const code = { reverts: "0x60006000fd", burnsGas: "0xfe", none: "0x" };
const onEthCall = (act) => provider.set({ onCall: (method, [call]) => method === "eth_call" && act(call) });
const unchecked = (note) => ({
  status: "UNCHECKED",
  differences: [],
  notes: expect.arrayContaining([expect.stringMatching(note)]),
});

describe("an RPC that fails", () => {
  test.each([
    ["is down", { lose: { share: 1 } }, /did not answer/],
    ["is behind", { lag: { blocks: 2 } }, /has not reached block/],
  ])("one that %s leaves a token unchecked, and a known difference in place", async (_, fault, note) => {
    await check();
    await withWrongBalance(() => check(market.token));
    await check(market.stablecoin);
    provider.set(fault);
    expect(await check()).toMatchObject(unchecked(note));
    expect(await stored()).toMatchObject({ status: "DIFFERS", differenceCount: 2 });
    await check(market.stablecoin);
    expect((await stored(market.stablecoin)).status).toBe("UNCHECKED");
  });

  test("one that fails after the first batch gives no match, and none of its words are kept", async () => {
    let calls = 0;
    onEthCall(() => {
      if (++calls > 1) throw new RpcError(-32000, `missing trie node, see /v2/${PROVIDER_KEY}`);
    });
    const found = await check();
    expect(found).toMatchObject(unchecked(/archive node/));
    expect(JSON.stringify([found, await stored()])).not.toContain(PROVIDER_KEY);
  });

  test("one that refuses large requests gets smaller ones", async () => {
    let refused = 0;
    onEthCall(({ data }) => {
      if (data.length > 1200 && ++refused) throw new RpcError(-32000, "request too large");
    });
    expect((await check()).status).toBe("MATCHES");
    expect(refused).toBeGreaterThan(0);
  });

  test("one that allows little gas is asked more often, and finds the same", async () => {
    const { requests, differences } = await withWrongBalance(check);
    onEthCall((call) => Object.assign(call, { gas: "0x13d620" }));
    const capped = await withWrongBalance(check);
    expect(capped).toMatchObject({ differences, notes: [] });
    expect(capped.requests).toBeGreaterThan(requests);
  });
});

describe("a contract that does not answer", () => {
  test.each([
    ["reverts", /BALANCE was not compared: the contract reverted \(3 times\)/],
    ["burnsGas", /BALANCE was not compared: the contract ran out of gas/],
    ["none", /BALANCE was not compared: the contract gave no valid answer/],
  ])("a token whose code is %s is unchecked", async (name, note) => {
    const { stablecoin } = market;
    expect(await withCode(stablecoin, code[name], () => check(stablecoin))).toMatchObject(unchecked(note));
  });

  test("an issuer that runs out of gas, which the registry takes for a refusal, is no difference", async () => {
    await withCode(market.issuer, code.burnsGas, async () => {
      expect(await check()).toMatchObject(
        unchecked(/VERIFIED was not compared: the contract ran out of gas/),
      );
    });
  });

  test("an issuer that refuses without a log is one", async () => {
    const { differences } = await withCode(market.issuer, code.reverts, check);
    expect(differences.map(({ field, indexed, on_chain }) => [field, indexed, on_chain])).toEqual(
      Array(3).fill(["VERIFIED", "true", "false"]),
    );
  });
});

describe("blocks", () => {
  test("the calls are made at the indexed block, though the chain has moved on", async () => {
    await stack.holdingIndex(async () => {
      await market.stablecoin.as(alice).transfer(market.agent, 1n);
      expect((await check(market.stablecoin)).status).toBe("MATCHES");
    });
    await stack.synced();
  });

  test("a past block is compared as it was, and neither clears a newer difference nor raises an old one", async () => {
    const { stablecoin } = market;
    const balance = await stablecoin.read.balanceOf(alice);
    const sound = await mined();
    await mined();
    await rebase(alice, balance + 1n);
    const rebased = await mined();
    expect((await check(stablecoin)).status).toBe("DIFFERS");
    expect((await checkPast(sound, stablecoin)).status).toBe("MATCHES");
    expect(await stored(stablecoin)).toMatchObject({ status: "DIFFERS", block: rebased });
    expect(await stored(stablecoin, sound)).toMatchObject({ status: "MATCHES", block: sound });

    await mined();
    await rebase(alice, balance);
    const head = await mined();
    await check(stablecoin);
    expect(await stored(stablecoin, rebased + 1)).toMatchObject({ status: "DIFFERS", block: rebased });
    expect((await checkPast(rebased, stablecoin)).status).toBe("DIFFERS");
    expect(await stored(stablecoin)).toMatchObject({ status: "MATCHES", block: head });
    expect(await stored(stablecoin, rebased)).toMatchObject({ status: "DIFFERS", block: rebased });
  });

  test("a slow check does not replace one that began after it", async () => {
    let later: Promise<unknown>;
    let calls = 0;
    // By its last batch it has read every row.
    onEthCall(() => {
      if (++calls === 3) later = withWrongBalance(check);
      return calls === 3 && later;
    });
    expect((await check()).status).toBe("MATCHES");
    expect((await stored()).status).toBe("DIFFERS");
  });

  test("a reorg takes the result of a dropped block with it, and leaves the others", async () => {
    const kept = await mined();
    await withWrongBalance(check);
    const revert = await chain.snapshot();
    await rebase(alice, 1n);
    await mined();
    expect((await check(market.stablecoin)).status).toBe("DIFFERS");

    await revert();
    await chain.travel(5);
    // The index is still on the dropped block, of the same height.
    expect(await check(market.stablecoin)).toMatchObject(unchecked(/a reorg is not undone yet/));
    await mined(2);
    expect(await stored(market.stablecoin)).toMatchObject({ status: "UNCHECKED", block: null });
    expect(await stored()).toMatchObject({ status: "DIFFERS", block: kept });
  });

  test("a reorg in the middle of a check leaves no finding", async () => {
    const revert = await chain.snapshot();
    await rebase(alice, 1n);
    await mined();
    let lookUps = 0;
    provider.set({
      async onCall(method) {
        if (method !== "eth_getBlockByNumber" || ++lookUps !== 2) return;
        await revert();
        await chain.travel(5);
        await mined(2);
      },
    });
    expect(await check(market.stablecoin)).toMatchObject(unchecked(/reorg/));
    expect((await stored(market.stablecoin)).block).toBe(null);
  });
});

test("10,000 holders take at most 100 requests, and the one wrong row among them is found", async () => {
  const { address } = market.token;
  const columns = "id, token, account, balance, frozen_amount, frozen, block_range";
  await stack.sql(`insert into ${schema}.holding (${columns})
    select ${hex(address)}::bytea || account, ${hex(address)}, account, 0, (n = 7777)::int, false, '[0,)'
    from generate_series(1, 9997) n, substring(sha256(int4send(n)) for 20) account`);
  try {
    const progress = [];
    const found = await check(market.token, { onProgress: (done, all) => progress.push(done / all) });
    expect(found).toMatchObject({ holders: 10_000, requests: provider.counts.total, notes: [] });
    expect(found.differences).toMatchObject([{ field: "FROZEN_AMOUNT", indexed: "1", on_chain: "0" }]);
    expect(found.requests).toBeLessThanOrEqual(100);
    expect(progress.slice(0, 5)).toEqual([0.2, 0.4, 0.6, 0.8, 1]);
  } finally {
    await stack.sql(`delete from ${schema}.holding where block_range = '[0,)'`);
  }
});

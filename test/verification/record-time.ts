// Here for this folder's chain, whose clock it may set: a record time has one answer, or none yet.
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { chain, market, mined, provider, stack } from "./world.ts";

const wallClock = () => Math.floor(Date.now() / 1000);

/** The block that a time stands for, or the error's code. */
async function blockAt(seconds, gateway = stack.gateway) {
  const { data, errors } = await gateway.rawQuery(
    "query ($address: Address!, $time: DateTime) { token(address: $address, time: $time) { asOf { block } } }",
    { address: market.token.address, time: new Date(seconds * 1000).toISOString() },
  );
  return errors?.[0].extensions.code ?? data.token.asOf.block;
}

async function mineAt(seconds) {
  await chain.setNextTime(seconds);
  return mined();
}

async function behindProvider() {
  const gateway = await stack.startGateway({ CADASTRE_RPC_URL: provider.url });
  onTestFinished(gateway.close);
  return gateway;
}

describe("a record time", () => {
  test("on a slow clock, is refused in the second of a block that has just come, until that second is over", async () => {
    const time = (await chain.head()).timestamp + 1;
    expect(time).toBeLessThan(wallClock() - 3600);
    // The gateway's own stopwatch stands still, so that no stall of this machine ends the second.
    const stopwatch = vi.spyOn(performance, "now").mockReturnValue(performance.now());
    onTestFinished(() => stopwatch.mockRestore());
    await mineAt(time);
    expect(await blockAt(time)).toBe("BLOCK_NOT_INDEXED");
    const last = await mineAt(time);
    expect(await blockAt(time)).toBe("BLOCK_NOT_INDEXED");
    stopwatch.mockRestore();
    await expect.poll(() => blockAt(time)).toBe(last);
  });

  test("after the newest block is refused while the provider lags, or the chain has a block that the index lacks", async () => {
    const gateway = await behindProvider();
    const [head, time] = [await stack.synced(), (await chain.head()).timestamp + 60];
    expect(await blockAt(time, gateway)).toBe(head);
    provider.set({ lag: { blocks: 1 } });
    expect(await blockAt(time, gateway)).toBe("BLOCK_NOT_INDEXED");
    await stack.holdingIndex(async () => {
      await chain.setNextTime(time);
      await chain.mine();
      expect([await blockAt(time - 1), await blockAt(time)]).toEqual([head, "BLOCK_NOT_INDEXED"]);
    });
    expect(await stack.synced()).toBe(head + 1);
  });

  test("is refused once a chain that keeps a schedule owes a block", async () => {
    await chain.rpc("anvil_mine", "0x191", "0xc");
    const [head, { timestamp }] = [await stack.synced(), await chain.head()];
    expect([await blockAt(timestamp + 11), await blockAt(timestamp + 12)]).toEqual([
      head,
      "BLOCK_NOT_INDEXED",
    ]);
  });

  test("of this very second, on a still chain, is answered when the second is over", async () => {
    const head = await mineAt(wallClock() - 60);
    const time = wallClock();
    expect(await blockAt(time)).toBe(head);
    expect(wallClock()).toBeGreaterThan(time);
  });

  test("on a fast clock, has no answer before a later block closes its second", async () => {
    const time = wallClock() + 3600;
    await mineAt(time);
    expect(await blockAt(time)).toBe("BLOCK_NOT_INDEXED");
    const last = await mineAt(time);
    expect(await blockAt(time)).toBe("BLOCK_NOT_INDEXED");
    await mineAt(time + 1);
    expect(await blockAt(time)).toBe(last);
  });
});

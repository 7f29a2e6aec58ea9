import { describe, expect, test } from "vitest";
import type { TestGateway } from "../support/index.ts";
import { mockRelay } from "./relay.ts";
import { alice, bob, chain, faultyGateway, market, notStarted, stack, startBlock } from "./world.ts";

const fields = `indexedBlock chainHead lagBlocks lagSeconds healthy problems holdups { code message }
  sync { startBlock reachedBlock targetBlock percent secondsLeft }`;
const statusOf = async (gateway: TestGateway) => (await gateway.query(`{ status { ${fields} } }`)).status;
const scrape = async (gateway: TestGateway) => (await fetch(`${gateway.url}/metrics`)).text();

async function whileHeld(use: (indexed: number) => Promise<void>): Promise<void> {
  const indexed = await stack.synced();
  await stack.holdingIndex(() => use(indexed)).finally(stack.synced);
}

describe("lag", () => {
  test("a chain that has mined nothing for weeks has none, at one request", async (context) => {
    const { rpc, gateway } = await faultyGateway(context);
    expect(await statusOf(gateway)).toMatchObject({ healthy: true, lagSeconds: 0, sync: null, holdups: [] });
    expect(rpc.counts.total).toBe(1);
  });

  test("is judged in seconds, from the first block that is not indexed", async (context) => {
    const { gateway } = await faultyGateway(context, { CADASTRE_MAX_LAG_SECONDS: "600" });
    await whileHeld(async (indexed) => {
      await chain.travel(86_400);
      const first = (await chain.head()).timestamp;
      expect(await statusOf(gateway)).toMatchObject({ healthy: true, lagBlocks: 1 });
      await chain.mine(39);
      expect(await statusOf(gateway)).toMatchObject({ healthy: true, lagBlocks: 40, sync: null });

      await chain.setNextTime(first + 601);
      await chain.mine();
      expect(await statusOf(gateway)).toMatchObject({
        problems: ["BEHIND"],
        lagSeconds: 601,
        sync: { reachedBlock: indexed, targetBlock: indexed + 41 },
      });
      const metrics = await scrape(gateway);
      expect(metrics).toContain("cadastre_index_lag_seconds 601\n");
      expect(metrics).toContain('cadastre_status_problem{problem="BEHIND"} 1\n');
    });
    expect(await statusOf(gateway)).toMatchObject({ healthy: true, lagSeconds: 0 });
  });

  test("grows while one block waits on a chain that mines on demand", async (context) => {
    const { gateway } = await faultyGateway(context, { CADASTRE_MAX_LAG_SECONDS: "1" });
    await whileHeld(async () => {
      await chain.mine();
      await expect.poll(() => statusOf(gateway)).toMatchObject({ problems: ["BEHIND"], lagBlocks: 1 });
    });
  });
});

test("an RPC that trails the index is not taken for a fork", async (context) => {
  const { rpc, gateway } = await faultyGateway(context);
  const indexed = await stack.synced();
  rpc.set({ lag: { blocks: 3 } });
  expect(await statusOf(gateway)).toMatchObject({
    problems: ["RPC_BEHIND"],
    chainHead: indexed - 3,
    lagSeconds: null,
  });
  rpc.set({ lag: undefined });
  expect((await statusOf(gateway)).problems).toEqual([]);
});

test("a chain that has replaced the indexed block is a fork, be it shorter, as long or longer", async (context) => {
  const { gateway } = await faultyGateway(context, { CADASTRE_MAX_LAG_SECONDS: "600" });
  await chain.mine(4);
  await whileHeld(async () => {
    await chain.rpc("anvil_rollback", 2);
    for (let blocks = 1; blocks <= 4; blocks++) {
      await chain.travel(60);
      expect((await statusOf(gateway)).problems).toEqual(["FORKED"]);
    }
  });
});

describe("a sync", () => {
  const limited = { code: "RATE_LIMITED", message: "The provider allows 25 requests a second." };
  const unknown = { code: "SOMETHING_NEW", message: "A cause that this gateway has not heard of." };

  test("shows progress, time left and holdups before a block is indexed", async (context) => {
    await chain.mine(20);
    const head = await stack.synced();
    let scanned = null;
    const relay = await mockRelay(context, () => ({ head, scanned, holdups: [limited, unknown] }));
    const { gateway } = await faultyGateway(context, { ...notStarted, CADASTRE_RELAY_URL: relay.url });
    const from = startBlock - 1;
    expect(await statusOf(gateway)).toMatchObject({
      problems: ["NOT_INDEXED"],
      holdups: [limited, unknown],
      sync: { startBlock: from, reachedBlock: from, targetBlock: head, percent: 0, secondsLeft: null },
    });

    scanned = from + 10;
    await expect.poll(async () => (await statusOf(gateway)).sync.secondsLeft).toBeGreaterThan(0);
    expect(await statusOf(gateway)).toMatchObject({
      indexedBlock: null,
      sync: { reachedBlock: scanned, percent: Math.floor(1000 / (head - from)) },
    });

    scanned = head + 5;
    expect((await statusOf(gateway)).sync).toMatchObject({
      reachedBlock: head,
      percent: 99,
      secondsLeft: null,
    });
  });

  test("a relay that talks nonsense or is away is itself the holdup", async (context) => {
    const relay = await mockRelay(context, () => ["not", "a", "status"]);
    const { gateway } = await faultyGateway(context, { CADASTRE_RELAY_URL: relay.url });
    const away = { healthy: true, holdups: [{ code: "RELAY_UNREACHABLE" }] };
    expect(await statusOf(gateway)).toMatchObject(away);
    relay.stop();
    expect(await statusOf(gateway)).toMatchObject(away);
    expect(await scrape(gateway)).toContain('cadastre_dependency_up{dependency="relay"} 0');
  });

  test("a call that the relay has given up on is not sent again, and its cause is shown", async (context) => {
    const relay = await mockRelay(context, () => ({ head: null, scanned: null, holdups: [limited] }));
    const { gateway } = await faultyGateway(context, {
      CADASTRE_RELAY_URL: relay.url,
      CADASTRE_RPC_URL: `${relay.url}/direct`,
    });
    const { errors } = await gateway.rawQuery(
      `{ canTransfer(token: "${market.token.address}", from: "${alice}", to: "${bob}", amount: "1") { allowed } }`,
    );
    expect(errors[0].extensions.code).toBe("RPC_UNAVAILABLE");
    expect(relay.paths.filter((path) => path === "/direct")).toHaveLength(1);
    expect(await statusOf(gateway)).toMatchObject({ problems: ["RPC_UNREACHABLE"], holdups: [limited] });
  });
});

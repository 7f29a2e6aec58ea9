import { afterEach, expect, test } from "vitest";
import { PROVIDER_KEY } from "../provider/index.ts";
import { hex, httpUpstream, RpcError } from "../provider/rpc.ts";
import { relayHarness } from "./harness.ts";
import { addresses, MadeUpChain, topics } from "./made-up-chain.ts";

const harness = relayHarness();
afterEach(harness.stop);

const everything = { address: addresses, topics: [topics] };
const hashesOf = async (relay, blocks) =>
  (await Promise.all(blocks.map(({ hash }) => relay.ask("eth_getBlockByHash", [hash, true])))).map(
    (block) => block?.hash,
  );

test("a rate limit is learned from the first refusals, and named", async () => {
  const chain = new MadeUpChain().grow(40);
  const provider = await harness.provider(chain, { rate: { perSecond: 8 } });
  const relay = await harness.relay([provider.url]);
  const answers = hashesOf(relay, chain.blocks);
  await expect.poll(relay.holdups).toContain("RATE_LIMITED");
  expect(await answers).toEqual(chain.blocks.map(({ hash }) => hash));
  expect(provider.counts.throttled).toBeLessThan(50);
});

test("nothing is sent while a Retry-After lasts", async () => {
  const chain = new MadeUpChain().grow(5);
  const provider = await harness.provider(chain);
  const relay = await harness.relay([provider.url]);
  await relay.ask("eth_chainId", []);
  provider.set({ rate: { perSecond: 0, retryAfterSeconds: 600 } });
  const held = relay.ask("eth_getBlockByHash", [chain.blocks[1].hash, true]);
  held.catch(() => {});
  await expect.poll(() => relay.status().holdups[0]?.message).toMatch(/asked for a pause of \d+ s/);

  provider.set({ rate: undefined });
  const { total } = provider.counts;
  const body = JSON.stringify({ id: 1, method: "eth_blockNumber" });
  expect((await fetch(`${relay.url}/direct`, { method: "POST", body })).status).toBe(503);
  expect(provider.counts.total).toBe(total);
});

test("lost requests never reach the caller", async () => {
  const chain = new MadeUpChain().grow(100);
  const lose = { share: 0.2, how: ["5xx", "dropped", "truncated", "unanswered"] };
  const relay = await harness.relay([(await harness.provider(chain, { lose })).url]);
  expect(await hashesOf(relay, chain.blocks.slice(0, 30))).toEqual(
    chain.blocks.slice(0, 30).map(({ hash }) => hash),
  );
});

test("a later provider takes over, and the first gets its place back", async () => {
  const chain = new MadeUpChain().grow(300);
  const [first, second] = [await harness.provider(chain), await harness.provider(chain)];
  const relay = await harness.relay([first.url, second.url]);
  expect(await relay.logs(everything, 1, 100)).toEqual(chain.logs(everything, 1, 100));
  expect(second.counts.byMethod.eth_getLogs).toBeUndefined();

  first.set({ lose: { share: 1 } });
  chain.grow(2000, 0.01);
  expect(await relay.logs(everything, 101, 2200)).toEqual(chain.logs(everything, 101, 2200));
  await expect
    .poll(() =>
      relay
        .status()
        .holdups.map(({ message }) => message)
        .join(),
    )
    .toContain("RPC provider 1 does not answer");

  first.set({ lose: undefined });
  await expect.poll(relay.holdups).toEqual([]);
  await relay.ask("eth_getCode", [addresses[0], "latest"]);
  expect([first, second].map(({ counts }) => counts.byMethod.eth_getCode)).toEqual([1, undefined]);
});

test.for([
  ["another id", (chain) => harness.provider(chain, { chainId: 5 })],
  ["the same id and other blocks", () => harness.provider(new MadeUpChain("fork").grow(400))],
])("a provider with %s is never used, even if it answers first", async ([, startOther]) => {
  const chain = new MadeUpChain().grow(300);
  const [first, other] = [await harness.provider(chain, { latencyMs: 100 }), await startOther(chain)];
  const relay = await harness.relay([first.url, other.url]);
  await expect.poll(relay.holdups).toContain("WRONG_CHAIN");
  first.set({ latencyMs: 0, lose: { share: 1 } });
  const answer = relay.logs(everything, 1, 200);
  await expect.poll(relay.holdups).toContain("UNREACHABLE");
  first.set({ lose: undefined });
  expect(await answer).toEqual(chain.logs(everything, 1, 200));
  expect(other.counts.byMethod.eth_getLogs).toBeUndefined();
});

test("a standby that is behind the range is not asked for it", async () => {
  const chain = new MadeUpChain().grow(500);
  const [first, behind] = [
    await harness.provider(chain),
    await harness.provider(chain, { lag: { blocks: 300 } }),
  ];
  const relay = await harness.relay([first.url, behind.url]);
  await relay.ask("eth_getBlockByNumber", [hex(400), false]);
  first.set({ lose: { share: 1 } });
  const answer = relay.logs(everything, 150, 400);
  await expect.poll(relay.holdups).toContain("UNREACHABLE");
  behind.set({ lag: undefined });
  expect(await answer).toEqual(chain.logs(everything, 150, 400));
});

test("a call waits for archive state, and says so", async () => {
  const chain = new MadeUpChain().grow(300);
  const provider = await harness.provider(chain, { archive: false });
  const relay = await harness.relay([provider.url]);
  const params = [{ to: addresses[0], data: "0x01" }, { blockHash: chain.blocks[5].hash }];
  const answer = relay.ask("eth_call", params);
  await expect.poll(relay.holdups).toContain("NO_ARCHIVE");
  provider.set({ archive: true });
  expect(await answer).toBe(await chain.upstream("eth_call", params));
});

test("a revert is passed on under status 200, whatever its words and status were", async () => {
  const chain = new MadeUpChain().grow(3);
  const relay = await harness.relay([(await harness.provider(chain)).url]);
  const params = [{ to: addresses[0], data: "0xdead" }, { blockHash: chain.blocks[1].hash }];
  for (const path of ["/", "/direct"]) {
    const response = await fetch(relay.url + path, {
      method: "POST",
      body: JSON.stringify({ id: 7, method: "eth_call", params }),
    });
    expect([response.status, (await response.json()).error]).toEqual([
      200,
      { code: 3, message: "execution reverted: rate limit", data: "0x01" },
    ]);
  }
});

test("a provider that quotes its URL does not pass the key on", async () => {
  const provider = await harness.provider(new MadeUpChain().grow(3));
  const relay = await harness.relay([provider.url]);
  await relay.ask("eth_chainId", []);
  const refuseWith = (status: number) =>
    provider.set({
      onCall() {
        throw new RpcError(-32000, `Not for ${provider.url} with key ${PROVIDER_KEY}`, {
          status,
          data: { key: PROVIDER_KEY },
        });
      },
    });
  refuseWith(200);
  const refusal = await relay.ask("eth_getCode", [addresses[0], "latest"]).catch((error) => error);
  refuseWith(401);
  await expect.poll(relay.holdups).toContain("UNAUTHORIZED");
  const pages = await Promise.all(
    ["/status", "/metrics"].map(async (path) => (await fetch(relay.url + path)).text()),
  );
  expect(refusal.message).toContain("Not for");
  expect(pages[1]).toContain('cadastre_relay_holdup{code="UNAUTHORIZED"} 1');
  expect(JSON.stringify([refusal.message, refusal.data, pages])).not.toContain(PROVIDER_KEY);
});

const refusing = (error: RpcError) => ({
  onCall() {
    throw error;
  },
});

test.for([
  [
    "an outage in a JSON-RPC error",
    refusing(new RpcError(-32011, "no backend is currently healthy", { status: 503 })),
  ],
  ["a refusal of everything", refusing(new RpcError(-32600, "Not enabled for this app", { status: 403 }))],
  ["a long Retry-After", { rate: { perSecond: 0, retryAfterSeconds: 600 } }],
  ["429 without end", { rate: { perSecond: 0 } }],
])("the second provider takes over after %s, in a run and at a start", async ([, behaviour]) => {
  const chain = new MadeUpChain().grow(200);
  const [first, second] = [await harness.provider(chain), await harness.provider(chain)];
  const running = await harness.relay([first.url, second.url]);
  await running.ask("eth_getBlockByNumber", [hex(130), false]);
  first.set(behaviour);
  for (const relay of [running, await harness.relay([first.url, second.url])]) {
    expect(await relay.logs(everything, 1, 130)).toEqual(chain.logs(everything, 1, 130));
  }
  await expect.poll(running.holdups).not.toEqual([]);
});

test("a relay that starts while its first provider is down does not turn to another chain", async () => {
  const chain = new MadeUpChain().grow(200);
  const [first, other] = [
    await harness.provider(chain),
    await harness.provider(new MadeUpChain("other").grow(300)),
  ];
  const before = await harness.relay([first.url, other.url]);
  await before.logs(everything, 1, 10);
  await before.close();

  first.set({ lose: { share: 1 } });
  const relay = await harness.relay([first.url, other.url], { cacheDir: before.cacheDir });
  const answer = relay.logs(everything, 1, 100);
  await expect.poll(relay.holdups).toContain("WRONG_CHAIN");
  first.set({ lose: undefined });
  expect(await answer).toEqual(chain.logs(everything, 1, 100));
});

test("a provider that has stopped at an old block does not answer the gateway", async () => {
  const chain = new MadeUpChain().grow(200);
  const [frozen, second] = [
    await harness.provider(chain, { lag: { blocks: 100 } }),
    await harness.provider(chain),
  ];
  const relay = await harness.relay([frozen.url, second.url]);
  await expect.poll(() => relay.status().head).toBe(200);
  expect(await httpUpstream(`${relay.url}/direct`)("eth_blockNumber", [])).toBe(hex(200));
});

test("a refused block is waited for, and named", async () => {
  const chain = new MadeUpChain().grow(20);
  const provider = await harness.provider(chain, {
    onCall(method) {
      if (method === "eth_getBlockByHash") throw new RpcError(4444, "pruned history unavailable");
    },
  });
  const relay = await harness.relay([provider.url]);
  const answer = hashesOf(relay, [chain.blocks[3]]);
  await expect.poll(relay.holdups).toContain("REQUEST_REFUSED");
  provider.set({ onCall: undefined });
  expect(await answer).toEqual([chain.blocks[3].hash]);
});

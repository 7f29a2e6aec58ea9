import { randomBytes } from "node:crypto";
import { readdirSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, test } from "vitest";
import { hex } from "../provider/rpc.ts";
import { relayHarness } from "./harness.ts";
import { addresses, MadeUpChain, topics } from "./made-up-chain.ts";

const harness = relayHarness();
afterEach(harness.stop);

const everything = { address: addresses, topics: [topics] };
const callFor = (log) => ({ to: log.address, data: `0x12345678${log.data.slice(2)}` });
const byNumber = (relay, number: number) => relay.ask("eth_getBlockByNumber", [hex(number), false]);

/** What graph-node does with a range. */
async function sync(relay, from: number, to: number, filter = everything) {
  await byNumber(relay, to);
  const logs = await relay.logs(filter, from, to);
  const results = [];
  for (const log of logs) {
    const { hash } = await relay.ask("eth_getBlockByHash", [log.blockHash, true]);
    results.push([log, await relay.ask("eth_call", [callFor(log), { blockHash: hash }])]);
  }
  return results;
}

test("a second sync, with other bounds and fewer contracts, asks for no log, block or call", async () => {
  const chain = new MadeUpChain().grow(2000, 0.02);
  const provider = await harness.provider(chain);
  const first = await harness.relay([provider.url]);
  const results = await sync(first, 1, 1990);
  await first.close();

  provider.resetCounts();
  const second = await harness.relay([provider.url], { cacheDir: first.cacheDir });
  const fewer = { ...everything, address: addresses.slice(2) };
  expect([...(await sync(second, 1, 700, fewer)), ...(await sync(second, 701, 1990, fewer))]).toEqual(
    results.filter(([log]) => fewer.address.includes(log.address)),
  );
  expect(Object.keys(provider.counts.byMethod).sort()).toEqual([
    "eth_blockNumber",
    "eth_chainId",
    "eth_getBlockByNumber",
  ]);
});

const blocksOf = (logs) => new Set(logs.map((log) => log.blockHash)).size;
const call = (relay, log) => relay.ask("eth_call", [callFor(log), { blockHash: log.blockHash }]);

test("the next range and its blocks are read ahead", async () => {
  const chain = new MadeUpChain().grow(1000, 0.02);
  const provider = await harness.provider(chain);
  const relay = await harness.relay([provider.url]);
  await relay.logs(everything, 1, 100);
  const eth_getBlockByHash = blocksOf(chain.logs(everything, 1, 936));
  await expect.poll(() => provider.counts.byMethod).toMatchObject({ eth_getBlockByHash });

  const { eth_getLogs } = provider.counts.byMethod;
  expect(await sync(relay, 101, 936)).not.toEqual([]);
  expect(provider.counts.byMethod).toMatchObject({ eth_getBlockByHash, eth_getLogs });
});

test("foreseen calls are made ahead, two for each real one, however many logs invite them", async () => {
  const chain = new MadeUpChain().grow(200, 0.5);
  const provider = await harness.provider(chain);
  const relay = await harness.relay([provider.url], { foresee: (log) => ({ likely: [callFor(log)] }) });
  const logs = await relay.logs(everything, 1, 136);
  await expect.poll(() => provider.counts.byMethod.eth_getBlockByHash).toBe(blocksOf(logs));
  expect(provider.counts.byMethod.eth_call).toBeUndefined();

  for (const log of logs.slice(0, 20)) await call(relay, log);
  await expect.poll(() => provider.counts.byMethod.eth_call).toBe(40);
  for (const log of logs.slice(20)) await call(relay, log);
  expect(provider.counts.byMethod.eth_call).toBe(logs.length);
});

test.for([undefined, 64])(
  "dropped blocks that a scan skipped are still served (finality: %s)",
  async (finality) => {
    const chain = new MadeUpChain().grow(400);
    chain.finality = finality;
    const provider = await harness.provider(chain);
    let relay = await harness.relay([provider.url]);
    await byNumber(relay, 390);
    const dropped = chain.blocks.slice(200, 391);
    chain.reorg(201);
    await relay.close();

    relay = await harness.relay([provider.url], { cacheDir: relay.cacheDir });
    for (const { hash, parentHash } of dropped)
      expect(await relay.ask("eth_getBlockByHash", [hash, true])).toMatchObject({ parentHash });
    expect((await byNumber(relay, 390)).hash).toBe(chain.blocks[390].hash);
    expect(await relay.logs(everything, 100, 390)).toEqual(chain.logs(everything, 100, 390));
  },
);

test("a range is of one branch: that of its last block, and never on top of another", async () => {
  const chain = new MadeUpChain().grow(100);
  const relay = await harness.relay([(await harness.provider(chain)).url]);
  await byNumber(relay, 80);
  const before = chain.logs(everything, 61, 80);
  chain.reorg(30);
  expect(await relay.logs(everything, 61, 80)).toEqual(before);

  await byNumber(relay, 90);
  await expect(relay.logs(everything, 81, 90)).rejects.toThrow("changed branch");
  await byNumber(relay, 80);
  await byNumber(relay, 90);
  expect(await relay.logs(everything, 81, 90)).toEqual(chain.logs(everything, 81, 90));
});

test("a reorg of settled blocks, or another chain behind the URL, empties the cache", async () => {
  const chain = new MadeUpChain().grow(300);
  const provider = await harness.provider(chain);
  let relay = await harness.relay([provider.url]);
  await sync(relay, 230, 290);
  chain.reorg(100);
  expect((await byNumber(relay, 236)).hash).toBe(chain.blocks[236].hash);
  await expect(relay.logs(everything, 1, 290)).rejects.toThrow("changed branch");
  await byNumber(relay, 290);
  expect(await relay.logs(everything, 1, 290)).toEqual(chain.logs(everything, 1, 290));

  for (const other of [new MadeUpChain("longer").grow(400), new MadeUpChain("shorter").grow(150)]) {
    await relay.close();
    relay = await harness.relay([(await harness.provider(other)).url], { cacheDir: relay.cacheDir });
    expect(await relay.logs(everything, 1, 140)).toEqual(other.logs(everything, 1, 140));
  }
});

test("the cache stays within its size, and the answers stay whole", async () => {
  const chain = new MadeUpChain();
  const log = () => ({
    address: addresses[0],
    topics: [topics[0]],
    data: `0x${randomBytes(5000).toString("hex")}`,
  });
  for (let block = 0; block < 4000; block++) chain.mine([[log()]]);
  const cacheBytes = 24 * 2 ** 20;
  const provider = await harness.provider(chain, { logLimits: { blocks: 2 } });
  const relay = await harness.relay([provider.url], { cacheBytes });
  for (let from = 1; from < 4000; from += 200) {
    expect((await relay.logs(everything, from, from + 199)).map(({ data }) => data)).toEqual(
      chain.logs(everything, from, from + 199).map(({ data }) => data),
    );
  }
  await relay.close();
  const files = readdirSync(relay.cacheDir, { recursive: true }).map(
    (file) => statSync(join(relay.cacheDir, file)).size,
  );
  expect(files.reduce((sum, size) => sum + size)).toBeLessThan(cacheBytes);
});

test("a damaged cache is replaced, and one in use is refused", async () => {
  const chain = new MadeUpChain().grow(200);
  const { url } = await harness.provider(chain);
  const first = await harness.relay([url]);
  const { cacheDir } = first;
  await first.logs(everything, 1, 100);
  await expect(harness.relay([url], { cacheDir })).rejects.toThrow("Another relay is using the cache");
  await first.close();
  writeFileSync(join(cacheDir, "leveldb-1/CURRENT"), "damaged");
  expect(await (await harness.relay([url], { cacheDir })).logs(everything, 1, 100)).toEqual(
    chain.logs(everything, 1, 100),
  );
});

test("after a long stop, the blocks mined meanwhile are history, and are not read one by one", async () => {
  const chain = new MadeUpChain().grow(100);
  const provider = await harness.provider(chain);
  const before = await harness.relay([provider.url]);
  await byNumber(before, 30);
  await before.close();

  chain.grow(2000);
  provider.resetCounts();
  const relay = await harness.relay([provider.url], { cacheDir: before.cacheDir });
  await Promise.all([byNumber(relay, 1), byNumber(relay, 1000)]);
  expect(provider.counts.byMethod.eth_getBlockByNumber).toBeLessThan(10);
});

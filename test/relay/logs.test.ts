import { afterEach, expect, test } from "vitest";
import { hex, RpcError } from "../provider/rpc.ts";
import { relayHarness } from "./harness.ts";
import { addresses, MadeUpChain, topics } from "./made-up-chain.ts";

const harness = relayHarness();
afterEach(harness.stop);

const everything = { address: addresses, topics: [topics] };
const widthOf = ({ fromBlock, toBlock }) => Number(toBlock) - Number(fromBlock) + 1;

/** A provider that also notes each log query. */
async function watched(chain, options = {}) {
  const queries = [];
  const provider = await harness.provider(chain, {
    ...options,
    onCall: (method, [query]) => method === "eth_getLogs" && queries.push(query),
  });
  return { ...provider, queries };
}

async function askAtOnce(relay, filters, from, to) {
  const params = (filter) => [{ ...filter, fromBlock: hex(from), toBlock: hex(to) }];
  const body = JSON.stringify(
    filters.map((filter, id) => ({ id, method: "eth_getLogs", params: params(filter) })),
  );
  return (await (await fetch(relay.url, { method: "POST", body })).json()).map(({ result }) => result);
}

test("a range's filters become two queries, and no event loses its addresses", async () => {
  const chain = new MadeUpChain().grow(150);
  const provider = await watched(chain);
  const relay = await harness.relay([provider.url]);
  const addressed = addresses.map((address, index) => ({ address, topics: [topics[index % 3]] }));
  const filters = [...addressed, { topics: [topics[3]] }, { topics: [topics[4]] }];

  expect(await askAtOnce(relay, filters, 1, 80)).toEqual(filters.map((filter) => chain.logs(filter, 1, 80)));
  expect(provider.queries).toHaveLength(2);
  expect(provider.queries.filter(({ address }) => !address).map((query) => query.topics)).toEqual([
    [topics.slice(3)],
  ]);
});

test("no query has more than geth's 1,000 addresses", async () => {
  const chain = new MadeUpChain().grow(100);
  const provider = await watched(chain);
  const relay = await harness.relay([provider.url]);
  const many = {
    ...everything,
    address: [
      ...Array.from({ length: 2400 }, (_, index) => `0x${`${index}`.padStart(40, "0")}`),
      ...addresses,
    ],
  };
  expect(await relay.logs(many, 1, 30)).toEqual(chain.logs(many, 1, 30));
  expect(Math.max(...provider.queries.map(({ address }) => address.length))).toBe(1000);
});

test.for(["alchemy", "drpc", "unfamiliar"])(
  "a limit in the words of %s is learned, kept over a restart, and probed again",
  async (wording) => {
    const chain = new MadeUpChain().grow(60_000, 0.001);
    const provider = await watched(chain, { logLimits: { blocks: 30, wording } });
    let relay = await harness.relay([provider.url]);
    expect(await relay.logs(everything, 1, 10_000)).toEqual(chain.logs(everything, 1, 10_000));
    expect(provider.counts.refused).toBeLessThan(30);
    const read = Math.max(...provider.queries.map(({ toBlock }) => Number(toBlock)));
    expect(provider.queries.length).toBeLessThan((read / 30) * 1.4);
    expect(relay.holdups()).toContain("NARROW_LOG_RANGE");

    await relay.close();
    provider.set({ logLimits: undefined });
    provider.queries.length = 0;
    relay = await harness.relay([provider.url], { cacheDir: relay.cacheDir });
    expect(await relay.logs(everything, 25_000, 59_000)).toEqual(chain.logs(everything, 25_000, 59_000));
    expect(widthOf(provider.queries[0])).toBeLessThanOrEqual(30);
    expect(Math.max(...provider.queries.map(widthOf))).toBeGreaterThan(300);
  },
);

test("an answer that is cut off at a round number is not believed, for one block either", async () => {
  const chain = new MadeUpChain().grow(9, 1);
  chain.mine([Array(1500).fill({ address: addresses[0], topics: [topics[0]] })]);
  chain.grow(590, 1);
  const { upstream } = chain;
  chain.upstream = async (method, params) => {
    const result = await upstream(method, params);
    return method === "eth_getLogs" ? result.slice(0, 1000) : result;
  };
  const relay = await harness.relay([(await harness.provider(chain)).url]);
  expect(await relay.logs(everything, 1, 500)).toEqual(chain.logs(everything, 1, 500));
});

test("a provider that falls behind in the middle of a scan is not believed", async () => {
  const chain = new MadeUpChain().grow(500);
  const provider = await harness.provider(chain);
  const relay = await harness.relay([provider.url]);
  const { upstream } = chain;
  let isBehind = false;
  await relay.ask("eth_getBlockByNumber", [hex(400), false]);
  provider.set({
    onCall(method) {
      if (method !== "eth_getLogs" || isBehind) return;
      isBehind = true;
      provider.set({ lag: { blocks: 300 } });
    },
  });
  const answer = relay.logs(everything, 1, 400);
  await expect.poll(relay.holdups).toContain("TRAILING");
  provider.set({ lag: undefined });
  expect(await answer).toEqual(
    await upstream("eth_getLogs", [{ ...everything, fromBlock: 1, toBlock: 400 }]),
  );
});

test("refused address-less filters are named as the holdup, and a second provider takes them", async () => {
  const chain = new MadeUpChain().grow(200);
  const [strict, other] = [
    await harness.provider(chain, { addressRequired: true }),
    await harness.provider(chain),
  ];
  const filter = { topics: [topics[0]] };
  const alone = await harness.relay([strict.url]);
  const answer = alone.logs(filter, 1, 100);
  await expect.poll(alone.holdups).toContain("LOGS_REFUSED");

  const both = await harness.relay([strict.url, other.url]);
  expect(await both.logs(filter, 1, 100)).toEqual(chain.logs(filter, 1, 100));
  strict.set({ addressRequired: false });
  expect(await answer).toEqual(chain.logs(filter, 1, 100));
});

test("a range with more logs than memory allows is refused in the words on which graph-node narrows", async () => {
  const chain = new MadeUpChain();
  const large = { address: addresses[0], topics: [topics[0]], data: `0x${"00".repeat(100_000)}` };
  for (let block = 0; block < 100; block++) chain.mine([[large]]);
  const relay = await harness.relay([(await harness.provider(chain.grow(100))).url]);
  await expect(relay.logs(everything, 1, 100)).rejects.toThrow("Try with this block range");
  expect(await relay.logs(everything, 91, 100)).toEqual(chain.logs(everything, 91, 100));
});

test.for(["per-transaction", "always-zero"])(
  "logs numbered %s get their true index, in logs and receipts alike",
  async (logIndex) => {
    const chain = new MadeUpChain();
    const [first, second] = [{ address: addresses[0], topics: [topics[0]] }, { topics: [topics[1]] }];
    // Each filter alone sees nothing amiss in the first block. The second holds one transfer twice.
    const block = chain.mine([[first], [{ ...second, address: addresses[1] }]]);
    chain.mine([[first, first]]);
    chain.grow(100, 0).mine([[first], [first, first]]);
    const relay = await harness.relay([(await harness.provider(chain, { logIndex })).url]);

    expect(await askAtOnce(relay, [first, second], 1, chain.head)).toEqual(
      [first, second].map((filter) => chain.logs(filter, 1, chain.head)),
    );
    expect(await relay.ask("eth_getTransactionReceipt", [block.receipts[1].transactionHash])).toEqual(
      block.receipts[1],
    );
    expect(await relay.ask("eth_getBlockReceipts", [chain.blocks.at(-1).hash])).toEqual(
      chain.blocks.at(-1).receipts,
    );
  },
);

test("a log that the provider sends twice counts once", async () => {
  const chain = new MadeUpChain().grow(100);
  const { upstream } = chain;
  chain.upstream = async (method, params) => {
    const result = await upstream(method, params);
    return method === "eth_getLogs" ? [...result, ...result.slice(0, 2)] : result;
  };
  const relay = await harness.relay([(await harness.provider(chain)).url]);
  expect(await relay.logs(everything, 1, 30)).toEqual(chain.logs(everything, 1, 30));
});

test("a malformed filter is refused by its cause", async () => {
  const relay = await harness.relay([(await harness.provider(new MadeUpChain().grow(9))).url]);
  await expect(relay.logs({ address: "0x12" }, 1, 2)).rejects.toThrow("addresses are malformed");
  await expect(relay.logs({}, 2, 1)).rejects.toThrow("ends before it starts");
  await expect(relay.logs({ address: Array(10_001).fill(addresses[0]) }, 1, 2)).rejects.toThrow(RpcError);
});

test("a repeated logIndex is mended before the second of two clashing logs is asked for", async () => {
  const chain = new MadeUpChain();
  const [a, b] = [0, 1].map((index) => ({ address: addresses[index], topics: [topics[index]] }));
  chain.mine([[a, b]]);
  const relay = await harness.relay([
    (await harness.provider(chain.grow(100, 0), { logIndex: "always-zero" })).url,
  ]);
  for (const filter of [b, a]) expect(await relay.logs(filter, 1, 1)).toEqual(chain.logs(filter, 1, 1));
});

test.for([
  [403, "Forbidden"],
  [200, "request limit is 10 blocks"],
  [200, "Wider queries need the Archive plan"],
  [200, "block not found"],
  [502, "Bad gateway"],
])("a range limit refused with status %s and the words '%s' is still found", async ([status, words]) => {
  const chain = new MadeUpChain().grow(130);
  function onCall(method, [query]) {
    if (method === "eth_getLogs" && widthOf(query) > 10) throw new RpcError(-32000, words, { status });
  }
  const relay = await harness.relay([(await harness.provider(chain, { onCall })).url]);
  expect(await relay.logs(everything, 1, 60)).toEqual(chain.logs(everything, 1, 60));
});

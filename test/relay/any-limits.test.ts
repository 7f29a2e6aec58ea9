import fc from "fast-check";
import { expect, test } from "vitest";
import { relayHarness } from "./harness.ts";
import { addresses, MadeUpChain, topics } from "./made-up-chain.ts";

const head = 200;
const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
const some = (values) => fc.subarray(values, { minLength: 1 });

const filter = fc.record({
  address: maybe(some(addresses)),
  topics: fc.oneof(
    { weight: 6, arbitrary: fc.tuple(some(topics)) },
    fc.tuple(fc.option(some(topics)), some(topics)),
    fc.constant([]),
  ),
});
const block = fc.integer({ min: 0, max: head });
const round = fc.record({
  range: fc.tuple(block, block).map((bounds) => bounds.sort((a, b) => a - b)),
  filters: fc.array(filter, { minLength: 1, maxLength: 6 }),
  restarts: fc.boolean(),
});
const behaviour = fc.record({
  logLimits: fc.record({
    blocks: maybe(fc.integer({ min: 1, max: 120 })),
    results: maybe(fc.integer({ min: 1, max: 60 })),
    addresses: maybe(fc.integer({ min: 1, max: 6 })),
    wording: fc.constantFrom("alchemy", "infura", "quicknode", "drpc", "geth", "reth", "unfamiliar"),
  }),
  lose: maybe(fc.constant({ share: 0.03, how: ["5xx", "dropped", "truncated", "error"] })),
  lag: maybe(fc.constant({ blocks: 5, share: 0.1 })),
  blockReceipts: fc.boolean(),
  logIndex: fc.constantFrom(undefined, undefined, "per-transaction", "always-zero"),
});

/** A node's wrong logIndex is kept where it does no harm, so it is compared for its order alone. */
const withoutIndex = (logs) => logs.map(({ logIndex, ...log }) => log);
const isOrdered = (logs) =>
  logs.every(
    (log, at) =>
      log.blockHash !== logs[at - 1]?.blockHash || Number(log.logIndex) > Number(logs[at - 1].logIndex),
  );

const runs = Number(process.env.RELAY_RUNS ?? 5);

test.concurrent.for([1, 2, 3, 4])(
  "any filters, under any limits, get exactly the chain's logs (seed %i)",
  async (seed) => {
    const property = fc.asyncProperty(
      fc.nat(),
      behaviour,
      fc.array(round, { minLength: 1, maxLength: 4 }),
      async (chainSeed, behaviour, rounds) => {
        const chain = new MadeUpChain(chainSeed).grow(head, 0.15);
        const harness = relayHarness();
        try {
          const { url } = await harness.provider(chain, { ...behaviour, seed: chainSeed });
          let relay = await harness.relay([url], { reorgDepth: 20 });
          for (const { range, filters, restarts } of rounds) {
            if (restarts) {
              await relay.close();
              relay = await harness.relay([url], { reorgDepth: 20, cacheDir: relay.cacheDir });
            }
            const answers = await Promise.all(filters.map((each) => relay.logs(each, ...range)));
            const expected = filters.map((each) => chain.logs(each, ...range));
            if (!behaviour.logIndex) expect(answers).toEqual(expected);
            expect(answers.map(withoutIndex)).toEqual(expected.map(withoutIndex));
            expect(answers.every(isOrdered)).toBe(true);
          }
        } finally {
          await harness.stop();
        }
      },
    );
    await fc.assert(property, { seed, numRuns: runs, endOnFailure: true });
  },
);

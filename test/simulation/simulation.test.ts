// Trades and edits KYC through reorgs, a failing and limited provider and kill -9 of every process.
// SIMULATION_SEEDS=1-20 (or 3,7) makes the long run for those seeds.
import { expect, test } from "vitest";
import { simulate } from "./simulate.ts";

const asked = process.env.SIMULATION_SEEDS?.split(",").flatMap((range) => {
  const [first, last = first] = range.split("-").map(Number);
  return Array.from({ length: last - first + 1 }, (_, index) => first + index);
});

const usual = [
  // Starts a gateway while graph-node is starting too, and drops a schema under the gateway's migration check.
  { seed: 4, passes: 1 },
  // Makes graph-node scan past blocks without storing them, and then drops those in a deep reorg.
  { seed: 5, passes: 2 },
];
const runs = asked?.map((seed) => ({ seed, passes: 2 })) ?? usual;

test.concurrent.each(runs)(
  "seed $seed, every fault $passes times",
  { timeout: 1_200_000 },
  async ({ seed, passes }) => {
    const seen = await simulate(seed, passes);
    if (asked) console.log(`Seed ${seed}: ${JSON.stringify(seen)}`);
    // A run in which nothing happened would pass every check.
    for (const what of ["blocksSeen", "answers", "writes", "events"])
      expect(seen[what], what).toBeGreaterThan(1);
    expect(seen.provider.refused, "refused log queries").toBeGreaterThan(0);
  },
);

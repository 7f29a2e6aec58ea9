import type { Random } from "../../stack/demo/random.ts";
import { type Behaviour, startProvider, type Wording } from "../provider/index.ts";

const wordings: Wording[] = ["alchemy", "infura", "quicknode", "drpc", "geth", "reth", "unfamiliar"];

/**
 * A provider that always limits log queries, has strangers' logs, and forgets a block that a reorg drops.
 * Its other faults come and go.
 */
export async function startFaultyProvider(upstream: string, random: Random) {
  const logLimits = { blocks: random.pick([2, 5, 10]), results: 100, wording: random.pick(wordings) };
  const provider = await startProvider({ upstream, seed: random.next(), logLimits, noise: true });
  let release = () => {};
  const faults: Record<string, () => Behaviour> = {
    errors: () => ({ lose: { share: 1 / 3, how: ["5xx", "dropped", "truncated", "error"] } }),
    stalled: () => ({ hold: new Promise<void>((resolve) => (release = resolve)) }),
    "rate limit": () => ({ rate: { perSecond: 10, retryAfterSeconds: random.next() < 0.5 ? 1 : undefined } }),
    // Either one node that trails, or a load balancer with such a node behind it.
    lag: () => ({ lag: { blocks: random.between(1, 6), share: random.pick([0.5, 1]) } }),
    "no block receipts": () => ({ blockReceipts: false }),
  };

  function recover(): void {
    release();
    provider.set({ lose: undefined, hold: undefined, rate: undefined, lag: undefined, blockReceipts: true });
  }

  return {
    url: provider.url,
    counts: provider.counts,
    has: (fault: string) => fault in faults,
    begin: (fault: string) => provider.set(faults[fault]()),
    recover,
    stop() {
      recover();
      return provider.stop();
    },
  };
}

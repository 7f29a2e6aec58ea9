import type { Hex } from "viem";
import type { ChainReader } from "../chain-reader.ts";
import { type Deployment, syncDescriber, waitForIndex } from "../deploy/index.ts";
import { CommandError } from "../errors.ts";
import type { Run } from "./run.ts";
import { isOnChain } from "./stale-index.ts";

export interface Sync {
  deployment: Deployment;
  chain: ChainReader;
  relayUrl: string;
  firstBlock: number;
  isDemo: boolean;
}

/** A real chain may take hours to index. After this long the gateway opens, and `status` shows the progress. */
const syncPatienceMs = 15_000;
const progressEveryMs = 10_000;

/**
 * Waits for the index, which for the demo must catch up. Resolves to a function that goes on reporting, while the
 * gateway serves, the rest of the sync and whatever holds it up later.
 */
export async function catchUp({ services: { signal }, reporter }: Run, sync: Sync): Promise<() => void> {
  const { deployment, chain } = sync;
  const describe = syncDescriber(sync.relayUrl, reporter.warn, sync.firstBlock);
  let caughtUp = false;

  await reporter.step("Index the chain", async (progress) => {
    const target = Number(await chain.request<Hex>("eth_blockNumber"));
    const patientUntil = sync.isDemo ? Number.POSITIVE_INFINITY : Date.now() + syncPatienceMs;
    await waitForIndex(
      deployment,
      async (state) => {
        progress(await describe(state));
        const { block: number, blockHash: hash } = state;
        caughtUp = number !== null && number >= target;
        if (!state.current || (!caughtUp && Date.now() < patientUntil)) return false;
        // Blocks that the chain dropped while the stack was down have to be undone first.
        return (
          number === null ||
          hash === null ||
          (await isOnChain(chain, { number, hash }).catch(() => false)) !== false
        );
      },
      { signal, timeoutMs: sync.isDemo ? 900_000 : Number.POSITIVE_INFINITY, intervalMs: 250 },
    );
  });

  return () => {
    let shownAt = 0;
    waitForIndex(
      deployment,
      async (state) => {
        const text = await describe(state);
        if (caughtUp) return false;
        caughtUp = state.block !== null && state.block >= (state.chainHead ?? Number.POSITIVE_INFINITY) - 1;
        if (!caughtUp && Date.now() - shownAt < progressEveryMs) return false;
        shownAt = Date.now();
        reporter.line(caughtUp ? "✓ The index has caught up" : `… Still indexing: ${text}`);
        return false;
      },
      { signal, timeoutMs: Number.POSITIVE_INFINITY, intervalMs: 2000 },
    ).catch(
      (error) => error instanceof CommandError && error !== signal.reason && reporter.warn(error.message),
    );
  };
}

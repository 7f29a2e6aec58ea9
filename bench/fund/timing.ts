import pg from "pg";
import { waitFor } from "../../stack/wait.ts";
import type { Provider } from "../../test/provider/index.ts";

/** One indexer's way from its command to the commit of the last block. */
export interface Sync {
  seconds: number;
  /** Until the provider got its first query for logs. */
  secondsToFirstLogs: number;
  requests: number;
  byMethod: Record<string, number>;
  /** Processor time of the benchmark's own process, which is the provider. */
  providerSeconds: number;
}

/** Starts the clock and the provider's counts. The function that it returns reads them. */
export function startTiming(provider: Provider): () => Sync {
  const [started, usage] = [performance.now(), process.cpuUsage()];
  const elapsed = (): number => (performance.now() - started) / 1000;
  let secondsToFirstLogs = Number.NaN;
  provider.resetCounts();
  provider.set({
    onCall(method) {
      if (method === "eth_getLogs") secondsToFirstLogs ||= elapsed();
    },
  });
  return () => {
    const { user, system } = process.cpuUsage(usage);
    const { total, byMethod } = provider.counts;
    const providerSeconds = (user + system) / 1e6;
    return {
      seconds: elapsed(),
      secondsToFirstLogs,
      requests: total,
      byMethod: { ...byMethod },
      providerSeconds,
    };
  };
}

/** Polls on one connection until `query` gives a row. Its tables need not exist yet. */
export async function waitForRow(
  url: string,
  query: string,
  values: unknown[],
  signal: AbortSignal,
): Promise<void> {
  // It gives way to whoever creates or drops those tables, before that could be taken for a deadlock.
  const pool = new pg.Pool({ connectionString: url, max: 1, lock_timeout: 100 }).on("error", () => {});
  async function check(): Promise<number | null> {
    const client = await pool.connect();
    const ignore = (): void => {};
    client.on("error", ignore);
    try {
      return (await client.query(query, values)).rowCount;
    } finally {
      // `pool.query` would close the connection after each error.
      client.off("error", ignore).release();
    }
  }
  await waitFor("the last block", check, { intervalMs: 40, timeoutMs: 3_600_000, signal }).finally(() =>
    pool.end(),
  );
}

import type { Pool } from "./pool.ts";

/** What has been learned of each provider's log limits, by its id. JSON has no infinity. */
export type SavedLimits = Record<string, Record<string, [size: number, refusedAt: number | null]>>;

export function restoreLimits(pool: Pool, saved: SavedLimits = {}): void {
  for (const { id, logBlocks } of pool.all) {
    for (const [name, limit] of Object.entries(logBlocks)) {
      const [size = limit.size, refusedAt] = saved[id]?.[name] ?? [];
      Object.assign(limit, { size, refusedAt: refusedAt ?? Number.POSITIVE_INFINITY });
    }
  }
}

export const limitsOf = (pool: Pool): SavedLimits =>
  Object.fromEntries(
    pool.all.map(({ id, logBlocks }) => [
      id,
      Object.fromEntries(
        Object.entries(logBlocks).map(([name, { size, refusedAt }]) => [name, [size, refusedAt]]),
      ),
    ]),
  );

import { setTimeout as sleep } from "node:timers/promises";
import { CommandError, rootCause } from "./errors.ts";

export interface WaitOptions {
  timeoutMs?: number;
  intervalMs?: number;
  signal?: AbortSignal;
}

/**
 * Polls until `check` returns something truthy. An error counts as "not yet" and is quoted on a
 * timeout, except a CommandError, which is final.
 */
export async function waitFor<T>(
  what: string,
  check: () => T | Promise<T>,
  { timeoutMs = 120_000, intervalMs = 50, signal }: WaitOptions = {},
): Promise<Exclude<T, false | null | undefined>> {
  const deadline = Date.now() + timeoutMs;
  for (;;) {
    signal?.throwIfAborted();
    let reason = "";
    try {
      const result = await check();
      if (result) return result as Exclude<T, false | null | undefined>;
    } catch (error) {
      if (error instanceof CommandError) throw error;
      reason = `: ${rootCause(error)}`;
    }
    if (Date.now() >= deadline) {
      throw new CommandError(
        "unavailable",
        `Gave up waiting for ${what} after ${timeoutMs / 1000} s${reason}`,
      );
    }
    await sleep(intervalMs);
  }
}

import { setTimeout as sleep } from "node:timers/promises";
import { Chain } from "../chain/index.ts";
import { steps } from "./steps/index.ts";
import type { Demo, Routine } from "./types.ts";

export interface TrafficOptions {
  /** Hears of each failed transaction. The traffic goes on regardless. */
  onError?(error: unknown): void;
  /** How many times faster than usual. */
  speed?: number;
}

/** Keeps a seeded demo alive with a transaction every few seconds. `stop` waits for the one under way. */
export function startTraffic(
  rpcUrl: string,
  demo: Demo,
  { onError = () => {}, speed = 1 }: TrafficOptions = {},
): { stop(): Promise<void> } {
  const stopping = new AbortController();
  const { signal } = stopping;

  async function repeat({ everySeconds, act }: Routine): Promise<void> {
    while (await sleep((everySeconds * 1000) / speed, true, { signal }).catch(() => false)) {
      await act().catch(onError);
    }
  }

  async function run(): Promise<void> {
    const chain = await Chain.connect(rpcUrl);
    await Promise.all(steps.flatMap((step) => step.traffic?.(chain, demo) ?? []).map(repeat));
  }

  const running = run().catch(onError);
  return {
    stop(): Promise<void> {
      stopping.abort();
      return running;
    },
  };
}

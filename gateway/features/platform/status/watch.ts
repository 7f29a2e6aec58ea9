import { setTimeout as sleep } from "node:timers/promises";
import type { Stop } from "../../../api/feature.ts";
import { perGateway, type Services } from "../../../core/services.ts";
import { readIndex } from "./index-state.ts";
import { ProgressMeter } from "./progress.ts";
import { askRelay } from "./relay-state.ts";
import { Sightings } from "./sightings.ts";

const everyMs = 2000;

export const historyOf = perGateway(() => ({ sightings: new Sightings(), meter: new ProgressMeter() }));

async function glance(services: Services): Promise<void> {
  const { relayUrl } = services.settings;
  const [{ head, earliestBlock }, relay] = await Promise.all([
    readIndex(services),
    relayUrl ? askRelay(relayUrl) : null,
  ]);
  if (earliestBlock === null) return;
  const { sightings, meter } = historyOf(services);
  const now = performance.now();
  if (head?.chainHead != null) sightings.note(head.chainHead, now);
  meter.note(
    { startBlock: earliestBlock, indexed: head?.number ?? null, scanned: relay?.scanned ?? null },
    now,
  );
}

/** Keeps an eye on the index, so that the first caller of `status` gets a lag and a time left. It asks no provider. */
export function watchSync(services: Services): Stop {
  const stopping = new AbortController();
  const { signal } = stopping;
  async function run(): Promise<void> {
    while (!signal.aborted) {
      // `status` and the feeds' journal report a database that is away.
      await glance(services).catch(() => {});
      await sleep(everyMs, undefined, { signal }).catch(() => {});
    }
  }
  const running = run();
  return () => {
    stopping.abort();
    return running;
  };
}

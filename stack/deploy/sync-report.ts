import { askRelay, describeDuration, SyncRate } from "../../gateway/index.ts";
import type { Progress } from "./progress.ts";

const repeatHoldupMs = 5 * 60_000;

/** Returns a function that puts a sync's progress and time left into words, and warns of what is holding it up. */
export function syncDescriber(
  relayUrl: string | undefined,
  warn: (text: string) => void,
  firstBlock = 0,
): (progress: Progress) => Promise<string> {
  const rate = new SyncRate();
  const warnedAt = new Map<string, number>();
  return async ({ block, chainHead }) => {
    const asked = relayUrl ? await askRelay(relayUrl) : undefined;
    // The relay only adds detail.
    const relay = asked?.answers ? asked : undefined;
    for (const { code, message } of relay?.holdups ?? []) {
      if (Date.now() - (warnedAt.get(code) ?? 0) < repeatHoldupMs) continue;
      warnedAt.set(code, Date.now());
      warn(message);
    }
    // Over empty ranges graph-node moves its pointer only every five minutes.
    const reached = Math.max(block ?? -1, relay?.scanned ?? -1);
    if (reached < 0) return "waiting for the first block";
    const head = Math.max(reached, relay?.head ?? chainHead ?? 0);
    if (reached >= firstBlock) rate.note(reached);
    const percent = Math.floor((100 * Math.max(0, reached - firstBlock)) / Math.max(1, head - firstBlock));
    const seconds = rate.secondsFor(head - reached);
    return `block ${reached} of ${head} (${percent}%${seconds ? `, about ${describeDuration(seconds)} left` : ""})`;
  };
}

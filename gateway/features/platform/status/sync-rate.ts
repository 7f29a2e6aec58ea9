/** Long enough to span the pauses between graph-node's writes, short enough to follow a change of pace. */
const windowMs = 5 * 60_000;
const sampleEveryMs = 1000;
/** One jump over a range of empty blocks says little about the pace. */
const minSpanMs = 3000;

interface Sample {
  block: number;
  atMs: number;
}

/** The recent pace of a sync, from glances at the block that it has reached. */
export class SyncRate {
  readonly #samples: Sample[] = [];
  #latest: Sample | undefined;

  note(block: number, atMs: number = Date.now()): void {
    const samples = this.#samples;
    // After a reorg or a fresh start, the progress that was undone is no guide.
    while ((samples.at(-1)?.block ?? block) > block) samples.pop();
    this.#latest = { block, atMs };
    if (atMs - (samples.at(-1)?.atMs ?? Number.NEGATIVE_INFINITY) >= sampleEveryMs)
      samples.push(this.#latest);
    // One sample stays outside the window, so that rare glances still give a pace.
    while (atMs - (samples[1]?.atMs ?? atMs) >= windowMs) samples.shift();
  }

  /** How long that many more blocks will take. Null while the pace is unknown, or the sync stands still. */
  secondsFor(blocks: number): number | null {
    if (blocks <= 0) return 0;
    const [first, last] = [this.#samples[0], this.#latest];
    if (!first || !last || last.atMs - first.atMs < minSpanMs || last.block === first.block) return null;
    return Math.ceil((blocks * (last.atMs - first.atMs)) / 1000 / (last.block - first.block));
  }
}

const units = [
  ["day", 86_400],
  ["hour", 3600],
  ["minute", 60],
] as const;

/** A duration as roughly as an estimate deserves: "40 seconds", "12 minutes", "3 hours". */
export function describeDuration(seconds: number): string {
  const [unit, size] = units.find(([, size]) => seconds >= size * 1.5) ?? ["second", 1];
  const count = Math.round(Math.max(0, seconds) / size);
  return `${count} ${unit}${count === 1 ? "" : "s"}`;
}

import { SyncRate } from "./sync-rate.ts";

export interface SyncProgress {
  startBlock: number;
  reachedBlock: number;
  targetBlock: number;
  percent: number;
  secondsLeft: number | null;
}

export interface SyncBlocks {
  startBlock: number;
  indexed: number | null;
  /** graph-node leaves its pointer for minutes over blocks with no events, so the relay's scan counts too. */
  scanned: number | null;
}

/** A scan can reach the head long before the handlers do, and a sync that is not over should not look it. */
const maxPercent = 99;

/** Turns glances at a sync into its progress and its time left. */
export class ProgressMeter {
  readonly #reached = new SyncRate();
  readonly #indexed = new SyncRate();

  /** Returns the block that the sync has reached. */
  note({ startBlock, indexed, scanned }: SyncBlocks, atMs: number): number {
    const reached = Math.max(startBlock, indexed ?? 0, scanned ?? 0);
    this.#reached.note(reached, atMs);
    this.#indexed.note(indexed ?? startBlock, atMs);
    return reached;
  }

  measure(position: SyncBlocks, targetBlock: number, atMs: number): SyncProgress {
    const { startBlock, indexed } = position;
    const reachedBlock = Math.min(targetBlock, this.note(position, atMs));
    const percent = Math.floor(
      (100 * Math.max(0, reachedBlock - startBlock)) / Math.max(1, targetBlock - startBlock),
    );
    const secondsLeft =
      reachedBlock < targetBlock
        ? this.#reached.secondsFor(targetBlock - reachedBlock)
        : this.#indexed.secondsFor(Math.max(1, targetBlock - (indexed ?? startBlock)));
    return { startBlock, reachedBlock, targetBlock, percent: Math.min(maxPercent, percent), secondsLeft };
  }
}

/** Past it, every other sighting is dropped, which only makes a long wait a little less exact. */
const maxSightings = 1000;

/**
 * When this gateway first knew of each of the chain's heads. A block's own time will not do for that: a chain's clock
 * can be far from ours, and one that mines on demand has no later block to compare with.
 */
export class Sightings {
  #seen: { block: number; atMs: number }[] = [];

  note(chainHead: number, atMs: number): void {
    if (chainHead <= (this.#seen.at(-1)?.block ?? -1)) return;
    if (this.#seen.length >= maxSightings) this.#seen = this.#seen.filter((_, index) => index % 2 === 0);
    this.#seen.push({ block: chainHead, atMs });
  }

  /** For when the index is level with the chain: after a reset, the same numbers are other blocks. */
  clear(): void {
    this.#seen = [];
  }

  /** For how long a block after `indexed` has been known to exist. */
  secondsWaited(indexed: number, atMs: number): number {
    const first = this.#seen.find(({ block }) => block > indexed);
    return first ? Math.floor((atMs - first.atMs) / 1000) : 0;
  }
}

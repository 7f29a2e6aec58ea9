import pLimit from "p-limit";

/** An answer takes several times its size in memory while it is parsed and stored. */
const maxBytesInFlight = 8 * 2 ** 20;
const [fewest, first, most] = [4, 16, 128];

/** Runs as many fetches at once as the size of recent answers allows. A busy chain's blocks are megabytes each. */
export class SizeLimit {
  readonly run = pLimit(first);
  #bytes = maxBytesInFlight / first;

  note(bytes: number): void {
    this.#bytes = Math.max(bytes, this.#bytes * 0.8);
    this.run.concurrency = Math.max(fewest, Math.min(Math.floor(maxBytesInFlight / this.#bytes), most));
  }
}

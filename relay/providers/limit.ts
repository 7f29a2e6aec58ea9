const firstPatience = 8;
const maxPatience = 512;

/** The largest size that a provider takes, such as the blocks of a log query, learned from what it accepts and refuses. */
export class Limit {
  readonly #max: number;
  /** What to ask for. */
  size: number;
  /** The smallest size that was refused, until a larger one is accepted. */
  refusedAt = Number.POSITIVE_INFINITY;
  #growth = 2;
  /** How many accepted requests it takes before the refused size is tried again. */
  #patience = firstPatience;
  #accepted = 0;

  constructor(first: number, max: number) {
    this.size = first;
    this.#max = max;
  }

  /** The size of the next request. Now and then it is a larger one, to see whether that is taken. */
  next(): number {
    const { size, refusedAt } = this;
    const unexplored = refusedAt - size > Math.max(1, size / 32);
    if (this.#accepted < (unexplored ? 1 : this.#patience)) return size;
    this.#accepted = 0;
    const grown = Math.min(Math.ceil(size * this.#growth), this.#max);
    return unexplored ? Math.min(grown, Math.floor((size + refusedAt) / 2)) : grown;
  }

  /** `room` is how many times as large the answer could have been before it became unwieldy. */
  accepted(size: number, room = 2): void {
    this.#accepted++;
    this.#growth = Math.min(Math.max(room, 1), 10);
    if (size >= this.refusedAt) {
      this.refusedAt = Number.POSITIVE_INFINITY;
      this.#patience = firstPatience;
    }
    this.size = room < 1 ? Math.max(1, Math.floor(size * room)) : Math.max(this.size, size);
  }

  /** `stated` is the limit that the refusal seems to name. It may be false, and probing corrects that too. */
  refused(size: number, stated = Number.POSITIVE_INFINITY): void {
    if (size >= this.refusedAt) this.#patience = Math.min(this.#patience * 2, maxPatience);
    this.refusedAt = Math.min(this.refusedAt, size);
    if (size <= this.size) {
      this.size = Math.max(1, Math.min(Math.floor(size / 2), stated));
      this.#patience = firstPatience;
      this.#accepted = 0;
    }
    if (stated === this.size) this.refusedAt = stated + 1;
  }
}

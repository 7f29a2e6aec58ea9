import type { ClassicLevel } from "classic-level";

export type Database = ClassicLevel<string, string>;

/** Values are compressed on disk, so what was written is only an upper bound until it is measured. */
const measureEveryBytes = 16 * 2 ** 20;
/** Sorts after every key that is used. */
const lastKey = "~";

/** The keys under one prefix, with their share of the cache's size. */
export class Section {
  readonly #db: Database;
  readonly #prefix: string;
  readonly #maxBytes: number;
  #measured = 0;
  #written = 0;

  constructor(db: Database, name: string, maxBytes: number) {
    this.#db = db;
    this.#prefix = `${name}/`;
    this.#maxBytes = maxBytes;
  }

  get bytes(): number {
    return this.#measured + this.#written;
  }

  get isFull(): boolean {
    return this.bytes >= this.#maxBytes;
  }

  get(key: string): string | undefined {
    return this.#db.getSync(this.#prefix + key);
  }

  /** Both bounds are included. */
  values(from: string, to: string): AsyncIterable<string> {
    return this.#db.values({ gte: this.#prefix + from, lte: this.#prefix + to, fillCache: false });
  }

  async put(entries: [key: string, value: string][]): Promise<void> {
    for (const [key, value] of entries) this.#written += key.length + value.length;
    await this.#db.batch(entries.map(([key, value]) => ({ type: "put", key: this.#prefix + key, value })));
    if (this.#written > measureEveryBytes) await this.measure();
  }

  /** For a value that can be asked for again: a full section, or a full disk, leaves it out. */
  offer(key: string, value: string): Promise<void> {
    return this.offerAll([[key, value]]);
  }

  async offerAll(entries: [key: string, value: string][]): Promise<void> {
    if (!this.isFull) await this.put(entries).catch(() => {});
  }

  /** Deletes from `from` up to but not including `to`, and gives the space back. */
  async clear(from = "", to = lastKey): Promise<void> {
    const [gte, lt] = [this.#prefix + from, this.#prefix + to];
    await this.#db.clear({ gte, lt });
    await this.#db.compactRange(gte, lt);
    await this.measure();
  }

  async measure(): Promise<void> {
    this.#written = 0;
    this.#measured = await this.#db.approximateSize(this.#prefix, this.#prefix + lastKey);
  }
}

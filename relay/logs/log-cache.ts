import { type Cache, keyOf } from "../cache/cache.ts";
import { byBlock } from "../chain/log-index.ts";
import { type Log, type Range, RpcError, toHex } from "../rpc.ts";
import { Coverage, type SavedCoverage } from "./coverage.ts";
import { belongsTo, type Stream } from "./filter.ts";

/** Of the logs of one range. It bounds the relay's memory. */
export const maxRangeBytes = 12 * 2 ** 20;
const saveEveryMs = 1000;

/** In the words on which graph-node narrows its query at once. */
export const tooManyLogs = ({ from, to }: Range): RpcError =>
  new RpcError(
    -32005,
    `The range has too many logs. Try with this block range [${toHex(from)}, ${toHex(from + Math.floor((to - from) / 10))}].`,
  );

/** The logs of settled blocks, kept by block and not by request: graph-node's filters and ranges keep changing. */
export class LogCache {
  readonly coverage: Coverage;
  /** Rises with each change. */
  version = 0;
  readonly #cache: Cache;
  #savedAt = 0;

  constructor(cache: Cache) {
    this.#cache = cache;
    this.coverage = new Coverage(cache.read<SavedCoverage>("coverage"));
  }

  get isFull(): boolean {
    return this.#cache.logs.isFull;
  }

  /** `logs` are all that the streams have in the range. Resolves to the size of each block's logs. One at a time. */
  async add(streams: Set<Stream>, range: Range, logs: Log[]): Promise<Map<number, number>> {
    const sizes = new Map<number, number>();
    const blocks = [...byBlock(logs)];
    const entries = blocks.map(([block, found]): [string, string] => {
      const stored = JSON.parse(this.#cache.logs.get(keyOf(block)) ?? "[]") as Log[];
      const text = JSON.stringify([...stored.filter((log) => !belongsTo(streams, log)), ...found]);
      sizes.set(block, text.length);
      return [keyOf(block), text];
    });
    await this.#cache.logs.put(entries);
    await this.#cache.hashes.offerAll(blocks.map(([block, [log]]) => [keyOf(block), log?.blockHash ?? ""]));
    this.coverage.add(streams, range);
    this.version++;
    if (performance.now() - this.#savedAt > saveEveryMs) await this.save();
    return sizes;
  }

  /** The logs of each block that has any, in the order of the blocks. */
  async read(range: Range): Promise<Log[][]> {
    const blocks: Log[][] = [];
    let bytes = 0;
    for await (const text of this.#cache.logs.values(keyOf(range.from), keyOf(range.to))) {
      bytes += text.length;
      if (bytes > maxRangeBytes && range.to > range.from) throw tooManyLogs(range);
      blocks.push(JSON.parse(text) as Log[]);
    }
    return blocks;
  }

  /** Coverage goes first, so that a crash cannot leave it claiming logs that are gone. */
  async keepOnly(range: Range): Promise<void> {
    this.coverage.keepOnly(range);
    this.version++;
    await this.save();
    await this.#cache.logs.clear("", keyOf(range.from));
    await this.#cache.logs.clear(keyOf(range.to + 1));
  }

  save(): Promise<void> {
    this.#savedAt = performance.now();
    return this.#cache.write("coverage", this.coverage);
  }
}

import type { Range } from "../rpc.ts";
import type { Stream } from "./filter.ts";

/** In order, and neither overlapping nor touching. Streams that were read together share one list. */
type Ranges = readonly Range[];
const none: Ranges = [];

export type SavedCoverage = [Ranges, Stream[]][];

function including(ranges: Ranges, { from, to }: Range): Ranges {
  const joined = ranges.filter((range) => range.to >= from - 1 && range.from <= to + 1);
  return [
    ...ranges.filter((range) => range.to < from - 1),
    { from: Math.min(from, joined[0]?.from ?? from), to: Math.max(to, joined.at(-1)?.to ?? to) },
    ...ranges.filter((range) => range.from > to + 1),
  ];
}

/** For each stream, the blocks whose logs are all in the cache. */
export class Coverage {
  readonly #ranges = new Map<Stream, Ranges>();

  constructor(saved: SavedCoverage = []) {
    for (const [ranges, streams] of saved) for (const stream of streams) this.#ranges.set(stream, ranges);
  }

  /** The first blocks from `from` on that the stream lacks. */
  gap(stream: Stream, from: number): Range {
    const ranges = this.#ranges.get(stream) ?? none;
    const start = (ranges.find((range) => range.from <= from && from <= range.to)?.to ?? from - 1) + 1;
    return {
      from: start,
      to: (ranges.find((range) => range.from > start)?.from ?? Number.POSITIVE_INFINITY) - 1,
    };
  }

  /** The first block from `from` on that any of the streams lacks. */
  firstMissing(streams: Iterable<Stream>, from: number): number {
    let first = Number.POSITIVE_INFINITY;
    for (const stream of streams) first = Math.min(first, this.gap(stream, from).from);
    return first;
  }

  add(streams: Iterable<Stream>, range: Range): void {
    this.#change(streams, (ranges) => including(ranges, range));
  }

  keepOnly({ from, to }: Range): void {
    this.#change([...this.#ranges.keys()], (ranges) =>
      ranges
        .map((range) => ({ from: Math.max(from, range.from), to: Math.min(to, range.to) }))
        .filter((range) => range.from <= range.to),
    );
  }

  toJSON(): SavedCoverage {
    const groups = new Map<Ranges, Stream[]>();
    for (const [stream, ranges] of this.#ranges) {
      if (!groups.get(ranges)?.push(stream)) groups.set(ranges, [stream]);
    }
    return [...groups];
  }

  #change(streams: Iterable<Stream>, change: (ranges: Ranges) => Ranges): void {
    const changed = new Map<Ranges, Ranges>();
    for (const stream of streams) {
      const before = this.#ranges.get(stream) ?? none;
      const after = changed.get(before) ?? change(before);
      changed.set(before, after);
      if (after.length > 0) this.#ranges.set(stream, after);
      else this.#ranges.delete(stream);
    }
  }
}

import { LRUCache } from "lru-cache";
import pLimit from "p-limit";
import type { Cache } from "../cache/cache.ts";
import type { Urgency } from "../providers/provider.ts";
import type { Hex, Log, Range } from "../rpc.ts";
import type { Blocks } from "./blocks.ts";
import { type Call, type Calls, keyOf } from "./calls.ts";
import { inChainOrder } from "./log-index.ts";

/**
 * The calls that a log will lead to, at its block. They are only `likely` if anybody could have emitted it.
 * A wrong guess costs a request, and nothing else.
 */
export type Foresee = (log: Log) => { certain?: Call[]; likely?: Call[] };

export interface ReadAheadOptions {
  blocks: Blocks;
  calls: Calls;
  cache: Cache;
  foresee: Foresee;
  signal: AbortSignal;
}

/** The likely calls of one function. They are made on credit, which only graph-node's own calls give. */
interface Foreseen {
  credit: number;
  waiting: { call: Call; blockHash: Hex; block: number }[];
}

const maxWaiting = 20_000;
const maxCredit = 1024;
/** Each range is ten times as wide as the last. */
const nextRangeEnds = [10, 110, 1110];

const selectorOf = ({ data, input }: Call): string => (input ?? data ?? "").slice(0, 10);

/** Fetches, in parallel, what graph-node will ask for one thing after another. */
export class ReadAhead {
  /** How many foreseen calls were made, and how many of those graph-node then asked for. */
  readonly counts = { made: 0, used: 0 };
  readonly #options: ReadAheadOptions;
  readonly #urgency: Urgency;
  /** Apart, since a call is needed much sooner after it is foreseen than a block. */
  readonly #queues = { blocks: pLimit(48), calls: pLimit(32) };
  readonly #seen = new LRUCache<string, "seen" | "made">({ max: 50_000 });
  readonly #foreseen = new Map<string, Foreseen>();

  constructor(options: ReadAheadOptions) {
    this.#options = options;
    this.#urgency = { signal: options.signal, priority: "ahead" };
    options.signal.addEventListener("abort", () => {
      for (const queue of Object.values(this.#queues)) queue.clearQueue();
    });
  }

  noteLogs(logs: Log[]): void {
    const { blocks, cache, foresee } = this.#options;
    const named = new Set<Hex>();
    for (const log of logs.toSorted(inChainOrder)) {
      const { blockHash } = log;
      const block = Number(log.blockNumber);
      if (!named.has(blockHash)) {
        named.add(blockHash);
        blocks.numbers.set(blockHash, block);
        if (!cache.blocks.isFull && this.#isNew(blockHash))
          this.#enqueue("blocks", () => blocks.text(blockHash, this.#urgency));
      }
      const { certain = [], likely = [] } = cache.calls.isFull ? {} : foresee(log);
      for (const call of certain) if (this.#isNew(keyOf(call, blockHash))) this.#call(call, blockHash);
      for (const call of likely) {
        const foreseen = this.#foreseen.get(selectorOf(call)) ?? { credit: 0, waiting: [] };
        this.#foreseen.set(selectorOf(call), foreseen);
        if (foreseen.waiting.length < maxWaiting && this.#isNew(keyOf(call, blockHash))) {
          foreseen.waiting.push({ call, blockHash, block });
          this.#spend(foreseen);
        }
      }
    }
  }

  /** After each new contract graph-node starts again from a range of one block, and asks for the end of each range. */
  noteRange({ from, to }: Range, settled: number): void {
    if (from !== to || !this.#isNew(`${to}`)) return;
    for (const end of nextRangeEnds.map((blocks) => to + blocks).filter((end) => end <= settled)) {
      this.#options.blocks.byNumber(end, this.#urgency).catch(() => {});
    }
  }

  /** Anybody can emit logs that look as if they led to a call. So wrong guesses stay within twice the real calls. */
  noteCall(call: Call, blockHash: Hex): void {
    if (this.#seen.get(keyOf(call, blockHash)) === "made") this.counts.used++;
    const foreseen = this.#foreseen.get(selectorOf(call));
    if (!foreseen) return;
    const reached = this.#options.blocks.numbers.get(blockHash) ?? 0;
    if ((foreseen.waiting[0]?.block ?? reached) < reached) {
      foreseen.waiting = foreseen.waiting.filter(({ block }) => block >= reached);
    }
    foreseen.credit = Math.min(foreseen.credit + 2, maxCredit);
    this.#spend(foreseen);
  }

  #isNew(key: string): boolean {
    if (
      this.#seen.has(key) ||
      Object.values(this.#queues).some(({ pendingCount }) => pendingCount > maxWaiting)
    )
      return false;
    this.#seen.set(key, "seen");
    return true;
  }

  #spend(foreseen: Foreseen): void {
    while (foreseen.credit > 0) {
      const next = foreseen.waiting.shift();
      if (!next) return;
      foreseen.credit--;
      this.#call(next.call, next.blockHash);
    }
  }

  #call(call: Call, blockHash: Hex): void {
    this.counts.made++;
    this.#seen.set(keyOf(call, blockHash), "made");
    this.#enqueue("calls", () => this.#options.calls.outcome(call, blockHash, this.#urgency));
  }

  /** A failure is met again, and reported, when graph-node asks. */
  #enqueue(queue: "blocks" | "calls", fetch: () => Promise<unknown>): void {
    this.#queues[queue](fetch).catch(() => {});
  }
}

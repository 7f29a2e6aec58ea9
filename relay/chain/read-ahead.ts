import { LRUCache } from "lru-cache";
import pLimit from "p-limit";
import type { Cache } from "../cache/cache.ts";
import { inChainOrder } from "../logs/log-index.ts";
import type { Urgency } from "../providers/provider.ts";
import type { Hex, Log } from "../rpc.ts";
import type { Blocks } from "./blocks.ts";
import { type Call, type Calls, keyOf } from "./calls.ts";

/** The calls that a log will probably lead to, at its block. A wrong guess costs a request, and nothing else. */
export type Foresee = (log: Log) => Call[];

export interface ReadAheadOptions {
  blocks: Blocks;
  calls: Calls;
  cache: Cache;
  foresee: Foresee;
  signal: AbortSignal;
}

/** The calls foreseen for one function. They are made on credit, which only graph-node's own calls give. */
interface Foreseen {
  credit: number;
  waiting: { call: Call; blockHash: Hex; block: number }[];
}

const atOnce = 64;
const maxWaiting = 20_000;
const maxCredit = 1024;

const selectorOf = ({ data, input }: Call): string => (input ?? data ?? "").slice(0, 10);

/** Fetches, in parallel, what graph-node will ask for one thing after another. */
export class ReadAhead {
  /** How many foreseen calls were made, and how many of those graph-node then asked for. */
  readonly counts = { made: 0, used: 0 };
  readonly #options: ReadAheadOptions;
  readonly #urgency: Urgency;
  readonly #limit = pLimit(atOnce);
  readonly #seen = new LRUCache<string, "seen" | "made">({ max: 50_000 });
  readonly #foreseen = new Map<string, Foreseen>();

  constructor(options: ReadAheadOptions) {
    this.#options = options;
    this.#urgency = { signal: options.signal, priority: "ahead" };
    options.signal.addEventListener("abort", () => this.#limit.clearQueue());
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
          this.#enqueue(() => blocks.text(blockHash, this.#urgency));
      }
      for (const call of cache.calls.isFull ? [] : foresee(log)) {
        const foreseen = this.#foreseen.get(selectorOf(call)) ?? { credit: 0, waiting: [] };
        this.#foreseen.set(selectorOf(call), foreseen);
        if (foreseen.waiting.length < maxWaiting && this.#isNew(keyOf(call, blockHash))) {
          foreseen.waiting.push({ call, blockHash, block });
          this.#spend(foreseen);
        }
      }
    }
  }

  /** Anybody can emit logs that look as if they led to a call. So wrong guesses stay within twice the real calls. */
  noteCall(call: Call, blockHash: Hex): void {
    const foreseen = this.#foreseen.get(selectorOf(call));
    if (!foreseen) return;
    const reached = this.#options.blocks.numbers.get(blockHash) ?? 0;
    if ((foreseen.waiting[0]?.block ?? reached) < reached) {
      foreseen.waiting = foreseen.waiting.filter(({ block }) => block >= reached);
    }
    foreseen.credit = Math.min(foreseen.credit + 2, maxCredit);
    this.#spend(foreseen);
    if (this.#seen.get(keyOf(call, blockHash)) === "made") this.counts.used++;
  }

  #isNew(key: string): boolean {
    if (this.#seen.has(key) || this.#limit.pendingCount > maxWaiting) return false;
    this.#seen.set(key, "seen");
    return true;
  }

  #spend(foreseen: Foreseen): void {
    const { calls } = this.#options;
    while (foreseen.credit > 0) {
      const next = foreseen.waiting.shift();
      if (!next) return;
      foreseen.credit--;
      this.counts.made++;
      this.#seen.set(keyOf(next.call, next.blockHash), "made");
      this.#enqueue(() => calls.outcome(next.call, next.blockHash, this.#urgency));
    }
  }

  /** A failure is met again, and reported, when graph-node asks. */
  #enqueue(fetch: () => Promise<unknown>): void {
    this.#limit(fetch).catch(() => {});
  }
}

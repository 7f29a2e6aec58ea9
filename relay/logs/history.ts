import type { Log, Range } from "../rpc.ts";
import { newController, SharedWork, sleep, unlessAborted } from "../waiting.ts";
import { belongsTo, merge, type Stream } from "./filter.ts";
import { type LogCache, maxRangeBytes, tooManyLogs } from "./log-cache.ts";
import { widthOf } from "./pieces.ts";
import type { Scanner } from "./scanner.ts";

interface Demand extends Range {
  streams: Stream[];
  /** Of the logs fetched for it so far. */
  bytes: number;
  settle?: (error?: unknown) => void;
}

export interface HistoryOptions {
  cache: LogCache;
  scanner: Scanner;
  /** The last block that may be cached. */
  settled(): number;
  /** Hears of logs as they arrive, to read ahead what they will lead to. */
  onLogs(logs: Log[]): void;
}

/** graph-node sends a range's filters at once, and they arrive over a few milliseconds. */
const gatherMs = 5;
/** A stream that was not asked for in this many ranges, or for this long, is no longer read with the others. */
const activeRanges = 16;
const activeMs = 60_000;
const maxQueriesAhead = 128;
const maxLogsAhead = 10_000;
/** A contract that brings this many logs that nobody asked for, such as a stablecoin's approvals, is queried apart. */
const maxUnwantedLogs = 1000;

/** The logs of settled blocks: fetched for all filters together, and ahead of the range that is asked for. */
export class History {
  /** The block up to which the range that is being waited for has been read. */
  scanned: number | null = null;
  readonly #options: HistoryOptions;
  readonly #demands = new Set<Demand>();
  /** Each with the number of the range that last asked for it. */
  readonly #active = new Map<Stream, number>();
  readonly #apart = new Set<string>();
  readonly #reads = new SharedWork<Log[][]>();
  #last = { from: 0, to: -1, number: 0, at: 0 };
  #fetched: { to: number; logs: number }[] = [];
  #hasNewStreams = false;
  #work: { controller: AbortController; done: Promise<void> } | undefined;

  constructor(options: HistoryOptions) {
    this.#options = options;
  }

  get isBusy(): boolean {
    return this.#demands.size > 0;
  }

  /** All cached logs of the range, by block, once the streams are among them. */
  async read(streams: Stream[], range: Range, signal: AbortSignal): Promise<Log[][]> {
    const { cache } = this.#options;
    const demand: Demand = { ...range, streams, bytes: 0 };
    this.#note(demand);
    this.#demands.add(demand);
    try {
      const fetched = new Promise<void>((resolve, reject) => {
        demand.settle = (error) => {
          demand.settle = undefined;
          if (error) reject(error);
          else resolve();
        };
      });
      this.#settleIfCovered(demand);
      this.#start();
      await unlessAborted(fetched, signal);
      return await this.#reads.run(`${range.from} ${range.to} ${cache.version}`, signal, () =>
        cache.read(range),
      );
    } finally {
      this.#demands.delete(demand);
      // Nobody is left to read ahead for.
      if (signal.aborted && this.#demands.size === 0) this.#stop();
    }
  }

  /** Ends all work, and turns down those who wait for it. */
  async interrupt(reason: Error): Promise<void> {
    for (const demand of this.#demands) demand.settle?.(reason);
    const done = this.#work?.done;
    this.#stop();
    await done;
  }

  #stop(): void {
    this.#active.clear();
    this.#work?.controller.abort();
  }

  #note({ from, to, streams }: Demand): void {
    const last = this.#last;
    const isNewRange = from !== last.from || to !== last.to;
    if (performance.now() - last.at > activeMs && this.#demands.size === 0) this.#active.clear();
    this.#last = { from, to, number: last.number + Number(isNewRange), at: performance.now() };
    if (isNewRange) {
      this.scanned = from - 1;
      for (const [stream, asked] of this.#active)
        if (last.number - asked > activeRanges) this.#active.delete(stream);
    }
    for (const stream of streams) {
      this.#hasNewStreams ||= !this.#active.has(stream);
      this.#active.set(stream, this.#last.number);
    }
  }

  #settleIfCovered(demand: Demand): void {
    if (!demand.settle) return;
    const missing = this.#options.cache.coverage.firstMissing(demand.streams, demand.from);
    if (missing > demand.to) demand.settle();
    else if (demand.bytes > maxRangeBytes && demand.to > demand.from) demand.settle(tooManyLogs(demand));
  }

  #start(): void {
    if (this.#work) return;
    const controller = newController();
    const done = this.#run(controller.signal)
      .catch((error) => {
        if (controller.signal.aborted) return;
        for (const demand of this.#demands) demand.settle?.(error);
      })
      .finally(() => {
        this.#work = undefined;
        if ([...this.#demands].some(({ settle }) => settle)) this.#start();
      });
    this.#work = { controller, done };
  }

  async #run(signal: AbortSignal): Promise<void> {
    do {
      while (this.#hasNewStreams) {
        this.#hasNewStreams = false;
        await sleep(gatherMs, signal);
      }
    } while (await this.#fetchNext(signal));
  }

  /** Fetches the first logs that are waited for, or else some that will be. Resolves to whether there were any. */
  async #fetchNext(signal: AbortSignal): Promise<boolean> {
    const { cache, scanner, settled, onLogs } = this.#options;
    const waiting = [...this.#demands].filter(({ settle }) => settle);
    const asked = waiting[0] ?? this.#last;
    const needed = waiting.filter(({ from }) => from === asked.from).flatMap(({ streams }) => streams);
    const candidates = [...new Set([...needed, ...this.#active.keys()])];
    const from = waiting[0]
      ? cache.coverage.firstMissing(needed, asked.from)
      : cache.coverage.firstMissing(candidates, asked.to + 1);
    if (waiting[0]) this.scanned = from - 1;
    this.#fetched = this.#fetched.filter(({ to }) => to > asked.to && to < from);
    const logsAhead = this.#fetched.reduce((sum, { logs }) => sum + logs, 0);
    if (!waiting[0] && (from > settled() || cache.isFull || logsAhead > maxLogsAhead)) return false;

    const gaps = candidates.map((stream) => ({ stream, gap: cache.coverage.gap(stream, from) }));
    const width = scanner.width(
      merge(
        gaps.filter(({ gap }) => gap.from === from).map(({ stream }) => stream),
        this.#apart,
      ),
    );
    // graph-node's next range is at most ten times as wide. Less than one query's width would save nothing.
    const horizon = asked.to + Math.min(Math.max(widthOf(asked) * 10, width * 10), width * maxQueriesAhead);
    if (from > horizon) return false;
    const reach = Math.min(Math.max(horizon, from + width - 1), Math.max(settled(), asked.to));
    const lacking = gaps.filter(({ gap }) => gap.from < Math.min(from + width, reach + 1));
    const to = Math.min(
      reach,
      lacking.reduce((last, { gap }) => Math.max(last, gap.to), from),
    );
    const streams = new Set(lacking.map(({ stream }) => stream));

    if (cache.isFull) await cache.keepOnly(this.#inUse());
    const filters = merge(streams, this.#apart);
    const scanned = await scanner.scan(
      filters,
      { from, to },
      { signal, priority: waiting[0] ? "needed" : "ahead" },
    );
    const logs = scanned.logs.flatMap((found, index) =>
      this.#wanted(found, streams, !filters[index]?.addresses),
    );
    const sizes = await cache.add(streams, { from, to: scanned.to }, logs);
    this.#fetched.push({ to: scanned.to, logs: logs.length });
    for (const demand of this.#demands) {
      for (const [block, bytes] of sizes)
        if (block >= demand.from && block <= demand.to) demand.bytes += bytes;
      this.#settleIfCovered(demand);
    }
    onLogs(logs);
    return true;
  }

  #inUse(): Range {
    const ranges = [this.#last, ...this.#demands];
    return { from: Math.min(...ranges.map(({ from }) => from)), to: Math.max(...ranges.map(({ to }) => to)) };
  }

  /** Leaves out what merging brought in, and what the address-less filter brings too. */
  #wanted(logs: Log[], streams: Set<Stream>, isAddressless: boolean): Log[] {
    if (isAddressless) return logs;
    const unwanted = new Map<string, number>();
    return logs.filter((log) => {
      if (belongsTo(streams, log)) return !streams.has(`*:${log.topics[0]?.toLowerCase()}` as Stream);
      const address = log.address.toLowerCase();
      const count = (unwanted.get(address) ?? 0) + 1;
      unwanted.set(address, count);
      if (count > maxUnwantedLogs) this.#apart.add(address);
      return false;
    });
  }
}

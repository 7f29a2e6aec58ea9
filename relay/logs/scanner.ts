import { Failure } from "../providers/failure.ts";
import type { Pool } from "../providers/pool.ts";
import type { Provider, Urgency } from "../providers/provider.ts";
import { type Log, type Range, toHex } from "../rpc.ts";
import { backOff, newController } from "../waiting.ts";
import { type Filter, matcher } from "./filter.ts";
import { abilityFor, cut, type Piece, widthOf } from "./pieces.ts";
import { afterFailure, isBusyBlock, isFinal } from "./refusals.ts";

export interface Scanned {
  /** The logs of each filter, from the start of the range to `to`, in no order. */
  logs: Log[][];
  to: number;
}

interface Query extends Piece {
  filter: number;
}

const maxParallel = 48;
/** What a query is sized to return. */
const targetLogs = 4000;
const maxQueryBytes = 8 * 2 ** 20;
/** A scan ends early after this long, or with this many logs, so that they can be stored and used. */
const scanMs = 1000;
const maxScanLogs = 10_000;
/** Some providers cut an answer off at such a number, without a word. */
const roundCounts = [1000, 2000, 5000, 10_000, 20_000];
/** More blocks than this in a row whose logs are refused are not busy blocks: such queries are not served. */
const maxRefusedBlocks = 16;
const narrowBlocks = 500;

/** Reads logs in whatever queries the providers take. */
export class Scanner {
  readonly #pool: Pool;
  readonly #blockLogs: ((block: number, options: Urgency) => Promise<Log[]>) | undefined;
  readonly #refusedBlocks = { "addressed logs": new Set<number>(), "address-less logs": new Set<number>() };
  #parallel = 2;

  /** `blockLogs` reads all of a block's logs in another way, for a block that has more than a query may return. */
  constructor(pool: Pool, blockLogs?: (block: number, options: Urgency) => Promise<Log[]>) {
    this.#pool = pool;
    this.#blockLogs = blockLogs;
  }

  /** How many blocks a query takes now, for the narrowest of the filters. */
  width(filters: Filter[]): number {
    const abilities = filters.map(abilityFor);
    return Math.min(
      ...abilities.map((ability) => this.#pool.pick({ ability })?.logBlocks[ability].size ?? 1),
    );
  }

  /** Reads at least the first block of the range. */
  async scan(filters: Filter[], range: Range, options: Urgency): Promise<Scanned> {
    for (;;) {
      const asked = new Set<Provider>();
      const scanned = await this.#read(filters, range, options, asked);
      // A node that has fallen behind leaves logs out without a word, so it must still have the range afterwards.
      const heads = await Promise.all([...asked].map((provider) => this.#headOf(provider, options.signal)));
      if (heads.every((head) => head >= scanned.to)) return scanned;
    }
  }

  /** Reads the whole range of one filter. `check` sees the logs so far, and may throw. */
  async scanAll(
    filter: Filter,
    range: Range,
    options: Urgency,
    check?: (logs: Log[]) => void,
  ): Promise<Log[]> {
    let logs: Log[] = [];
    for (let { from } = range; from <= range.to; ) {
      const scanned = await this.scan([filter], { from, to: range.to }, options);
      logs = logs.concat(...scanned.logs);
      check?.(logs);
      from = scanned.to + 1;
    }
    return logs;
  }

  async #headOf(provider: Provider, signal: AbortSignal): Promise<number> {
    for (
      let attempt = 0;
      (!provider.isUnavailable || this.#pool.pick({}) === provider) && attempt < 8;
      attempt++
    ) {
      const head = await provider.readHead(signal, attempt).catch(() => backOff(attempt, signal));
      if (head !== undefined) return head;
    }
    return -1;
  }

  async #read(filters: Filter[], range: Range, options: Urgency, asked: Set<Provider>): Promise<Scanned> {
    const controller = newController();
    const abort = (): void => controller.abort(options.signal.reason);
    options.signal.throwIfAborted();
    options.signal.addEventListener("abort", abort);
    const { signal } = controller;
    const running = new Set<Promise<void>>();
    let queue = filters.map(
      (each, filter): Query => ({ ...each, ...range, filter, attempts: 0, timeouts: 0 }),
    );
    let logs = filters.map((): Log[] => []);
    let { to } = range;
    let stopAt = performance.now() + scanMs;
    const since = performance.now();

    const run = async (query: Query, provider: Provider): Promise<void> => {
      const { found, rest } = await this.#ask(query, provider, { ...options, signal }, since);
      if (found) asked.add(provider);
      logs[query.filter] = logs[query.filter]?.concat(found ?? []) ?? [];
      queue.push(...(rest as Query[]));
    };
    try {
      for (;;) {
        signal.throwIfAborted();
        queue = queue.filter(({ from }) => from <= to).sort((a, b) => a.from - b.from);
        const [next] = queue;
        const isLarge = logs.reduce((sum, { length }) => sum + length, 0) > maxScanLogs;
        if (next && next.from > range.from && (isLarge || performance.now() > stopAt)) {
          [to, stopAt] = [next.from - 1, Number.POSITIVE_INFINITY];
        } else if (next && running.size < this.#parallel) {
          queue.shift();
          const provider = await this.#pool.choose({ block: to, ability: abilityFor(next) }, signal);
          const [query, ...rest] = cut({ ...next, to: Math.min(next.to, to) }, provider) as [
            Query,
            ...Query[],
          ];
          queue.push(...rest);
          const work: Promise<void> = run(query, provider)
            .catch((error) => controller.abort(error))
            .finally(() => running.delete(work));
          running.add(work);
        } else if (running.size > 0) {
          await Promise.race(running);
        } else {
          logs = logs.map((found) => found.filter((log) => Number(log.blockNumber) <= to));
          return { logs, to };
        }
      }
    } finally {
      options.signal.removeEventListener("abort", abort);
      controller.abort();
    }
  }

  /** One query. Gives its logs, or what to ask instead. */
  async #ask(
    piece: Piece,
    provider: Provider,
    options: Urgency,
    since: number,
  ): Promise<{ found?: Log[]; rest: Piece[] }> {
    const ability = abilityFor(piece);
    try {
      const found = await this.#query(piece, provider, options);
      this.#refusedBlocks[ability].clear();
      return { found, rest: [] };
    } catch (failure) {
      if (!(failure instanceof Failure)) throw failure;
      const { attempts, timeouts } = piece;
      const failed = {
        ...piece,
        attempts: attempts + 1,
        timeouts: timeouts + Number(failure.kind === "timeout"),
      };
      if (failure.isOutage || failure.kind === "rate") this.#pool.checkPatience(failure, since, attempts);
      if (failure.kind === "unknown-block") await provider.readHead(options.signal).catch(() => {});
      if (failure.kind === "refused") this.#parallel = Math.max(2, this.#parallel - 2);

      if (!isFinal(failed, failure)) {
        const rest =
          this.#blockLogs && isBusyBlock(failed, failure) ? [] : afterFailure(failed, failure, provider);
        if (rest.length === 1 || failure.isOutage) await backOff(attempts, options.signal);
        if (rest.length > 0) return { rest };
        const refused = this.#refusedBlocks[ability];
        if (this.#blockLogs && (refused.has(piece.from) || refused.size < maxRefusedBlocks)) {
          refused.add(piece.from);
          return { found: (await this.#blockLogs(piece.from, options)).filter(matcher(piece)), rest };
        }
      }
      provider.noteLack(ability);
      if (this.#pool.pick({ block: piece.to, ability })?.lacks(ability) ?? true) {
        if (!this.#pool.waitsForever) throw failure;
        const what = piece.addresses
          ? `log queries at block ${piece.from}`
          : "log queries that name no contract";
        const message = `${provider.name} refuses ${what} (${failure.message}). Indexing needs another provider or plan.`;
        this.#pool.holdups.note("LOGS_REFUSED", provider.id, message);
        this.#parallel = 1;
        await backOff(attempts + 3, options.signal);
      }
      return { rest: [failed] };
    }
  }

  async #query(piece: Piece, provider: Provider, options: Urgency): Promise<Log[]> {
    const { from, to, addresses, topics, timeouts } = piece;
    const width = widthOf(piece);
    const filter = { fromBlock: toHex(from), toBlock: toHex(to), address: addresses, topics };
    const maxBytes = width > 1 ? maxQueryBytes : undefined;
    const answer = await provider.ask<Log[]>("eth_getLogs", [filter], { ...options, timeouts, maxBytes });
    if (!Array.isArray(answer) || !answer.every((log) => log?.address && Array.isArray(log.topics))) {
      throw new Failure("outage", "its answer is not a list of logs");
    }
    if (roundCounts.includes(answer.length)) throw new Failure("refused", "too many logs");

    const limit = provider.logBlocks[abilityFor(piece)];
    const room = targetLogs / Math.max(1, answer.length);
    limit.accepted(width, room);
    if (addresses) provider.logAddresses.accepted(addresses.length);
    this.#parallel = Math.max(2, Math.min(this.#parallel + 1, maxParallel, Math.floor(room * 3)));
    const isKnown = limit.refusedAt <= width * 1.1 + 1;
    if (width === limit.size && isKnown && width < narrowBlocks && room > 10) {
      const message = `${provider.name} allows only about ${width} blocks in a log query, so the history takes many requests.`;
      this.#pool.holdups.note("NARROW_LOG_RANGE", provider.id, message, 5000);
    }
    const matches = matcher(piece);
    const isInRange = ({ blockNumber }: Log): boolean =>
      Number(blockNumber) >= from && Number(blockNumber) <= to;
    return answer.filter((log) => !log.removed && isInRange(log) && matches(log));
  }
}

import type { Pool } from "../providers/pool.ts";
import type { Provider } from "../providers/provider.ts";
import type { Block } from "../rpc.ts";
import { newController, unlessAborted } from "../waiting.ts";
import type { Blocks } from "./blocks.ts";
import type { Receipts } from "./receipts.ts";

export interface HeadOptions {
  pool: Pool;
  blocks: Blocks;
  receipts: Receipts;
  /** Whether graph-node is reading ranges far below this head. */
  isCatchingUp(head: number): boolean;
  signal: AbortSignal;
}

const tickMs = 50;
const slowPollMs = 5000;
/** How long a request for a head that its caller has had already waits for the next. */
const holdMs = 1000;
/** gnd reads at most this many blocks below a new head. */
const maxBlocksAhead = 10;

/** Follows the head of the chain, and has each new block ready before graph-node asks for it. */
export class Head {
  readonly #options: HeadOptions;
  readonly #polls = new Map<Provider, { at: number; isRunning: boolean }>();
  readonly #waiting = new Set<() => void>();
  #latest: Block | undefined;
  #served: Block | undefined;
  #isFetching = false;
  #askedAt = Number.NEGATIVE_INFINITY;
  #fetchedAt = Number.NEGATIVE_INFINITY;

  constructor(options: HeadOptions) {
    this.#options = options;
    for (const provider of options.pool.all) {
      provider.transport.watchHeads?.((number) => {
        provider.head = number;
        this.#fetchIfNew();
      });
    }
    const timer = setInterval(() => this.#tick(), tickMs);
    options.signal.addEventListener("abort", () => clearInterval(timer));
    this.#tick();
  }

  /** Holding the request lets graph-node poll without a pause, and still hear of a block at once. */
  async latest(signal: AbortSignal): Promise<Block> {
    this.#askedAt = performance.now();
    this.#fetchIfNew();
    if (this.#latest === this.#served) await this.#change(signal, holdMs);
    while (!this.#latest) {
      this.#askedAt = performance.now();
      await this.#change(signal, holdMs);
    }
    this.#served = this.#latest;
    return this.#latest;
  }

  async #change(signal: AbortSignal, timeoutMs: number): Promise<void> {
    let wake = (): void => {};
    const woken = new Promise<void>((resolve) => {
      wake = resolve;
    });
    const timer = setTimeout(wake, timeoutMs);
    this.#waiting.add(wake);
    await unlessAborted(woken, signal).finally(() => {
      clearTimeout(timer);
      this.#waiting.delete(wake);
    });
  }

  get #isWanted(): boolean {
    return performance.now() - this.#askedAt < slowPollMs;
  }

  /** Where the rate is short, a sync gets most of it. Otherwise a version that is in service meanwhile stays current. */
  get #restMs(): number {
    const provider = this.#options.pool.pick({});
    if (!provider || !Number.isFinite(provider.throttle.limit) || !this.#options.isCatchingUp(this.#known))
      return 0;
    return provider.hasLacked("block receipts") ? 300_000 : 10_000;
  }

  get #known(): number {
    return Number(this.#latest?.number ?? -1);
  }

  #pollMs(provider: Provider): number {
    const { pool, isCatchingUp } = this.#options;
    if (pool.admitted.length === 0 || provider.failures > 0)
      return Math.min(250 * 2 ** provider.failures, slowPollMs);
    const isAnnounced = pool.admitted.some(({ transport }) => transport.announcesHeads);
    if (provider !== pool.pick({}) || isAnnounced || !this.#isWanted || this.#restMs > 0) return slowPollMs;
    // A node next door is asked often. A distant provider is paid by the request.
    return Number.isFinite(provider.throttle.limit) || isCatchingUp(this.#known)
      ? 1000
      : Math.min(provider.fastestMs * 20, 1000);
  }

  #tick(): void {
    const { pool, signal } = this.#options;
    for (const provider of pool.all) {
      const last = this.#polls.get(provider);
      if (last && (last.isRunning || performance.now() - last.at < this.#pollMs(provider) - tickMs / 2))
        continue;
      const poll = { at: performance.now(), isRunning: true };
      this.#polls.set(provider, poll);
      // A failure is counted by the provider, and shows as a holdup.
      pool
        .refresh(provider, signal, provider.failures)
        .catch(() => {})
        .then(() => {
          poll.isRunning = false;
          this.#fetchIfNew();
        });
    }
  }

  #fetchIfNew(): void {
    const { pool, signal } = this.#options;
    const known = this.#known;
    if (this.#isFetching || pool.head === known || !this.#isWanted || signal.aborted) return;
    if (performance.now() - this.#fetchedAt < this.#restMs) return;
    this.#isFetching = true;
    this.#fetch(pool.head, known).then(
      (isRead) => {
        this.#isFetching = false;
        if (isRead) this.#fetchIfNew();
      },
      () => {
        this.#isFetching = false;
      },
    );
  }

  async #fetch(head: number, known: number): Promise<boolean> {
    const { pool, blocks, receipts } = this.#options;
    // A head that turns out not to exist must not keep the next one from being read.
    const controller = newController();
    const abort = (): void => controller.abort();
    const timer = setTimeout(abort, 30_000);
    const { signal } = this.#options;
    signal.addEventListener("abort", abort);
    const urgency = { signal: controller.signal, priority: "live" } as const;
    const length = Math.max(1, Math.min(head - known, maxBlocksAhead + 1));
    const fetches = Array.from({ length }, async (_, index) => {
      const block = await blocks.byNumber(head - index, urgency);
      if (block) receipts.ofBlock(block.hash, { ...urgency, signal }).catch(() => {});
      return block;
    });
    await Promise.allSettled(fetches);
    clearTimeout(timer);
    signal.removeEventListener("abort", abort);
    const block = await fetches[0];
    if (!block) return false;
    if (head < known) {
      pool.holdups.note(
        "TRAILING",
        "head",
        `The RPC has gone back from block ${known} to block ${head}.`,
        3000,
      );
    }
    this.#latest = block;
    this.#fetchedAt = performance.now();
    for (const wake of this.#waiting) wake();
    return true;
  }
}

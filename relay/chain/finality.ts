import type { Cache } from "../cache/cache.ts";
import { Failure } from "../providers/failure.ts";
import type { Pool } from "../providers/pool.ts";
import { type Block, type Hex, toHex } from "../rpc.ts";
import { SharedWork } from "../waiting.ts";

interface Anchor {
  chainId: string | undefined;
  number: number;
  hash: Hex;
}

/** Even where blocks are final at once, the nodes behind one URL differ by some. */
const minDepth = 64;
const recheckMs = 10_000;

/**
 * Which blocks are settled: those that the chain calls finalized, or that are deeper than any expected reorg.
 * The hash of the last one anchors all that is cached by number. Should that block be dropped, so is the cache.
 */
export class Finality {
  /** Forgets what is cached by number. */
  onDropped: (isOtherChain: boolean) => Promise<void> = async () => {};
  readonly #pool: Pool;
  readonly #cache: Cache;
  readonly #depth: number;
  readonly #updates = new SharedWork<void>();
  #anchor: Anchor | undefined;
  #checkedAt: number | undefined;
  #updatedAtHead = -1;
  #lastAsked = -1;
  #hasFinalizedTag = true;

  constructor(pool: Pool, cache: Cache, depth: number) {
    this.#pool = pool;
    this.#cache = cache;
    this.#depth = depth;
    this.#anchor = cache.read<Anchor | null>("anchor") ?? undefined;
    pool.known = this.#anchor;
  }

  /** The last settled block, as far as has been checked. */
  get anchor(): Anchor | undefined {
    return this.#checkedAt === undefined ? undefined : this.#anchor;
  }

  get settled(): number {
    return this.anchor?.number ?? -1;
  }

  /** The first block that is kept in case of a reorg. Finality has failed before, so it does not count here. */
  get firstRecent(): number {
    return Math.max(1, this.#pool.head - this.#depth + 1);
  }

  /** `settled`, checked and brought up to date as far as it matters for this block. */
  async settledFor(block: number, signal: AbortSignal): Promise<number> {
    await this.#pool.choose({}, signal);
    const { settled } = this;
    // graph-node goes back among settled blocks when it undoes a reorg that reaches them.
    const goesBack = this.#lastAsked > settled && block <= settled;
    this.#lastAsked = block;
    const isStale = this.#checkedAt === undefined || performance.now() - this.#checkedAt > recheckMs;
    if (goesBack || isStale) this.#checkedAt &&= Number.NEGATIVE_INFINITY;
    const { head } = this.#pool;
    const advances = (): boolean =>
      block > this.settled &&
      head > this.#updatedAtHead &&
      head - Math.min(minDepth, this.#depth) > this.settled;
    // An update that is under way may be for a lower block.
    for (let checks = goesBack || isStale; checks || advances(); checks = false) {
      await this.#updates.run("", signal, (signal) => this.#update(block, head, signal));
    }
    return this.settled;
  }

  async #update(block: number, head: number, signal: AbortSignal): Promise<void> {
    const { chainId } = this.#pool;
    const before = this.#anchor;
    const advances = block > (before?.number ?? -1);
    const next = advances ? await this.#lastSettled(head, signal) : undefined;
    // Checked after the next anchor was read, so that no reorg can pass between the two.
    if (before && !(await this.#holds(before, signal))) {
      this.#anchor = undefined;
      await this.onDropped(before.chainId !== chainId);
      await this.#cache.write("anchor", null);
      this.#updatedAtHead = -1;
      return this.#update(block, head, signal);
    }
    if (next && Number(next.number) > (before?.number ?? -1)) {
      const anchor = { chainId, number: Number(next.number), hash: next.hash };
      await this.#cache.write("anchor", anchor);
      this.#anchor = anchor;
    }
    if (advances) this.#updatedAtHead = head;
    this.#checkedAt = performance.now();
  }

  async #holds({ chainId, number, hash }: Anchor, signal: AbortSignal): Promise<boolean> {
    if (this.#checkedAt !== undefined) return (await this.#header(number, signal)).hash === hash;
    // At the start it may be another chain's, which never reaches the block. To drop it costs only requests.
    if (chainId !== this.#pool.chainId || number > this.#pool.head) return false;
    return (await this.#header(number, signal).catch(unlessFailure))?.hash === hash;
  }

  async #lastSettled(head: number, signal: AbortSignal): Promise<Block | undefined> {
    const options = { signal, priority: "needed", refusals: 2 } as const;
    const finalized = this.#hasFinalizedTag
      ? await this.#pool
          .request<Block | null>("eth_getBlockByNumber", ["finalized", false], options)
          .catch(unlessFailure)
      : undefined;
    this.#hasFinalizedTag = finalized !== undefined;
    const number = Math.max(head - this.#depth, Math.min(Number(finalized?.number ?? -1), head - minDepth));
    if (number <= (this.#anchor?.number ?? -1)) return undefined;
    return finalized && Number(finalized.number) === number ? finalized : this.#header(number, signal);
  }

  #header(block: number, signal: AbortSignal): Promise<Block> {
    const options = { signal, priority: "needed", block, required: true } as const;
    return this.#pool.request<Block>("eth_getBlockByNumber", [toHex(block), false], options);
  }
}

function unlessFailure(error: unknown): undefined {
  if (error instanceof Failure) return undefined;
  throw error;
}

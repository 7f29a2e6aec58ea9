import { LRUCache } from "lru-cache";
import { type Cache, keyOf } from "../cache/cache.ts";
import { Failure } from "../providers/failure.ts";
import type { Pool } from "../providers/pool.ts";
import type { Urgency } from "../providers/provider.ts";
import { type Block, type Hex, isHash, toHex } from "../rpc.ts";
import { SharedWork } from "../waiting.ts";
import type { Finality } from "./finality.ts";
import { SizeLimit } from "./size-limit.ts";

/** Blocks are always fetched with their transactions, since graph-node asks for most headers in both forms. */
export class Blocks {
  /** By hash. A request that names a block by hash can then wait for a provider that has reached it. */
  readonly numbers = new LRUCache<Hex, number>({ max: 50_000 });
  readonly #pool: Pool;
  readonly #cache: Cache;
  readonly #finality: Finality;
  readonly #sizes = new SizeLimit();
  readonly #fetches = new SharedWork<string | null>();

  constructor(pool: Pool, cache: Cache, finality: Finality) {
    this.#pool = pool;
    this.#cache = cache;
    this.#finality = finality;
  }

  isCached(hash: Hex): boolean {
    return this.#cache.block(hash) !== undefined;
  }

  /** The block as JSON, whether it is on the chain or was dropped. */
  async text(hash: Hex, urgency: Urgency): Promise<string | null> {
    return (
      this.#cache.block(hash) ?? this.#fetch("eth_getBlockByHash", hash, this.numbers.get(hash), urgency)
    );
  }

  async byHash(hash: Hex, urgency: Urgency): Promise<Block | null> {
    return this.#parse(await this.text(hash, urgency));
  }

  /** Waits until a provider has reached the block. */
  async byNumber(number: number, urgency: Urgency): Promise<Block | null> {
    const hash = number <= this.#finality.settled ? this.#cache.hashes.get(keyOf(number)) : undefined;
    if (!isHash(hash))
      return this.#parse(await this.#fetch("eth_getBlockByNumber", toHex(number), number, urgency));
    this.numbers.set(hash, number);
    return this.byHash(hash, urgency);
  }

  #parse(text: string | null): Block | null {
    const block = JSON.parse(text ?? "null") as Block | null;
    if (block) this.numbers.set(block.hash, Number(block.number));
    return block;
  }

  #fetch(method: string, name: Hex, number: number | undefined, urgency: Urgency): Promise<string | null> {
    const fetch = async (signal: AbortSignal): Promise<string | null> => {
      const { settled } = this.#finality;
      const options = { ...urgency, signal, block: number, required: true };
      const block = await this.#pool.request<Block>(method, [name, true], options).catch(nullIfUnknown);
      if (!block) return null;
      if (![block.hash, block.number].includes(name) || !Array.isArray(block.transactions)) {
        throw new Failure("refused", "the provider answered with another block");
      }
      const text = JSON.stringify(block);
      this.#sizes.note(text.length);
      const isSettled = Number(block.number) <= settled;
      this.numbers.set(block.hash, Number(block.number));
      await this.#cache.keepBlock(
        block.hash,
        text,
        isSettled && Number(block.number) < this.#finality.firstRecent,
      );
      if (isSettled && name === block.number) await this.#cache.hashes.offer(keyOf(Number(name)), block.hash);
      return text;
    };
    return this.#fetches.run(name, urgency.signal, (signal) =>
      urgency.priority === "live" ? fetch(signal) : this.#sizes.run(fetch, signal),
    );
  }
}

export function nullIfUnknown(error: unknown): null {
  if (error instanceof Failure && error.kind === "unknown-block") return null;
  throw error;
}

import { LRUCache } from "lru-cache";
import type { Cache } from "../cache/cache.ts";
import { Failure } from "../providers/failure.ts";
import type { Pool } from "../providers/pool.ts";
import type { Urgency } from "../providers/provider.ts";
import { type Block, type Hex, type Log, type Receipt, transactionHashes } from "../rpc.ts";
import { SharedWork } from "../waiting.ts";
import { type Blocks, nullIfUnknown } from "./blocks.ts";
import type { Finality } from "./finality.ts";
import { isWellNumbered, renumbered } from "./log-index.ts";
import { SizeLimit } from "./size-limit.ts";

interface Location {
  blockHash: Hex;
  /** Whether to take the receipt from those of its whole block. */
  withBlock: boolean;
}

/** A block's receipts, from any provider, with the logs numbered as they should be. */
export class Receipts {
  /** Hears that a provider has misnumbered a block's logs. */
  onMisnumbered: () => Promise<void> = async () => {};
  readonly #pool: Pool;
  readonly #cache: Cache;
  readonly #blocks: Blocks;
  readonly #finality: Finality;
  readonly #sizes = new SizeLimit();
  readonly #reads = new SharedWork<Receipt[] | null>();
  /** graph-node may ask for a block's receipts one by one, and its filters for the same block's logs. */
  readonly #parsed = new LRUCache<Hex, Receipt[]>({ max: 512, maxSize: 8 * 2 ** 20 });
  /** By transaction. */
  readonly #locations = new LRUCache<Hex, Location>({ max: 50_000 });

  constructor(pool: Pool, cache: Cache, blocks: Blocks, finality: Finality) {
    this.#pool = pool;
    this.#cache = cache;
    this.#blocks = blocks;
    this.#finality = finality;
  }

  /** Notes which block graph-node has seen these transactions in, for when it asks for their receipts. */
  locate(transactions: Hex[], blockHash: Hex, withBlock: boolean): void {
    for (const hash of transactions) this.#locations.set(hash, { blockHash, withBlock });
  }

  /** Null if the block was dropped before they were read. */
  async ofBlock(hash: Hex, urgency: Urgency): Promise<Receipt[] | null> {
    return (
      this.#parsed.get(hash) ??
      this.#reads.run(hash, urgency.signal, (signal) => this.#read(hash, { ...urgency, signal }))
    );
  }

  async logsOf(hash: Hex, urgency: Urgency): Promise<Log[]> {
    const receipts = await this.ofBlock(hash, urgency);
    if (!receipts) throw new Failure("unknown-block", `The provider has no receipts for block ${hash}.`);
    return receipts.flatMap(({ logs }) => logs);
  }

  async ofTransaction(hash: Hex, urgency: Urgency): Promise<Receipt | null> {
    const { blockHash, withBlock } = this.#locations.get(hash) ?? {};
    if (!blockHash) return this.#pool.request("eth_getTransactionReceipt", [hash], urgency);
    if (withBlock) {
      return (
        (await this.ofBlock(blockHash, urgency))?.find(({ transactionHash }) => transactionHash === hash) ??
        null
      );
    }
    const key = `${blockHash} ${hash}`;
    const cached = this.#cache.blocks.get(key);
    if (cached) return JSON.parse(cached) as Receipt;
    const receipt = await this.#fetchOne(hash, this.#blocks.numbers.get(blockHash), urgency);
    if (receipt?.blockHash !== blockHash) return receipt;
    // Not renumbered: it has to agree with the logs that were answered.
    if (!isWellNumbered(receipt.logs)) await this.onMisnumbered();
    await this.#cache.blocks.offer(key, JSON.stringify(receipt));
    return receipt;
  }

  async #read(hash: Hex, urgency: Urgency): Promise<Receipt[] | null> {
    const key = `${hash} receipts`;
    let text = this.#cache.block(key);
    let receipts = text === undefined ? null : (JSON.parse(text) as Receipt[]);
    if (text === undefined) {
      const block = await this.#blocks.byHash(hash, urgency);
      receipts = block && (await this.#sizes.run(() => this.#fetch(block, urgency)));
      if (!block || !receipts) return null;
      if (!isWellNumbered(receipts.flatMap(({ logs }) => logs))) {
        await this.onMisnumbered();
        receipts = renumbered(receipts);
      }
      text = JSON.stringify(receipts);
      this.#sizes.note(text.length);
      await this.#cache.keepBlock(key, text, Number(block.number) <= this.#finality.settled);
    }
    if (receipts) this.#parsed.set(hash, receipts, { size: text.length });
    return receipts;
  }

  /** Exactly one receipt for each of the block's transactions, or null. */
  async #fetch(block: Block, urgency: Urgency): Promise<Receipt[] | null> {
    const hashes = transactionHashes(block);
    const number = Number(block.number);
    const complete = (found: (Receipt | null)[]): Receipt[] | null => {
      const own = found.filter((receipt): receipt is Receipt => receipt?.blockHash === block.hash);
      const byHash = new Map(own.map((receipt) => [receipt.transactionHash, receipt]));
      return hashes.every((hash) => byHash.has(hash))
        ? hashes.flatMap((hash) => byHash.get(hash) ?? [])
        : null;
    };
    if (hashes.length === 0) return [];

    const need = { block: number, ability: "block receipts" } as const;
    if (!this.#pool.pick(need)?.lacks(need.ability)) {
      try {
        const found = await this.#pool.request<Receipt[]>("eth_getBlockReceipts", [block.hash], {
          ...urgency,
          ...need,
          required: true,
          refusals: 3,
        });
        const receipts = Array.isArray(found) ? complete(found) : null;
        if (receipts) return receipts;
      } catch (error) {
        if (!(error instanceof Failure)) throw error;
        // Some nodes have the method, and take no hash for it.
        if (error.code === -32602) this.#pool.pick(need)?.noteLack(need.ability);
      }
    }
    // One first, since a dropped block would fail for every transaction.
    const first = await this.#fetchOne(hashes[0] as Hex, number, urgency);
    if (first?.blockHash !== block.hash) return null;
    return complete([
      first,
      ...(await Promise.all(hashes.slice(1).map((hash) => this.#fetchOne(hash, number, urgency)))),
    ]);
  }

  #fetchOne(hash: Hex, block: number | undefined, urgency: Urgency): Promise<Receipt | null> {
    // Never ahead of the sync: a busy chain has more transactions than a small plan has requests.
    const priority = urgency.priority === "live" ? "needed" : urgency.priority;
    return this.#pool
      .request<Receipt>("eth_getTransactionReceipt", [hash], { ...urgency, priority, block, required: true })
      .catch(nullIfUnknown);
  }
}

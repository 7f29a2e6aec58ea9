import { LRUCache } from "lru-cache";
import type { Holdups } from "../holdups.ts";
import type { Urgency } from "../providers/provider.ts";
import { type Block, type Hex, type Range, RpcError } from "../rpc.ts";
import { backOff } from "../waiting.ts";
import type { Blocks } from "./blocks.ts";
import type { Finality } from "./finality.ts";
import type { Receipts } from "./receipts.ts";

interface Answer {
  number: number;
  hash: Hex;
}

const blocksAtOnce = 64;

/**
 * The recent blocks. graph-node's range scans skip most blocks, yet to undo a reorg it needs every dropped one,
 * which providers forget. So before it hears of a block by number, that block's whole branch is kept.
 */
export class Branches {
  readonly #blocks: Blocks;
  readonly #receipts: Receipts;
  readonly #finality: Finality;
  readonly #holdups: Holdups;
  /** The parents of the blocks that are kept. The unsettled ones have their receipts kept too. */
  readonly #parents = new LRUCache<Hex, Hex>({ max: 20_000 });
  #lastAnswers: Answer[] = [];
  /** By number: the block last answered for it, and the answers just before that. */
  readonly #answers = new LRUCache<number, { hash: Hex; before: Answer[] }>({
    max: 64,
    ttl: 60_000,
    updateAgeOnGet: true,
  });

  constructor(blocks: Blocks, receipts: Receipts, finality: Finality, holdups: Holdups) {
    this.#blocks = blocks;
    this.#receipts = receipts;
    this.#finality = finality;
    this.#holdups = holdups;
  }

  /** The block that the chain has at this number now. */
  async answer(number: number, urgency: Urgency): Promise<Block | null> {
    const block = await this.#tip(number, urgency);
    if (block) {
      this.#answers.set(number, { hash: block.hash, before: this.#lastAnswers });
      this.#lastAnswers = [{ number, hash: block.hash }, ...this.#lastAnswers.slice(0, 3)];
    }
    return block;
  }

  /**
   * The hashes of a range of unsettled blocks. graph-node asks whether its last block is still on the chain, then
   * for the block at the end of the range, then for the logs. All three answers have to be of one branch.
   */
  async hashes({ from, to }: Range, urgency: Urgency): Promise<Hex[]> {
    const answered = this.#answers.get(to);
    const hashes: Hex[] = [];
    let hash = answered?.hash ?? (await this.#tip(to, urgency))?.hash;
    for (let number = to; number >= from && hash; number--) {
      hashes.push(hash);
      hash = this.#parents.get(hash) ?? (await this.#blocks.byHash(hash, urgency))?.parentHash;
    }
    const previous = [answered?.before, [this.#finality.anchor]].map((blocks) =>
      blocks?.find((block) => block?.number === from - 1),
    );
    if (hash && previous.every((block) => !block || block.hash === hash)) return hashes.reverse();
    const message = `The chain changed branch near block ${from} while it was being read. Indexing goes on in a few minutes.`;
    this.#holdups.note("REORG", "", message, 150_000);
    throw new RpcError(-32000, message);
  }

  async #tip(number: number, urgency: Urgency): Promise<Block | null> {
    for (let attempt = 0; ; attempt++) {
      const block = await this.#blocks.byNumber(number, urgency);
      if (!block || (await this.#keep(block, urgency))) return block;
      if (attempt >= 3) {
        const message = `The RPC provider does not serve every block and receipt up to block ${number}.`;
        this.#holdups.note("REQUEST_REFUSED", "branch", message);
      }
      await backOff(attempt, urgency.signal);
    }
  }

  /** False if the branch was dropped before all of it was read. */
  async #keep(tip: Block, urgency: Urgency): Promise<boolean> {
    const { settled, firstRecent } = this.#finality;
    const lowest = Math.min(settled + 1, firstRecent);
    const links: [hash: Hex, parent: Hex][] = [];
    for (let block: Block | null = tip; Number(block.number) >= lowest && !this.#parents.has(block.hash); ) {
      const { hash, parentHash }: Block = block;
      const below: number = Number(block.number) - 1;
      links.push([hash, parentHash]);
      if (below < lowest || this.#parents.has(parentHash)) break;
      if (!this.#blocks.isCached(parentHash)) {
        // By number, since by hash they could only be read one after another. More at once as the gap proves long.
        const length = Math.min(blocksAtOnce, links.length * 16, below - lowest + 1);
        await Promise.all(
          Array.from({ length }, (_, index) => this.#blocks.byNumber(below - index, urgency).then(() => {})),
        );
      }
      block = await this.#blocks.byHash(parentHash, urgency);
      if (!block) return false;
    }
    const kept = await Promise.all(
      links
        .slice(0, Math.max(0, Number(tip.number) - settled))
        .map(async ([hash]) => (await this.#receipts.ofBlock(hash, urgency)) !== null),
    );
    if (kept.includes(false)) return false;
    for (const [hash, parent] of links) this.#parents.set(hash, parent);
    return true;
  }
}

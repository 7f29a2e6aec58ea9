import { createHash } from "node:crypto";
import { Random } from "../../stack/demo/random.ts";
import { blockName, hex, isHash, matcher, RpcError, type Upstream } from "../provider/rpc.ts";

const digest = (text: string) => `0x${createHash("sha256").update(text).digest("hex")}` as const;
export const addresses = Array.from({ length: 8 }, (_, index) => digest(`contract ${index}`).slice(0, 42));
export const topics = Array.from({ length: 5 }, (_, index) => digest(`event ${index}`));

export interface MadeUpLog {
  address: string;
  topics: string[];
  data?: string;
}

/** A chain in memory, whose logs are known without asking anything. Like anvil, it forgets what a reorg drops. */
export class MadeUpChain {
  blocks = [];
  readonly random: Random;
  /** How far `finalized` is behind the head. Without it there is no such tag. */
  finality: number | undefined = 64;
  #byHash = new Map();
  #receipts = new Map();
  #branch = 0;

  constructor(seed: string | number = 1) {
    this.random = new Random(String(seed));
    this.#branch = seed;
    this.mine();
  }

  get head(): number {
    return this.blocks.length - 1;
  }

  /** Each item is one transaction's logs. */
  mine(transactions: MadeUpLog[][] = []) {
    const number = this.blocks.length;
    const hash = digest(number === 0 ? "genesis" : `${this.#branch} ${number}`);
    let logIndex = 0;
    const receipts = transactions.map((logs, index) => {
      const place = {
        blockHash: hash,
        blockNumber: hex(number),
        transactionIndex: hex(index),
        transactionHash: digest(`${hash} ${index}`),
      };
      return {
        ...place,
        logs: logs.map((log) => ({
          data: "0x",
          ...log,
          ...place,
          logIndex: hex(logIndex++),
          removed: false,
        })),
      };
    });
    const parentHash = this.blocks.at(-1)?.hash ?? `0x${"0".repeat(64)}`;
    const block = { number: hex(number), hash, parentHash, timestamp: hex(number), receipts };
    this.blocks.push(block);
    this.#byHash.set(hash, block);
    for (const receipt of receipts) this.#receipts.set(receipt.transactionHash, receipt);
    return block;
  }

  /** `share` of the blocks get up to three transactions of up to three logs. */
  grow(blocks: number, share = 0.3): this {
    const { random } = this;
    const some = (make) => Array.from({ length: random.pick([1, 2, 3]) }, make);
    const log = () => ({
      address: random.pick(addresses),
      topics: [random.pick(topics), random.pick(topics)],
      data: digest(`${random.next()}`),
    });
    for (let left = blocks; left > 0; left--) this.mine(random.next() < share ? some(() => some(log)) : []);
    return this;
  }

  /** Replaces the newest blocks with one more than as many. */
  reorg(depth: number): void {
    for (const { hash, receipts } of this.blocks.splice(-depth)) {
      this.#byHash.delete(hash);
      for (const { transactionHash } of receipts) this.#receipts.delete(transactionHash);
    }
    this.#branch += "'";
    this.grow(depth + 1);
  }

  logs(filter, from: number, to: number) {
    return this.blocks
      .slice(from, to + 1)
      .flatMap(({ receipts }) => receipts.flatMap(({ logs }) => logs))
      .filter(matcher(filter));
  }

  #find(param: unknown) {
    const name = blockName(param);
    if (name !== "finalized")
      return isHash(name)
        ? this.#byHash.get(name)
        : this.blocks[name === "latest" ? this.head : Number(name)];
    if (this.finality === undefined) throw new RpcError(-32602, "invalid block tag");
    return this.blocks[Math.max(0, this.head - this.finality)];
  }

  upstream: Upstream = async (method, [first, second]) => {
    if (method === "eth_chainId") return "0x7a69";
    if (method === "net_version") return "31337";
    if (method === "eth_blockNumber") return hex(this.head);
    if (method === "eth_getLogs") return this.logs(first, Number(first.fromBlock), Number(first.toBlock));
    if (method === "eth_getTransactionReceipt") return this.#receipts.get(first) ?? null;
    if (method === "eth_getBlockReceipts") return this.#find(first)?.receipts ?? null;
    if (method === "eth_call" || method === "eth_getCode") {
      const block = this.#find(second);
      if (!block) throw new RpcError(-32000, "header not found");
      if (first.data === "0xdead")
        throw new RpcError(3, "execution reverted: rate limit", { status: 400, data: "0x01" });
      return digest(`${block.hash} ${first.data}`);
    }
    if (!method.startsWith("eth_getBlockBy")) throw new RpcError(-32601, "method not found");
    const { receipts, ...block } = this.#find(first) ?? {};
    const transactions = receipts?.map(({ transactionHash: hash }) => (second ? { hash } : hash));
    return receipts ? { ...block, transactions } : null;
  };
}

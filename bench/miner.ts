import { type Address, type Hex, toHex } from "viem";
import type { Call, Chain } from "../stack/chain/index.ts";

export type Transaction = Call & { from: Address };

/** With free gas no sender needs funds. */
export const anvilArgs = ["--base-fee", "0", "--gas-price", "0", "--no-request-size-limit"];

/** Mines blocks of thousands of transactions, each block in a few requests. */
export class Miner {
  readonly #chain: Chain;
  readonly #nonces = new Map<Address, number>();

  constructor(chain: Chain) {
    this.#chain = chain;
  }

  /** Returns the block's number. Throws if a transaction reverts or does not fit. */
  async mine(transactions: readonly Transaction[]): Promise<number> {
    await this.#learnNonces(transactions);
    await this.#chain.rpc("evm_setAutomine", false);
    // anvil answers the calls of one batch concurrently, so order within a block holds only for each sender.
    await this.#batch(
      transactions.map(({ from, to, data }) => {
        const nonce = this.#nonces.get(from) ?? 0;
        this.#nonces.set(from, nonce + 1);
        const gas = toHex(30_000_000);
        return ["eth_sendTransaction", { from, to, data, nonce: toHex(nonce), gas, gasPrice: "0x0" }];
      }),
    );
    await this.#chain.rpc("evm_mine");
    type Receipt = { status: Hex; blockNumber: Hex; to: Address };
    const receipts = await this.#chain.rpc<Receipt[]>("eth_getBlockReceipts", "latest");
    const failed = receipts.find(({ status }) => status !== "0x1");
    if (failed) throw new Error(`${transactions.find(({ to }) => to === failed.to)?.label} reverted`);
    if (receipts.length !== transactions.length) throw new Error("The transactions did not fit in one block");
    return Number(receipts[0]?.blockNumber);
  }

  async #learnNonces(transactions: readonly Transaction[]): Promise<void> {
    const senders = [...new Set(transactions.map(({ from }) => from))].filter(
      (from) => !this.#nonces.has(from),
    );
    const nonces = await this.#batch(senders.map((from) => ["eth_getTransactionCount", from, "latest"]));
    for (const [index, from] of senders.entries()) this.#nonces.set(from, Number(nonces[index]));
  }

  async #batch(calls: unknown[][]): Promise<unknown[]> {
    if (calls.length === 0) return [];
    const response = await fetch(this.#chain.url, {
      method: "POST",
      headers: { "content-type": "application/json" },
      body: JSON.stringify(calls.map(([method, ...params], id) => ({ jsonrpc: "2.0", id, method, params }))),
    });
    const replies = (await response.json()) as {
      id: number;
      result?: unknown;
      error?: { message: string };
    }[];
    const error = replies.find((reply) => reply.error)?.error;
    if (error) throw new Error(`anvil refused a call: ${error.message}`);
    return replies.sort((a, b) => a.id - b.id).map(({ result }) => result);
  }
}

import {
  type Address,
  BaseError,
  type ContractConstructorArgs,
  createPublicClient,
  encodeDeployData,
  formatTransactionReceipt,
  getContractAddress,
  type Hex,
  http,
  type PublicClient,
  parseEther,
  parseGwei,
  RpcRequestError,
  type RpcTransactionReceipt,
  type TransactionReceipt,
  toHex,
} from "viem";
import { type AbiOf, artifact, type ContractName } from "./artifacts.ts";
import { bindContract, type Call, type Contract, type Sent } from "./contract.ts";
import { directFetch } from "./direct-fetch.ts";
import { RevertError } from "./revert.ts";
import { lowerCase } from "./wallets.ts";

/** A deployment has no recipient. */
type Request = Omit<Call, "to"> & { to?: Address };

interface Unsettled {
  hash: Hex;
  label: string;
  receipt?: TransactionReceipt;
}

/** Fixed gas spares an estimate, and one price makes anvil mine transactions in the order they came. */
const GAS = { gas: toHex(16_000_000), gasPrice: toHex(parseGwei("2")) };
const BLOCK_GAS_LIMIT = 2_000_000_000;

/** Drives an anvil that mines a block per transaction. Any address can send, and is funded when it does. */
export class Chain {
  readonly url: string;
  readonly client: PublicClient;
  #openBlock: Unsettled[] | undefined;
  #lastSend: Promise<unknown> = Promise.resolve();

  private constructor(url: string) {
    this.url = url;
    this.client = createPublicClient({
      transport: http(url, { retryCount: 0, timeout: 120_000, fetchFn: directFetch }),
      cacheTime: 0,
    });
  }

  static async connect(url: string): Promise<Chain> {
    const chain = new Chain(url);
    await chain.rpc("anvil_autoImpersonateAccount", true);
    await chain.rpc("evm_setBlockGasLimit", toHex(BLOCK_GAS_LIMIT));
    return chain;
  }

  rpc<Result = unknown>(method: string, ...params: unknown[]): Promise<Result> {
    return this.client.request({ method, params } as never);
  }

  at<Name extends ContractName>(name: Name, address: Address): Contract<Name> {
    return bindContract(this, name, lowerCase(address));
  }

  deploy<Name extends ContractName>(
    name: Name,
    from: Address,
    ...args: ContractConstructorArgs<AbiOf<Name>> & readonly unknown[]
  ): Promise<Contract<Name>> {
    const data = encodeDeployData({ ...artifact(name), args });
    return this.#inTurn(async () => {
      const nonce = BigInt(await this.rpc<Hex>("eth_getTransactionCount", from, "pending"));
      await this.#send(from, { data, label: `new ${name}` });
      return this.at(name, getContractAddress({ from, nonce }));
    });
  }

  /** Resolves once mined, or inside `block` once queued. */
  send(from: Address, call: Call): Promise<Sent> {
    return this.#inTurn(() => this.#send(from, call));
  }

  async call({ to, data, label }: Call, block?: bigint | number): Promise<Hex> {
    const head = this.#openBlock ? "pending" : "latest";
    try {
      return await this.rpc<Hex>("eth_call", { to, data }, block === undefined ? head : toHex(block));
    } catch (error) {
      const cause = rpcCause(error);
      throw cause?.code === 3 ? new RevertError(label, cause.data as Hex | undefined) : error;
    }
  }

  /**
   * Mines everything that `build` sends as one block, in order, and throws if any of it reverted.
   * A nested call joins the outer block. Each read inside replays the block so far, so keep them few.
   */
  async block<Result>(build: () => Promise<Result>): Promise<Result> {
    if (this.#openBlock) return build();
    const transactions: Unsettled[] = [];
    this.#openBlock = transactions;
    try {
      await this.rpc("evm_setAutomine", false);
      const result = await build();
      await this.mine();
      const receipts = await this.rpc<RpcTransactionReceipt[]>("eth_getBlockReceipts", "latest");
      const byHash = new Map(receipts.map((receipt) => [receipt.transactionHash, receipt]));
      for (const transaction of transactions) await this.#settle(transaction, byHash.get(transaction.hash));
      return result;
    } catch (error) {
      await this.rpc("anvil_dropAllTransactions");
      throw error;
    } finally {
      this.#openBlock = undefined;
      await this.rpc("evm_setAutomine", true);
    }
  }

  async mine(blocks = 1): Promise<void> {
    await this.rpc("anvil_mine", toHex(blocks));
  }

  async head(): Promise<{ number: number; timestamp: number }> {
    const { number, timestamp } = await this.client.getBlock();
    return { number: Number(number), timestamp: Number(timestamp) };
  }

  /** Gives the next block this Unix time. The clock runs on from there. */
  async setNextTime(timestamp: number | bigint): Promise<void> {
    await this.rpc("evm_setNextBlockTimestamp", toHex(timestamp));
  }

  /** Mines an empty block `seconds` after the head. */
  async travel(seconds: number): Promise<void> {
    await this.setNextTime((await this.head()).timestamp + seconds);
    await this.mine();
  }

  /** Replaces the last `depth` blocks with empty ones, and adds one so that an indexer notices. */
  async reorg(depth: number): Promise<void> {
    await this.rpc("anvil_reorg", depth, []);
    await this.mine();
  }

  /** Returns a function that puts the chain back to now, any number of times. */
  async snapshot(): Promise<() => Promise<void>> {
    let id = await this.rpc("evm_snapshot");
    return async () => {
      await this.rpc("evm_revert", id);
      id = await this.rpc("evm_snapshot");
    };
  }

  async fund(address: Address): Promise<void> {
    await this.rpc("anvil_setBalance", address, toHex(parseEther("10000")));
  }

  /** anvil picks nonces, and would give concurrent transactions of one sender the same one. */
  #inTurn<Result>(task: () => Promise<Result>): Promise<Result> {
    const result = this.#lastSend.then(task, task);
    this.#lastSend = result;
    return result;
  }

  async #send(from: Address, call: Request): Promise<Sent> {
    let transaction: Unsettled;
    if (this.#openBlock) {
      transaction = { hash: await this.#submit<Hex>("eth_sendTransaction", from, call), label: call.label };
      this.#openBlock.push(transaction);
    } else {
      const receipt = await this.#submit<RpcTransactionReceipt>("eth_sendTransactionSync", from, call);
      transaction = { hash: receipt.transactionHash, label: call.label };
      await this.#settle(transaction, receipt);
    }
    return {
      hash: transaction.hash,
      get receipt(): TransactionReceipt {
        if (!transaction.receipt) throw new Error(`${call.label} has no receipt until its block is mined`);
        return transaction.receipt;
      },
    };
  }

  /** Funding on refusal, rather than once per sender, stays right after a reorg or a snapshot undoes it. */
  async #submit<Result>(method: string, from: Address, { to, data }: Request): Promise<Result> {
    const request = { from, to, data, ...GAS };
    try {
      return await this.rpc(method, request);
    } catch (error) {
      if (!/insufficient funds/i.test(rpcCause(error)?.details ?? "")) throw error;
      await this.fund(from);
      return this.rpc(method, request);
    }
  }

  async #settle(transaction: Unsettled, receipt: RpcTransactionReceipt | undefined): Promise<void> {
    const { hash, label } = transaction;
    if (!receipt) throw new Error(`${label} did not fit in its block`);
    transaction.receipt = formatTransactionReceipt(receipt);
    if (transaction.receipt.status === "success") return;
    const trace = await this.rpc<{ output?: Hex }>("debug_traceTransaction", hash, { tracer: "callTracer" });
    throw new RevertError(label, trace.output, hash);
  }
}

function rpcCause(error: unknown): RpcRequestError | undefined {
  const cause = error instanceof BaseError ? error.walk((inner) => inner instanceof RpcRequestError) : null;
  return cause instanceof RpcRequestError ? cause : undefined;
}

import type { Blocks } from "../chain/blocks.ts";
import type { Call, Calls } from "../chain/calls.ts";
import type { Head } from "../chain/head.ts";
import { matcher, parseFilter } from "../logs/filter.ts";
import { type LogSources, readLogs } from "../logs/logs.ts";
import { Failure } from "../providers/failure.ts";
import type { Pool } from "../providers/pool.ts";
import {
  type Block,
  type Hex,
  invalidParams,
  isHash,
  isQuantity,
  RpcError,
  transactionHashes,
} from "../rpc.ts";
import { backOff } from "../waiting.ts";

export interface Chain extends LogSources {
  pool: Pool;
  blocks: Blocks;
  calls: Calls;
  head: Head;
  /** Hears of each range that is asked for. */
  onRange(to: number): void;
}

/** Resolves to the result as JSON, so that a cached block is never parsed. */
export type Answer = (method: string, params: unknown[], signal: AbortSignal) => Promise<string>;

/** With the position of the parameter that names a block. Nothing that signs, sends or changes is among them. */
const readMethods = new Map<string, number | null>([
  ["eth_blockNumber", null],
  ["eth_call", 1],
  ["eth_chainId", null],
  ["eth_estimateGas", 1],
  ["eth_getBalance", 1],
  ["eth_getBlockByHash", null],
  ["eth_getBlockByNumber", 0],
  ["eth_getBlockReceipts", 0],
  ["eth_getCode", 1],
  ["eth_getLogs", null],
  ["eth_getStorageAt", 2],
  ["eth_getTransactionByHash", null],
  ["eth_getTransactionCount", 1],
  ["eth_getTransactionReceipt", null],
  ["debug_traceTransaction", null],
  ["trace_filter", null],
  ["trace_transaction", null],
  ["net_version", null],
  ["web3_clientVersion", null],
]);

/** How far the preferred provider may be behind another, and still be asked about the present. */
const maxLagBlocks = 8;
/** A block that was dropped can be refused for good, and graph-node must then hear of it. */
const refusalPatienceMs = 60_000;

const lower = (hash: Hex): Hex => hash.toLowerCase() as Hex;

/** EIP-1898's object, or a bare hash. */
function blockHashOf(param: unknown): Hex | undefined {
  const hash = (param as { blockHash?: unknown } | null)?.blockHash ?? param;
  return isHash(hash) ? lower(hash) : undefined;
}

/** Passes a request on, with failover and back-off alone. */
export function passOn(pool: Pool, priority: "live" | "needed"): Answer {
  return async (method, params, signal) => {
    const position = readMethods.get(method);
    if (position === undefined)
      throw new RpcError(-32601, "The relay serves read methods only, and not this one.");
    const named = position === null ? undefined : params[position];
    // A provider that has stopped at an old block must not go on answering for the present.
    const block = isQuantity(named) ? Number(named) : pool.head - maxLagBlocks;
    const isState = position !== null && position > 0;
    const options = { signal, priority, block, orNearest: true, refusals: 2 };
    return JSON.stringify(
      await pool.request(method, params, { ...options, ability: isState ? "archive" : undefined }),
    );
  };
}

/** A few errors in a row make graph-node pause for two minutes. Calls are left out: it may know one for a revert. */
export function outlastingRefusals(answer: Answer, { holdups }: Pool): Answer {
  return async (method, params, signal) => {
    const until = performance.now() + refusalPatienceMs;
    for (let attempt = 0; ; attempt++) {
      try {
        return await answer(method, params, signal);
      } catch (error) {
        if (!(error instanceof Failure) || !/^eth_get(Block|Logs|TransactionReceipt)/.test(method))
          throw error;
        const isLast = performance.now() > until || (error.kind === "unknown-block" && attempt >= 2);
        const message = `The RPC provider refuses a block or its receipts (${error.message}).`;
        if (attempt > 0) holdups.note("REQUEST_REFUSED", "block", message, isLast ? 30_000 : 10_000);
        if (isLast) throw error;
        await backOff(attempt, signal);
      }
    }
  };
}

/** Answers graph-node as a node of its own would. */
export function answerFrom(chain: Chain): Answer {
  const { pool, blocks, branches, receipts, calls, head, finality, readAhead } = chain;
  const pass = passOn(pool, "needed");
  const constants = new Map<string, string>();

  const shaped = (block: Block | null, full: unknown): string =>
    JSON.stringify(block && !full ? { ...block, transactions: transactionHashes(block) } : block);

  async function numberOf(bound: unknown, signal: AbortSignal): Promise<number> {
    if (isQuantity(bound)) return Number(bound);
    if (bound === "earliest") return 0;
    if (bound !== "latest" && bound !== "safe" && bound !== "finalized")
      throw invalidParams("A bound is malformed.");
    const options = { signal, priority: "needed", required: true } as const;
    return Number((await pool.request<Block>("eth_getBlockByNumber", [bound, false], options)).number);
  }

  async function logs(query: unknown, signal: AbortSignal): Promise<string> {
    if (typeof query !== "object" || !query) throw invalidParams("eth_getLogs takes a filter.");
    const { fromBlock = "latest", toBlock = "latest" } = query as { fromBlock?: unknown; toBlock?: unknown };
    const filter = parseFilter(query);
    const hash = blockHashOf(query);
    if (hash)
      return JSON.stringify(
        (await receipts.logsOf(hash, { signal, priority: "needed" })).filter(matcher(filter)),
      );
    const range = { from: await numberOf(fromBlock, signal), to: await numberOf(toBlock, signal) };
    if (range.from > range.to) throw invalidParams("The range ends before it starts.");
    await pool.choose({ block: range.to }, signal);
    chain.onRange(range.to);
    return JSON.stringify(await readLogs(chain, filter, range, signal));
  }

  return async (method, params, signal) => {
    const urgency = { signal, priority: "needed" } as const;
    const [first, second] = params;
    const hash = blockHashOf(first);
    if (method === "eth_getLogs") return logs(first, signal);
    if (method === "eth_getBlockByNumber" && first === "latest")
      return shaped(await head.latest(signal), second);
    if (method === "eth_getBlockByNumber" && isQuantity(first)) {
      await pool.choose({ block: Number(first) }, signal);
      await finality.settledFor(Number(first), signal);
      return shaped(await branches.answer(Number(first), urgency), second);
    }
    if (method === "eth_getBlockByHash" && hash) {
      if (second && (blocks.numbers.get(hash) ?? Number.POSITIVE_INFINITY) <= finality.settled) {
        return (await blocks.text(hash, urgency)) ?? "null";
      }
      const block = await blocks.byHash(hash, urgency);
      if (block && Number(block.number) > finality.settled)
        receipts.locate(transactionHashes(block), hash, true);
      return shaped(block, second);
    }
    if (method === "eth_getBlockReceipts" && hash)
      return JSON.stringify(await receipts.ofBlock(hash, urgency));
    if (method === "eth_getTransactionReceipt" && hash)
      return JSON.stringify(await receipts.ofTransaction(hash, urgency));
    const at = blockHashOf(second);
    if (method === "eth_call" && at && typeof first === "object" && first && params.length === 2) {
      readAhead.noteCall(first as Call, at);
      return JSON.stringify(await calls.answer(first as Call, at, signal));
    }
    if (method !== "eth_chainId" && method !== "net_version") return pass(method, params, signal);
    const constant = constants.get(method) ?? (await pass(method, [], signal));
    constants.set(method, constant);
    return constant;
  };
}

import type { Hex } from "viem";
import type { Stretch } from "./options.ts";
import {
  type Block,
  blockName,
  type Filter,
  headOf,
  hex,
  type InBlock,
  isHash,
  type Log,
  matcher,
  type Receipt,
  RpcError,
  rangeOf,
  stateMethods,
  type Upstream,
} from "./rpc.ts";

/** A made-up block's hash holds its number, so that none has to be stored. */
const MADE_UP = `0x${"e0".repeat(26)}`;
const madeUpHash = (number: number) => `${MADE_UP}${number.toString(16).padStart(12, "0")}` as Hex;

/**
 * The upstream's chain with empty blocks between its own, which keep their hashes. Blocks that it mines later
 * follow one by one. Times count back from the present head's, so a time that a contract stored is not its block's.
 */
export async function stretched(upstream: Upstream, options: Stretch): Promise<Upstream> {
  const { blocks, secondsPerBlock = 2, finalityBlocks = 64 } = options;
  const last = (await upstream("eth_getBlockByNumber", ["latest", false])) as Block;
  const genesis = (await upstream("eth_getBlockByNumber", ["0x0", false])) as Block;
  const count = Number(last.number);
  if (count === 0 || blocks < count) throw new Error(`Cannot stretch ${count} blocks over ${blocks}`);

  const outer = (inner: number) =>
    inner > count ? blocks + inner - count : Math.ceil((inner * blocks) / count);
  /** The upstream's newest block at or before this one. */
  const inner = (number: number) =>
    number > blocks ? count + number - blocks : Math.floor((number * count) / blocks);
  const isMadeUp = (number: number) => outer(inner(number)) !== number;
  const timeOf = (number: number) => hex(Number(last.timestamp) - (blocks - number) * secondsPerBlock);

  const answers = new Map<string, Promise<unknown>>();
  /** Asks once about the stretched part, which never changes. */
  function ask<Result>(number: number, method: string, params: unknown[]): Promise<Result> {
    if (number > blocks) return upstream(method, params) as Promise<Result>;
    const key = method + JSON.stringify(params);
    let answer = answers.get(key);
    if (!answer) {
      answer = upstream(method, params);
      answers.set(key, answer);
      answer.catch((error) => error instanceof RpcError || answers.delete(key));
    }
    return answer as Promise<Result>;
  }

  function moved<Item extends InBlock>(item: Item): Item {
    const number = outer(Number(item.blockNumber));
    const time = item.blockTimestamp !== undefined && number <= blocks && { blockTimestamp: timeOf(number) };
    return { ...item, blockNumber: hex(number), ...time };
  }
  const movedReceipt = (receipt: Receipt): Receipt => ({ ...moved(receipt), logs: receipt.logs.map(moved) });

  const logs = ((await upstream("eth_getLogs", [{ fromBlock: "0x0", toBlock: last.number }])) as Log[]).map(
    moved,
  );
  const logBlocks = logs.map((log) => Number(log.blockNumber));
  const blockOfTransaction = new Map(logs.map((log) => [log.transactionHash, Number(log.blockNumber)]));
  const blockOfHash = new Map<string, number>(logs.map((log) => [log.blockHash, Number(log.blockNumber)]));

  const head = async () => outer(await headOf(upstream));

  async function resolve(param: unknown): Promise<number | undefined> {
    const name = blockName(param);
    if (name === "earliest") return 0;
    if (name === "latest" || name === "pending") return head();
    if (name === "finalized" || name === "safe") return Math.max(0, (await head()) - finalityBlocks);
    if (!isHash(name)) return Number(name);
    if (name.startsWith(MADE_UP)) return Number.parseInt(name.slice(MADE_UP.length), 16);
    if (blockOfHash.has(name)) return blockOfHash.get(name);
    const block = (await upstream("eth_getBlockByHash", [name, false])) as Block | null;
    if (!block) return undefined;
    const number = outer(Number(block.number));
    if (number <= blocks) blockOfHash.set(name, number);
    return number;
  }

  async function blockAt(number: number, full: boolean): Promise<Block | null> {
    const real = () => ask<Block | null>(number, "eth_getBlockByNumber", [hex(inner(number)), full]);
    if (isMadeUp(number)) {
      const parentHash = isMadeUp(number - 1) ? madeUpHash(number - 1) : ((await real()) as Block).hash;
      return {
        ...genesis,
        number: hex(number),
        hash: madeUpHash(number),
        parentHash,
        timestamp: timeOf(number),
      };
    }
    const block = await real();
    return (
      block && {
        ...block,
        number: hex(number),
        parentHash: number > 0 && isMadeUp(number - 1) ? madeUpHash(number - 1) : block.parentHash,
        timestamp: number <= blocks ? timeOf(number) : block.timestamp,
        transactions: block.transactions.map((item) => (typeof item === "string" ? item : moved(item))),
      }
    );
  }

  function firstLogFrom(number: number): number {
    let [low, high] = [0, logs.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((logBlocks[middle] as number) < number) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  async function logsOf(filter: Filter): Promise<Log[]> {
    const [from, to] = await rangeOf(node, filter);
    if (from > to) throw new RpcError(-32602, "invalid block range params");
    const found = logs.slice(firstLogFrom(from), firstLogFrom(to + 1)).filter(matcher(filter));
    if (to <= blocks) return found;
    const { address, topics } = filter;
    const range = { fromBlock: hex(inner(Math.max(from, blocks + 1))), toBlock: hex(inner(to)) };
    return found.concat(
      ((await upstream("eth_getLogs", [{ address, topics, ...range }])) as Log[]).map(moved),
    );
  }

  async function node(method: string, params: unknown[]): Promise<unknown> {
    const position = stateMethods[method];
    if (position !== undefined) {
      const number = await resolve(params[position]);
      if (number === undefined) throw new RpcError(-32000, "header for hash not found");
      return ask(number, method, [...params.slice(0, position), hex(inner(number))]);
    }
    switch (method) {
      case "eth_blockNumber":
        return hex(await head());
      case "eth_getBlockByNumber":
      case "eth_getBlockByHash": {
        const number = await resolve(params[0]);
        return number === undefined ? null : blockAt(number, params[1] === true);
      }
      case "eth_getBlockReceipts": {
        const number = await resolve(params[0]);
        if (number === undefined) return null;
        if (isMadeUp(number)) return [];
        return (await ask<Receipt[] | null>(number, method, [hex(inner(number))]))?.map(movedReceipt) ?? null;
      }
      case "eth_getTransactionReceipt":
      case "eth_getTransactionByHash": {
        const number = blockOfTransaction.get(params[0] as Hex) ?? Number.POSITIVE_INFINITY;
        const item = await ask<Receipt | InBlock | null>(number, method, params);
        if (!item?.blockNumber) return item;
        return "logs" in item ? movedReceipt(item) : moved(item);
      }
      case "eth_getLogs":
        return logsOf(params[0] as Filter);
      default:
        return upstream(method, params);
    }
  }
  return node;
}

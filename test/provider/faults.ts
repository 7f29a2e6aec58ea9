import {
  type Block,
  blockName,
  type Filter,
  headOf,
  hex,
  type InBlock,
  type Log,
  numberOf,
  type Receipt,
  RpcError,
  rangeOf,
  stateMethods,
  type Upstream,
} from "./rpc.ts";

/** A node that has not seen the newest `blocks` blocks. */
export function lagging(upstream: Upstream, blocks: number): Upstream {
  return async (method, params) => {
    const head = Math.max(0, (await headOf(upstream)) - blocks);
    const pinned = async (param: unknown) => {
      const name = blockName(param);
      if (name === "latest" || name === "pending") return hex(head);
      if (name !== "finalized" && name !== "safe") return param;
      return hex(Math.min(head, (await numberOf(upstream, name)) ?? 0));
    };
    if (method === "eth_blockNumber") return hex(head);
    if (method === "eth_getLogs") {
      const filter = params[0] as Filter;
      const [from, to] = await rangeOf(lagging(upstream, blocks), filter);
      if (from > head) return [];
      return upstream(method, [
        filter.blockHash ? filter : { ...filter, fromBlock: hex(from), toBlock: hex(Math.min(to, head)) },
      ]);
    }
    const position = stateMethods[method];
    if (position !== undefined) {
      const block = await pinned(params[position]);
      if (((await numberOf(upstream, block)) ?? 0) > head) throw new RpcError(-32000, "header not found");
      return upstream(method, [...params.slice(0, position), block]);
    }
    if (method.startsWith("eth_getBlock")) {
      const block = await pinned(params[0]);
      const number = await numberOf(upstream, block);
      return number === null || number > head ? null : upstream(method, [block, ...params.slice(1)]);
    }
    const result = await upstream(method, params);
    return Number((result as InBlock | null)?.blockNumber) > head ? null : result;
  };
}

/** A node that keeps the state of its newest `states` blocks alone. */
export function pruned(upstream: Upstream, states: number): Upstream {
  return async (method, params) => {
    const position = stateMethods[method];
    if (position !== undefined) {
      const head = await headOf(upstream);
      if (((await numberOf(upstream, params[position])) ?? head) <= head - states) {
        throw new RpcError(-32000, `missing trie node ${"5e".repeat(32)} (path ) state is not available`);
      }
    }
    return upstream(method, params);
  };
}

/** A node whose `logIndex` is not unique in a block. */
export function misnumbering(upstream: Upstream, how: "per-transaction" | "always-zero"): Upstream {
  const renumbered = (receipt: Receipt): Receipt => ({
    ...receipt,
    logs: receipt.logs.map((log, index) => ({ ...log, logIndex: hex(how === "always-zero" ? 0 : index) })),
  });
  async function renumberedLogs(logs: Log[]): Promise<Log[]> {
    if (how === "always-zero") return logs.map((log) => ({ ...log, logIndex: "0x0" }));
    const firsts = new Map<string, number>();
    for (const hash of new Set(logs.map((log) => log.transactionHash))) {
      const receipt = (await upstream("eth_getTransactionReceipt", [hash])) as Receipt;
      firsts.set(hash, Number(receipt.logs[0]?.logIndex));
    }
    return logs.map((log) => ({
      ...log,
      logIndex: hex(Number(log.logIndex) - (firsts.get(log.transactionHash) as number)),
    }));
  }
  return async (method, params) => {
    const result = await upstream(method, params);
    if (!result) return result;
    if (method === "eth_getLogs") return renumberedLogs(result as Log[]);
    if (method === "eth_getTransactionReceipt") return renumbered(result as Receipt);
    return method === "eth_getBlockReceipts" ? (result as Receipt[]).map(renumbered) : result;
  };
}

const KEPT_DEPTH = 256;

/** A node that still serves, by hash, the blocks that it had before a reorg. */
export function keepingDropped(upstream: Upstream): Upstream {
  const kept = new Map<string, { block: Block; receipts: unknown }>();
  async function keepNewest(): Promise<void> {
    let { hash } = (await upstream("eth_getBlockByNumber", ["latest", false])) as Block;
    for (let left = KEPT_DEPTH; left > 0 && !kept.has(hash); left--) {
      const block = (await upstream("eth_getBlockByHash", [hash, true])) as Block | null;
      if (!block) return;
      kept.set(hash, { block, receipts: await upstream("eth_getBlockReceipts", [hash]) });
      hash = block.parentHash;
    }
  }
  return async (method, params) => {
    const found = method.startsWith("eth_getBlock") && kept.get(blockName(params[0]));
    if (found && method === "eth_getBlockReceipts") return found.receipts;
    if (found && method === "eth_getBlockByHash") {
      const hashes = found.block.transactions.map((item) => (item as { hash?: string }).hash);
      return params[1] ? found.block : { ...found.block, transactions: hashes };
    }
    const result = await upstream(method, params);
    if (method === "eth_blockNumber" || params[0] === "latest") await keepNewest();
    return result;
  };
}

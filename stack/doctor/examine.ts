import { setMaxListeners } from "node:events";
import { type Address, type Hex, numberToHex } from "viem";
import { blockHashAt, type ChainReader, type Connection, RpcRefusal } from "../chain-reader.ts";
import { firstDeployed, mapInParallel } from "../discovery/index.ts";
import { CommandError } from "../errors.ts";
import type { Needs } from "./needs.ts";
import { type SeaportTraffic, sampleSeaport } from "./seaport.ts";

/** The widest log query that is taken, or the provider's words if not even one block is. */
export type LogAccess = { blocks: number; limit: "that" | "none" | "higher" } | { refusal: string };

export interface Findings {
  needs: Needs;
  head: number;
  /** What stands in the way of the mappings' contract calls. */
  calls?: { lacks: "archive" | "calls by hash"; block: number; refusal: string };
  addressedLogs: LogAccess;
  addresslessLogs?: LogAccess;
  blockReceipts: boolean;
  seaports: SeaportTraffic[];
  latencyMs: number;
  /** Requests a second, if the provider showed a limit. */
  rate?: number;
  /** How many requests it was sent at once. */
  burst: number;
}

/** Nothing is deployed here and no event has this topic, so a query's width is all that can be refused. */
const nobody: Address = `0x${"0".repeat(36)}cada`;
const noEvent: Hex = `0x${"0".repeat(60)}cada`;
/** The widths that limits tend to have: two significant digits, or a power of two. */
const widths = [
  ...new Set([
    ...[1, 10, 100, 1000, 10_000].flatMap((unit) =>
      Array.from({ length: 100 }, (_, index) => (index + 1) * unit),
    ),
    ...Array.from({ length: 20 }, (_, power) => 2 ** power),
  ]),
].sort((a, b) => a - b);
const slowQueryMs = 6000;
const searchMs = 8000;
const burstMs = 1500;
const maxLagBlocks = 64;
/** Far enough back for every node behind a balancer to have it, and near enough for every node to have its state. */
const recentDepth = 8;

/** Resolves to the provider's refusal, if there is one. A revert is an answer. */
function refusalOf(request: Promise<unknown>): Promise<RpcRefusal | undefined> {
  return request.then(
    () => undefined,
    (error) => {
      if (!(error instanceof RpcRefusal)) throw error;
      return error.reason === "reverted" ? undefined : error;
    },
  );
}

async function hashOf(chain: ChainReader, block: number): Promise<Hex> {
  const hash = await blockHashAt(chain, block);
  if (!hash) throw new RpcRefusal("no-state", "eth_getBlockByNumber", `block ${block} is not served`, true);
  return hash;
}

async function examineCalls(
  chain: Connection,
  { from, addresses }: Needs,
  head: number,
): Promise<Findings["calls"]> {
  const call = { to: addresses[0] ?? nobody, data: "0x" };
  const refusalAt = (block: number): Promise<RpcRefusal | undefined> =>
    refusalOf(hashOf(chain, block).then((blockHash) => chain.request("eth_call", [call, { blockHash }])));
  // Pruned nodes keep the state of block 0, and some that of a few others.
  async function lackSince(start: number): Promise<{ block: number; refusal: string } | undefined> {
    const blocks = [
      ...new Set([Math.max(start, 1), Math.ceil((start + head) / 2)].map((block) => Math.min(block, head))),
    ];
    const refusals = await Promise.all(blocks.map(refusalAt));
    // Near the head, one node behind a balancer may simply not have the block yet.
    const index = refusals.findIndex(
      (refusal, at) => refusal && !(refusal.isUnknownBlock && (blocks[at] ?? 0) > head - maxLagBlocks),
    );
    return index < 0 ? undefined : { block: blocks[index] ?? start, refusal: refusals[index]?.answer ?? "" };
  }

  const lack = await lackSince(from);
  if (!lack) return undefined;
  if ((await refusalAt(head))?.reason === "refused") return { ...lack, lacks: "calls by hash" };
  // No call is made before the first contract exists, however early the start block is.
  const quick = {
    ...chain,
    request: <T>(method: string, params: unknown[] = []) => chain.attempt<T>(method, params, { refusals: 1 }),
  };
  const deployed = await firstDeployed(quick, addresses, head).catch((error) => {
    if (error instanceof CommandError) return undefined;
    throw error;
  });
  return deployed && deployed.block > from && !(await lackSince(deployed.block))
    ? undefined
    : { ...lack, lacks: "archive" };
}

async function examineLogs(
  chain: Connection,
  address: Address[] | undefined,
  from: number,
  head: number,
): Promise<LogAccess> {
  const query = (start: number, width: number): unknown[] => [
    { fromBlock: numberToHex(start), toBlock: numberToHex(start + width - 1), address, topics: [noEvent] },
  ];
  const last = Math.max(0, head - recentDepth);
  async function takes(width: number): Promise<boolean> {
    const options = { refusals: 1, signal: AbortSignal.timeout(slowQueryMs) };
    return chain.attempt("eth_getLogs", query(Math.min(from, last - width + 1), width), options).then(
      () => true,
      () => false,
    );
  }
  const candidates = [...widths.filter((width) => width <= last), last + 1].slice(0, widths.length);
  let [taken, refused] = [0, candidates.length - 1];
  const widest = candidates[refused] ?? 1;
  const [refusal, takesAll] = await Promise.all([
    refusalOf(chain.request("eth_getLogs", query(Math.min(from, last), 1))),
    takes(widest),
  ]);
  if (refusal) return { refusal: refusal.answer };
  if (takesAll) return { blocks: widest, limit: "none" };
  for (const until = Date.now() + searchMs; refused - taken > 1 && Date.now() < until; ) {
    const middle = Math.floor((taken + refused) / 2);
    if (await takes(candidates[middle] ?? 1)) taken = middle;
    else refused = middle;
  }
  return { blocks: candidates[taken] ?? 1, limit: refused - taken > 1 ? "higher" : "that" };
}

/**
 * Tries what a sync will need, in about 15 to 40 requests, and 5 for each Seaport.
 * @param burst how many more to send at once, to meet the rate limit
 */
export async function examine(chain: Connection, needs: Needs, burst = 0): Promise<Findings> {
  const head = Number(await chain.request<Hex>("eth_blockNumber"));
  const from = Math.min(needs.from, head);
  const [calls, addressedLogs, addresslessLogs, noReceipts] = await Promise.all([
    examineCalls(chain, { ...needs, from }, head),
    examineLogs(
      chain,
      needs.addresses.length > 0 ? needs.addresses.slice(0, 2).concat(nobody) : [nobody],
      from,
      head,
    ),
    needs.addressless ? examineLogs(chain, undefined, from, head) : undefined,
    refusalOf(
      hashOf(chain, Math.max(0, head - recentDepth)).then((hash) =>
        chain.request("eth_getBlockReceipts", [hash]),
      ),
    ),
  ]);
  const seaports =
    "blocks" in addressedLogs
      ? await mapInParallel(needs.seaports, ({ address, startBlock }) =>
          sampleSeaport(chain, address, { from: Math.max(from, startBlock), to: head }, addressedLogs.blocks),
        )
      : [];
  const provider = chain.pool.pick({});
  // Last, since it may make the provider slow down. Its answers do not matter.
  if (provider && !Number.isFinite(provider.throttle.limit)) {
    const signal = AbortSignal.timeout(burstMs);
    setMaxListeners(0, signal);
    await Promise.allSettled(
      Array.from({ length: burst }, () => provider.ask("eth_chainId", [], { signal, priority: "needed" })),
    );
  }
  const rate = provider?.throttle.limit;
  return {
    needs: { ...needs, from },
    head,
    calls,
    addressedLogs,
    addresslessLogs,
    blockReceipts: !noReceipts || noReceipts.isUnknownBlock,
    seaports,
    latencyMs: provider?.fastestMs ?? 0,
    rate: Number.isFinite(rate) ? rate : undefined,
    burst,
  };
}

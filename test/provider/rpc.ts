import { Agent, request } from "node:http";
import type { Address, Hex } from "viem";

/** A node. It refuses by throwing an `RpcError`. */
export type Upstream = (method: string, params: unknown[]) => Promise<unknown>;

export class RpcError extends Error {
  readonly code: number;
  /** The HTTP status that it is sent with. */
  readonly status: number;
  readonly data: unknown;

  constructor(
    code: number,
    message: string,
    { status = 200, data }: { status?: number; data?: unknown } = {},
  ) {
    super(message);
    this.code = code;
    this.status = status;
    this.data = data;
  }
}

/** What logs, receipts and transactions have in common. */
export interface InBlock {
  blockNumber: Hex;
  blockHash: Hex;
  blockTimestamp?: Hex | number;
}

export interface Log extends InBlock {
  address: Address;
  topics: Hex[];
  data: Hex;
  logIndex: Hex;
  transactionHash: Hex;
  transactionIndex: Hex;
  removed: boolean;
}

export interface Receipt extends InBlock {
  logs: Log[];
}

export interface Block {
  number: Hex;
  hash: Hex;
  parentHash: Hex;
  timestamp: Hex;
  transactions: (Hex | InBlock)[];
}

export interface Filter {
  fromBlock?: string;
  toBlock?: string;
  blockHash?: Hex;
  address?: Address | Address[] | null;
  topics?: (Hex | Hex[] | null)[];
}

export const hex = (value: number): Hex => `0x${value.toString(16)}`;

/** Methods that read state, and where in their parameters the block is. */
export const stateMethods: Record<string, number | undefined> = {
  eth_call: 1,
  eth_getCode: 1,
  eth_getBalance: 1,
  eth_getTransactionCount: 1,
  eth_getStorageAt: 2,
};

/** A tag, a number or a hash, from any of the forms that name a block (EIP-1898). */
export function blockName(param: unknown): string {
  if (typeof param === "string") return param;
  const named = param as { blockHash?: string; blockNumber?: string } | null | undefined;
  return named?.blockHash ?? named?.blockNumber ?? "latest";
}

export const isHash = (name: string): boolean => name.length === 66;

export const headOf = async (node: Upstream): Promise<number> => Number(await node("eth_blockNumber", []));

/** Null for a hash that the node does not know. */
export async function numberOf(node: Upstream, param: unknown): Promise<number | null> {
  const name = blockName(param);
  if (name === "earliest") return 0;
  if (name === "latest" || name === "pending") return headOf(node);
  if (name.startsWith("0x") && !isHash(name)) return Number(name);
  const method = isHash(name) ? "eth_getBlockByHash" : "eth_getBlockByNumber";
  const block = (await node(method, [name, false])) as Block | null;
  return block && Number(block.number);
}

export async function rangeOf(node: Upstream, filter: Filter): Promise<[from: number, to: number]> {
  const from = await numberOf(node, filter.blockHash ?? filter.fromBlock);
  const to = filter.blockHash ? from : await numberOf(node, filter.toBlock);
  if (from === null || to === null) throw new RpcError(-32000, "unknown block");
  return [from, to];
}

export const addressesOf = ({ address }: Filter): Address[] => [address ?? []].flat();

/** Tests a log's address and topics, and not its block. */
export function matcher(filter: Filter): (log: Pick<Log, "address" | "topics">) => boolean {
  const setOf = (values: string[]) => new Set(values.map((value) => value.toLowerCase()));
  const addresses = setOf(addressesOf(filter));
  const topics = (filter.topics ?? []).map((position) => setOf([position ?? []].flat()));
  return (log) =>
    (addresses.size === 0 || addresses.has(log.address)) &&
    topics.every((wanted, index) => wanted.size === 0 || wanted.has(log.topics[index] ?? ""));
}

/** Over `node:http`, which takes a fraction of the CPU time that `fetch` does. */
export function httpUpstream(url: string): Upstream {
  const agent = new Agent({ keepAlive: true, maxSockets: 16 });
  const headers = { "content-type": "application/json" };
  return async (method, params) => {
    const chunks = await new Promise<Buffer[]>((resolve, reject) => {
      request(url, { method: "POST", agent, headers }, (response) => resolve(response.toArray()))
        .on("error", reject)
        .end(JSON.stringify({ jsonrpc: "2.0", id: 1, method, params }));
    });
    const { result, error } = JSON.parse(Buffer.concat(chunks).toString());
    if (error) throw new RpcError(error.code, error.message, { data: error.data });
    return result;
  };
}

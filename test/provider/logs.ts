import { type Address, type Hex, pad, toEventSelector } from "viem";
import type { Behaviour, Counts, Wording } from "./options.ts";
import {
  addressesOf,
  type Block,
  type Filter,
  headOf,
  hex,
  type Log,
  matcher,
  RpcError,
  rangeOf,
  type Upstream,
} from "./rpc.ts";

/** Given the limit, and a narrower range to suggest. */
type Refusal = (limit: number, from: number, to: number) => RpcError;
type Refusals = Record<"blocks" | "results" | "addresses", Refusal>;

const geth: Refusals = {
  blocks: (limit) => new RpcError(-32602, `exceed maximum block range ${limit}`),
  results: (limit) => new RpcError(-32005, `query returned more than ${limit} results`),
  addresses: () => new RpcError(-32000, "exceed max addresses or topics per search position"),
};
const unfamiliar: Refusal = () =>
  new RpcError(-39017, "This plan does not cover such a query", { status: 422 });

/** Each has the code, the status and the telling words of that provider or client. The rest is made up. */
const refusals: Record<Wording, Partial<Refusals>> = {
  geth,
  alchemy: {
    blocks: (limit, from, to) =>
      new RpcError(
        -32600,
        `You can make eth_getLogs requests with up to a ${limit} block range. Based on your parameters, this block range should work: [${hex(from)}, ${hex(to)}]`,
        { status: 400 },
      ),
    results: (_, from, to) =>
      new RpcError(
        -32602,
        `Log response size exceeded. Based on your parameters, this block range should work: [${hex(from)}, ${hex(to)}]`,
        { status: 400 },
      ),
  },
  infura: {
    blocks: (limit) => new RpcError(-32602, `range exceeds limit of ${limit}`),
    results: (limit, from, to) =>
      new RpcError(
        -32005,
        `query returned more than ${limit} results. Try with this block range [${hex(from)}, ${hex(to)}].`,
      ),
    addresses: (limit) => new RpcError(-32005, `too many addresses and topics, current limit is ${limit}`),
  },
  quicknode: {
    blocks: (limit) =>
      new RpcError(-32614, `eth_getLogs is limited to a ${limit.toLocaleString("en-US")} range`, {
        status: 413,
      }),
  },
  // It names this number whatever the limit is.
  drpc: {
    blocks: () =>
      new RpcError(35, "ranges over 10000 blocks are not supported on free plan", { status: 400 }),
  },
  reth: {
    blocks: (limit) => new RpcError(-32602, `query exceeds max block range ${limit}`),
    results: (limit, from, to) =>
      new RpcError(-32602, `query exceeds max results ${limit}, retry with the range ${from}-${to}`),
  },
  unfamiliar: { blocks: unfamiliar, results: unfamiliar, addresses: unfamiliar },
};

const NOISE_LIMIT = 10_000;
const stranger = (digit: string) => `0x${digit.repeat(40)}` as Address;
const strangersEvents = [
  { event: "Transfer(address,address,uint256)", data: pad("0x01") },
  { event: "Approval(address,address,uint256)", data: pad("0x01") },
  { event: "OwnershipTransferred(address,address)", data: "0x" as Hex },
].map(({ event, data }) => ({
  address: stranger("a"),
  topics: [toEventSelector(event), pad(stranger("b")), pad(stranger("c"))],
  data,
}));

async function noiseIn(node: Upstream, number: number, events: typeof strangersEvents): Promise<Log[]> {
  const { hash } = (await node("eth_getBlockByNumber", [hex(number), false])) as Block;
  return events.map((event) => ({
    ...event,
    blockNumber: hex(number),
    blockHash: hash,
    transactionHash: pad(hex(number + 1)),
    // Past those of any real log.
    transactionIndex: hex(100_000),
    logIndex: hex(100_000 + strangersEvents.indexOf(event)),
    removed: false,
  }));
}

/** `eth_getLogs` under a provider's limits, with strangers' logs mixed in. */
export async function limitedLogs(node: Upstream, filter: Filter, behaviour: Behaviour, counts: Counts) {
  const { logLimits = {}, addressRequired, noise } = behaviour;
  const addresses = addressesOf(filter).length;
  if (addressRequired && addresses === 0) {
    counts.refused += 1;
    throw new RpcError(-32701, "Please specify an address in your request");
  }
  const [from, to] = await rangeOf(node, filter);
  function enforce(kind: keyof Refusals, size: number, limit = logLimits[kind]): void {
    if (limit === undefined || size <= limit) return;
    counts.refused += 1;
    const refusal = refusals[logLimits.wording ?? "geth"][kind] ?? geth[kind];
    throw refusal(limit, from, from + Math.max(1, Math.floor(((to - from + 1) * limit) / size)) - 1);
  }
  enforce("addresses", addresses);
  enforce("blocks", to - from + 1);
  const logs = (await node("eth_getLogs", [filter])) as Log[];
  const events = noise && addresses === 0 ? strangersEvents.filter(matcher(filter)) : [];
  if (events.length === 0) {
    enforce("results", logs.length);
    return logs;
  }

  const blocks = Math.max(0, Math.min(to, await headOf(node)) - from + 1);
  enforce("results", logs.length + blocks * events.length, logLimits.results ?? NOISE_LIMIT);
  const all = [...logs];
  for (let number = from; number < from + blocks; number++)
    all.push(...(await noiseIn(node, number, events)));
  counts.noise += all.length - logs.length;
  return all.sort((a, b) => Number(a.blockNumber) - Number(b.blockNumber));
}

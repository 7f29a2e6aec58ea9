import { type Hex, parseAbi } from "viem";
import { CodedError } from "../../../core/errors.ts";
import { rpcUnavailable } from "../../../core/rpc.ts";
import { batched, type View } from "../../../graph-node/index.ts";

const abi = parseAbi([
  "function balanceOf(address) view returns (uint256)",
  "function allowance(address, address) view returns (uint256)",
  "function getFrozenTokens(address) view returns (uint256)",
  "function isFrozen(address) view returns (bool)",
  "function isVerified(address) view returns (bool)",
  "function isClaimRevoked(bytes) view returns (bool)",
  "function verify(address) view returns (bool)",
  "function canTransfer(address, address, uint256) view returns (bool)",
  "function isTREXAgent(address, address) view returns (bool)",
  "function calculateFee(bytes32) view returns (uint256, uint256, address, address)",
  "function information() view returns (string, bytes32, address)",
  "function getConduit(bytes32) view returns (address, bool)",
  "function getChannelStatus(address, address) view returns (bool)",
  "function ping() view returns (bytes32)",
]);

interface Answers {
  balanceOf: bigint;
  allowance: bigint;
  getFrozenTokens: bigint;
  isFrozen: boolean;
  isVerified: boolean;
  isClaimRevoked: boolean;
  verify: boolean;
  canTransfer: boolean;
  isTREXAgent: boolean;
  calculateFee: [feeOut: bigint, feeIn: bigint, collectorOut: Hex, collectorIn: Hex];
  information: [version: string, domainSeparator: Hex, conduitController: Hex];
  getConduit: [conduit: Hex, exists: boolean];
  getChannelStatus: boolean;
}

/** Distinct reads for one response. An offer needs 4, and the offers of one maker share them. */
export const maxReads = 2000;
/** A multicall without a deployed contract returns its answers as code, of which a node allows 24 KiB. */
const readsPerCall = 100;
const maxCalls = 50;

/** The SHA-256 precompile cannot fail, so its failure tells a lost request from a contract that reverts. */
const sentinel = "0x0000000000000000000000000000000000000002 ping";

function spend(view: View, what: "reads" | "calls", count: number): void {
  const spent = view.memo(spend, () => ({ reads: 0, calls: 0 }));
  spent[what] += count;
  if (spent.reads <= maxReads && spent.calls <= maxCalls) return;
  const message = `\`fillable\` and \`verify\` may make ${maxReads} contract reads in ${maxCalls} RPC calls for one response. Ask for fewer offers or identities.`;
  throw new CodedError("LIMIT_EXCEEDED", message);
}

async function callTogether(view: View, reads: string[]): Promise<[string, unknown][]> {
  const contracts = [sentinel, ...reads].map((read) => {
    const [address, functionName, ...args] = read.split(" ") as [Hex, string, ...string[]];
    return { abi, address, functionName, args };
  });
  // By hash where it is known: during a reorg the number names a block that the index has not seen.
  const block =
    view.block === view.head.number ? { blockHash: view.head.hash } : { blockNumber: BigInt(view.block) };
  const [delivery, ...results] = await view.rpc.multicall({
    contracts,
    deployless: true,
    batchSize: 0,
    ...block,
  });
  const lost = delivery?.status !== "success" && rpcUnavailable(`to read contracts at block ${view.block}`);
  return reads.map((read, index) => [read, lost || results[index]?.result]);
}

/** Each contract gets calls of its own: anyone can list a token that would burn the gas of a shared one. */
const lookUp = batched(async (view, reads: readonly string[]) => {
  const byContract = new Map<string, string[][]>();
  for (const read of reads) {
    const chunks = byContract.get(read.slice(0, 42)) ?? [];
    byContract.set(read.slice(0, 42), chunks);
    if ((chunks.at(-1)?.length ?? readsPerCall) === readsPerCall) chunks.push([]);
    chunks.at(-1)?.push(read);
  }
  const calls = [...byContract.values()].flat();
  spend(view, "reads", reads.length);
  spend(view, "calls", calls.length);
  return new Map((await Promise.all(calls.map((chunk) => callTogether(view, chunk)))).flat());
});

/** What a contract answers at the view's block, or null if it reverts. */
export async function readContract<Name extends keyof Answers>(
  view: View,
  address: Hex,
  name: Name,
  ...args: (Hex | bigint)[]
): Promise<Answers[Name] | null> {
  return (await lookUp(view, [address, name, ...args].join(" "))) as Answers[Name] | null;
}

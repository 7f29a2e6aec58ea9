import type { Hex } from "viem";
import { blockHashAt, type ChainReader } from "../chain-reader.ts";
import type { BlockPointer, StoredIndex } from "./index-database.ts";

export type Verdict =
  /** graph-node can go on, and will undo any dropped blocks. */
  | { kind: "continues" }
  /** The RPC has not reached the index. `isSameChain` if what it has agrees with it. */
  | { kind: "trailing"; head: number; isSameChain: boolean }
  /** Proved: the chain differs where no reorg reaches. */
  | { kind: "other-chain"; reason: string }
  /** `mayPass` if a few more blocks would settle it. */
  | { kind: "doubt"; reason: string; mayPass: boolean };

export interface Evidence {
  chain: ChainReader;
  network: string;
  /** The index's first block, as it was when the index was started. */
  anchor: BlockPointer | undefined;
  reorgDepth: number;
  /** The parent of a block that the relay or the provider still has. */
  parentOf(hash: string): Promise<string | undefined>;
}

const replaced = { kind: "other-chain", reason: "the chain that it was built from is gone" } as const;

/** Undefined where the RPC does not have that block, which proves nothing. */
export async function isOnChain(
  chain: ChainReader,
  { number, hash }: BlockPointer,
): Promise<boolean | undefined> {
  const found = await blockHashAt(chain, number);
  return found && found === hash;
}

/** The index's blocks from its last one down, for as long as their parents are known. */
async function branchOf(head: BlockPointer, index: StoredIndex, evidence: Evidence): Promise<BlockPointer[]> {
  const branch = [head];
  for (let block = head; block.number > 0 && branch.length <= evidence.reorgDepth; ) {
    const hash = (await index.parentOf(block.hash)) ?? (await evidence.parentOf(block.hash));
    if (!hash) break;
    block = { number: block.number - 1, hash };
    branch.push(block);
  }
  return branch;
}

/** Whether the stored index can be continued on this chain. Only a block that differs counts against it. */
export async function judgeIndex(index: StoredIndex, evidence: Evidence): Promise<Verdict> {
  const { chain, anchor } = evidence;
  if (index.network !== evidence.network)
    return { kind: "other-chain", reason: `it is of the network ${index.network}` };
  const [netVersion, hasGenesis, hasAnchor, hasHead, head] = await Promise.all([
    chain.request<string>("net_version"),
    isOnChain(chain, { number: 0, hash: index.genesis }),
    anchor && isOnChain(chain, anchor),
    index.head && isOnChain(chain, index.head),
    chain.request<Hex>("eth_blockNumber").then(Number),
  ]);
  if (Number(netVersion) !== Number(index.netVersion) || hasGenesis === false) {
    const reason = "the RPC has its last block, but another chain id or genesis block";
    return hasHead ? { kind: "doubt", reason, mayPass: false } : replaced;
  }
  if (hasHead) return { kind: "continues" };
  // Development chains and forks share an id and a genesis block.
  if (hasAnchor === false) return replaced;
  if (!index.head) return { kind: "continues" };

  const branch = (await branchOf(index.head, index, evidence)).filter(({ number }) => number <= head);
  const [highest, lowest] = [branch[0], branch.at(-1)];
  const hasHighest = highest && (await isOnChain(chain, highest));
  if (!highest || !lowest || hasHighest === undefined) {
    return { kind: "trailing", head: Math.min(head, index.head.number - 1), isSameChain: hasAnchor === true };
  }
  if (hasHighest) {
    return highest === index.head ? { kind: "continues" } : { kind: "trailing", head, isSameChain: true };
  }

  const dropped = `its block ${highest.number} is not on the chain that the RPC serves`;
  if (await isOnChain(chain, lowest)) {
    // graph-node notices a reorg only once the new branch is the longer one.
    if (head > index.head.number) return { kind: "continues" };
    return { kind: "doubt", reason: `${dropped}, and that chain is no longer than the index`, mayPass: true };
  }
  return {
    kind: "doubt",
    reason: `${dropped}, and the fork is deeper than the dropped blocks that are still to be had`,
    mayPass: false,
  };
}

import type { Address } from "viem";
import type { ChainReader } from "../chain-reader.ts";
import { roleOfKind } from "./links.ts";
import { readView } from "./views.ts";

/**
 * The last block from which a contract's own history is indexed as it is from block 0. The mappings take a token
 * that has code at its first block, and an ERC-20 that has a supply there, for one whose past they have missed.
 */
export async function ownStartBlock(
  chain: ChainReader,
  { kind, address }: { kind: string; address: Address },
  deployedAt: number,
): Promise<number> {
  const seemsOlder =
    kind === "token" ||
    (kind === "erc20" &&
      (await readView(chain, address, ["totalSupply() returns (uint256)"], deployedAt)) !== 0n);
  return seemsOlder ? Math.max(0, deployedAt - 1) : deployedAt;
}

/**
 * The source that has to start at the oldest linked contract. One is enough, since the companions start with the
 * earliest source of all. The choice does not depend on the order of the list.
 */
export function earliestLinking<Source extends { kind: string; address: Address; startBlock: number }>(
  sources: Source[],
): Source | undefined {
  return sources
    .filter(({ kind }) => roleOfKind[kind])
    .sort((a, b) => a.startBlock - b.startBlock || (a.kind + a.address < b.kind + b.address ? -1 : 1))[0];
}

import type { Address } from "viem";
import type { Contract, Sent } from "./contract.ts";

export interface FormulaOptions {
  name: string;
  itemClass?: bigint;
  itemGrade?: bigint;
  /** A class or grade that is left out accepts any. */
  nfts?: { address: Address; itemClass?: bigint; itemGrade?: bigint }[];
  fts?: { address: Address; min: bigint; max: bigint }[];
  canDisenchant?: boolean;
}

/** Adds a formula and returns its index. */
export async function addFormula(
  furnace: Contract<"Furnace">,
  governance: Address,
  { name, itemClass = 1n, itemGrade = 1n, nfts = [], fts = [], canDisenchant = true }: FormulaOptions,
): Promise<Sent & { index: bigint }> {
  const sent = await furnace.as(governance).addFormula(
    name,
    itemClass,
    itemGrade,
    nfts.map((nft) => nft.address),
    nfts.map((nft) => nft.itemClass ?? 0n),
    nfts.map((nft) => nft.itemGrade ?? 0n),
    fts.map((ft) => ft.address),
    fts.map((ft) => ft.min),
    fts.map((ft) => ft.max),
    canDisenchant,
  );
  return Object.assign(sent, { index: (await furnace.read.formulaCount()) - 1n });
}

/** Enchants an item and returns its id. The furnace must be approved for the materials. */
export async function enchant(
  furnace: Contract<"Furnace">,
  user: Address,
  index: bigint,
  ids: bigint[],
  amounts: bigint[] = [],
): Promise<Sent & { id: bigint }> {
  const sent = await furnace.as(user).enchant(index, ids, amounts);
  return Object.assign(sent, { id: await furnace.read.itemCount() });
}

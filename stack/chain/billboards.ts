import { type Address, maxUint256, zeroAddress } from "viem";
import type { Chain } from "./chain.ts";
import type { Contract, Sent } from "./contract.ts";
import { wallet } from "./wallets.ts";

/** The enums of contracts/billboard/Billboard.sol. */
export const PartialTake = { shrink: 0, replace: 1, replaceSilently: 2 } as const;
export const OfferState = { none: 0, open: 1, filled: 2, cancelled: 3, pruned: 4, replaced: 5 } as const;
export const Defect = {
  none: 0,
  expired: 1,
  makerFrozen: 2,
  makerUnverified: 3,
  balanceTooLow: 4,
  allowanceTooLow: 5,
} as const;

export interface BillboardFactory extends Contract<"BillboardFactory"> {
  chain: Chain;
  owner: Address;
}

export interface ProtocolFee {
  token: Address;
  amount: bigint;
  recipient: Address;
}

export interface OfferTerms {
  tokenOut: Address;
  amountOut: bigint;
  tokenIn: Address;
  amountIn: bigint;
  /** Never, by default. */
  expiry?: bigint | number;
}

const NO_FEE: ProtocolFee = { token: zeroAddress, amount: 0n, recipient: zeroAddress };

export async function deployBillboardFactory(
  chain: Chain,
  fee: ProtocolFee = NO_FEE,
  owner: Address = wallet("operator"),
): Promise<BillboardFactory> {
  return { ...(await chain.deploy("BillboardFactory", owner, fee, fee.recipient)), chain, owner };
}

/** A factory makes one billboard per token. */
export async function deployBillboard(
  factory: BillboardFactory,
  token: Address,
  partialTake: keyof typeof PartialTake = "shrink",
): Promise<Contract<"Billboard">> {
  await factory.as(factory.owner).deployBillboard(token, PartialTake[partialTake]);
  return factory.chain.at("Billboard", await factory.read.billboardOf(token));
}

/** Creates an offer and returns its id. */
export async function postOffer(
  billboard: Contract<"Billboard">,
  maker: Address,
  { tokenOut, amountOut, tokenIn, amountIn, expiry = maxUint256 }: OfferTerms,
): Promise<Sent & { id: bigint }> {
  const sent = await billboard.as(maker).createOffer(tokenOut, amountOut, tokenIn, amountIn, BigInt(expiry));
  return Object.assign(sent, { id: await billboard.read.offerCount() });
}

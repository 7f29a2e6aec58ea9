import type { Hex } from "viem";

export const verificationStatuses = {
  MATCHES:
    "The contracts confirmed every value that the index claims to know. See `notes` for what it does not.",
  DIFFERS: "The contracts contradicted the index.",
  UNCHECKED: "No check has been made, or the RPC or a contract did not answer. See `notes`.",
};

export type VerificationStatus = keyof typeof verificationStatuses;

export const comparedFields = {
  NAME: "The token's name.",
  SYMBOL: "The token's symbol.",
  DECIMALS: "The token's decimals.",
  PAUSED: "Whether the token is paused.",
  TOTAL_SUPPLY: "The token's supply.",
  BALANCE_SUM:
    "The sum of the indexed balances, with the `unattributedSupply` of a late start, against the contract's supply.",
  IDENTITY_REGISTRY: "The address of the token's identity registry.",
  BALANCE: "A wallet's balance.",
  FROZEN_AMOUNT: "The frozen part of a wallet's balance.",
  FROZEN: "Whether a wallet is frozen.",
  COUNTRY: "A wallet's country in the registry, which gives 0 for a wallet that it lacks.",
  VERIFIED: "Whether a wallet is verified.",
  OFFER_STATUS: "Whether an offer is open.",
  OFFER_MAKER: "An offer's maker.",
  OFFER_TAKER: "The only wallet that may take an offer.",
  OFFER_TOKEN_OUT: "The token that an offer gives.",
  OFFER_AMOUNT_OUT: "What remains for an offer to give.",
  OFFER_TOKEN_IN: "The token that an offer asks for.",
  OFFER_AMOUNT_IN: "What remains for an offer to receive.",
  OFFER_EXPIRY: "An offer's expiry, in Unix seconds.",
  OFFER_HASH: "A Seaport order's hash, against the hash that Seaport makes of its indexed terms.",
};

export type ComparedField = keyof typeof comparedFields;

export interface Difference {
  field: ComparedField;
  account: Hex | null;
  offer: Hex | null;
  indexed: string | null;
  on_chain: string | null;
}

export type DifferenceRow = Difference & { verification: string; position: number };

export interface VerificationRow {
  id: string;
  token: Hex;
  index_version: string;
  block: number;
  block_hash: Hex;
  reorg_count: number;
  historical: boolean;
  status: VerificationStatus;
  holders: number;
  offers: number;
  difference_count: number;
  notes: string[];
  checked_at: Date;
  attempted_at: Date;
  interrupted: boolean;
}

/** What one comparison found. */
export type Verification = Omit<VerificationRow, "id" | "attempted_at"> & { differences: Difference[] };

/** Past this many for one token, differences are counted and not listed. */
export const maxDifferences = 100_000;

declare module "../../../core/database/pool.ts" {
  interface Tables {
    "cadastre.verification": VerificationRow;
    "cadastre.verification_difference": DifferenceRow;
  }
}

import type { Hex } from "viem";

export const kycStatuses = ["PENDING", "APPROVED", "REJECTED", "EXPIRED"] as const;
export type KycStatus = (typeof kycStatuses)[number];

/** What the register says of an investor, personal data aside. */
export interface ProfileRow {
  /** With expiry applied. */
  status: KycStatus;
  /** As it was written: an approval that has lapsed is still APPROVED here. */
  recorded_status: KycStatus;
  country: string | null;
  tier: number | null;
  accredited: boolean | null;
  verified_at: Date | null;
  expires_at: Date | null;
}

export interface KycRow extends ProfileRow {
  wallet: Hex;
  investor_id: string;
}

export interface InvestorRow extends ProfileRow {
  id: string;
  version: number;
  external_id: string | null;
  updated_at: Date;
}

export interface RevisionRow extends ProfileRow {
  id: string;
  investor_id: string;
  version: number;
  valid_from: Date;
  valid_until: Date | null;
}

export interface KycChangeRow {
  organization_id: string;
  /** From 1 in each organization, without gaps, in the order of commits. */
  position: string;
  investor_id: string;
  version: number;
  kind: "CREATED" | "UPDATED" | "ERASED";
  wallets_before: Hex[];
  wallets_after: Hex[];
  /** Whole milliseconds, later with each transaction. The change is in force from this time on. */
  at: Date;
}

declare module "../../../core/database/pool.ts" {
  interface Tables {
    "kyc.change": KycChangeRow;
  }
}

import type { Feature } from "../feature.ts";
import "./mutations.ts";

export { Kyc, type KycNode, kycCriteria, kycFilter, kycOf } from "./account-kyc.ts";
export { kycInvestors, kycNow, kycWallets, lapsingWallets, requireWholeRegister } from "./door.ts";
export { Investor, type InvestorNode, investors } from "./investor.ts";
export type { InvestorRow, KycChangeRow, KycRow, KycStatus } from "./rows.ts";
export { KycStatusType } from "./standing.ts";
export type { InvestorInput } from "./write/input.ts";
export { type Saved, saveInvestors } from "./write/operations.ts";

export const feature: Feature = {};

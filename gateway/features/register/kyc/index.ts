import type { Feature } from "../../../api/feature.ts";
import { exportRoute } from "./files/export.ts";
import "./history.ts";
import "./tables/reseal.ts";
import { settleKycWith } from "../../../graph-node/index.ts";
import { requireSettledKyc } from "./tables/settled.ts";

export { Kyc, type KycNode, kycCriteria, kycFilter, kycOf } from "./account-kyc.ts";
export { kycTable } from "./files/export.ts";
export { dateOrders, type Field as ImportField, fields as importFields } from "./files/fields.ts";
export {
  type ImportListeners,
  type ImportOptions,
  type ImportReport,
  importKyc,
  mappingOf,
} from "./files/import.ts";
export { type Outline, Outliner } from "./files/outline.ts";
export { describeProblem, ImportError, type Mapping, type RowProblem } from "./files/source.ts";
export { Investor, type InvestorNode, investors, walletsOf as walletsOfInvestor } from "./investor.ts";
export { kycBeside } from "./joined.ts";
export { transact as transactKyc } from "./mutations.ts";
export { personalOf } from "./personal.ts";
export { KycStatusType } from "./profile.ts";
export type { InvestorRow, KycChangeRow, KycRow, KycStatus } from "./rows.ts";
export { kycStatuses } from "./rows.ts";
export { lapses, lockInvestor, profileChanges, walletLinks } from "./tables/bookkeeping.ts";
export { type Candidate, lockCandidates } from "./tables/candidates.ts";
export {
  changedBetween,
  type RecordsVersion,
  recordsVersion,
  walletsChangedSince,
} from "./tables/changes.ts";
export { checkMappingName, deleteMapping, listMappings, saveMapping } from "./tables/mappings.ts";
export { lockOwners, type WalletOwner } from "./tables/owners.ts";
export {
  kycInvestors,
  kycNow,
  kycWallets,
  notYours,
  ownWallets,
  requireWholeRegister,
  seesWholeRegister,
  visibleRevisions,
  visibleWallets,
} from "./tables/visibility.ts";
export {
  canBeSamePerson,
  isSameSpelledOut,
  readVendorRecord,
  supersedes,
  type Vendor,
  type VendorResult,
  type Verdict,
  vendorNames,
} from "./vendors/index.ts";
export { checkVersion, type InvestorState, noSuchInvestor } from "./write/draft.ts";
export { onErasure } from "./write/erasure.ts";
export { type InvestorInput, kycLimits } from "./write/input.ts";
export { inWriteTurn, lockRegister } from "./write/lock.ts";
export { type Saved, saveInvestors, upsert } from "./write/operations.ts";

settleKycWith(requireSettledKyc);

export const feature: Feature = { routes: [exportRoute] };

export { headTime } from "./block-times.ts";
export { checkLayout } from "./check.ts";
export { viaAddressIndex, viaReferenceIndex } from "./index-hints.ts";
export { type ChainIndex, createChainIndexes } from "./indexes.ts";
export { takeKycTime, trySettleKyc } from "./kyc-time.ts";
export {
  currentRows,
  type Deployment,
  type Head,
  isInFirstSync,
  qualifiedTable,
  readDeployments,
  readEarliestBlock,
  readHead,
} from "./layout.ts";
export { type KycAsOf, type RecordDate, timeOf, viewAt, withViewAt } from "./record-date.ts";
export { rememberedAtHead } from "./remembered.ts";
export { SnapshotClosed } from "./snapshot.ts";
export type * from "./tables.ts";
export { batched, type Seen, seen, View, withView } from "./view.ts";

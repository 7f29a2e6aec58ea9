export { headTime } from "./block-times.ts";
export * as catalog from "./catalog.ts";
export { checkLayout } from "./check.ts";
export { viaAddressIndex, viaReferenceIndex } from "./index-hints.ts";
export { indexVersion, isIndexed } from "./index-point.ts";
export { type ChainIndex, createChainIndexes } from "./indexes.ts";
export { hasOnlyAdvanced, lastVersionId, laterVersions } from "./later-versions.ts";
export {
  currentRows,
  type Deployment,
  type Head,
  isInFirstSync,
  qualifiedTable,
  readDeployments,
  readEarliestBlock,
  readHead,
  scopeToBlock,
} from "./layout.ts";
export {
  type KycAsOf,
  type RecordDate,
  requireIndexed,
  settleKycWith,
  timeOf,
  viewAt,
  withViewAt,
} from "./record-date.ts";
export { rememberedAtHead } from "./remembered.ts";
export { SnapshotClosed } from "./snapshot.ts";
export type * from "./tables.ts";
export * as versions from "./versions.ts";
export { batched, type Seen, seen, View, withView } from "./view.ts";

// The stored results, which answers throughout the register depend on. platform/comparison/ produces them.
import type { Feature } from "../../../api/feature.ts";
import "./schema.ts";

export { setVerificationHeaders } from "./headers.ts";
export {
  differs,
  resultsAt,
  type VerificationTotals,
  verificationTotals,
} from "./results.ts";
export { type ComparedField, type Difference, maxDifferences, type Verification } from "./rows.ts";
export { forgetOutdated, saveVerification } from "./store.ts";

export const feature: Feature = {};

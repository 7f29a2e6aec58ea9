import type { Feature } from "../../../api/feature.ts";

export { type DiscrepancyNode, scanDiscrepancies } from "./discrepancy.ts";
export { type WalletMatch, walletMatch } from "./wallet-match.ts";

export const feature: Feature = {};

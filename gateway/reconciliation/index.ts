export { type DiscrepancyNode, scanDiscrepancies } from "./discrepancy.ts";
export { type WalletMatch, walletMatch } from "./wallet-match.ts";

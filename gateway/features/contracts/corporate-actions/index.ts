import type { Feature } from "../../../api/feature.ts";

export { dividendClaims } from "./entitlement.ts";
export { votes } from "./vote.ts";

export const feature: Feature = {
  indexes: [
    { table: "dividend_claim", name: "by_account", columns: "account, id" },
    { table: "dividend_claim", name: "by_transaction", columns: "transaction_hash" },
    { table: "vote", name: "by_voter", columns: "voter, id" },
    { table: "vote", name: "by_transaction", columns: "transaction_hash" },
  ],
};

import type { Feature } from "../../../api/feature.ts";

export { diamondChanges } from "./facets.ts";

export const feature: Feature = {
  indexes: [{ table: "diamond_change", name: "by_transaction", columns: "transaction_hash" }],
};

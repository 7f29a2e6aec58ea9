import type { Feature } from "../../../api/feature.ts";

export { collectibleTransfers } from "./transfer.ts";

export const feature: Feature = {
  indexes: [
    { table: "collectible", name: "id", columns: "id" },
    { table: "collectible", name: "by_collection", columns: "collection, id" },
    { table: "collectible_balance", name: "by_collection", columns: "collection, id" },
    { table: "collectible_balance", name: "by_token", columns: "collectible" },
    { table: "collectible_balance", name: "by_account", columns: "account, id" },
    { table: "collectible_transfer", name: "by_collection", columns: "collection, id" },
    { table: "collectible_transfer", name: "by_token", columns: "collectible, id" },
    { table: "collectible_transfer", name: "by_transaction", columns: "transaction_hash" },
  ],
};

import type { Feature } from "../../../api/feature.ts";
import "./grant.ts";

export { roleEvents } from "./event.ts";
export { roles } from "./role.ts";

export const feature: Feature = {
  indexes: [
    { table: "role_grant", name: "by_account", columns: "account" },
    { table: "role_event", name: "by_transaction", columns: "transaction_hash" },
  ],
};

import { sql } from "kysely";
import type { Hex } from "viem";
import { builder, describedEnum } from "../../../api/graphql/index.ts";
import { addLogFields, addressIn, List, logFilters, logOrders, oneOf } from "../../../api/lists/index.ts";
import type { RoleEventRow, Seen } from "../../../graph-node/index.ts";
import { optionalAccountIn } from "../../register/accounts/index.ts";
import { belongToRole, RoleId, roleCriteria } from "./role.ts";

const Kind = describedEnum("RoleEventKind", "What happened to a role. Expiry is never logged.", {
  GRANTED: "An account got it, or got a new expiry.",
  REVOKED: "An account lost it. A batch gives one for each account that had it.",
  ADMIN_CHANGED: "Another role came to administer it.",
  PAUSED: "It was suspended for all its holders.",
  UNPAUSED: "The suspension ended.",
});

type Row = RoleEventRow & { contract: Hex; hash: Hex };

const RoleEvent = builder.objectRef<Seen<Row>>("RoleEvent").implement({
  description: "A change to a role, or to who holds it.",
  fields: (t) => ({
    kind: t.expose("kind", { type: Kind, description: "What happened." }),
    account: t.field(optionalAccountIn("account", "Who got or lost the role.")),
    sender: t.field(optionalAccountIn("sender", "Who did it. Null for ADMIN_CHANGED.")),
    expiresAt: t.expose("expires_at", {
      type: "DateTime",
      nullable: true,
      description: "A grant's expiry.",
    }),
    admin: t.expose("admin_hash", { type: RoleId, nullable: true, description: "The new admin role." }),
  }),
});
addLogFields(RoleEvent);

export const roleEvents = new List<Row>({
  node: RoleEvent,
  select: () =>
    sql<Row>`(select e.*, r.contract, r.hash from role_event e join contract_role r on r.id = e.role)`,
  orders: logOrders,
  isNode: true,
  defaultOrder: "TIME_DESC",
  filters: {
    ...roleCriteria,
    kind: oneOf(Kind, (row) => row.kind, "Of any of these kinds."),
    account: addressIn((row) => row.account, "Granted to, or revoked from, any of these accounts."),
    ...logFilters,
  },
});

roleEvents.addToQuery("roleEvents", {
  description: "Grants, revocations, pauses and admin changes, newest first.",
});
belongToRole(RoleEvent, roleEvents, "events", "Its history, newest first.");

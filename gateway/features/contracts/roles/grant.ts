import { sql } from "kysely";
import type { Hex } from "viem";
import { builder, describedEnum } from "../../../api/graphql/index.ts";
import { flag, inTimeRange, List, oneOf } from "../../../api/lists/index.ts";
import type { RoleGrantRow, Seen } from "../../../graph-node/index.ts";
import { Account, accountFilter, accountIn, optionalAccountIn } from "../../register/accounts/index.ts";
import { belongToRole, roleCriteria } from "./role.ts";

const statuses = {
  LIVE: "Held and usable: `requireRole` passes.",
  PAUSED: "Held and unexpired, but the role is paused.",
  EXPIRED: "Past its expiry. The contract's `hasRole` is still true.",
  REVOKED: "Revoked or renounced.",
};

const Status = describedEnum("RoleGrantStatus", "Whether a grant counts, or why not.", statuses);

type Row = RoleGrantRow & { contract: Hex; hash: Hex; status: keyof typeof statuses };

const RoleGrant = builder.objectRef<Seen<Row>>("RoleGrant").implement({
  description: "One account's grant of one role.",
  fields: (t) => {
    const time = { type: "DateTime", nullable: true } as const;
    return {
      account: t.field(accountIn("account", "Who was granted the role.")),
      status: t.expose("status", { type: Status, description: "With expiry judged by the clock." }),
      live: t.boolean({
        description: "Whether the status is LIVE.",
        resolve: (row) => row.status === "LIVE",
      }),
      expiresAt: t.expose("expires_at", {
        ...time,
        description: "It is EXPIRED from this second on. Null for never, and once revoked.",
      }),
      grantedAt: t.expose("granted_at", {
        ...time,
        description: "The latest grant. Null if before the index.",
      }),
      grantedBy: t.field(optionalAccountIn("granted_by", "Who made that grant.")),
      revokedAt: t.expose("revoked_at", { ...time, description: "Null unless it is REVOKED." }),
      revokedBy: t.field(
        optionalAccountIn("revoked_by", "Who revoked it: the account itself, if it renounced."),
      ),
    };
  },
});

const grants = new List<Row>({
  node: RoleGrant,
  select: (view) => sql<Row>`(
    select g.*, r.contract, r.hash,
      case when not g.held then 'REVOKED' when g.expires_at <= ${view.now}::numeric then 'EXPIRED'
        when r.paused then 'PAUSED' else 'LIVE' end as status
    from role_grant g join contract_role r on r.id = g.role)`,
  orders: {
    GRANTED_AT: { by: "the time of the latest grant", value: (row) => sql`coalesce(${row.granted_at}, 0)` },
    EXPIRES_AT: {
      by: "expiry, with none as the latest",
      value: (row) => sql`coalesce(${row.expires_at}, 1e78)`,
    },
  },
  isNode: true,
  defaultOrder: "GRANTED_AT_DESC",
  filters: {
    ...roleCriteria,
    account: accountFilter.on((row) => row.account, "Granted to an account that matches."),
    status: oneOf(Status, (row) => row.status, "Of any of these statuses."),
    live: flag((row) => sql`${row.status} = 'LIVE'`, "Is, or is not, usable now."),
    expiresAt: inTimeRange((row) => row.expires_at, "Expires, or expired, within these times."),
  },
});

grants.addToQuery("roleGrants", {
  description: "Who has, or had, which role on the indexed contracts, latest grant first.",
});

grants.addTo(Account, "roleGrants", {
  description: "The roles that this account has, or had.",
  parentKey: (account) => account.address,
  link: "account",
});

belongToRole(RoleGrant, grants, "grants", "Who has, or had, this role.");

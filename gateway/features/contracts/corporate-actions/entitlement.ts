import { sql } from "kysely";
import { builder } from "../../../api/graphql/index.ts";
import { addLogFields, flag, inRange, List, logFilters, logOrders } from "../../../api/lists/index.ts";
import type { DividendClaimRow, Seen } from "../../../graph-node/index.ts";
import { Account, accountFilter, accountIn } from "../../register/accounts/index.ts";
import { Distribution, distributions } from "./distribution.ts";
import { type EntitlementRow, entitlementRows } from "./entitlement-rows.ts";

const Entitlement = builder.objectRef<Seen<EntitlementRow>>("Entitlement").implement({
  description: "What one wallet is owed of a dividend, beside what the contract allows and has paid it.",
  fields: (t) => ({
    account: t.field(accountIn("account", "The wallet.")),
    balance: t.expose("balance", {
      type: "BigInt",
      nullable: true,
      description: "Its balance at the record block, frozen part included. Null unless the basis is KNOWN.",
    }),
    amount: t.expose("amount", {
      type: "BigInt",
      nullable: true,
      description:
        "Its share, by largest remainder, so that all shares sum to the dividend. Null unless the basis is KNOWN.",
    }),
    allocated: t.expose("allocated", { type: "BigInt", description: "What the contract lets it claim." }),
    claimed: t.expose("claimed", { type: "BigInt", description: "What it has been paid." }),
    claimedAt: t.expose("claimed_at", { type: "DateTime", nullable: true, description: "When, if it has." }),
  }),
});

new List<EntitlementRow>({
  node: Entitlement,
  select: entitlementRows,
  orders: {
    AMOUNT: { by: "amount", value: (row) => sql`coalesce(${row.amount}, ${row.allocated})` },
    ADDRESS: { by: "the wallet's address", value: (row) => row.account },
  },
  defaultOrder: "AMOUNT_DESC",
  filters: {
    account: accountFilter.on((row) => row.account, "Of an account that matches."),
    amount: inRange("BigInt", (row) => row.amount, "The share is within these bounds."),
    claimed: flag((row) => sql`${row.claimed} > 0`, "Has, or has not, been claimed."),
    mismatched: flag(
      (row) => sql`${row.amount} <> ${row.allocated}`,
      "The allocation on chain does, or does not, differ from the share.",
    ),
  },
}).addTo(Distribution, "entitlements", {
  description:
    "Every holder at the record block, and any other wallet that has an allocation, largest first.",
  parentKey: (distribution) => distribution.id,
  link: "distribution",
});

const DividendClaim = builder.objectRef<Seen<DividendClaimRow>>("DividendClaim").implement({
  description: "A payment of a dividend to one wallet.",
  fields: (t) => ({
    distribution: t.field({
      type: Distribution,
      description: "The dividend.",
      resolve: (row) => distributions.require(row.view, row.distribution),
    }),
    account: t.field(accountIn("account", "Who was paid.")),
    amount: t.expose("amount", { type: "BigInt", description: "How much." }),
  }),
});
addLogFields(DividendClaim);

export const dividendClaims = new List<DividendClaimRow>({
  node: DividendClaim,
  select: (view) => view.db.selectFrom("dividend_claim").selectAll(),
  orders: { ...logOrders, AMOUNT: { by: "amount", value: (row) => row.amount } },
  isNode: true,
  defaultOrder: "TIME_DESC",
  filters: {
    account: accountFilter.on((row) => row.account, "Paid to an account that matches."),
    ...logFilters,
  },
});

dividendClaims.addTo(Distribution, "claims", {
  description: "Its payments, newest first.",
  parentKey: (distribution) => distribution.id,
  link: "distribution",
});

dividendClaims.addTo(Account, "dividendClaims", {
  description: "The dividends paid to this account, newest first.",
  parentKey: (account) => account.address,
  link: "account",
});

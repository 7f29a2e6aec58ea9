import { sql } from "kysely";
import type { Hex } from "viem";
import { builder, describedEnum } from "../../../api/graphql/index.ts";
import { addressIn, inTimeRange, List, oneOf } from "../../../api/lists/index.ts";
import { anyBytes } from "../../../core/database/index.ts";
import { batched, type Seen } from "../../../graph-node/index.ts";
import { addHistoryField } from "../../register/coverage/index.ts";
import { addTokenField, Token, tokenOf } from "../../register/tokens/index.ts";
import {
  type Basis,
  type DistributionWithBasis,
  distributionRows,
  entitlementRows,
} from "./entitlement-rows.ts";

const EntitlementBasis = describedEnum<Basis>("EntitlementBasis", "Whether entitlements can be worked out.", {
  KNOWN: "Every balance at the record block is known.",
  AWAITING_RECORD_BLOCK: "The record block is not indexed yet.",
  HOLDERS_UNKNOWN:
    "The token's balances are not indexed, or not all of them as far back as the record block.",
});

interface CoverageRow {
  distribution: Hex;
  entitled: number;
  claimed: number;
  share: string | null;
  mismatched: number;
}

const coverageOf = batched<Hex, CoverageRow>(async (view, ids) => {
  const { rows } = await sql<CoverageRow>`
    select *, round(claimed::numeric / nullif(entitled, 0), 6) as share from (
      select e.distribution, count(*) filter (where e.amount > 0)::int as entitled,
        count(*) filter (where e.amount > 0 and e.claimed > 0)::int as claimed,
        count(*) filter (where e.amount <> e.allocated)::int as mismatched
      from ${entitlementRows(view)} as e where ${anyBytes("e.distribution", ids)} group by e.distribution
    ) as counts`.execute(view.db);
  return new Map(rows.map((row) => [row.distribution, row]));
});

const DistributionCoverage = builder.objectRef<CoverageRow>("DistributionCoverage").implement({
  description: "How far a distribution has reached those that it is meant for.",
  fields: (t) => ({
    entitledHolders: t.exposeInt("entitled", { description: "Wallets whose entitlement is above zero." }),
    claimedHolders: t.exposeInt("claimed", { description: "Those of them that have claimed." }),
    share: t.expose("share", {
      type: "Decimal",
      nullable: true,
      description: "The second over the first, from 0 to 1, to six places. Null when nobody is entitled.",
    }),
    mismatchedHolders: t.exposeInt("mismatched", {
      description: "Wallets whose allocation on chain differs from their entitlement.",
    }),
  }),
});

type Row = DistributionWithBasis & { allocated: string; claimed: string };

export const Distribution = builder.objectRef<Seen<Row>>("Distribution").implement({
  description: "A dividend: an amount of one token, owed to the holders of another at a record block.",
  fields: (t) => ({
    distributor: t.expose("distributor", { type: "Address", description: "The contract that pays it." }),
    distributionId: t.expose("distribution_id", { type: "BigInt", description: "Its id in that contract." }),
    recordBlock: t.expose("record_block", {
      type: "BigInt",
      description: "Balances count at this block's end.",
    }),
    paymentToken: t.field({
      type: Token,
      description: "What it is paid in.",
      resolve: (row) => tokenOf(row.view, row.payment_token),
    }),
    amount: t.expose("amount", { type: "BigInt", description: "The whole dividend." }),
    allocatedAmount: t.expose("allocated", { type: "BigInt", description: "The part allocated on chain." }),
    claimedAmount: t.expose("claimed", { type: "BigInt", description: "The part paid out." }),
    announcedAt: t.expose("announced_at", { type: "DateTime", description: "When it was announced." }),
    payableAt: t.expose("payable_at", {
      type: "DateTime",
      description: "It can be claimed from this time on.",
    }),
    basis: t.expose("basis", {
      type: EntitlementBasis,
      description: "Whether entitlements can be worked out.",
    }),
    coverage: t.field({
      type: DistributionCoverage,
      nullable: true,
      description: "Null unless the basis is KNOWN and the token had holders.",
      resolve: (row) => (row.basis === "KNOWN" ? coverageOf(row.view, row.id) : null),
    }),
  }),
});
addTokenField(Distribution);
addHistoryField(Distribution, "DISTRIBUTOR", (row) => row.distributor, "older distributions are missing");

export const distributions = new List<Row>({
  node: Distribution,
  select: (view) => sql<Row>`(
    select d.*,
      (select coalesce(sum(a.amount), 0) from dividend_allocation a where a.distribution = d.id) as allocated,
      (select coalesce(sum(c.amount), 0) from dividend_claim c where c.distribution = d.id) as claimed
    from ${distributionRows(view)} as d)`,
  orders: {
    TIME: { by: "the announcement's place on the chain", value: (row) => row.position },
    PAYABLE_AT: { by: "the time from which it can be claimed", value: (row) => row.payable_at },
  },
  isNode: true,
  defaultOrder: "TIME_DESC",
  filters: {
    distributor: addressIn((row) => row.distributor, "Paid by any of these contracts."),
    distributionId: oneOf("BigInt", (row) => row.distribution_id, "With any of these ids."),
    token: addressIn((row) => row.token, "For the holders of any of these tokens."),
    payableAt: inTimeRange((row) => row.payable_at, "Payable from within these times."),
  },
});

distributions.addToQuery("distributions", { description: "Announced dividends, newest first." });

distributions.addTo(Token, "distributions", {
  description: "The dividends announced for this token's holders, newest first.",
  parentKey: (token) => token.id,
  link: "token",
});

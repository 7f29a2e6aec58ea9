import type { ObjectRef } from "@pothos/core";
import countries from "i18n-iso-countries";
import type { RawBuilder } from "kysely";
import { builder, type SchemaTypes } from "../../../api/graphql/index.ts";
import { inRange, List } from "../../../api/lists/index.ts";
import type { Seen, View } from "../../../graph-node/index.ts";
import { optionalAccountIn } from "../accounts/index.ts";
import { Investor, investors, KycStatusType } from "../kyc/index.ts";
import { tokenOf } from "../tokens/index.ts";
import { shareDescription, shareOf } from "./amounts.ts";
import { CapTable } from "./cap-table.ts";
import { byCountry, byInvestor, byKycCountry, byKycStatus, type Total } from "./totals.ts";

/** Adds one grouping to the cap table, with the figures that all of them share, and returns its type. */
function addGrouping<Row extends Total>(
  field: string,
  select: (view: View) => RawBuilder<Row>,
  description: string,
): ObjectRef<SchemaTypes, Seen<Row>> {
  const node = builder.objectRef<Seen<Total>>(`${field.slice("by".length)}Total`).implement({
    description: "What a group of a token's holders have together.",
    fields: (t) => ({
      balance: t.expose("balance", { type: "BigInt", description: "The sum of their balances." }),
      share: t.field({
        type: "Decimal",
        nullable: true,
        description: shareDescription,
        resolve: async (row) => shareOf(row.balance, (await tokenOf(row.view, row.token)).total_supply),
      }),
      walletCount: t.exposeInt("wallets", { description: "How many wallets the balance is in." }),
    }),
  });
  new List<Total>({
    node,
    select,
    key: { column: "id", type: "text" },
    orders: {
      BALANCE: { by: "balance", value: (row) => row.balance },
      WALLET_COUNT: { by: "the number of wallets", value: (row) => row.wallets },
    },
    defaultOrder: "BALANCE_DESC",
    filters: { balance: inRange("BigInt", (row) => row.balance, "The balance is within these bounds.") },
  }).addTo(CapTable, field, { description, parentKey: (token) => token.id, link: "token" });
  return node as unknown as ObjectRef<SchemaTypes, Seen<Row>>;
}

builder.objectFields(
  addGrouping(
    "byInvestor",
    byInvestor,
    "Each investor's wallets together. A wallet without KYC stands alone. Needs KYC_READ.",
  ),
  (t) => ({
    investor: t.field({
      type: Investor,
      nullable: true,
      description: "The investor. Null for a wallet without KYC.",
      resolve: (row) => (row.investor_id === null ? null : investors.require(row.view, row.investor_id)),
    }),
    account: t.field(optionalAccountIn("wallet", "The wallet without KYC. Null for an investor.")),
  }),
);

builder.objectFields(
  addGrouping("byCountry", byCountry, "By the country in the token's identity registry."),
  (t) => ({
    country: t.exposeInt("country", {
      nullable: true,
      description: "The ISO 3166-1 number. Null for wallets that are not registered.",
    }),
    countryCode: t.string({
      nullable: true,
      description: "The same as alpha-2. Null too when the number is no country's.",
      resolve: ({ country }) =>
        country === null || country > 999 ? null : countries.numericToAlpha2(country),
    }),
  }),
);

builder.objectFields(
  addGrouping("byKycCountry", byKycCountry, "By the country in the KYC records. Needs KYC_READ."),
  (t) => ({
    country: t.exposeString("country", {
      nullable: true,
      description: "ISO 3166 alpha-2. Null for wallets with no record, or none that gives a country.",
    }),
  }),
);

builder.objectFields(addGrouping("byKycStatus", byKycStatus, "By KYC status. Needs KYC_READ."), (t) => ({
  status: t.expose("status", {
    type: KycStatusType,
    nullable: true,
    description: "Null for wallets with no record.",
  }),
}));

import { type Expression, type SqlBool, sql } from "kysely";
import type { Hex } from "viem";
import { addNode, builder, nodeKeys } from "../../../api/graphql/index.ts";
import {
  allOf,
  type Columns,
  type Condition,
  type Criterion,
  columnsOf,
  Filter,
  type FilterValue,
  flag,
} from "../../../api/lists/index.ts";
import { parseId } from "../../../auth/index.ts";
import { anyBytes } from "../../../core/database/index.ts";
import { batched, type Seen, seen, type View } from "../../../graph-node/index.ts";
import { Account, accountFilter } from "../accounts/index.ts";
import { holdings } from "../tokens/index.ts";
import { Investor, investorById, investors } from "./investor.ts";
import { joinedKyc, kycBeside } from "./joined.ts";
import { addPersonalFields } from "./personal.ts";
import { addProfileFields, profileCriteria } from "./profile.ts";
import type { KycRow } from "./rows.ts";
import { kycWallets, notYours, visibleWallets } from "./tables/visibility.ts";

export type KycNode = Seen<KycRow>;

export const Kyc = builder.objectRef<KycNode>("Kyc").implement({
  description: "What your organization's KYC records say of a wallet's owner.",
  fields: (t) => ({
    investorId: t.exposeID("investor_id", { description: "The same for all of one investor's wallets." }),
    investor: t.field({
      type: Investor,
      description: "The whole record.",
      resolve: (row) => investors.require(row.view, row.investor_id),
    }),
  }),
});
addProfileFields(Kyc);
addPersonalFields(Kyc, (row) => row.investor_id);

async function kycOfInvestor(view: View, id: string): Promise<KycNode | null> {
  if (!(await investorById(view, id))) return null;
  const { rows } = await sql<KycRow>`
    select * from ${visibleWallets(view)} as kyc where kyc.investor_id = ${id} limit 1`.execute(view.db);
  return rows[0] ? seen(view, rows[0]) : null;
}

// One for all of an investor's wallets, so that a change read through one of them shows on the others.
addNode(Kyc, { keyOf: (row) => row.investor_id, lookUp: { keys: nodeKeys.uuid, load: kycOfInvestor } });

const loadVisible = batched<Hex, KycNode>(async (view, wallets) => {
  const { rows } = await sql<KycRow>`
    select * from ${visibleWallets(view)} as kyc where ${anyBytes("kyc.wallet", wallets)}`.execute(view.db);
  return new Map(rows.map((row) => [row.wallet, seen(view, row)]));
});

/** A wallet's record, batched. Null only when it has none: a caller who may not know gets FORBIDDEN. */
export function kycOf(view: View, wallet: Hex): Promise<KycNode | null> {
  const found = loadVisible(view, wallet);
  return view.caller.investorId === null ? found : found.then((row) => row ?? Promise.reject(notYours()));
}

builder.objectField(Account, "kyc", (t) =>
  t.field({
    type: Kyc,
    nullable: true,
    description: "This wallet's KYC record. Null with no error means that it has none. Needs KYC_READ.",
    resolve({ view, address }, _, __, info) {
      const joined = joinedKyc(view, address, info);
      return joined === undefined ? kycOf(view, address) : joined;
    },
  }),
);

export const kycFilter = new Filter<Columns<KycRow>>("KycFilter", "Conditions on a KYC record.", {
  ...profileCriteria,
  investorId: {
    type: ["ID"],
    description: "Belongs to any of these investors.",
    where: (row, ids: string[]) => sql<SqlBool>`${row.investor_id} = any(${ids.map(parseId)}::uuid[])`,
  },
});

function hasRecord(wallet: Expression<unknown>, value: FilterValue, view: View): Condition {
  const record = columnsOf<KycRow>("kyc_record");
  return sql<SqlBool>`exists (select from ${kycWallets(view)} as kyc_record
    where ${allOf([sql<SqlBool>`${record.wallet} = ${wallet}`, kycFilter.where(record, value, view)])})`;
}

/** The KYC criteria for any row that has a wallet. */
export function kycCriteria<Subject>(
  wallet: (subject: Subject) => Expression<unknown>,
): Record<string, Criterion<Subject>> {
  return {
    kyc: {
      type: kycFilter.input,
      description: "Has a KYC record that matches. Needs KYC_READ.",
      where: (subject, value: FilterValue, view) => hasRecord(wallet(subject), value, view),
    },
    kycNot: {
      type: kycFilter.input,
      description:
        "Has no KYC record, or one that does not match: `{ status: APPROVED }` finds everyone without valid KYC. Needs KYC_READ.",
      where: (subject, value: FilterValue, view) =>
        sql<SqlBool>`not ${hasRecord(wallet(subject), value, view)}`,
    },
    hasKyc: flag(
      (subject, view) => hasRecord(wallet(subject), {}, view),
      "Has, or has not, a KYC record of any status. Needs KYC_READ.",
    ),
  };
}

accountFilter.extend(kycCriteria((address) => address));
holdings.filter.extend(kycCriteria((row) => row.account));
holdings.lookAhead(kycBeside("account"));

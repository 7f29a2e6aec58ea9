// Reads the KYC of a page's wallets in the page's own statement, and only the columns that the document selects.
import type { GraphQLResolveInfo } from "graphql";
import { sql } from "kysely";
import type { Hex } from "viem";
import { fromSelected, type Selected } from "../../../api/graphql/index.ts";
import type { LookAhead } from "../../../api/lists/index.ts";
import type { Seen, View } from "../../../graph-node/index.ts";
import type { KycRow } from "./rows.ts";
import { kycWallets, seesWholeRegister } from "./tables/visibility.ts";

type Column = keyof KycRow;

/** The column that each field of Kyc reads. A field that is not here is served by a look-up of the whole record. */
const columnOf: Record<string, Column> = {
  __typename: "status",
  status: "status",
  country: "country",
  tier: "tier",
  accredited: "accredited",
  verifiedAt: "verified_at",
  expiresAt: "expires_at",
  nodeId: "investor_id",
  investorId: "investor_id",
  investor: "investor_id",
  name: "investor_id",
  email: "investor_id",
};

function columnsFor(kyc: Selected): (Column | undefined)[] {
  return [...kyc.keys()].map((field) => columnOf[field]);
}

/** Null for a wallet that has no record. */
function joinedRecords(view: View): Map<Hex, Seen<Partial<KycRow>> | null> {
  return view.memo(joinedRecords, () => new Map());
}

/** @param field names both an Account field of the list's rows and the column of its address */
export function kycBeside<Field extends string, Row extends Record<Field, Hex>>(
  field: Field,
): LookAhead<Row> {
  return (node) => {
    const kyc = node.get(field)?.get("kyc");
    if (!kyc) return undefined;
    // Every record has a status, so a null one means that there is no record.
    const columns = [...new Set<Column>(["status", ...columnsFor(kyc).flatMap((column) => column ?? [])])]
      .sort()
      .map((column) => ({ column, alias: `$${field}.${column}` }));
    const list = sql.join(
      columns.map(({ column, alias }) => sql`${sql.id("kyc", column)} as ${sql.id(alias)}`),
    );
    return {
      name: columns.map(({ alias }) => alias).join(),
      // Any other caller is refused wallet by wallet, and still gets the page.
      appliesTo: (view) => seesWholeRegister(view.caller),
      select: (row, view) =>
        sql`select ${list} from ${kycWallets(view)} as kyc where kyc.wallet = ${row[field]}`,
      keep(rows, view) {
        const records = joinedRecords(view);
        for (const row of rows) {
          const record: Record<string, unknown> & { view: View } = records.get(row[field]) ?? { view };
          for (const { column, alias } of columns) record[column] = row[alias as Field];
          records.set(row[field], record.status === null ? null : record);
        }
      },
    };
  };
}

const columnsRead = fromSelected(columnsFor);

/** A wallet's record if a page brought all that this `kyc` field reads of it, and otherwise undefined. */
export function joinedKyc(
  view: View,
  wallet: Hex,
  info: GraphQLResolveInfo,
): Seen<KycRow> | null | undefined {
  const record = joinedRecords(view).get(wallet);
  if (!record) return record;
  return columnsRead(info).every((column) => column && column in record)
    ? (record as Seen<KycRow>)
    : undefined;
}

import { type Cell, type CsvTable, sendCsv } from "../../../../api/csv/index.ts";
import type { Route } from "../../../../api/route.ts";
import type { Reader } from "../../../../auth/index.ts";
import { audit, requireRole } from "../../../../auth/index.ts";
import { keyringOf } from "../../../../core/encryption/index.ts";
import { CodedError } from "../../../../core/errors.ts";
import { openPersonal } from "../sealing.ts";
import { type ExportRow, exportPage, requireWholeRegister } from "../tables/visibility.ts";

const profileColumns = ["status", "country", "tier", "accredited", "verified_at", "expires_at"] as const;
const pageSize = 1000;

async function* pagesOf(reader: Reader, personal: boolean): AsyncGenerator<Cell[][]> {
  const { services, caller } = reader;
  const organizationId = requireWholeRegister(caller);
  if (personal) requireRole(caller, "PERSONAL_DATA");
  await audit(services.db, reader, { action: "KYC_EXPORTED", details: { personal } });
  const keyring = keyringOf(services);
  const now = new Date();
  // Not a view: the export needs no index, and works while the chain is out of reach.
  const db = await services.db
    .startTransaction()
    .setIsolationLevel("repeatable read")
    .setAccessMode("read only")
    .execute();
  try {
    for (let last: ExportRow | undefined; ; ) {
      const { rows } = await exportPage(caller, now, last, pageSize).execute(db);
      yield rows.map((row) => {
        const person = personal && openPersonal(keyring, organizationId, row.id, row.sealed_personal);
        const profile = profileColumns.map((name) => row[name]);
        return [
          row.wallet,
          ...profile,
          ...(person ? [person.name, person.email] : []),
          row.external_id,
          row.id,
        ];
      });
      if (rows.length < pageSize) return;
      last = rows.at(-1);
    }
  } finally {
    await db.rollback().execute();
  }
}

/** The caller's register from one snapshot, a row for each wallet, in the form that the import reads. */
export function kycTable(reader: Reader, personal: boolean): CsvTable {
  return {
    columns: [
      "wallet",
      ...profileColumns,
      ...(personal ? ["name", "email"] : []),
      "external_id",
      "cadastre_id",
    ],
    pages: pagesOf(reader, personal),
  };
}

export const exportRoute: Route = {
  method: "GET",
  path: "/exports/kyc.csv",
  handle(exchange) {
    const personal = exchange.url.searchParams.get("personal") ?? "false";
    if (personal !== "true" && personal !== "false") {
      throw new CodedError("BAD_USER_INPUT", "`personal` must be true or false.");
    }
    return sendCsv(exchange, "kyc.csv", kycTable(exchange, personal === "true"));
  },
};

import { sql } from "kysely";
import { declareSealed, keyringOf } from "../../../core/encryption/index.ts";
import type { Services } from "../../../core/services.ts";

export interface SealedRow {
  id: string;
  sealed: string;
}

export interface Sealer<Value> {
  seal(services: Services, id: string, value: Value): string;
  open(services: Services, row: SealedRow): Value;
}

/** For a table with an `id` and a column `sealed`, which holds JSON. Includes it in the rotation of keys. */
export function sealedIn<Value>(table: `cadastre.${string}`): Sealer<Value> {
  const sealer: Sealer<Value> = {
    seal: (services, id, value) => keyringOf(services).seal(JSON.stringify(value), `${table} ${id}`),
    open: (services, { id, sealed }) => JSON.parse(keyringOf(services).open(sealed, `${table} ${id}`)),
  };
  declareSealed({
    table,
    column: "sealed",
    async reseal(services) {
      for (let count = 0; ; ) {
        const { rows } = await sql<SealedRow>`select id, sealed from ${sql.table(table)}
          where split_part(sealed, ':', 1) <> ${keyringOf(services).currentId} limit 1000`.execute(
          services.db,
        );
        if (rows.length === 0) return count;
        for (const row of rows) {
          // Only if nobody has written to it meanwhile.
          const { numAffectedRows } = await sql`update ${sql.table(table)}
            set sealed = ${sealer.seal(services, row.id, sealer.open(services, row))}
            where id = ${row.id} and sealed = ${row.sealed}`.execute(services.db);
          count += Number(numAffectedRows);
        }
      }
    },
  });
  return sealer;
}

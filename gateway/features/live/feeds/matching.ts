import { sql } from "kysely";
import { type Columns, columnsOf, type Filter, type FilterValue } from "../../../api/lists/index.ts";
import type { View } from "../../../graph-node/index.ts";
import { recordset } from "./recordset.ts";

/** Those rows from the journal that pass a list's filter, judged by the same SQL as in a query. */
export async function matching<Row extends object>(
  view: View,
  filter: Filter<Columns<Row>>,
  where: FilterValue,
  columns: Record<keyof Row, string>,
  rows: Row[],
): Promise<Set<Row>> {
  const condition = filter.where(columnsOf<Row>("row"), where, view);
  if (!condition || rows.length === 0) return new Set(rows);
  const numbered = rows.map((row, $index) => ({ ...row, $index }));
  const table = recordset<Record<string, unknown>>(numbered, { ...columns, $index: "int" }, "row");
  const found = await sql<{ $index: number }>`select "$index" from ${table} where ${condition}`.execute(
    view.db,
  );
  return new Set(found.rows.map(({ $index }) => rows[$index] as Row));
}

export function asksAnything(where: FilterValue | null | undefined): where is FilterValue {
  return Object.values(where ?? {}).some((value) => value != null);
}

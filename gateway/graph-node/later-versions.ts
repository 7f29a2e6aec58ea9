// What the index has written since an earlier snapshot, at a cost that follows the writes and not the tables' size.
import { type Expression, type RawBuilder, type SqlBool, sql } from "kysely";
import type { ChainTable, Head } from "./layout.ts";
import { allVersions } from "./versions.ts";
import type { View } from "./view.ts";

/** Where one table of a mutable entity stood. */
export interface TableMark {
  block: number;
  /** From `lastVersionId`. */
  versionId: string;
}

/** graph-node numbers a table's versions in the order of writing. */
export function lastVersionId(view: View, table: ChainTable): RawBuilder<string> {
  return sql`(select coalesce(max(vid), -1)::text from ${allVersions(view, table)})`;
}

/** Whether the index has only gone forward since an earlier head, and still has the versions written meanwhile. */
export function hasOnlyAdvanced(earlier: Head, head: Head): boolean {
  return (
    earlier.deployment.schema === head.deployment.schema &&
    earlier.reorgCount === head.reorgCount &&
    earlier.number <= head.number &&
    earlier.number >= head.earliestBlock
  );
}

/**
 * A subquery of the versions that were written, replaced or deleted since a mark, given `hasOnlyAdvanced`. It is whole
 * only if it has fewer than `limit` rows.
 */
export function laterVersions(
  view: View,
  table: ChainTable,
  mark: TableMark,
  limit: number,
  only: Expression<SqlBool> = sql`true`,
): RawBuilder<unknown> {
  const rows = sql`select * from ${allVersions(view, table)} where ${only}`;
  // Worded as graph-node's index of closed versions is. The orders keep PostgreSQL to the two indexes, and the
  // inner selects hide the mark, for which it would otherwise plan again each time.
  const end = sql`coalesce(upper(block_range), 2147483647)`;
  return sql`((${rows} and vid > (select ${mark.versionId}::bigint) order by vid limit ${sql.lit(limit)}) union all
    (${rows} and ${end} > (select ${mark.block}::int) and ${end} < 2147483647 order by ${end} limit ${sql.lit(limit)}))`;
}

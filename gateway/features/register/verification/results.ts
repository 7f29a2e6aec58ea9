import { type QueryExecutorProvider, type RawBuilder, sql } from "kysely";
import type { Hex } from "viem";
import { columnsOf } from "../../../api/lists/index.ts";
import { anyBytes } from "../../../core/database/index.ts";
import { batched, type Head, isIndexed, type View, type versions } from "../../../graph-node/index.ts";
import type { VerificationRow, VerificationStatus } from "./rows.ts";

/** Whether the stored result `v` judged a block that the index still has. */
export function stands(head: Head): RawBuilder<boolean> {
  return isIndexed(columnsOf<VerificationRow>("v"), head);
}

/**
 * A subquery of each token's result for a block. A difference holds until the next check. Any other block has the
 * first check at or after it, or else the latest.
 */
export function resultsAt(head: Head, block: versions.Block = head.number): RawBuilder<VerificationRow> {
  return sql`(select distinct on (token) * from (
      select v.*, lead(v.block) over (partition by v.token order by v.block) as next_block
      from cadastre.verification v where ${stands(head)}) as result
    order by token, (status = 'DIFFERS' and int4range(block, next_block) @> ${block}::int) desc,
      block < ${block}::int, abs(block - ${block}::int))`;
}

/** Null for a token that has no result. Batched. */
export const verificationOf = batched<Hex, VerificationRow>(async (view, tokens) => {
  const { rows } = await sql<VerificationRow>`select * from ${resultsAt(view.head, view.block)} as result
    where ${anyBytes("token", tokens)}`.execute(view.db);
  return new Map(rows.map((row) => [row.token, row]));
});

/** Whether the token's contracts are known to contradict the index. Batched. */
export async function differs(view: View, token: Hex): Promise<boolean> {
  return (await verificationOf(view, token))?.status === "DIFFERS";
}

export interface VerificationTotals extends Record<VerificationStatus, number> {
  differences: number;
  /** When the result that has stood longest was found. */
  oldest: Date | null;
}

/** Counts the tokens that have a result, by its status. It needs no snapshot. */
export async function verificationTotals(db: QueryExecutorProvider, head: Head): Promise<VerificationTotals> {
  const { rows } =
    await sql<VerificationTotals>`select count(*) filter (where status = 'MATCHES')::int as "MATCHES",
      count(*) filter (where status = 'DIFFERS')::int as "DIFFERS",
      count(*) filter (where status = 'UNCHECKED')::int as "UNCHECKED",
      coalesce(sum(difference_count), 0)::int as differences, min(checked_at) as oldest
    from ${resultsAt(head)} as result`.execute(db);
  return rows[0] as VerificationTotals;
}

// Whether what was once said of the index at a block still applies to it.
import { type Expression, type RawBuilder, sql } from "kysely";
import { bytes } from "../core/database/index.ts";
import type { Head } from "./layout.ts";

/** A block of one version of the index, with the number of reorgs that the index had undone by then. */
export type IndexPoint = Record<
  "index_version" | "block" | "block_hash" | "reorg_count",
  Expression<unknown>
>;

/** graph-node's default reorg threshold: no dropped branch is this long. */
const longestBranch = 250;

/** Names the version in service. A schema's name alone comes back once the index is dropped and built again. */
export function indexVersion({ deployment }: Head): RawBuilder<string> {
  return sql`(select name || '@' || extract(epoch from created_at)
    from public.deployment_schemas where name = ${deployment.schema})`;
}

/**
 * Whether the point is in the index as it stands. It needs no RPC: a reorg leaves both branches in graph-node's cache
 * of recent blocks, and the one that counts leads on to the head.
 */
export function isIndexed(point: IndexPoint, head: Head): RawBuilder<boolean> {
  const blocks = sql.id(head.blockSchema, "blocks");
  return sql`(${point.index_version} = ${indexVersion(head)} and ${point.block} <= ${head.number}::int and (
    ${point.reorg_count} = ${head.reorgCount}::int
    or not exists (select from ${blocks} rival where rival.number = ${point.block} and rival.hash <> ${point.block_hash})
    or exists (
      with recursive branch(hash, length) as (
        select ${point.block_hash}, 0
        union all
        select child.hash, branch.length + 1 from branch join ${blocks} child
          on child.number = ${point.block} + branch.length + 1 and child.parent_hash = branch.hash
        where branch.length < ${sql.lit(longestBranch)}
      )
      select from branch where hash = ${bytes(head.hash)} or length = ${sql.lit(longestBranch)})))`;
}

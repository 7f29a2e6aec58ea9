import { sql } from "kysely";
import type { Hex } from "viem";
import { bytes } from "../../../../core/database/index.ts";
import type { Head, View } from "../../../../graph-node/index.ts";
import { inForce, type Journal, type StoredEntry, storedEntry } from "./entry.ts";
import { followedRows, markAt, startOfBlock } from "./index-rows.ts";

/** Entries are kept for this many blocks whatever their age. By default graph-node reverts 250 at most. */
export const reorgBlocks = 256;

/** The count also rises for a reorg that ended at the same height, or that nobody watched. */
export function hasReorged(journal: Journal, head: Head): boolean {
  if (head.reorgCount !== journal.reorg_count || head.number < journal.block) return true;
  return head.number === journal.block && journal.hash !== null && journal.hash !== head.hash;
}

/** Whether the index has changed further back than the journal could retract. */
export async function reachesBase(view: View, journal: Journal): Promise<boolean> {
  return (
    view.head.number < journal.base_block || (await markAt(view, journal.base_block)) !== journal.base_mark
  );
}

/**
 * The first position at which the entries in force and the index differ, or null. Compares the recent
 * blocks row by row, and goes further back until it meets an entry whose row has survived.
 */
export async function findFork(view: View, journal: Journal): Promise<Hex | null> {
  const recent = Math.min(journal.block, view.head.number) - reorgBlocks;
  const recorded = sql`feed.entry where ${inForce} and entry.fingerprint is not null`;
  const { rows: survivors } = await sql<{ block: number }>`
    select depends_on as block from ${recorded} and entry.position < ${bytes(startOfBlock(recent + 1))}
      and exists (select from ${followedRows} as followed
        where followed.position = entry.position and followed.fingerprint = entry.fingerprint offset 0)
    order by entry.position desc limit 1`.execute(view.db);

  const from = bytes(startOfBlock(Math.max(survivors[0]?.block ?? -1, journal.base_block) + 1));
  const { rows } = await sql<{ position: Hex }>`
    select position from (
      select position, fingerprint from ${recorded} and position >= ${from}
      union all select position, fingerprint from ${followedRows} as followed
      where position >= ${from} and position < ${bytes(startOfBlock(journal.block + 1))}) as either
    group by position, fingerprint having count(*) = 1 order by position limit 1`.execute(view.db);
  return rows[0]?.position ?? null;
}

/** The entries that stand or fall with the logs from a position on, newest first. */
export async function entriesFrom(view: View, journal: Journal, position: Hex): Promise<StoredEntry[]> {
  const { rows } = await sql<StoredEntry>`
    select ${storedEntry(sql`${journal.block}::int`)} from feed.entry
    where ${inForce} and entry.position >= ${bytes(position)} order by entry.seq desc`.execute(view.db);
  return rows;
}

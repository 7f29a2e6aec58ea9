import { type RawBuilder, sql } from "kysely";
import type { Hex } from "viem";

/** The wallets of one statement, with the blocks that are asked about. */
export interface Group {
  wallets: readonly Hex[];
  blocks: readonly number[];
}

/** A table `g` with a row for each group, whose index is its `place`. */
export function groupsTable(groups: readonly Group[]): RawBuilder<unknown> {
  const rows = groups.map(({ wallets, blocks }, place) => ({
    place,
    wallets: wallets.map((wallet) => `\\x${wallet.slice(2)}`),
    blocks,
  }));
  return sql`jsonb_to_recordset(${JSON.stringify(rows)}::jsonb) as g(place int, wallets bytea[], blocks int[])`;
}

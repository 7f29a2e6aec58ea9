// The gateway's own indexes hold current rows. At a record date, these conditions lead PostgreSQL to the right one of
// graph-node's. Each is true wherever its column is not null, so no answer depends on them.
import { type Expression, type RawBuilder, sql } from "kysely";
import type { View } from "./view.ts";

function atRecordDate(view: View, hint: RawBuilder<boolean>): RawBuilder<boolean> {
  return view.moment.block === null ? sql`true` : hint;
}

/**
 * For all the rows that refer to one entity. Where that entity has most of the table, PostgreSQL would pass over the
 * index on (reference, block_range) for the smaller one on (id, block_range), and read every page of it.
 *
 * It expects a third of the rows to pass, so leave this out where each row goes on to a costly test.
 */
export function viaReferenceIndex(view: View, reference: Expression<unknown>): RawBuilder<boolean> {
  return atRecordDate(view, sql`${reference} >= (select ''::bytea)`);
}

/** For the rows with one address. graph-node indexes only the first 64 bytes of such a column. */
export function viaAddressIndex(view: View, address: Expression<unknown>): RawBuilder<boolean> {
  return atRecordDate(view, sql`substring(${address}, 1, 64) = ${address}`);
}

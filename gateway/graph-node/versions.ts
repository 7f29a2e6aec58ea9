// For statements that compare blocks. A view's plain table names hold the rows of one block, and these reach the others.
import { type Expression, type RawBuilder, type SqlBool, sql } from "kysely";
import { requireRole } from "../auth/index.ts";
import { type ChainTable, ownBlocksMark, qualifiedTable } from "./layout.ts";
import type { View } from "./view.ts";

export type Block = number | Expression<unknown>;

/** Like `of`, for a statement whose best plan is the same at any block. */
export function allVersions(view: View, table: ChainTable): RawBuilder<unknown> {
  requireRole(view.caller, "CHAIN_READ");
  return sql.raw(qualifiedTable(view.head.deployment, table));
}

/** Every version of a mutable entity, later ones than the view's included. The conditions below take its alias. */
export function of(view: View, table: ChainTable): RawBuilder<unknown> {
  return sql`${sql.raw(ownBlocksMark)} ${allVersions(view, table)}`;
}

const rangeOf = (alias: string): RawBuilder<unknown> => sql.id(alias, "block_range");

/** The block that wrote a version. */
export function writtenIn(alias: string): RawBuilder<number> {
  return sql`lower(${rangeOf(alias)})`;
}

export function inForceAt(alias: string, block: Block): RawBuilder<SqlBool> {
  return sql`${rangeOf(alias)} @> ${block}::int`;
}

/** The block that replaced or deleted a version. Null for the latest. */
export function replacedIn(alias: string): RawBuilder<number | null> {
  return sql`upper(${rangeOf(alias)})`;
}

/** In force at a block, or at any later one. */
export function inForceSince(alias: string, block: Block): RawBuilder<SqlBool> {
  return sql`${rangeOf(alias)} && int4range(${block}::int, null)`;
}

/** An aggregate: whether one of the versions was in force at each block from this one on. */
export function unbrokenSince(alias: string, block: Block): RawBuilder<SqlBool> {
  return sql`coalesce(range_agg(${rangeOf(alias)}) @> int4range(${block}::int, null), false)`;
}

/** Worded with a range operator, which graph-node's indexes can answer. */
export function writtenAfter(alias: string, block: Block): RawBuilder<SqlBool> {
  return sql`${rangeOf(alias)} &> int4range(${block}::int + 1, null)`;
}

export function replacedBy(alias: string, block: Block): RawBuilder<SqlBool> {
  return sql`${rangeOf(alias)} &< int4range(null, ${block}::int)`;
}

/** `viaReferenceIndex`, for versions. */
export function viaReference(reference: Expression<unknown>): RawBuilder<SqlBool> {
  return sql`${reference} >= (select ''::bytea)`;
}

/** The version at the indexed head, which is the one that the gateway's own indexes hold. */
export function isLatest(alias: string): RawBuilder<SqlBool> {
  return sql`upper_inf(${rangeOf(alias)})`;
}

/** For a log entity, whose id begins with its block: it was logged after one block, and by the end of another. */
export function loggedBetween(id: Expression<unknown>, after: Block, until: Block): RawBuilder<SqlBool> {
  return sql`${sql.raw(ownBlocksMark)} ${loggedAfter(id, after)} and ${id} < int4send(${until}::int + 1)`;
}

/** Like `loggedBetween`, up to the view's own block. */
export function loggedAfter(id: Expression<unknown>, after: Block): RawBuilder<SqlBool> {
  return sql`${id} >= int4send(${after}::int + 1)`;
}

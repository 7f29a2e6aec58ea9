import { type Expression, type RawBuilder, sql } from "kysely";
import type { Hex } from "viem";
import { bytes, bytesArray, sqlState } from "../../core/database/index.ts";
import type { View } from "../../graph-node/index.ts";
import { allOf, type Condition } from "./columns.ts";
import { invalidCursor, type SortKey } from "./cursor.ts";

export type KeyType = "bytea" | "uuid" | "text";

/** The rows of one list, under the alias `row`, for one parent or for many at once. */
export interface Selection {
  rows: Expression<unknown>;
  where: Condition | undefined;
  parent?: { type: KeyType; link(parentKey: Expression<unknown>): Condition };
}

export interface PageRequest {
  value: Expression<unknown>;
  key: Expression<unknown>;
  descending: boolean;
  /** The rows lie between these two, in the direction of reading. */
  from: SortKey | undefined;
  until: SortKey | undefined;
  limit: number;
  /** Undefined for all. */
  columns: string[] | undefined;
  /** Whether to read each row's place in the order, which only a cursor needs. */
  positions: boolean;
  /** Whether each row carries the list's total, for which the statement goes through the whole list. */
  counted: boolean;
  /** Subqueries to run for each row of the page, once the page is chosen. */
  joined: Expression<unknown>[];
}

export type Keyed<Row> = Row & { $value: string; $key: string; $total?: number };

export function keyArray(type: KeyType, keys: readonly string[]): RawBuilder<unknown> {
  return type === "bytea" ? bytesArray(keys as Hex[]) : sql`${keys}::${sql.raw(type)}[]`;
}

/**
 * Runs a subquery once for each parent, in one statement, and groups the rows by parent. A lone parent
 * is written as a plain value, which gives the planner its statistics.
 */
async function perParent<Row>(
  view: View,
  { parent }: Selection,
  parents: readonly string[],
  subquery: (link: Condition | undefined) => RawBuilder<unknown>,
  tail: RawBuilder<unknown>,
): Promise<Row[][]> {
  const [only] = parents;
  if (!parent || (only !== undefined && parents.length === 1)) {
    const key =
      parent?.type === "bytea" ? bytes(only as Hex) : sql`${only}::${sql.raw(parent?.type ?? "text")}`;
    return [(await sql<Row>`${subquery(parent?.link(key))}`.execute(view.db)).rows];
  }
  const { rows } = await sql<Row & { $parent: number }>`
    select parent.position::int as "$parent", item.*
    from unnest(${keyArray(parent.type, parents)}) with ordinality as parent(key, position)
    cross join lateral (${subquery(parent.link(sql`parent.key`))}) as item ${tail}`.execute(view.db);
  const groups = parents.map((): Row[] => []);
  for (const row of rows) groups[row.$parent - 1]?.push(row);
  return groups;
}

/** One keyset page for each parent, and at most `maxRows` rows over all of them. */
export async function selectPages<Row>(
  view: View,
  selection: Selection,
  parents: readonly string[],
  { value, key, descending, from, until, limit, columns, positions, counted, joined }: PageRequest,
  maxRows: number,
): Promise<Keyed<Row>[][]> {
  const direction = sql.raw(descending ? "desc" : "asc");
  const bound = (place: SortKey | undefined, below: boolean): Condition | undefined =>
    place && sql<boolean>`(${value}, ${key}) ${sql.raw(below ? "<" : ">")} (${place.value}, ${place.key})`;
  const bounds = [bound(from, descending), bound(until, !descending)];
  const names = columns && (counted ? [...columns, "$total"] : columns);
  const selected = names ? sql.join(names.map((name) => sql.id("row", name))) : sql`"row".*`;
  const position = positions ? sql`, (${value})::text as "$value", (${key})::text as "$key"` : sql``;
  const page = (link: Condition | undefined): RawBuilder<unknown> => {
    const matching = allOf([link, selection.where]);
    const rows = counted
      ? sql`(select *, (count(*) over ())::int as "$total" from ${selection.rows} as "row" where ${matching})`
      : selection.rows;
    // The limit is written out: against a parameter PostgreSQL would plan again on every execution.
    const chosen = sql`select ${selected}${position}
      from ${rows} as "row" where ${allOf([counted ? undefined : matching, ...bounds])}
      order by ${value} ${direction}, ${key} ${direction} limit ${sql.lit(limit)}`;
    if (joined.length === 0) return chosen;
    // With its limit a subquery cannot become a hash join, which would lose the page's order.
    const joins = joined.map(
      (select, index) => sql`left join lateral (${select} limit 1) as ${sql.id(`joined${index}`)} on true`,
    );
    return sql`select * from (${chosen}) as "row" ${sql.join(joins, sql` `)}`;
  };
  try {
    // A lateral join is a nested loop, so each parent's rows arrive together and in order.
    return await perParent(view, selection, parents, page, sql`limit ${maxRows}`);
  } catch (error) {
    // A cursor's values reach PostgreSQL as text, and it is the judge of whether they fit their columns.
    throw (from || until) && sqlState(error)?.startsWith("22") ? invalidCursor() : error;
  }
}

export async function selectCounts(
  view: View,
  selection: Selection,
  parents: readonly string[],
): Promise<number[]> {
  const count = (link: Condition | undefined): RawBuilder<unknown> =>
    sql`select count(*) from ${selection.rows} as "row" where ${allOf([link, selection.where])}`;
  const groups = await perParent<{ count: string }>(view, selection, parents, count, sql``);
  return groups.map(([row]) => Number(row?.count));
}

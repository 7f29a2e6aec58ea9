// Sums over the transfers of statements. All the statements of one token and period in a response share one query.
import DataLoader from "dataloader";
import { type Expression, type RawBuilder, type SqlBool, sql } from "kysely";
import type { Hex } from "viem";
import { anyBytes, bytes } from "../../../core/database/index.ts";
import { type View, versions } from "../../../graph-node/index.ts";
import { type Group, groupsTable } from "./groups.ts";
import type { Period } from "./period.ts";

export interface TokenPeriod extends Period {
  token: Hex;
}

/** What a statement is of. */
export interface Subject extends TokenPeriod {
  wallets: Hex[];
}

/** Whether the transfer `m` is of the token and in the period. */
export function isWithin({ token, opening, closing }: TokenPeriod): RawBuilder<SqlBool> {
  return sql`m.token = ${bytes(token)} and ${versions.loggedBetween(sql`m.id`, opening, closing)}`;
}

/**
 * Runs `select` for each group, over the transfers that touch its wallets, each with its `change` to their total. A lone
 * group is written as plain values, which gives the planner its statistics.
 */
function perGroup(
  period: TokenPeriod,
  groups: readonly Group[],
  select: (movements: RawBuilder<unknown>, blocks: Expression<unknown>) => RawBuilder<unknown>,
): RawBuilder<unknown> {
  const lone = groups.length === 1 ? groups[0] : undefined;
  const [sent, received] = ["m.from", "m.to"].map((side) =>
    lone ? anyBytes(side, lone.wallets) : sql`${sql.ref(side)} = any(g.wallets)`,
  );
  const movements = sql`(select m.id, m.block_number, m.amount * ((${received})::int - (${sent})::int) as change
    from transfer m where (${sent} or ${received}) and ${isWithin(period)})`;
  if (lone) return sql`select 0 as place, * from (${select(movements, sql`${lone.blocks}::int[]`)}) as item`;
  return sql`select g.place, item.* from ${groupsTable(groups)}
    cross join lateral (${select(movements, sql`g.blocks`)}) as item`;
}

export interface Totals {
  received: bigint;
  sent: bigint;
}

async function readTotals(view: View, period: TokenPeriod, asked: readonly Hex[][]): Promise<Totals[]> {
  const { rows } = await sql<Record<keyof Totals, string | null>>`${perGroup(
    period,
    asked.map((wallets) => ({ wallets, blocks: [] })),
    (movements) =>
      sql`select sum(greatest(change, 0)) as received, sum(greatest(-change, 0)) as sent from ${movements} as line`,
  )} order by place`.execute(view.db);
  return rows.map((row) => ({ received: BigInt(row.received ?? 0), sent: BigInt(row.sent ?? 0) }));
}

export function totalsOf(view: View, { wallets, ...period }: Subject): Promise<Totals> {
  const create = (): DataLoader<Hex[], Totals, string> =>
    new DataLoader((asked) => readTotals(view, period, asked), { cacheKeyFn: String });
  return view.memo(`totals/${period.token}/${period.opening}/${period.closing}`, create).load(wallets);
}

interface BlockSum {
  place: number;
  id: Hex;
  so_far: string;
  net: string;
}

/** For each of some transfers, a group's change in that block up to it and in all. By `place/id`. */
export async function blockSums(
  view: View,
  token: Hex,
  groups: Group[],
  ids: Hex[],
): Promise<Map<string, BlockSum>> {
  const all = groups.flatMap(({ blocks }) => blocks).sort((a, b) => a - b);
  const span = { token, opening: (all[0] ?? 0) - 1, closing: all.at(-1) ?? 0 };
  const summed = perGroup(
    span,
    groups,
    (movements, blocks) => sql`
      select id, sum(change) over (partition by block_number order by id) as so_far,
        sum(change) over (partition by block_number) as net
      from ${movements} as line where block_number = any(${blocks})`,
  );
  const { rows } =
    await sql<BlockSum>`select * from (${summed}) as summed where ${anyBytes("id", ids)}`.execute(view.db);
  return new Map(rows.map((row) => [`${row.place}/${row.id}`, row]));
}

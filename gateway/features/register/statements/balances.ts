// A wallet's balance at any block, from its holding's versions. Null wherever the index cannot tell.
import DataLoader from "dataloader";
import { type Expression, type RawBuilder, sql } from "kysely";
import type { Hex } from "viem";
import { bytes, bytesArray } from "../../../core/database/index.ts";
import { type View, versions } from "../../../graph-node/index.ts";
import { type Group, groupsTable } from "./groups.ts";

type Address = Expression<unknown>;

/** What a wallet held before its first indexed log: the balance that was read then, less that block's transfers. */
function carriedIn(view: View, wallet: Address): RawBuilder<string | null> {
  const block = versions.writtenIn("met");
  return sql`(select case when met.seeded_at is null then 0 else met.balance - (
        select coalesce(sum(m.amount * ((m."to" = met.account)::int - (m."from" = met.account)::int)), 0)
        from transfer m where m.token = met.token and (m."from" = met.account or m."to" = met.account)
          and ${versions.loggedBetween(sql`m.id`, sql`(${block} - 1)`, block)}
      ) end as amount
    from ${versions.of(view, "holding")} met where met.id = t.id || ${wallet} and ${block} <= ${view.block}
    order by ${block} limit 1)`;
}

/** A column of the token `t`, as it was at a block. */
function tokenThen(view: View, column: RawBuilder<unknown>, block: versions.Block): RawBuilder<unknown> {
  return sql`(select ${column} from ${versions.of(view, "token")} past
    where past.id = t.id and ${versions.inForceAt("past", sql`greatest(${block}::int, t.first_block)`)})`;
}

/**
 * The balance, in the token `t`, of a wallet that had no holding yet at a block. In a token that is indexed late, the
 * wallet held what it was later found to have carried in: unless there was not that much to carry, or the supply has
 * since had to be read again, as after a rebase.
 */
export function balanceBeforeHolding(
  view: View,
  wallet: Address,
  block: versions.Block,
): RawBuilder<string | null> {
  const unlogged = sql`case when past.seeded_at is not distinct from t.seeded_at then past.opening_supply end`;
  const wasComplete = tokenThen(view, sql`past.history_complete`, block);
  return sql`case
    when t.history_complete then 0
    when ${block}::int < t.first_block and ${wasComplete} then 0
    when ${block}::int < t.first_block - 1 or t.total_supply is null then null
    when ${block}::int < t.first_block and ${tokenThen(view, sql`past.opening_supply`, block)} = 0 then 0
    else (
      select case
        when carried.amount = 0 or carried.amount is null and t.unattributed_supply = 0 then 0
        when coalesce(carried.amount, 0) <= 0 and ${wasComplete} then 0
        when carried.amount > 0 and carried.amount <= ${tokenThen(view, unlogged, block)} then carried.amount end
      from (select ${carriedIn(view, wallet)} as amount offset 0) as carried
    ) end`;
}

/** The balance of `ask.wallet` in the token `t`, at the end of `ask.block`. */
function balanceAsked(view: View): RawBuilder<string | null> {
  const stale = tokenThen(view, sql`past.too_many_holders`, sql`ask.block`);
  return sql`case when t.too_many_holders and ${stale} then null else coalesce(
    (select h.balance from ${versions.of(view, "holding")} h
      where h.id = t.id || ask.wallet and ${versions.inForceAt("h", sql`ask.block`)}),
    ${balanceBeforeHolding(view, sql`ask.wallet`, sql`ask.block`)}) end`;
}

/** What a group's wallets held together, by block. */
export type Balances = Map<number, bigint | null>;

/** Reads every wallet at every block. */
async function readEach(view: View, token: Hex, groups: readonly Group[]): Promise<Balances[]> {
  const parts = groups.flatMap(({ wallets, blocks }, place) =>
    blocks.flatMap((block) => wallets.map((wallet) => ({ place, wallet, block }))),
  );
  const { rows } = await sql<{ place: number; block: number; balance: string | null }>`
    select place, block, case when count(balance) = count(*) then sum(balance) end as balance from (
      select ask.place, ask.block, ${balanceAsked(view)} as balance
      from unnest(
        ${parts.map(({ place }) => place)}::int[], ${bytesArray(parts.map(({ wallet }) => wallet))},
        ${parts.map(({ block }) => block)}::int[]
      ) as ask(place, wallet, block)
      join token t on t.id = ${bytes(token)} offset 0
    ) as part group by place, block`.execute(view.db);
  const found = groups.map(({ blocks }): Balances => new Map(blocks.map((block) => [block, 0n])));
  for (const { place, block, balance } of rows)
    found[place]?.set(block, balance === null ? null : BigInt(balance));
  return found;
}

/**
 * Reads a wallet only at the blocks where its balance can be another than at the block asked before: where its holding
 * has a new version, or the token differs in something that `balanceAsked` looks at.
 */
async function readSteps(view: View, token: Hex, groups: readonly Group[]): Promise<Balances[]> {
  const facts = sql`row(past.seeded_at, past.history_complete, past.too_many_holders)::text`;
  const state = sql`row(sign(b.block - t.first_block + 1), ${tokenThen(view, facts, sql`b.block`)})::text`;
  const written = versions.writtenIn("v");
  const { rows } = await sql<{ place: number; block: number; change: string; unknown: number }>`
    select place, block, sum(change) as change, sum(unknown)::int as unknown from (
      select place, block, coalesce(balance, 0) - lag(coalesce(balance, 0), 1, 0) over earlier as change,
        (balance is null)::int - lag((balance is null)::int, 1, 0) over earlier as unknown
      from (
        select g.place, ask.wallet, ask.block, ${balanceAsked(view)} as balance
        from ${groupsTable(groups)} join token t on t.id = ${bytes(token)} cross join lateral (
          select w.wallet, turn.block from unnest(g.wallets) as w(wallet), (
            select block, state is distinct from lag(state) over (order by block) as is_new
            from (select b.block, ${state} as state from unnest(g.blocks) as b(block) offset 0) as states
          ) as turn where turn.is_new
          union
          select w.wallet, step.block from unnest(g.wallets) as w(wallet) cross join lateral (
            select g.blocks[width_bucket(${written} - 1, g.blocks) + 1] as block from ${versions.of(view, "holding")} v
            where v.id = t.id || w.wallet and ${versions.writtenAfter("v", sql`(g.blocks[1])`)}
              and ${written} <= g.blocks[cardinality(g.blocks)] offset 0
          ) as step
        ) as ask offset 0
      ) as part window earlier as (partition by place, wallet order by block)
    ) as moved group by place, block`.execute(view.db);
  const steps = new Map(rows.map((row) => [`${row.place}/${row.block}`, row]));
  return groups.map(({ blocks }, place) => {
    const balances: Balances = new Map();
    let [total, unknown] = [0n, 0];
    for (const block of blocks) {
      const step = steps.get(`${place}/${block}`);
      total += BigInt(step?.change ?? 0);
      unknown += step?.unknown ?? 0;
      balances.set(block, unknown > 0 ? null : total);
    }
    return balances;
  });
}

/** What some wallets held together at the end of each of some blocks, batched. */
export function balancesAt(
  view: View,
  token: Hex,
  wallets: readonly Hex[],
  asked: number[],
): Promise<Balances> {
  const blocks = [...new Set(asked)].sort((a, b) => a - b);
  // So the work grows with the wallets plus the blocks, and never with their product.
  const read = wallets.length > 1 && blocks.length > 2 ? readSteps : readEach;
  const create = (): DataLoader<Group, Balances, string> =>
    new DataLoader((groups) => read(view, token, groups), {
      cacheKeyFn: (group) => `${group.blocks}/${group.wallets}`,
    });
  return view.memo(`${read.name}/${token}`, create).load({ wallets, blocks });
}

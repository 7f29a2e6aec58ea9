// A wallet's balance at any block, from its holding's versions. Null wherever the index cannot tell.
import DataLoader from "dataloader";
import { type Expression, type RawBuilder, sql } from "kysely";
import type { Hex } from "viem";
import { bytesArray } from "../../../core/database/index.ts";
import { type View, versions } from "../../../graph-node/index.ts";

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
  return sql`case
    when t.history_complete then 0
    when ${block}::int < t.first_block - 1 or t.total_supply is null then null
    when ${block}::int < t.first_block and ${tokenThen(view, sql`past.opening_supply`, block)} = 0 then 0
    else (
      select case
        when carried.amount = 0 or carried.amount is null and t.unattributed_supply = 0 then 0
        when carried.amount > 0 and carried.amount <= ${tokenThen(view, unlogged, block)} then carried.amount end
      from (select ${carriedIn(view, wallet)} as amount offset 0) as carried
    ) end`;
}

interface Ask {
  token: Hex;
  wallets: readonly Hex[];
  block: number;
}

async function readBalances(view: View, asks: readonly Ask[]): Promise<(bigint | null)[]> {
  const parts = asks.flatMap(({ token, wallets, block }, place) =>
    wallets.map((wallet) => ({ place, token, wallet, block })),
  );
  const stale = tokenThen(view, sql`past.too_many_holders`, sql`ask.block`);
  const { rows } = await sql<{ place: number; balance: string | null }>`
    select place, case when count(balance) = count(*) then sum(balance) end as balance from (
      select ask.place, case when t.too_many_holders and ${stale} then null else coalesce(
        (select h.balance from ${versions.of(view, "holding")} h
          where h.id = ask.token || ask.wallet and ${versions.inForceAt("h", sql`ask.block`)}),
        ${balanceBeforeHolding(view, sql`ask.wallet`, sql`ask.block`)}) end as balance
      from unnest(
        ${parts.map(({ place }) => place)}::int[], ${bytesArray(parts.map(({ token }) => token))},
        ${bytesArray(parts.map(({ wallet }) => wallet))}, ${parts.map(({ block }) => block)}::int[]
      ) as ask(place, token, wallet, block)
      join token t on t.id = ask.token offset 0
    ) as part group by place`.execute(view.db);
  const balances = asks.map((): bigint | null => 0n);
  for (const { place, balance } of rows) balances[place] = balance === null ? null : BigInt(balance);
  return balances;
}

/** What some wallets held together at the end of a block, batched. */
export function balanceAt(view: View, ask: Ask): Promise<bigint | null> {
  const create = (): DataLoader<Ask, bigint | null, string> =>
    new DataLoader((asks) => readBalances(view, asks), {
      cacheKeyFn: ({ token, block, wallets }) => `${token}/${block}/${wallets}`,
    });
  return view.memo(readBalances, create).load(ask);
}

import { type RawBuilder, sql } from "kysely";
import { type Hex, zeroAddress } from "viem";
import { bytes } from "../../../core/database/index.ts";
import type { DistributionRow, View } from "../../../graph-node/index.ts";
import { apportion } from "./apportion.ts";

export type Basis = "KNOWN" | "AWAITING_RECORD_BLOCK" | "HOLDERS_UNKNOWN";

export type DistributionWithBasis = DistributionRow & { basis: Basis };

export function distributionRows(view: View): RawBuilder<DistributionWithBasis> {
  return sql`(
    select d.*, case
      when t.total_supply is null or t.unattributed_supply <> 0
        or (not t.history_complete and d.record_block < t.first_block) then 'HOLDERS_UNKNOWN'
      when d.record_block > ${view.block}::int then 'AWAITING_RECORD_BLOCK'
      else 'KNOWN' end as basis
    from distribution d join token t on t.id = d.token)`;
}

export interface EntitlementRow {
  id: Hex;
  distribution: Hex;
  account: Hex;
  balance: string | null;
  amount: string | null;
  allocated: string;
  claimed: string;
  claimed_at: string | null;
}

/**
 * Balances at the record block: the view's, less the transfers since. That needs no second view, and it counts
 * holders whom an index with an incomplete history met only after the record block.
 */
const recordBalances = sql`(
  select account, sum(change) as balance from (
    select h.account, h.balance as change from holding h where h.token = d.token
    union all
    select side.account, side.change from transfer x
    cross join lateral (values (x."from", x.amount), (x."to", -x.amount)) as side(account, change)
    -- A log's id begins with its block number.
    where x.token = d.token and x.id >= int4send(least(d.record_block + 1, 2147483647)::int)
  ) as changes
  where d.basis = 'KNOWN' and account <> ${bytes(zeroAddress)}
  group by account having sum(change) > 0)`;

/** Everyone who is owed, allocated or paid anything, so that an allocation to a non-holder shows too. */
export function entitlementRows(view: View): RawBuilder<EntitlementRow> {
  return sql`(
    select d.id || e.account as id, d.id as distribution, e.*
    from ${distributionRows(view)} as d cross join lateral (
      select account,
        case when d.basis = 'KNOWN' then sum(balance) end as balance,
        case when d.basis = 'KNOWN' then sum(amount) end as amount,
        sum(allocated) as allocated, sum(claimed) as claimed, max(claimed_at) as claimed_at
      from (
        select account, balance, amount, 0 as allocated, 0 as claimed, null::int8 as claimed_at
        from ${apportion(sql`d.amount`, recordBalances)} as owed
        union all
        select a.account, 0, 0, a.amount, 0, null from dividend_allocation a
        where a.distribution = d.id and a.amount > 0
        union all
        select c.account, 0, 0, 0, c.amount, c.timestamp from dividend_claim c where c.distribution = d.id
      ) as parts group by account
    ) as e)`;
}

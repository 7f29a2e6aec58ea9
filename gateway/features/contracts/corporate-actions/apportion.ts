import { type Expression, type RawBuilder, sql } from "kysely";

/**
 * Splits an amount over rows of (account, balance) so that the parts sum to it exactly. Each gets its share rounded
 * down, and the units left over go one each to the largest remainders, the lower address first among equals.
 */
export function apportion(
  amount: Expression<unknown>,
  balances: Expression<unknown>,
): RawBuilder<{ account: string; balance: string; amount: string }> {
  return sql`(
    select account, balance,
      whole + (row_number() over (order by remainder desc, account) <= ${amount} - sum(whole) over ())::int as amount
    from (
      select account, balance, div(${amount} * balance, sum(balance) over ()) as whole,
        mod(${amount} * balance, sum(balance) over ()) as remainder
      from ${balances} as balances
    ) as shares)`;
}

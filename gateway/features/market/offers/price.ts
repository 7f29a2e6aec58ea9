import { type Expression, type RawBuilder, sql } from "kysely";

/** A quotient such as 100 / 3 has no exact decimal, so a price is cut off after this many places. */
export const pricePlaces = 18;

export const priceMeaning = `Whole payment tokens for one whole security, cut off after ${pricePlaces} places.`;

type Amount = Expression<unknown>;

export interface Decimals {
  token: Amount;
  paymentToken: Amount;
}

export function decimalsOf(token: Expression<unknown>): RawBuilder<number | null> {
  return sql`(select known.decimals from token as known where known.id = ${token})`;
}

/**
 * Integer arithmetic throughout, since PostgreSQL's own division picks a precision that depends on the
 * operands. Null if either token's decimals are unknown, or for a quantity of zero.
 */
export function priceOf(
  amounts: { quantity: Amount; payment: Amount },
  decimals: Decimals,
): RawBuilder<string | null> {
  const places = sql.lit(pricePlaces);
  return sql`(div(
    ${amounts.payment} * ('1e' || (${decimals.token} + ${places}))::numeric,
    nullif(${amounts.quantity}, 0) * ('1e' || ${decimals.paymentToken})::numeric) * 1e-${places})`;
}

/** Of a row that names its two tokens. */
export function decimalsIn(row: { token: Amount; payment_token: Amount }): Decimals {
  return { token: decimalsOf(row.token), paymentToken: decimalsOf(row.payment_token) };
}

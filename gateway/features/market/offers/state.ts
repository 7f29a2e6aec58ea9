import { type Expression, type RawBuilder, sql } from "kysely";
import { type Columns, columnsOf } from "../../../api/lists/index.ts";
import type {
  OfferEventRow,
  OfferRow,
  OfferStatus as StoredStatus,
  View,
} from "../../../graph-node/index.ts";
import { type Decimals, decimalsIn, priceOf } from "./price.ts";

export type OfferStatus = StoredStatus | "EXPIRED";

/** An offer as the API shows it: the subgraph's row, with its price, and its status judged by the clock. */
export type OfferState = Omit<OfferRow, "status"> & { status: OfferStatus; price: string | null };

/** The SQL type of each column of an OfferState. */
export const offerColumns = {
  id: "bytea",
  billboard: "bytea",
  offer_id: "numeric",
  maker: "bytea",
  taker: "bytea",
  listed: "boolean",
  side: "text",
  token: "bytea",
  payment_token: "bytea",
  status: "text",
  amount_out: "numeric",
  amount_in: "numeric",
  initial_amount_out: "numeric",
  initial_amount_in: "numeric",
  starts_at: "numeric",
  expiry: "numeric",
  replaces: "bytea",
  replaced_by: "bytea",
  position: "bytea",
  created_at: "bigint",
  created_at_block: "int",
  updated_at: "bigint",
  price: "numeric",
} as const satisfies Record<keyof OfferState, string>;

type Terms = Columns<Omit<OfferRow, "status" | "updated_at">>;

interface Legs {
  quantity: RawBuilder<string>;
  payment: RawBuilder<string>;
}

function legs(side: Expression<unknown>, given: Expression<unknown>, asked: Expression<unknown>): Legs {
  return {
    quantity: sql`(case when ${side} = 'ASK' then ${given} else ${asked} end)`,
    payment: sql`(case when ${side} = 'ASK' then ${asked} else ${given} end)`,
  };
}

export function remainingLegs(row: Terms): Legs {
  return legs(row.side, row.amount_out, row.amount_in);
}

/**
 * The price of all that remains, which the contract's rounding can move far from that of the initial amounts.
 * An offer with nothing left keeps the price that it last stood at.
 */
export function offerPrice(
  id: Expression<unknown>,
  row: Terms,
  decimals: Decimals = decimalsIn(row),
): RawBuilder<string | null> {
  const stood = columnsOf<OfferEventRow>("stood");
  return sql`(case when ${hasRemainder(row)} then ${priceOf(remainingLegs(row), decimals)} else (
    select ${priceOf(remainingLegs(stood), decimals)} from offer_event as stood
    where ${stood.offer} = ${id} and ${hasRemainder(stood)} order by ${stood.id} desc limit 1) end)`;
}

/** Null for the log that created the offer. */
export function priceBefore(log: Columns<OfferEventRow>): RawBuilder<string | null> {
  return priceOf(legs(log.side, log.amount_out_before, log.amount_in_before), decimalsIn(log));
}

export function hasRemainder(row: Terms): RawBuilder<boolean> {
  return sql`(${row.amount_out} > 0 and ${row.amount_in} > 0)`;
}

/** The journal's entries from before there were other venues have neither column. */
export function isPublic(row: Columns<Pick<OfferRow, "taker" | "listed">>): RawBuilder<boolean> {
  return sql`(${row.taker} is null and ${row.listed} is not false)`;
}

/** Whether anyone may take a stored offer now. It is valid through the second of its expiry. */
export function isInBook(row: Columns<OfferRow>, view: View): RawBuilder<boolean> {
  return sql`(${row.status} = 'OPEN' and ${row.expiry} >= ${view.now}::numeric and ${isPublic(row)}
    and (${row.starts_at} is null or ${row.starts_at} <= ${view.now}::numeric))`;
}

export function statusNow(row: Columns<OfferRow>, view: View): RawBuilder<OfferStatus> {
  return sql`(case when ${row.status} = 'OPEN' and ${row.expiry} < ${view.now}::numeric
    then 'EXPIRED' else ${row.status}::text end)`;
}

/**
 * The select list of an OfferState.
 *
 * @param replaced the columns that are not simply the source's
 */
export function stateColumns(
  source: Terms,
  replaced: Partial<Record<keyof OfferState, Expression<unknown>>>,
): RawBuilder<unknown> {
  const special = { price: offerPrice(replaced.id ?? source.id, source), ...replaced };
  const names = Object.keys(offerColumns) as (keyof Terms)[];
  return sql.join(names.map((name) => sql`${special[name] ?? source[name]} as ${sql.id(name)}`));
}

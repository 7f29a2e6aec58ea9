import { type RawBuilder, sql } from "kysely";
import type { Hex } from "viem";
import { columnsOf } from "../../../api/lists/index.ts";
import { bytesArray } from "../../../core/database/index.ts";
import { CodedError } from "../../../core/errors.ts";
import { batched, type View } from "../../../graph-node/index.ts";
import { tokenOf } from "../../register/tokens/index.ts";
import { decimalsOf } from "../offers/index.ts";

/** A security and a token that pays for it. */
export interface Pair {
  token: Hex;
  payment_token: Hex;
}

export function pairKey({ token, payment_token }: Pair): Hex {
  return `${token}${payment_token.slice(2)}`;
}

/** The columns of the pair that a `perPair` subquery runs for. */
export const pair = columnsOf<Pair>("pair");
export const pairDecimals = { token: sql`pair.token_decimals`, paymentToken: sql`pair.payment_decimals` };

export function inPair(row: Record<keyof Pair, RawBuilder<Hex>>): RawBuilder<boolean> {
  return sql`${row.token} = ${pair.token} and ${row.payment_token} = ${pair.payment_token}`;
}

/** Makes a look-up that runs a subquery for all the pairs asked about with equal options in one statement. */
export function perPair<Options, Row>(
  subquery: (view: View, options: Options) => RawBuilder<Row>,
): (view: View, market: Pair, options: Options) => Promise<Row[]> {
  const createLookUp = (options: Options): ((view: View, key: Hex) => Promise<Row[] | null>) =>
    batched(async (view, keys: readonly Hex[]) => {
      // `offset 0` keeps the decimals from being looked up again for every row.
      const { rows } = await sql<Row & { $key: Hex }>`
        select pair.key as "$key", item.* from (
          select named.*, ${decimalsOf(sql`named.token`)} as token_decimals,
            ${decimalsOf(sql`named.payment_token`)} as payment_decimals
          from (select key, substr(key, 1, 20) as token, substr(key, 21) as payment_token
            from unnest(${bytesArray(keys)}) as key) as named offset 0) as pair
        cross join lateral (${subquery(view, options)}) as item`.execute(view.db);
      const groups = new Map(keys.map((key): [Hex, Row[]] => [key, []]));
      for (const row of rows) groups.get(row.$key)?.push(row);
      return groups;
    });
  return async (view, market, options) => {
    const lookUps = view.memo(subquery, () => new Map<string, ReturnType<typeof createLookUp>>());
    const signature = JSON.stringify(options);
    const lookUp = lookUps.get(signature) ?? createLookUp(options);
    lookUps.set(signature, lookUp);
    return (await lookUp(view, pairKey(market))) ?? [];
  };
}

/** An empty book would be a wrong answer, and a guess at the decimals a worse one. */
export async function requirePrices(view: View, market: Pair): Promise<void> {
  const both = await Promise.all([tokenOf(view, market.token), tokenOf(view, market.payment_token)]);
  const silent = both.find((token) => token.decimals === null);
  if (!silent) return;
  const message = `The decimals of ${silent.id} are not known, so this market has no prices. Its offers and trades still have their amounts.`;
  throw new CodedError("CONFLICT", message);
}

export function requireCount(name: string, value: number, max: number): number {
  if (value >= 1 && value <= max) return value;
  throw new CodedError(
    value < 1 ? "BAD_USER_INPUT" : "LIMIT_EXCEEDED",
    `\`${name}\` must be between 1 and ${max}.`,
  );
}

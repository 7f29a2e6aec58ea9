import { type RawBuilder, sql } from "kysely";
import { builder } from "../../../api/graphql/index.ts";
import {
  addLogFields,
  type Columns,
  columnsOf,
  inRange,
  List,
  logFilters,
  logOrders,
} from "../../../api/lists/index.ts";
import type { FillRow, Seen } from "../../../graph-node/index.ts";
import { Account, accountFilter, optionalAccountIn } from "../../register/accounts/index.ts";
import { Token } from "../../register/tokens/index.ts";
import { addDealFields, dealFilters } from "./deal.ts";
import { Offer, offers } from "./offer.ts";
import { type Decimals, decimalsIn, priceOf } from "./price.ts";

export type TradeRow = FillRow & { price: string | null };

export const Trade = builder.objectRef<Seen<TradeRow>>("Trade").implement({
  description:
    "One take of an offer. It counts once, whether a billboard shrinks the offer or replaces it, and however many Seaport orders were matched for it.",
  fields: (t) => ({
    offer: t.field({
      type: Offer,
      nullable: true,
      description: "The offer as it stands now. Null only in a feed, once a reorg has removed the offer.",
      resolve: (row) => offers.load(row.view, row.offer),
    }),
    taker: t.field(
      optionalAccountIn(
        "taker",
        "Who took the offer. Null when no log of the trade names the taker. On Seaport it is the wallet that received what was offered.",
      ),
    ),
    quantity: t.expose("token_amount", { type: "BigInt", description: "The amount of the security." }),
    payment: t.expose("payment_amount", {
      type: "BigInt",
      description: "The amount of the payment token, before fees.",
    }),
  }),
});
addLogFields(Trade);
addDealFields(Trade, "It is that of the amounts exchanged, before fees.");

/** By the decimals of its own time, or else by `today`'s. */
export function tradePrice(
  row: Columns<FillRow>,
  today: Decimals = decimalsIn(row),
): RawBuilder<string | null> {
  return priceOf(
    { quantity: row.token_amount, payment: row.payment_amount },
    {
      token: sql`coalesce(${row.token_decimals}, ${today.token})`,
      paymentToken: sql`coalesce(${row.payment_decimals}, ${today.paymentToken})`,
    },
  );
}

/** Every TradeRow, for a view's statement to select from. */
export const tradeRows = sql<TradeRow>`(select fill.*, ${tradePrice(columnsOf("fill"))} as price from fill)`;

export const trades = new List<TradeRow>({
  node: Trade,
  select: () => tradeRows,
  orders: { ...logOrders, QUANTITY: { by: "the amount of the security", value: (row) => row.token_amount } },
  isNode: true,
  defaultOrder: "TIME_DESC",
  filters: {
    ...dealFilters,
    taker: accountFilter.on((row) => row.taker, "The taker matches."),
    quantity: inRange(
      "BigInt",
      (row) => row.token_amount,
      "The amount of the security is within these bounds.",
    ),
    ...logFilters,
  },
});

trades.addToQuery("trades", { description: "Trades on all venues, newest first." });

trades.addTo(Offer, "fills", {
  description: "The trades that took from it, newest first.",
  parentKey: (offer) => offer.id,
  link: "offer",
});

trades.addTo(Token, "trades", {
  description: "The trades in this security, newest first.",
  parentKey: (token) => token.id,
  link: "token",
});

trades.addTo(Account, "trades", {
  description: "The trades in which this account was maker or taker, newest first.",
  parentKey: (account) => account.address,
  link: (row, address) => sql<boolean>`${row.maker} = ${address} or ${row.taker} = ${address}`,
});

import { type RawBuilder, sql } from "kysely";
import type { Hex } from "viem";
import { builder } from "../../../api/graphql/index.ts";
import { addressIn, columnsOf, List } from "../../../api/lists/index.ts";
import { anyBytes } from "../../../core/database/index.ts";
import { batched, type FillRow, type OfferRow, type Seen, type View } from "../../../graph-node/index.ts";
import { addTokenField, Token, type TokenNode, tokenOf } from "../../register/tokens/index.ts";
import { isInBook, priceMeaning, tradePrice, trades } from "../offers/index.ts";
import { Candle, candleArgs, readCandles } from "./candles.ts";
import { OrderBook, orderBookArgs, readOrderBook } from "./order-book.ts";
import { inPair, type Pair, pairKey, perPair } from "./pair.ts";

type MarketRow = Pair & { id: Hex; open_offers: number };

const [offer, fill] = [columnsOf<OfferRow>("offer"), columnsOf<FillRow>("fill")];

function marketRows(view: View): RawBuilder<MarketRow> {
  return sql`(select token || payment_token as id, token, payment_token, count(*) as all_offers,
      (count(*) filter (where ${isInBook(offer, view)}))::int as open_offers
    from offer group by token, payment_token)`;
}

const lastPrices = perPair(
  (_, __: null) => sql<{ price: string | null }>`
    select ${tradePrice(fill)} as price from fill where ${inPair(fill)} order by fill.id desc limit 1`,
);

const candlesDescription = "oldest first. An interval without a trade has none.";

const Market = builder.objectRef<Seen<MarketRow>>("Market").implement({
  description: "A security and a payment token in which it has been offered.",
  fields: (t) => ({
    paymentToken: t.field({
      type: Token,
      description: "The token that prices are in.",
      resolve: (market) => tokenOf(market.view, market.payment_token),
    }),
    openOfferCount: t.exposeInt("open_offers", { description: "How many offers are in its order book." }),
    lastPrice: t.field({
      type: "Decimal",
      nullable: true,
      description: `The price of the latest trade, if there is one. ${priceMeaning}`,
      resolve: async (market) => (await lastPrices(market.view, market, null))[0]?.price,
    }),
    orderBook: t.field({
      type: OrderBook,
      nullable: true,
      description: "Its open offers by price. Null, with an error, if a token does not state its decimals.",
      args: orderBookArgs,
      resolve: (market, args, context) => readOrderBook(market.view, market, args, context),
    }),
    candles: t.field({
      type: [Candle],
      nullable: true,
      description: `Its candles, ${candlesDescription} Null on the same terms as \`orderBook\`.`,
      args: candleArgs,
      resolve: (market, args, context) => readCandles(market.view, market, args, context),
    }),
  }),
});
addTokenField(Market);

const markets = new List<MarketRow>({
  node: Market,
  select: marketRows,
  orders: { OPEN_OFFERS: { by: "the number of open offers", value: (row) => row.open_offers } },
  isNode: true,
  defaultOrder: "OPEN_OFFERS_DESC",
  filters: {
    token: addressIn((row) => row.token, "In any of these securities."),
    paymentToken: addressIn((row) => row.payment_token, "Paid in any of these tokens."),
  },
});

markets.addToQuery("markets", { description: "Every pair of tokens with an offer, past or present." });

markets.addTo(Token, "markets", {
  description: "The payment tokens in which this security has been offered, busiest first.",
  parentKey: (token) => token.id,
  link: "token",
});

trades.addTo(Market, "trades", {
  description: "Its trades, newest first.",
  parentKey: pairKey,
  link: (row, key) =>
    sql<boolean>`${row.token} = substr(${key}, 1, 20) and ${row.payment_token} = substr(${key}, 21)`,
});

const busiestPaymentToken = batched(async (view, securities: readonly Hex[]) => {
  const { rows } = await sql<Pair>`
    select distinct on (token) token, payment_token from ${marketRows(view)} as market
    where ${anyBytes("token", securities)}
    order by token, open_offers desc, all_offers desc, payment_token`.execute(view.db);
  return new Map(rows.map((row) => [row.token, row.payment_token]));
});

async function paymentTokenFor(token: TokenNode, named: Hex | null | undefined): Promise<Hex | null> {
  return named ?? busiestPaymentToken(token.view, token.id);
}

const paymentTokenArgs = builder.args((t) => ({
  paymentToken: t.field({
    type: "Address",
    description: "The token that prices are in. By default, the one with the most open offers.",
  }),
}));

builder.objectFields(Token, (t) => ({
  orderBook: t.field({
    type: OrderBook,
    nullable: true,
    description:
      "This security's open offers by price, against one payment token. Null, with an error, if a token does not state its decimals.",
    args: { ...paymentTokenArgs, ...orderBookArgs },
    async resolve(token, args, context) {
      const payment_token = await paymentTokenFor(token, args.paymentToken);
      return readOrderBook(token.view, { token: token.id, payment_token }, args, context);
    },
  }),
  candles: t.field({
    type: [Candle],
    nullable: true,
    description: `This security's candles against one payment token, ${candlesDescription} Null on the same terms as \`orderBook\`.`,
    args: { ...paymentTokenArgs, ...candleArgs },
    async resolve(token, args, context) {
      const payment_token = await paymentTokenFor(token, args.paymentToken);
      return payment_token ? readCandles(token.view, { token: token.id, payment_token }, args, context) : [];
    },
  }),
}));

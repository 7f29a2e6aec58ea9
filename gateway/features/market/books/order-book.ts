import { sql } from "kysely";
import { formatUnits, type Hex, parseUnits } from "viem";
import { AsOf, builder, type Context, limits } from "../../../api/graphql/index.ts";
import { columnsOf } from "../../../api/lists/index.ts";
import type { OfferRow, OfferSide, Seen, View } from "../../../graph-node/index.ts";
import { addTokenField, Token, tokenOf } from "../../register/tokens/index.ts";
import {
  hasRemainder,
  isInBook,
  priceMeaning,
  priceOf,
  pricePlaces,
  remainingLegs,
} from "../offers/index.ts";
import { inPair, pairDecimals, perPair, requireCount, requirePrices } from "./pair.ts";

interface Level {
  side: OfferSide;
  price: string;
  quantity: string;
  payment: string;
  offer_count: number;
  depth: string;
  payment_depth: string;
}

export type OrderBookNode = Seen<{ token: Hex; payment_token: Hex | null; levels: Level[] }>;

const offer = columnsOf<OfferRow>("offer");

const levelsOf = perPair((view, maxLevels: number) => {
  const { quantity, payment } = remainingLegs(offer);
  return sql<Level>`
    select * from (
      select levels.*, sum(quantity) over better as depth, sum(payment) over better as payment_depth,
        row_number() over better as rank
      from (
        select offer.side, ${priceOf({ quantity, payment }, pairDecimals)} as price, count(*)::int as offer_count,
          sum(${quantity}) as quantity, sum(${payment}) as payment
        from offer where ${inPair(offer)} and ${isInBook(offer, view)} and ${hasRemainder(offer)}
        group by 1, 2) as levels
      window better as (partition by side order by case when side = 'BID' then -price else price end)) as ranked
    where rank <= ${maxLevels}::int order by rank`;
});

const PriceLevel = builder.objectRef<Level>("PriceLevel").implement({
  description: "The open offers on one side at one price.",
  fields: (t) => ({
    price: t.expose("price", { type: "Decimal", description: priceMeaning }),
    quantity: t.expose("quantity", {
      type: "BigInt",
      description: "The amount of the security at this price.",
    }),
    payment: t.expose("payment", { type: "BigInt", description: "The amount of the payment token for it." }),
    offerCount: t.exposeInt("offer_count", { description: "How many offers make it up." }),
    depth: t.expose("depth", {
      type: "BigInt",
      description: "`quantity` at this price and every better one.",
    }),
    paymentDepth: t.expose("payment_depth", {
      type: "BigInt",
      description: "`payment` at this price and every better one.",
    }),
  }),
});

function sideOf(book: OrderBookNode, side: OfferSide): Level[] {
  return book.levels.filter((level) => level.side === side);
}

function spreadOf(book: OrderBookNode): string | null {
  const [[ask], [bid]] = [sideOf(book, "ASK"), sideOf(book, "BID")];
  if (!ask || !bid) return null;
  return formatUnits(parseUnits(ask.price, pricePlaces) - parseUnits(bid.price, pricePlaces), pricePlaces);
}

export const OrderBook = builder.objectRef<OrderBookNode>("OrderBook").implement({
  description:
    "The open offers in one security against one payment token, on all venues. One that names its taker, or has not started, is left out. An offer counts whether or not it is `fillable`.",
  fields: (t) => {
    const best = (side: OfferSide, description: string) =>
      t.field({
        type: "Decimal",
        nullable: true,
        description,
        resolve: (book) => sideOf(book, side)[0]?.price,
      });
    return {
      paymentToken: t.field({
        type: Token,
        nullable: true,
        description: "The token that prices are in. Null if none was named and no offer was ever made.",
        resolve: (book) => book.payment_token && tokenOf(book.view, book.payment_token),
      }),
      bids: t.field({
        type: [PriceLevel],
        description: "Offers to buy, highest price first.",
        resolve: (book) => sideOf(book, "BID"),
      }),
      asks: t.field({
        type: [PriceLevel],
        description: "Offers to sell, lowest price first.",
        resolve: (book) => sideOf(book, "ASK"),
      }),
      bestBid: best("BID", "The highest bid. Null if there is none."),
      bestAsk: best("ASK", "The lowest ask. Null if there is none."),
      spread: t.field({
        type: "Decimal",
        nullable: true,
        description:
          "`bestAsk` less `bestBid`. A venue matches nothing by itself, so it can be negative. Null if a side is empty.",
        resolve: spreadOf,
      }),
      asOf: t.field({
        type: AsOf,
        description: "The moment that the book describes.",
        resolve: ({ view }) => view,
      }),
    };
  },
});
addTokenField(OrderBook);

const defaultLevels = 100;

export const orderBookArgs = builder.args((t) => ({
  levels: t.int({
    defaultValue: defaultLevels,
    description: `The best price levels of each side to return, ${limits.pageSize} at most.`,
  }),
}));

export async function readOrderBook(
  view: View,
  { token, payment_token }: { token: Hex; payment_token: Hex | null },
  args: { levels?: number | null },
  context: Context,
): Promise<OrderBookNode> {
  const maxLevels = requireCount("levels", args.levels ?? defaultLevels, limits.pageSize);
  if (payment_token === null) return { view, token, payment_token, levels: [] };
  const market = { token, payment_token };
  const levels = await levelsOf(view, market, maxLevels);
  if (levels.some((level) => level.price === null)) await requirePrices(view, market);
  context.spendRows(levels.length);
  return { view, ...market, levels };
}

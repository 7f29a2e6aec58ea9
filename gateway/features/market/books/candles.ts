import { sql } from "kysely";
import { builder, type Context, describedEnum, limits } from "../../../api/graphql/index.ts";
import { columnsOf } from "../../../api/lists/index.ts";
import type { FillRow, View } from "../../../graph-node/index.ts";
import { tradePrice } from "../offers/index.ts";
import { inPair, type Pair, pairDecimals, perPair, requireCount, requirePrices } from "./pair.ts";

const secondsIn = {
  MINUTE: 60,
  FIVE_MINUTES: 300,
  FIFTEEN_MINUTES: 900,
  HOUR: 3600,
  FOUR_HOURS: 14_400,
  DAY: 86_400,
  WEEK: 604_800,
};
type Interval = keyof typeof secondsIn;

/** 29 December 1969. Counting from it starts weeks on a Monday, and days at midnight UTC. */
const aMonday = -3 * 86_400;

const CandleInterval = describedEnum<Interval>("CandleInterval", "The time that one candle spans.", {
  MINUTE: "One minute.",
  FIVE_MINUTES: "Five minutes.",
  FIFTEEN_MINUTES: "Fifteen minutes.",
  HOUR: "One hour.",
  FOUR_HOURS: "Four hours.",
  DAY: "One day, from 00:00 UTC.",
  WEEK: "One week, from Monday 00:00 UTC.",
});

type CandleRow = Record<"start" | "open" | "high" | "low" | "close" | "volume" | "payment_volume", string> & {
  trade_count: number;
};

export const Candle = builder.objectRef<CandleRow>("Candle").implement({
  description: "The trades of one interval. Prices are as in `Trade.price`.",
  fields: (t) => ({
    start: t.expose("start", { type: "DateTime", description: "The start of the interval." }),
    open: t.expose("open", { type: "Decimal", description: "The price of its first trade." }),
    high: t.expose("high", { type: "Decimal", description: "Its highest price." }),
    low: t.expose("low", { type: "Decimal", description: "Its lowest price." }),
    close: t.expose("close", { type: "Decimal", description: "The price of its last trade." }),
    volume: t.expose("volume", { type: "BigInt", description: "The amount of the security traded." }),
    paymentVolume: t.expose("payment_volume", {
      type: "BigInt",
      description: "The amount of the payment token paid, before fees.",
    }),
    tradeCount: t.exposeInt("trade_count", { description: "How many trades it holds." }),
  }),
});

const defaults = { interval: "DAY", last: 200 } as const;

export const candleArgs = builder.args((t) => ({
  interval: t.field({
    type: CandleInterval,
    defaultValue: defaults.interval,
    description: "What a candle spans.",
  }),
  from: t.field({ type: "DateTime", description: "Only candles that start at or after this time." }),
  to: t.field({ type: "DateTime", description: "Only candles that start before this time." }),
  last: t.int({
    defaultValue: defaults.last,
    description: `Keep the latest so many, ${limits.pageSize} at most. For earlier ones, pass the first's \`start\` as \`to\`.`,
  }),
}));

const fill = columnsOf<FillRow>("fill");

const candlesOf = perPair((_, span: { seconds: number; from: number; to: number; last: number }) => {
  const seconds = sql.lit(span.seconds);
  const price = tradePrice(fill, pairDecimals);
  const start = sql`fill.timestamp - (fill.timestamp - (${sql.lit(aMonday)})) % ${seconds}`;
  // Steps from each interval with trades to the one before, so that the cost follows `last`, not the history.
  const latestBefore = (time: unknown): unknown => sql`(
    select ${start} from fill where ${inPair(fill)}
      and fill.timestamp >= ${span.from}::bigint and fill.timestamp < ${time}
    order by fill.timestamp desc limit 1)`;
  return sql<CandleRow>`
    with recursive starts(start, place) as (
      select ${latestBefore(sql`${span.to}::bigint`)}, 1
      union all select ${latestBefore(sql`starts.start`)}, place + 1 from starts
      where start is not null and place < ${span.last}::int)
    select starts.start, candle.* from starts cross join lateral (
      select (array_agg(price order by id))[1] as open, (array_agg(price order by id desc))[1] as close,
        max(price) as high, min(price) as low, count(*)::int as trade_count,
        sum(token_amount) as volume, sum(payment_amount) as payment_volume
      from (select fill.*, ${price} as price from fill where ${inPair(fill)} and fill.token_amount > 0
        and fill.timestamp >= starts.start and fill.timestamp < starts.start + ${seconds}) as traded) as candle
    where candle.trade_count > 0 order by starts.start`;
});

export async function readCandles(
  view: View,
  market: Pair,
  args: { interval?: Interval | null; from?: Date | null; to?: Date | null; last?: number | null },
  context: Context,
): Promise<CandleRow[]> {
  const seconds = secondsIn[args.interval ?? defaults.interval];
  // Bounds fall on the edges of intervals, so that no candle is built from a part of its trades.
  const nextStart = (time: Date): number =>
    Math.ceil((time.getTime() / 1000 - aMonday) / seconds) * seconds + aMonday;
  const candles = await candlesOf(view, market, {
    seconds,
    from: args.from ? nextStart(args.from) : 0,
    to: args.to ? nextStart(args.to) : Number.MAX_SAFE_INTEGER,
    last: requireCount("last", args.last ?? defaults.last, limits.pageSize),
  });
  if (candles.some((candle) => candle.open === null)) await requirePrices(view, market);
  context.spendRows(candles.length);
  return candles;
}

import { scaleLinear } from "d3-scale";
import { type ReactNode, useEffect, useRef } from "react";
import { useOperation } from "../../api/hooks.ts";
import { BaseAxis, compact, margin, Plot, padded, Reading, ValueAxis } from "../../charts/plot.tsx";
import { placesFor, scaled, toDecimal } from "../../format/amounts.ts";
import { formatClock, formatDay } from "../../format/time.ts";
import { type CandleInterval, CandlesDocument, type CandlesQuery } from "../../generated/operations.ts";
import { Panel } from "../../ui/layout.tsx";
import { Empty, Loaded } from "../../ui/states.tsx";
import { oneOf, useUrlState } from "../../ui/url-state.ts";
import { Amount, Decimal } from "../../ui/values.tsx";
import type { Pair } from "./pair.ts";

type Candle = NonNullable<NonNullable<CandlesQuery["token"]>["candles"]>[number];

const intervals: Record<CandleInterval, string> = {
  MINUTE: "1m",
  FIVE_MINUTES: "5m",
  FIFTEEN_MINUTES: "15m",
  HOUR: "1h",
  FOUR_HOURS: "4h",
  DAY: "1D",
  WEEK: "1W",
};

/** Calls `act` a second after `value` changes. Changes within that second share the call. */
function useAfterChange(value: unknown, act: () => unknown): void {
  const seen = useRef(value);
  const timer = useRef<ReturnType<typeof setTimeout>>(undefined);
  useEffect(() => {
    if (seen.current === value) return;
    seen.current = value;
    timer.current ??= setTimeout(() => {
      timer.current = undefined;
      act();
    }, 1000);
  }, [value, act]);
  useEffect(() => () => clearTimeout(timer.current), []);
}

export function Candles({ pair, tradeCursor }: { pair: Pair; tradeCursor: string | undefined }): ReactNode {
  const [params, update] = useUrlState();
  const interval = oneOf(intervals, params.get("interval")) ?? "DAY";
  const addresses = { token: pair.token.address, paymentToken: pair.paymentToken.address };
  const query = useOperation(CandlesDocument, { ...addresses, interval });
  // A retracted trade cannot be taken out of a high or a low, so the candles are read again.
  useAfterChange(tradeCursor, async () => {
    // During the first load a refetch only joins it, and that may have been answered before the trade.
    if (query.isPending) await query.refetch();
    await query.refetch();
  });
  const picker = (
    <fieldset className="segments" aria-label="Interval">
      {Object.entries(intervals).map(([value, text]) => (
        <button
          key={value}
          type="button"
          aria-pressed={value === interval}
          onClick={() => update({ interval: value })}
        >
          {text}
        </button>
      ))}
    </fieldset>
  );
  return (
    <Panel title="Price" actions={picker}>
      <Loaded from={query}>
        {({ token }) =>
          token?.candles?.length ? (
            <CandleChart
              pair={pair}
              candles={token.candles}
              daily={interval === "DAY" || interval === "WEEK"}
            />
          ) : (
            <Empty>Nothing has traded yet.</Empty>
          )
        }
      </Loaded>
    </Panel>
  );
}

const height = 280;
const floor = height - margin.bottom;
const volumeHeight = 40;

/** Intervals without a trade take no room, as on an exchange's chart. */
function CandleChart({ pair, candles, daily }: { pair: Pair; candles: Candle[]; daily: boolean }): ReactNode {
  const volumeOf = (candle: Candle): number => Number(toDecimal(candle.volume, pair.token.decimals ?? 0));
  const extremes = candles.flatMap(({ low, high }) => [Number(low), Number(high)]);
  const range = padded(Math.min(...extremes), Math.max(...extremes), 0.06);
  const y = scaleLinear(range, [floor - volumeHeight - 14, margin.top]);
  const volume = scaleLinear([0, Math.max(...candles.map(volumeOf))], [floor, floor - volumeHeight]).nice(2);
  const slotIn = (width: number): number => (width - margin.left - margin.right) / candles.length;
  const when = ({ start }: Candle): string =>
    daily ? formatDay(start) : `${formatDay(start)} ${formatClock(start).slice(0, 5)}`;

  function readout(picked: number | null): ReactNode {
    const candle = candles.at(picked ?? -1) as Candle;
    const prices = { Open: candle.open, High: candle.high, Low: candle.low, Close: candle.close };
    return (
      <>
        <strong>{when(candle)}</strong>
        {Object.entries(prices).map(([label, price]) => (
          <Reading key={label} label={label}>
            <Decimal value={price} places={placesFor(Object.values(prices))} />
          </Reading>
        ))}
        <Reading label="Volume">
          <Amount units={candle.volume} token={pair.token} withUnit />
        </Reading>
      </>
    );
  }

  function draw(width: number, picked: number | null): ReactNode {
    const slot = slotIn(width);
    const body = Math.max(1, Math.min(slot * 0.6, 16));
    const x = (index: number): number => Math.round(margin.left + slot * (index + 0.5)) + 0.5;
    const every = Math.ceil((daily ? 70 : 110) / slot);
    const dates = candles.map((candle, index) => ({ x: x(index), text: when(candle) }));
    return (
      <>
        <ValueAxis scale={y} width={width} ticks={y.ticks(5)} format={y.tickFormat(5)} />
        <ValueAxis
          scale={volume}
          width={width}
          ticks={volume.domain().slice(1)}
          format={(top) => `Vol ${compact(top)}`}
        />
        {picked !== null && (
          <line className="cursor" x1={x(picked)} x2={x(picked)} y1={margin.top} y2={floor} />
        )}
        {candles.map((candle, index) => {
          const [open, close, top] = [
            y(Number(candle.open)),
            y(Number(candle.close)),
            volume(volumeOf(candle)),
          ];
          const bar = { x: x(index) - body / 2, width: body };
          return (
            <g
              key={candle.start}
              className={scaled(candle.close) < scaled(candle.open) ? "candle down" : "candle up"}
            >
              <line x1={x(index)} x2={x(index)} y1={y(Number(candle.high))} y2={y(Number(candle.low))} />
              <rect {...bar} y={Math.min(open, close)} height={Math.max(1.5, Math.abs(open - close))} />
              <rect {...bar} className="volume" y={top} height={floor - top} />
            </g>
          );
        })}
        <BaseAxis
          y={floor}
          width={width}
          ticks={dates.filter((_, index) => (dates.length - 1 - index) % every === 0)}
        />
      </>
    );
  }

  const pointAt = (pointer: number, width: number): number =>
    Math.floor((pointer - margin.left) / slotIn(width));
  return (
    <Plot
      label="Candles of price and volume"
      height={height}
      points={candles.length}
      pointAt={pointAt}
      readout={readout}
    >
      {draw}
    </Plot>
  );
}

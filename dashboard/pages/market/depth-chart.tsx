import { scaleLinear } from "d3-scale";
import type { ReactNode } from "react";
import {
  BaseAxis,
  compact,
  margin,
  Plot,
  padded,
  Reading,
  type Scale,
  ValueAxis,
} from "../../charts/plot.tsx";
import { placesFor, toDecimal } from "../../format/amounts.ts";
import { Empty } from "../../ui/states.tsx";
import { Amount, Decimal } from "../../ui/values.tsx";
import type { Level } from "./book.ts";
import type { Pair } from "./pair.ts";

const height = 180;
const floor = height - margin.bottom;
const levelsDrawn = 100;

/** One far-off offer would squeeze all others into a corner, so neither side reaches over twice as far as the other. */
function nearTheSpread(bid: Level[], ask: Level[]): Record<"bid" | "ask", Level[]> {
  if (bid.length < 2 || ask.length < 2) return { bid, ask };
  const middle = (Number(bid[0]?.price) + Number(ask[0]?.price)) / 2;
  const distance = (level: Level): number => Math.abs(Number(level.price) - middle);
  const reach = 2 * Math.min(...[bid, ask].map((side) => Math.max(...side.map(distance))));
  const near = (level: Level): boolean => distance(level) <= reach;
  return { bid: bid.filter(near), ask: ask.filter(near) };
}

export function DepthChart({ pair, bids, asks }: { pair: Pair; bids: Level[]; asks: Level[] }): ReactNode {
  const sides = nearTheSpread(bids.slice(0, levelsDrawn), asks.slice(0, levelsDrawn));
  const levels = [...sides.bid.toReversed(), ...sides.ask];
  if (levels.length === 0) return <Empty>No offer is open.</Empty>;

  const prices = levels.map((level) => Number(level.price));
  const depthOf = (level: Level): number => Number(toDecimal(level.depth, pair.token.decimals ?? 0));
  const y = scaleLinear([0, Math.max(...levels.map(depthOf))], [floor, margin.top]).nice(4);
  const xIn = (width: number): Scale =>
    scaleLinear(padded(Math.min(...prices), Math.max(...prices), 0.05), [margin.left, width - margin.right]);

  function nearest(pointer: number, width: number): number {
    const price = xIn(width).invert(pointer);
    const distances = prices.map((each) => Math.abs(each - price));
    return distances.indexOf(Math.min(...distances));
  }

  function readout(picked: number | null): ReactNode {
    const level = picked === null ? undefined : levels[picked];
    const total = (label: string, last: Level | undefined): ReactNode => (
      <Reading label={label}>
        <Amount units={last?.depth ?? 0n} token={pair.token} withUnit />
      </Reading>
    );
    return level ? (
      <>
        <Reading label={level.side === "ASK" ? "Asks up to" : "Bids down to"}>
          <Decimal value={level.price} places={placesFor([level.price])} />
        </Reading>
        {total("Total", level)}
      </>
    ) : (
      <>
        {total("All bids", bids.at(-1))}
        {total("All asks", asks.at(-1))}
      </>
    );
  }

  function draw(width: number, picked: number | null): ReactNode {
    const x = xIn(width);
    const count = Math.max(2, width / 90);
    const format = x.tickFormat(count);
    const level = picked === null ? undefined : levels[picked];
    return (
      <>
        <ValueAxis scale={y} width={width} ticks={y.ticks(4)} format={compact} />
        {Object.entries(sides).map(([name, side]) => {
          if (!side[0]) return null;
          const stairs = side.map((each) => `H${x(Number(each.price))}V${y(depthOf(each))}`).join("");
          const edge = name === "bid" ? margin.left : width - margin.right;
          const line = `M${x(Number(side[0].price))} ${floor}${stairs}H${edge}`;
          return (
            <g key={name} className={name === "bid" ? "up" : "down"}>
              <path className="area" d={`${line}V${floor}Z`} />
              <path className="line" d={line} />
            </g>
          );
        })}
        {level && <circle className="picked" cx={x(Number(level.price))} cy={y(depthOf(level))} r={4} />}
        <BaseAxis
          y={floor}
          width={width}
          ticks={x.ticks(count).map((tick) => ({ x: x(tick), text: format(tick) }))}
        />
      </>
    );
  }

  return (
    <Plot
      label="Depth of the order book"
      height={height}
      points={levels.length}
      pointAt={nearest}
      readout={readout}
    >
      {draw}
    </Plot>
  );
}

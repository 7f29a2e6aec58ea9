import { scaleLinear } from "d3-scale";
import type { ReactNode } from "react";
import { formatCount, formatShare } from "../format/amounts.ts";
import type { Tone } from "../ui/layout.tsx";

export interface ShareBar {
  label: string;
  /** From 0 to 1. */
  share: string | null;
  wallets: number;
  tone?: Tone;
}

/** Horizontal bars over a percent axis. It is a table too, so a screen reader gets the figures. */
export function ShareBars({ heading, bars }: { heading: string; bars: ShareBar[] }): ReactNode {
  const largest = Math.max(0.01, ...bars.map((bar) => Number(bar.share)));
  const scale = scaleLinear([0, largest], [0, 100]).nice(4);
  const ticks = scale.ticks(4);
  const format = scale.tickFormat(4, "%");
  const grid = ticks.map((tick) => <i key={tick} style={{ left: `${scale(tick)}%` }} />);
  return (
    <table className="bars">
      <thead>
        <tr>
          <th scope="col">{heading}</th>
          <td className="track" aria-hidden="true">
            <div>
              {ticks.map((tick) => (
                <span key={tick} style={{ left: `${scale(tick)}%` }}>
                  {format(tick)}
                </span>
              ))}
            </div>
          </td>
          <th scope="col" className="numeric">
            Supply
          </th>
          <th scope="col" className="numeric minor">
            Wallets
          </th>
        </tr>
      </thead>
      <tbody>
        {bars.map(({ label, share, wallets, tone = "info" }) => (
          <tr key={label}>
            <th scope="row">{label}</th>
            <td className="track" aria-hidden="true">
              <div>
                {grid}
                {wallets > 0 && <b className={tone} style={{ width: `${scale(Number(share))}%` }} />}
              </div>
            </td>
            <td className="numeric">{formatShare(share)}</td>
            <td className="numeric minor">{formatCount(wallets)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

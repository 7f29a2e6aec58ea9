import { scaleLinear } from "d3-scale";
import type { ReactNode } from "react";
import { Link } from "wouter";
import { usePages } from "../../api/hooks.ts";
import { formatCount, placesFor } from "../../format/amounts.ts";
import { formatTime } from "../../format/time.ts";
import { MarketListDocument } from "../../generated/operations.ts";
import { Panel } from "../../ui/layout.tsx";
import { PagedTable } from "../../ui/table.tsx";
import { Decimal, Unit } from "../../ui/values.tsx";
import { marketName, marketPath } from "../market/pair.ts";

/** The prices of some trades as a small line, oldest on the left. */
function Trend({ trades }: { trades: { price: string | null }[] }): ReactNode {
  const prices = trades.flatMap(({ price }) => (price === null ? [] : Number(price)));
  if (prices.length < 2) return "–";
  const x = scaleLinear([0, prices.length - 1], [160, 0]);
  const y = scaleLinear([Math.min(...prices), Math.max(...prices)], [17, 3]);
  return (
    <svg className="trend" width={160} height={20} role="img" aria-label={`The last ${prices.length} prices`}>
      <polyline points={prices.map((price, index) => `${x(index)},${y(price)}`).join(" ")} />
    </svg>
  );
}

export function Markets(): ReactNode {
  const pages = usePages(MarketListDocument, {}, (result) => result.markets);
  const places = placesFor(pages.data?.flatMap((market) => market.lastPrice ?? []) ?? []);
  return (
    <Panel title="Markets">
      <PagedTable
        pages={pages}
        rowKey={marketPath}
        empty="No offer has been made yet."
        columns={[
          {
            header: "Market",
            cell: (market) => (
              <Link href={marketPath(market)} className="token">
                {marketName(market)}
              </Link>
            ),
          },
          { header: "Recent trades", minor: true, cell: ({ trades }) => <Trend trades={trades.nodes} /> },
          {
            header: "Last trade",
            minor: true,
            cell: ({
              trades: {
                nodes: [last],
              },
            }) => (last ? formatTime(last.timestamp) : "–"),
          },
          {
            header: "Last price",
            numeric: true,
            cell: ({ lastPrice, paymentToken }) => (
              <>
                <Decimal value={lastPrice} places={places} /> {lastPrice && <Unit token={paymentToken} />}
              </>
            ),
          },
          { header: "Open offers", numeric: true, cell: (market) => formatCount(market.openOfferCount) },
        ]}
      />
    </Panel>
  );
}

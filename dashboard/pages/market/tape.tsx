import type { ReactNode } from "react";
import { formatCount, placesFor } from "../../format/amounts.ts";
import { formatClock, formatDay, formatTime } from "../../format/time.ts";
import type { TapeTradeFragment } from "../../generated/operations.ts";
import { Panel } from "../../ui/layout.tsx";
import { Table } from "../../ui/table.tsx";
import { Amount, Decimal, WalletLink } from "../../ui/values.tsx";
import type { Pair } from "./pair.ts";

const tradesShown = 15;

export function Tape({ pair, trades }: { pair: Pair; trades: TapeTradeFragment[] }): ReactNode {
  const rows = trades.slice(0, tradesShown);
  const places = placesFor(rows.flatMap((trade) => trade.price ?? []));
  const party = (account: { address: string } | null): ReactNode =>
    account ? <WalletLink address={account.address} token={pair.token.address} /> : "Not logged";
  return (
    <Panel title="Trades" note="The latest, from the taker's side, before fees">
      <Table
        rows={rows}
        rowKey={(trade) => trade.id}
        empty="Nothing has traded yet."
        columns={[
          {
            header: "Time",
            cell: ({ timestamp }) => (
              <time dateTime={timestamp} title={formatTime(timestamp)}>
                <span className="muted">{formatDay(timestamp)}</span> {formatClock(timestamp)}
              </time>
            ),
          },
          {
            header: "Side",
            cell: ({ side }) =>
              side === "ASK" ? <span className="up">Buy</span> : <span className="down">Sell</span>,
          },
          { header: "Price", numeric: true, cell: ({ price }) => <Decimal value={price} places={places} /> },
          {
            header: "Size",
            numeric: true,
            cell: ({ quantity }) => <Amount units={quantity} token={pair.token} />,
          },
          {
            header: "Value",
            numeric: true,
            minor: true,
            cell: ({ payment }) => <Amount units={payment} token={pair.paymentToken} withUnit />,
          },
          { header: "Maker", numeric: true, minor: true, cell: ({ maker }) => party(maker) },
          { header: "Taker", numeric: true, minor: true, cell: ({ taker }) => party(taker) },
          {
            header: "Block",
            numeric: true,
            minor: true,
            cell: ({ blockNumber }) => formatCount(blockNumber),
          },
        ]}
      />
    </Panel>
  );
}

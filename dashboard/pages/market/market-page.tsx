import { type ReactNode, useMemo } from "react";
import { Redirect, useLocation } from "wouter";
import { useOperation } from "../../api/hooks.ts";
import { decimalPlaces, formatCount, placesFor, scaled, toDecimal } from "../../format/amounts.ts";
import { MarketsDocument, PairDocument } from "../../generated/operations.ts";
import { Select } from "../../ui/controls.tsx";
import { Badge, Fact, Facts, Notice, Page, Panel } from "../../ui/layout.tsx";
import { Empty, Loaded } from "../../ui/states.tsx";
import { Decimal, TokenLink, Unit } from "../../ui/values.tsx";
import { type Book, levelsOf } from "./book.ts";
import { Candles } from "./candles.tsx";
import { DepthChart } from "./depth-chart.tsx";
import { type LiveBook, useLiveBook, useStarted } from "./live-book.ts";
import { OrderBook } from "./order-book.tsx";
import { marketName, marketPath, type Pair } from "./pair.ts";
import { Tape } from "./tape.tsx";

export function BusiestMarket(): ReactNode {
  return (
    <Loaded from={useOperation(MarketsDocument, {})}>
      {({
        markets: {
          nodes: [busiest],
        },
      }) =>
        busiest ? (
          <Redirect to={marketPath(busiest)} replace />
        ) : (
          <Page title="Markets" lead="No offer has been made on an indexed venue yet." />
        )
      }
    </Loaded>
  );
}

export function MarketPage(addresses: { token: string; paymentToken: string }): ReactNode {
  return (
    <Loaded
      from={useOperation(PairDocument, { token: addresses.token, paymentToken: addresses.paymentToken })}
    >
      {({ token, paymentToken }) =>
        token && paymentToken ? (
          <Market pair={{ token, paymentToken }} paused={token.paused} />
        ) : (
          <Page title="No such market" lead="One of its two tokens is not indexed." />
        )
      }
    </Loaded>
  );
}

function MarketPicker({ pair }: { pair: Pair }): ReactNode {
  const [, navigate] = useLocation();
  const markets: Pair[] = useOperation(MarketsDocument, {}).data?.markets.nodes ?? [];
  const names = new Map([...markets, pair].map((market) => [marketPath(market), marketName(market)]));
  return <Select label="Market" value={marketPath(pair)} options={[...names]} onChange={navigate} />;
}

function Market({ pair, paused }: { pair: Pair; paused: boolean | null }): ReactNode {
  const feed = useLiveBook(pair.token.address, pair.paymentToken.address);
  return (
    <Page
      title={marketName(pair)}
      heading={
        <>
          <span>{marketName(pair)}</span>
          {feed.data && (
            <span role="status">
              <Badge tone={feed.live ? "good" : "warn"}>{feed.live ? "Live" : "Connecting"}</Badge>
            </span>
          )}
          {paused && <Badge tone="warn">Paused</Badge>}
        </>
      }
      lead={
        <span>
          <TokenLink token={pair.token} withName />, priced in{" "}
          <TokenLink token={pair.paymentToken} withName />
        </span>
      }
      actions={<MarketPicker pair={pair} />}
    >
      {pair.token.decimals === null || pair.paymentToken.decimals === null ? (
        <Empty>One of these tokens does not state its decimals, so its offers have no price.</Empty>
      ) : (
        <Loaded from={feed}>{(book) => <Floor pair={pair} book={book} feed={feed} />}</Loaded>
      )}
    </Page>
  );
}

function Floor({ pair, book, feed }: { pair: Pair; book: Book; feed: LiveBook }): ReactNode {
  const { trades, lastPrice, undoneBlock } = book;
  const offers = useStarted(book.offers);
  const sides = useMemo(() => ({ bids: levelsOf(offers, "BID"), asks: levelsOf(offers, "ASK") }), [offers]);
  const [bid = null, ask = null] = [sides.bids[0]?.price, sides.asks[0]?.price];
  const spread = bid && ask && toDecimal(scaled(ask) - scaled(bid), decimalPlaces);
  const places = placesFor([bid, ask, lastPrice].filter((price) => price !== null));
  const prices = { "Last price": lastPrice, "Best bid": bid, "Best ask": ask, Spread: spread };
  return (
    <>
      {undoneBlock !== null && (
        <Notice tone="info">
          Events of block {formatCount(undoneBlock)} were taken back, as after a reorg. They are undone here.
        </Notice>
      )}
      <Facts strip>
        {Object.entries(prices).map(([label, price]) => (
          <Fact key={label} label={label}>
            <Decimal value={price} places={places} /> {price && <Unit token={pair.paymentToken} />}
          </Fact>
        ))}
        <Fact label="Open offers">{formatCount(offers.size)}</Fact>
      </Facts>
      <div className="floor">
        <Candles pair={pair} tradeCursor={feed.tradeCursor} />
        <div className="offers">
          <Panel title="Depth" note="Near the spread">
            <DepthChart pair={pair} {...sides} />
          </Panel>
          <OrderBook pair={pair} {...sides} spread={spread} />
        </div>
        <Tape pair={pair} trades={trades} />
      </div>
    </>
  );
}

import type { ReactNode } from "react";
import { Link } from "wouter";
import { usePages } from "../../api/hooks.ts";
import { formatCount, placesFor } from "../../format/amounts.ts";
import { MarketsDocument, TokensDocument } from "../../generated/operations.ts";
import { submitted } from "../../ui/controls.tsx";
import { Badge, Page, Panel } from "../../ui/layout.tsx";
import { PagedTable } from "../../ui/table.tsx";
import { useUrlState } from "../../ui/url-state.ts";
import { Amount, Decimal, Hex, TokenLink, Unit } from "../../ui/values.tsx";
import { marketName, marketPath } from "../market/pair.ts";

export function HomePage(): ReactNode {
  const [params, update] = useUrlState();
  const search = params.get("search");
  const form = (
    <form className="actions" onSubmit={(event) => update({ search: submitted(event)("search") })}>
      <input
        name="search"
        aria-label="Name or symbol"
        placeholder="Name or symbol"
        defaultValue={search ?? ""}
        key={search}
      />
      <button type="submit">Search</button>
    </form>
  );
  return (
    <Page
      title="Tokens"
      lead="Every indexed security, the markets in them, and the tokens that pay for them."
      actions={form}
    >
      <Tokens title="Securities" isSecurity search={search} />
      {!search && <Markets />}
      <Tokens title="Other tokens" isSecurity={false} search={search} />
    </Page>
  );
}

interface TokensProps {
  title: string;
  isSecurity: boolean;
  search: string | null;
}

function Tokens({ title, isSecurity, search }: TokensProps): ReactNode {
  const where = { isSecurity, search: search ?? undefined };
  const pages = usePages(TokensDocument, { where }, (result) => result.tokens);
  return (
    <Panel title={title}>
      <PagedTable
        pages={pages}
        rowKey={(token) => token.address}
        empty={search ? "None matches the search." : "None is indexed."}
        columns={[
          {
            header: "Token",
            cell: (token) => (
              <>
                <TokenLink token={token} withName /> {token.paused && <Badge tone="warn">Paused</Badge>}
              </>
            ),
          },
          { header: "Contract", minor: true, cell: (token) => <Hex value={token.address} /> },
          {
            header: "Supply",
            numeric: true,
            cell: (token) => <Amount units={token.totalSupply} token={token} />,
          },
          {
            header: "Holders",
            numeric: true,
            cell: ({ balancesIndexed, unattributedSupply, holders }) =>
              balancesIndexed
                ? `${unattributedSupply === "0" ? "" : "at least "}${formatCount(holders.totalCount)}`
                : "Not indexed",
          },
        ]}
      />
    </Panel>
  );
}

function Markets(): ReactNode {
  const pages = usePages(MarketsDocument, {}, (result) => result.markets);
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

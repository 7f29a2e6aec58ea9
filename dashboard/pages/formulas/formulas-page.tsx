import type { ReactNode } from "react";
import { usePages } from "../../api/hooks.ts";
import { formatCount } from "../../format/amounts.ts";
import { wordsOf } from "../../format/text.ts";
import { formatDate } from "../../format/time.ts";
import { FormulasDocument, type FormulasQuery, ItemsDocument } from "../../generated/operations.ts";
import { type Option, Select } from "../../ui/controls.tsx";
import { Badge, Page, Panel } from "../../ui/layout.tsx";
import { PagedTable } from "../../ui/table.tsx";
import { oneOf, useUrlState } from "../../ui/url-state.ts";
import { Amount, Hex, Untrusted, WalletLink } from "../../ui/values.tsx";
import { ItemBadge, ItemLink, itemTones } from "./item-link.tsx";

type Formula = FormulasQuery["formulas"]["nodes"][number];

export function FormulasPage(): ReactNode {
  return (
    <Page
      title="Formulas"
      lead="What each furnace can make from NFTs and tokens, and the items that it has made."
    >
      <Formulas />
      <Items />
    </Page>
  );
}

function Requirement({
  of,
  furnace,
}: {
  of: Formula["materials"]["nodes"][number];
  furnace: string;
}): ReactNode {
  if (of.token) {
    return (
      <li>
        {of.minAmount !== of.maxAmount && (
          <>
            <Amount units={of.minAmount} token={of.token} exact /> to{" "}
          </>
        )}
        <Amount units={of.maxAmount} token={of.token} exact withUnit />
      </li>
    );
  }
  const trait = (name: string, value: string | null): string =>
    value === "0" ? `any ${name}` : `${name} ${value}`;
  return (
    <li>
      {of.contract === furnace ? (
        "An item"
      ) : (
        <>
          An NFT of <Hex value={of.contract} />
        </>
      )}
      <span className="muted">
        , {trait("class", of.itemClass)}, {trait("grade", of.itemGrade)}
      </span>
    </li>
  );
}

function Requirements({ materials: { nodes, totalCount }, furnace }: Formula): ReactNode {
  return (
    <ul className="plain-list">
      {nodes.map((material, position) => (
        <Requirement key={position} of={material} furnace={furnace.address} />
      ))}
      {totalCount > nodes.length && <li>and {formatCount(totalCount - nodes.length)} more</li>}
    </ul>
  );
}

function Formulas(): ReactNode {
  const pages = usePages(FormulasDocument, {}, (result) => result.formulas);
  return (
    <Panel title="Recipes">
      <PagedTable
        pages={pages}
        rowKey={(formula) => formula.id}
        empty="No formula is indexed."
        columns={[
          {
            header: "Formula",
            cell: ({ name, disabled }) => (
              <>
                <strong>
                  <Untrusted text={name} />
                </strong>{" "}
                {disabled && <Badge tone="plain">Disabled</Badge>}
              </>
            ),
          },
          { header: "Materials", cell: (formula) => <Requirements {...formula} /> },
          {
            header: "Makes",
            minor: true,
            cell: (formula) => `Class ${formula.itemClass}, grade ${formula.itemGrade}`,
          },
          {
            header: "Can be undone",
            minor: true,
            cell: ({ canDisenchant }) => (canDisenchant ? "Yes" : "No"),
          },
          { header: "Furnace", minor: true, cell: ({ furnace }) => <Hex value={furnace.address} /> },
          { header: "Index", numeric: true, minor: true, cell: ({ index }) => index },
          { header: "Made", numeric: true, cell: ({ total }) => formatCount(total) },
        ]}
      />
    </Panel>
  );
}

function Items(): ReactNode {
  const [params, update] = useUrlState();
  const status = oneOf(itemTones, params.get("status"));
  const pages = usePages(ItemsDocument, { where: { status: status && [status] } }, (result) => result.items);
  const options = Object.keys(itemTones).map((value): Option => [value, wordsOf(value)]);
  const picker = (
    <Select
      label="Status"
      all="All"
      value={status}
      options={options}
      onChange={(next) => update({ status: next })}
    />
  );
  return (
    <Panel title="Items" note="Deepest first" actions={picker}>
      <PagedTable
        pages={pages}
        rowKey={(item) => item.id}
        empty="There is no such item."
        columns={[
          { header: "Item", cell: (item) => <ItemLink item={item} /> },
          { header: "Status", cell: (item) => <ItemBadge status={item.status} /> },
          {
            header: "Owner",
            minor: true,
            cell: ({ owner }) => (owner ? <WalletLink address={owner.address} /> : "–"),
          },
          {
            header: "Made on",
            minor: true,
            cell: ({ createdAt }) => (createdAt ? formatDate(createdAt) : "–"),
          },
          { header: "Depth", numeric: true, cell: ({ depth }) => depth ?? "–" },
        ]}
      />
    </Panel>
  );
}

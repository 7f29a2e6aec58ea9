import { type ReactNode, useState } from "react";
import { useAccess } from "../../api/access.ts";
import { useOperation, usePages } from "../../api/hooks.ts";
import { formatCount } from "../../format/amounts.ts";
import {
  DiscrepanciesDocument,
  type DiscrepancyKind,
  SecuritiesDocument,
} from "../../generated/operations.ts";
import { ExportButton, type Option, Select, tokenOptions } from "../../ui/controls.tsx";
import { kycColumns, NamesButton, NeedsKey, nameColumn, VerifiedBadge } from "../../ui/kyc.tsx";
import { Notice, Page, Panel, type Tone } from "../../ui/layout.tsx";
import { PagedTable } from "../../ui/table.tsx";
import { oneOf, useUrlState } from "../../ui/url-state.ts";
import { Amount, TokenLink, WalletLink } from "../../ui/values.tsx";
import { registryCountry } from "../token/breakdowns.tsx";

const kinds: Record<DiscrepancyKind, { label: string; tone: Tone }> = {
  NO_KYC: { label: "No KYC record", tone: "bad" },
  REJECTED_BUT_VERIFIED: { label: "Rejected, yet verified", tone: "bad" },
  EXPIRED_BUT_VERIFIED: { label: "Expired, yet verified", tone: "bad" },
  PENDING_BUT_VERIFIED: { label: "Pending, yet verified", tone: "warn" },
  APPROVED_BUT_NOT_VERIFIED: { label: "Approved, yet not verified", tone: "warn" },
  COUNTRY_MISMATCH: { label: "Countries differ", tone: "warn" },
  RECOVERED_WALLET_NOT_LINKED: { label: "Recovered wallet not linked", tone: "warn" },
  KYC_EXPIRING: { label: "Expires within 30 days", tone: "info" },
};

export function DiscrepanciesPage(): ReactNode {
  const { kyc } = useAccess();
  return (
    <Page title="Discrepancies" lead="Holders of whom the chain says one thing and your KYC records another.">
      {kyc ? (
        <Findings />
      ) : (
        <Panel title="Findings">
          <NeedsKey adds="every holder whose KYC is missing, lapsed, rejected or at odds with the registry" />
        </Panel>
      )}
    </Page>
  );
}

function Findings(): ReactNode {
  const [params, update] = useUrlState();
  const [names, setNames] = useState(false);
  const token = params.get("token") ?? undefined;
  const kind = oneOf(kinds, params.get("kind"));
  const securities = useOperation(SecuritiesDocument, {}).data?.tokens.nodes;
  const where = { token: token ? [token] : undefined, kind: kind && [kind] };
  const pages = usePages(DiscrepanciesDocument, { where, names }, (result) => result.discrepancies);
  const incomplete = (securities ?? []).filter(
    ({ address, unattributedSupply }) =>
      unattributedSupply !== "0" && (!token || address === token.toLowerCase()),
  );
  const kindOptions = Object.entries(kinds).map(([value, { label }]): Option => [value, label]);
  const actions = (
    <>
      <NamesButton shown={names} onChange={setNames} />
      <ExportButton
        label={kind ? "Export all kinds as CSV" : "Export CSV"}
        file="discrepancies.csv"
        params={{ token, personal: names, partial: incomplete.length > 0 }}
      />
    </>
  );
  return (
    <Panel
      title="Findings"
      note={pages.total !== undefined && formatCount(pages.total, "finding")}
      actions={actions}
    >
      <div className="toolbar filters">
        <Select
          label="Security"
          all="All"
          value={token}
          options={tokenOptions(securities)}
          onChange={(next) => update({ token: next })}
        />
        <Select
          label="Kind"
          all="All"
          value={kind}
          options={kindOptions}
          onChange={(next) => update({ kind: next })}
        />
      </div>
      {incomplete.length > 0 && (
        <Notice tone="warn">
          <strong>Findings may be missing.</strong> The index has not met every holder of{" "}
          {incomplete.map((security) => (
            <span key={security.address}>
              <TokenLink token={security} />{" "}
            </span>
          ))}
        </Notice>
      )}
      <PagedTable
        pages={pages}
        rowKey={(finding) => finding.id}
        empty={
          kind ? "There is none of this kind." : "The chain and your KYC records agree on every known holder."
        }
        columns={[
          {
            header: "Finding",
            cell: (finding) => (
              <>
                <span className={`dot ${kinds[finding.kind].tone}`} /> {kinds[finding.kind].label}
                {finding.lostWallet && (
                  <small className="aside">
                    In place of <WalletLink address={finding.lostWallet.address} />
                  </small>
                )}
              </>
            ),
          },
          {
            header: "Wallet",
            cell: (finding) => <WalletLink address={finding.account.address} token={finding.token.address} />,
          },
          names && nameColumn,
          {
            header: "Balance",
            numeric: true,
            cell: (finding) => <Amount units={finding.holding.balance} token={finding.token} />,
          },
          { header: "Token", cell: (finding) => <TokenLink token={finding.token} /> },
          ...kycColumns,
          { header: "Registry", cell: ({ holding }) => <VerifiedBadge verified={holding.verified} /> },
          {
            header: "Registry country",
            minor: true,
            cell: ({ holding }) => registryCountry(holding.country),
          },
        ]}
      />
    </Panel>
  );
}

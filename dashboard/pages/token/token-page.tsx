import type { ReactNode } from "react";
import { Link, useSearchParams } from "wouter";
import { useAccess } from "../../api/access.ts";
import { useOperation } from "../../api/hooks.ts";
import { formatCount, formatShare } from "../../format/amounts.ts";
import { nameOf, symbolOf } from "../../format/text.ts";
import { formatDate, formatTime } from "../../format/time.ts";
import { TokenSummaryDocument } from "../../generated/operations.ts";
import { Badge, Fact, Facts, Notice, Page } from "../../ui/layout.tsx";
import { Empty, Failure, Loaded } from "../../ui/states.tsx";
import { Amount, FullAddress } from "../../ui/values.tsx";
import { marketName, marketPath } from "../market/pair.ts";
import { Breakdowns } from "./breakdowns.tsx";
import { CapTable } from "./cap-table.tsx";
import { Documents } from "./documents.tsx";
import { type RecordDate, RecordDateForm, readRecordDate } from "./record-date.tsx";
import type { Token } from "./token.ts";
import { DiffersNotice, Verification } from "./verification.tsx";

export function TokenPage({ address }: { address: string }): ReactNode {
  const recordDate = readRecordDate(useSearchParams()[0]);
  if (!(recordDate instanceof Error)) return <TokenAt address={address} recordDate={recordDate} />;
  return (
    <Page title="Token" actions={<RecordDateForm />}>
      <Failure error={recordDate} />
    </Page>
  );
}

function TokenAt({ address, recordDate }: { address: string; recordDate: RecordDate }): ReactNode {
  const query = useOperation(TokenSummaryDocument, { address, ...recordDate, kyc: useAccess().kyc });
  const token = query.data?.token;
  const heading = token && (
    <>
      <bdi>{nameOf(token)}</bdi> <bdi className="symbol">{symbolOf(token)}</bdi>
      <Badge tone="plain">{token.isSecurity ? "ERC-3643" : "ERC-20"}</Badge>
      {token.paused && <Badge tone="warn">Paused</Badge>}
    </>
  );
  const lead = token && (
    <>
      <FullAddress address={token.address} />
      {token.markets.nodes.map(({ paymentToken }) => (
        <Link key={paymentToken.address} href={marketPath({ token, paymentToken })}>
          Market {marketName({ token, paymentToken })}
        </Link>
      ))}
      <a href="#documents">Documents</a>
    </>
  );
  return (
    <Page title={token ? nameOf(token) : "Token"} heading={heading} lead={lead} actions={<RecordDateForm />}>
      <Loaded from={query}>
        {() =>
          token ? (
            <>
              <DiffersNotice token={token} />
              <Register token={token} recordDate={recordDate} />
              <Verification token={token} />
              <Documents token={token.address} />
            </>
          ) : (
            <Empty>
              No token at this address {recordDate.kycAsOf ? "was indexed by the record date" : "is indexed"}.
            </Empty>
          )
        }
      </Loaded>
    </Page>
  );
}

function Register({ token, recordDate }: { token: Token; recordDate: RecordDate }): ReactNode {
  const { kyc } = useAccess();
  const { asOf, capTable } = token;
  if (!capTable) return <Empty>Offers or fees name this token, but its balances are not indexed.</Empty>;
  const past = recordDate.kycAsOf !== undefined;
  const block = `block ${formatCount(asOf.block)}, ${formatTime(asOf.blockTime)}`;
  return (
    <>
      {past && (
        <Notice tone="info">
          <strong>Record date{recordDate.time && ` ${formatDate(recordDate.time)}`}.</strong> Holdings are as
          of {block}.
          {kyc &&
            (asOf.kyc === "RECORD_DATE"
              ? " KYC records are as they stood then."
              : " KYC records are today's.")}
        </Notice>
      )}
      {!capTable.complete && token.verification.status !== "DIFFERS" && (
        <Notice tone="warn">
          <strong>The list of holders is incomplete.</strong>{" "}
          <Amount units={token.unattributedSupply} token={token} exact withUnit /> is in wallets that the
          index has not met, because it begins after the token's deployment. Each listed balance is right.
        </Notice>
      )}
      <Facts strip>
        <Fact label="Supply">
          <Amount units={token.totalSupply} token={token} withUnit />
        </Fact>
        <Fact label={capTable.complete ? "Holders" : "Known holders"}>
          {formatCount(capTable.concentration.holders)}
        </Fact>
        <Fact label="Largest wallet">{formatShare(capTable.concentration.largestShare)}</Fact>
        <Fact label="Ten largest">{formatShare(capTable.concentration.topTenShare)}</Fact>
        <Fact label="As of block">
          {formatCount(asOf.block)} <span className="unit">{formatDate(asOf.blockTime)}</span>
        </Fact>
      </Facts>
      <Breakdowns capTable={capTable} isSecurity={token.isSecurity} />
      {/* Pinned to the summary's block, so that the totals, every page of holders and the export agree. */}
      <CapTable token={token} moment={past ? recordDate : { block: asOf.block }} />
    </>
  );
}

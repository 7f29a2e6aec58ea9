import type { ReactNode } from "react";
import { usePages } from "../../api/hooks.ts";
import { formatCount } from "../../format/amounts.ts";
import { wordsOf } from "../../format/text.ts";
import { formatTime } from "../../format/time.ts";
import { DifferencesDocument, type VerificationStatus } from "../../generated/operations.ts";
import { Badge, Fact, Facts, Notice, Panel, type Tone } from "../../ui/layout.tsx";
import { PagedTable } from "../../ui/table.tsx";
import { Hex, Untrusted, WalletLink } from "../../ui/values.tsx";
import type { Token } from "./token.ts";

const verdicts: Record<VerificationStatus, [Tone, string]> = {
  MATCHES: ["good", "Matches the contracts"],
  DIFFERS: ["bad", "Differs from the contracts"],
  UNCHECKED: ["plain", "Not checked"],
};

export function DiffersNotice({ token: { verification } }: { token: Token }): ReactNode {
  if (verification.status !== "DIFFERS") return null;
  return (
    <Notice tone="bad">
      <strong>The contracts contradict this register.</strong> Do not rely on it before you have read{" "}
      <a href="#verification">the {formatCount(verification.differenceCount, "difference")}</a>.
    </Notice>
  );
}

export function Verification({ token }: { token: Token }): ReactNode {
  const { status, block, checkedAt, notes } = token.verification;
  const [tone, verdict] = verdicts[status];
  return (
    <Panel title="Verification" anchor="verification">
      <Facts>
        <Fact label="Result">
          <Badge tone={tone}>{verdict}</Badge>
        </Fact>
        {block !== null && checkedAt !== null && (
          <Fact label="Checked">
            Block {formatCount(block)}, on {formatTime(checkedAt)}
          </Fact>
        )}
        {notes.length > 0 && <Fact label="Not covered">{notes.join(" ")}</Fact>}
        {status === "DIFFERS" && (
          <Fact label="Repair">
            An operator can build the index again, with <code>cadastre up --reindex</code>. A difference that
            comes back is a contract that changes without a log.
          </Fact>
        )}
      </Facts>
      {status === "DIFFERS" && <Differences token={token} />}
    </Panel>
  );
}

function Differences({ token: { address, asOf } }: { token: Token }): ReactNode {
  const variables = { address, block: asOf.block };
  const pages = usePages(DifferencesDocument, variables, (result) => result.token?.verification.differences);
  const value = (text: string | null): ReactNode =>
    text === null ? "None" : <Untrusted text={text} max={80} />;
  return (
    <PagedTable
      pages={pages}
      rowKey={({ field, account, offer }) => `${field} ${account?.address} ${offer}`}
      empty="A later check has found no difference."
      columns={[
        { header: "Value", cell: ({ field }) => wordsOf(field) },
        {
          header: "Of",
          cell: ({ account, offer }) =>
            account ? (
              <WalletLink address={account.address} token={address} />
            ) : offer ? (
              <Hex value={offer} />
            ) : (
              "The token"
            ),
        },
        { header: "Index", cell: ({ indexed }) => value(indexed), numeric: true },
        { header: "Contract", cell: ({ onChain }) => value(onChain), numeric: true },
      ]}
    />
  );
}

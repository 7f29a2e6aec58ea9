import type { ReactNode } from "react";
import { useOperation } from "../../api/hooks.ts";
import {
  SecuritiesDocument,
  type TopicStatus,
  WalletEligibilityDocument,
  type WalletEligibilityQuery,
} from "../../generated/operations.ts";
import { Select, tokenOptions } from "../../ui/controls.tsx";
import { Badge, Notice, Panel } from "../../ui/layout.tsx";
import { Empty, Loaded } from "../../ui/states.tsx";
import { Table } from "../../ui/table.tsx";
import { useUrlState } from "../../ui/url-state.ts";
import { Hex } from "../../ui/values.tsx";
import { Topic } from "./identities.tsx";
import { TransferCheck } from "./transfer-check.tsx";

const topicTexts: Record<TopicStatus, string> = {
  VALID: "A trusted issuer's claim is valid.",
  NO_CLAIM: "There is no claim on this topic.",
  ISSUER_NOT_TRUSTED: "Its claims are from issuers that are not trusted for this topic.",
  REVOKED: "The issuer has revoked the claim.",
  SIGNING_KEY_REMOVED: "The key that signed the claim is no longer the issuer's.",
  REJECTED_BY_ISSUER: "The issuer refused the claim when it was last asked.",
  UNCHECKED: "The issuer has not been asked about the claim.",
};

/** Both panels are about one security: that of the URL, or else one that the wallet holds. */
export function Eligibility({ address, held }: { address: string; held: string | undefined }): ReactNode {
  const [params, update] = useUrlState();
  return (
    <Loaded from={useOperation(SecuritiesDocument, {})}>
      {({ tokens: { nodes } }) => {
        const token = params.get("token") ?? held ?? nodes[0]?.address;
        if (!token) return null;
        const picker = (
          <Select
            label="Security"
            value={token}
            options={tokenOptions(nodes)}
            onChange={(next) => update({ token: next })}
          />
        );
        return <ForToken address={address} token={token} picker={picker} />;
      }}
    </Loaded>
  );
}

function ForToken({
  address,
  token,
  picker,
}: {
  address: string;
  token: string;
  picker: ReactNode;
}): ReactNode {
  const query = useOperation(WalletEligibilityDocument, { address, token });
  const security = query.data?.account.eligibility && query.data.token;
  return (
    <div className="columns">
      <Panel title="Eligibility" actions={picker}>
        <Loaded from={query}>{({ account }) => <Verdict eligibility={account.eligibility} />}</Loaded>
      </Panel>
      {security && <TransferCheck from={address} token={security} />}
    </div>
  );
}

function Verdict({
  eligibility,
}: {
  eligibility: WalletEligibilityQuery["account"]["eligibility"];
}): ReactNode {
  if (!eligibility) return <Empty>That token is not an indexed security.</Empty>;
  const { verified, certain, checksDisabled, identity, topics } = eligibility;
  const reason = verified ? "every required topic is met" : "a required topic is not met";
  const standing = identity
    ? `The wallet is registered, ${verified ? "and" : "but"} ${reason}.`
    : "The wallet is not in this token's identity registry.";
  return (
    <>
      <Notice tone={verified ? "good" : "warn"}>
        <strong>{verified ? "Eligible to receive." : "Not eligible to receive."}</strong>{" "}
        {checksDisabled ? "The registry's checks are turned off, so it admits every wallet." : standing}
        {!certain && " The index cannot be certain of this: a transfer check asks the contracts."}
      </Notice>
      <Table
        rows={topics}
        rowKey={({ topic }) => topic}
        empty="This token requires no claim."
        columns={[
          { header: "Topic", cell: ({ topic }) => <Topic topic={topic} /> },
          {
            header: "Result",
            cell: ({ status }) =>
              status === "VALID" ? <Badge tone="good">Met</Badge> : <Badge tone="bad">Not met</Badge>,
          },
          { header: "Why", cell: ({ status }) => <span className="prose">{topicTexts[status]}</span> },
          {
            header: "Issuer",
            minor: true,
            cell: ({ claim }) => (claim ? <Hex value={claim.issuer} /> : "–"),
          },
        ]}
      />
      <p className="panel-foot muted">Freezes, pauses and compliance rules apply on top of this.</p>
    </>
  );
}

import { type ReactNode, useState } from "react";
import { useAccess } from "../../api/access.ts";
import { useOperation } from "../../api/hooks.ts";
import { formatCount, toUnits } from "../../format/amounts.ts";
import { addressHint, isAddress, wordsOf } from "../../format/text.ts";
import {
  type TokenRefFragment,
  TransferCheckDocument,
  type TransferCheckQueryVariables,
} from "../../generated/operations.ts";
import { submitted } from "../../ui/controls.tsx";
import { Notice, Panel } from "../../ui/layout.tsx";
import { Empty, Failure, Loaded } from "../../ui/states.tsx";
import { useDraft, useUrlState } from "../../ui/url-state.ts";
import { Unit, Untrusted } from "../../ui/values.tsx";

/** The API's own message gives both amounts in base units. */
const tooMuch = "The amount is more than the sender's balance, less any frozen part.";

export function TransferCheck({ from, token }: { from: string; token: TokenRefFragment }): ReactNode {
  const [params, update] = useUrlState();
  const { kyc } = useAccess();
  // Checking the same transfer again asks the contracts again.
  const [checks, setChecks] = useState(0);
  const [to, amount] = [params.get("to") ?? "", params.get("amount") ?? ""];
  const [toDraft, amountDraft] = [useDraft(to), useDraft(amount)];
  const decimals = token.decimals ?? 0;

  function result(): ReactNode {
    if (!to && !amount)
      return <Empty>Asks the contracts whether this wallet could send an amount. Nothing is sent.</Empty>;
    if (!isAddress(to))
      return <Failure error={new Error(`The recipient is not an address. ${addressHint}`)} />;
    const units = toUnits(amount, decimals);
    if (units === null) {
      const form = decimals ? `digits with at most ${decimals} places after a point` : "a whole number";
      return <Failure error={new Error(`The amount must be ${form}, with no separators.`)} />;
    }
    return <Answer key={checks} token={token.address} from={from} to={to} amount={String(units)} kyc={kyc} />;
  }

  return (
    <Panel title="Transfer check">
      <form
        className="toolbar filters"
        onSubmit={(event) => {
          const field = submitted(event);
          update({ token: token.address, to: field("to"), amount: field("amount") });
          setChecks(checks + 1);
        }}
      >
        <label className="field wide">
          <span>Recipient</span>
          <input
            name="to"
            {...toDraft.field}
            placeholder="0x…"
            required
            autoComplete="off"
            spellCheck={false}
          />
        </label>
        <label className="field narrow">
          <span>
            Amount <Unit token={token} />
          </span>
          <input name="amount" {...amountDraft.field} inputMode="decimal" required autoComplete="off" />
        </label>
        <button type="submit" className="primary">
          Check
        </button>
      </form>
      {result()}
    </Panel>
  );
}

function Answer(variables: TransferCheckQueryVariables): ReactNode {
  const { data, error, refetch, isFetching } = useOperation(TransferCheckDocument, variables);
  return (
    <Loaded from={{ data: isFetching ? undefined : data, error, refetch }}>
      {({ canTransfer: { allowed, blockNumber, reasons, kycWarnings } }) => (
        <>
          <Notice tone={allowed ? "good" : "bad"}>
            <strong>{allowed ? "Allowed" : "Refused"}</strong> by the contracts at block{" "}
            {formatCount(blockNumber)}.
            <Messages
              texts={reasons.map(({ code, message }) =>
                code === "INSUFFICIENT_BALANCE" ? tooMuch : message,
              )}
            />
          </Notice>
          {kycWarnings?.length ? (
            <Notice tone="warn">
              <strong>Your KYC records raise a concern.</strong> The contracts do not consult them.
              <Messages texts={kycWarnings.map(({ party, message }) => `${wordsOf(party)}: ${message}`)} />
            </Notice>
          ) : null}
        </>
      )}
    </Loaded>
  );
}

/** A message can quote a contract's name or its revert reason. */
function Messages({ texts }: { texts: string[] }): ReactNode {
  if (texts.length === 0) return null;
  return (
    <ul>
      {[...new Set(texts)].map((message) => (
        <li key={message}>
          <Untrusted text={message} max={400} />
        </li>
      ))}
    </ul>
  );
}

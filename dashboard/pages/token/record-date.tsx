import type { ReactNode } from "react";
import { useAccess } from "../../api/access.ts";
import type { KycAsOf } from "../../generated/operations.ts";
import { submitted } from "../../ui/controls.tsx";
import { useDraft, useUrlState } from "../../ui/url-state.ts";

/** The API's record-date arguments. Empty for the present. */
export interface RecordDate {
  block?: number;
  time?: string;
  kycAsOf?: KycAsOf;
}

/** A bad value is an error, never ignored: today's holders must not pass for those of a record date. */
export function readRecordDate(params: URLSearchParams): RecordDate | Error {
  const [date, block, kycAsOf] = [
    params.get("date"),
    params.get("block"),
    params.get("kycAsOf") ?? "CURRENT",
  ];
  if (date === null && block === null) return {};
  if (date !== null && block !== null) return new Error("Give a record date or a block, not both.");
  if (kycAsOf !== "CURRENT" && kycAsOf !== "RECORD_DATE")
    return new Error("kycAsOf is CURRENT or RECORD_DATE.");
  if (block !== null) {
    return /^\d{1,9}$/.test(block)
      ? { block: Number(block), kycAsOf }
      : new Error("A block is a whole number.");
  }
  return /^\d{4}-\d\d-\d\d$/.test(date ?? "")
    ? { time: `${date}T23:59:59.999Z`, kycAsOf }
    : new Error("A record date is written as 2025-12-31.");
}

export function RecordDateForm(): ReactNode {
  const [params, update] = useUrlState();
  const { kyc } = useAccess();
  const [date, block, kycAsOf] = [
    useDraft(params.get("date")),
    useDraft(params.get("block")),
    useDraft(params.get("kycAsOf") ?? "CURRENT"),
  ];
  return (
    <form
      className="toolbar"
      aria-label="Record date"
      onSubmit={(event) => {
        const field = submitted(event);
        const past = field("date") || field("block");
        update({ date: field("date"), block: field("block"), kycAsOf: past && field("kycAsOf") });
      }}
    >
      <label className="field">
        <span>Record date (day's end)</span>
        <input name="date" type="date" {...date.field} onInput={block.clear} />
      </label>
      <label className="field narrow">
        <span>or block</span>
        <input name="block" type="number" min={0} {...block.field} onInput={date.clear} />
      </label>
      {kyc && (
        <label className="field">
          <span>KYC records</span>
          <select name="kycAsOf" {...kycAsOf.field}>
            <option value="CURRENT">As they are today</option>
            <option value="RECORD_DATE">As they stood then</option>
          </select>
        </label>
      )}
      <button type="submit">Apply</button>
      {(params.has("date") || params.has("block")) && (
        <button type="button" onClick={() => update({ date: null, block: null, kycAsOf: null })}>
          Back to now
        </button>
      )}
    </form>
  );
}

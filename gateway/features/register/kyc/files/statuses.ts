import type { KycStatus } from "../rows.ts";
import { ImportError, type Mapping } from "./source.ts";
import { byWord, printable, wordOf } from "./words.ts";

// "Completed" and "active" are left out: some providers use them for a check that ended in a refusal.
const statuses = byWord<KycStatus>([
  ["APPROVED", "approved verified passed accepted cleared valid"],
  [
    "PENDING",
    "pending inreview underreview inprogress submitted pendingreview notstarted unverified notverified",
  ],
  ["REJECTED", "rejected declined denied refused failed"],
  ["EXPIRED", "expired lapsed"],
]);

export const ticks = "✅✔✓☑🟢🟩";
export const crosses = "❌✖✗✘⛔🚫🛑🔴🟥";

/** The signs that may decorate each status, since they say nothing else. */
const signs: Record<KycStatus, string> = {
  APPROVED: ticks,
  PENDING: "⏳⌛⏸🕒🔄🟡🟠🟨⚠",
  REJECTED: crosses,
  EXPIRED: `${crosses}⌛⏰⚠🟠⚪⚫`,
};

/** Parts a word from one sign before or after it. */
export function splitSign(word: string): [sign: string, rest: string] | undefined {
  const [, before, rest = "", after] = /^(?:(\p{So}) ?)?(\P{So}+?)(?: ?(\p{So}))?$/u.exec(word) ?? [];
  const sign = before && after ? undefined : (before ?? after);
  return sign ? [sign, rest] : undefined;
}

export type StatusReader = (text: string) => KycStatus | undefined;

/** Reads a cell as a status only if all of it is understood. */
export function statusReader(own: Mapping["statuses"] = {}): StatusReader {
  const known = new Map<string, KycStatus>();
  for (const [given, status] of Object.entries(own)) {
    const word = wordOf(given);
    if ((known.get(word) ?? status) !== status)
      throw new ImportError(`--status reads "${printable(given)}" as both ${known.get(word)} and ${status}.`);
    known.set(word, status);
  }
  const whole = (word: string): KycStatus | undefined => known.get(word) ?? statuses.get(word);
  return (text) => {
    const word = wordOf(text);
    const parts = whole(word) ? undefined : splitSign(word);
    if (!parts) return whole(word);
    const [sign, status] = [parts[0], whole(parts[1])];
    const agrees = known.has(sign) ? known.get(sign) === status : status && signs[status].includes(sign);
    return agrees ? status : undefined;
  };
}

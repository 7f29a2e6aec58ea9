import type { Compared, ListedToken } from "../../gateway/features/platform/comparison/index.ts";

export type TokenResult = ListedToken & Compared;

/** A contract chooses its own texts, which must not move the cursor or begin a line of the report. */
function quoted(text: string): string {
  return JSON.stringify(text).replace(
    /[\p{C}\p{Zl}\p{Zp}]/gu,
    (mark) => `\\u{${mark.codePointAt(0)?.toString(16)}}`,
  );
}

export function labelOf({ id, symbol }: ListedToken): string {
  return symbol ? `${id} ${/^[\w.-]{1,20}$/.test(symbol) ? symbol : quoted(symbol.slice(0, 20))}` : id;
}

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** With no token, nothing was checked. */
export function worstOf(results: TokenResult[]): Compared["status"] {
  const statuses = results.map(({ status }) => status);
  if (statuses.includes("DIFFERS")) return "DIFFERS";
  return statuses.length === 0 || statuses.includes("UNCHECKED") ? "UNCHECKED" : "MATCHES";
}

export function describeResult(result: TokenResult): string {
  const { status, holders, offers, requests, differences, difference_count, notes } = result;
  const lines = differences.map(({ field, account, offer, indexed, on_chain }) => {
    const shown = (value: string | null): string =>
      value === null ? "none" : field === "NAME" || field === "SYMBOL" ? quoted(value) : value;
    const subject = account ?? offer;
    return `${field}${subject ? ` of ${subject}` : ""}: the index has ${shown(indexed)}, the contract ${shown(on_chain)}`;
  });
  if (difference_count > lines.length) lines.push(`and ${difference_count - lines.length} more`);
  const counts = [counted(holders, "wallet"), counted(offers, "offer"), counted(requests, "RPC request")];
  const title = `${status.padEnd(10)}${labelOf(result)} (${counts.join(", ")})`;
  return [title, ...lines, ...notes.map((note) => `Note: ${note}`)].join("\n  ");
}

const repair = `
To repair a damaged index, build it again: \`cadastre up --reindex\`, or in production lower a startBlock and deploy.
A difference that comes back is a log that the provider left out, or a change that has no log. See docs/verification.md.`;

export function describeTotals(block: number, results: TokenResult[]): string {
  if (results.length === 0) return `No token is indexed at block ${block}, so nothing was checked.`;
  const count = (wanted: string): number => results.filter(({ status }) => status === wanted).length;
  const totals = `${count("MATCHES")} matching, ${count("DIFFERS")} differing, ${count("UNCHECKED")} unchecked`;
  return `\nAt block ${block}: ${totals}.${count("DIFFERS") > 0 ? repair : ""}`;
}

/** With the names of the GraphQL schema. */
export function toJson(block: number, results: TokenResult[]): object {
  return {
    status: worstOf(results),
    block,
    tokens: results.map((result) => ({
      address: result.id,
      symbol: result.symbol,
      status: result.status,
      block: result.block,
      checkedAt: result.checked_at,
      holdersCompared: result.holders,
      offersCompared: result.offers,
      requests: result.requests,
      notes: result.notes,
      differenceCount: result.difference_count,
      differences: result.differences.map(({ on_chain, ...rest }) => ({ ...rest, onChain: on_chain })),
    })),
  };
}

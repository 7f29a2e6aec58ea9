import type { CodedError } from "../../core/errors.ts";
import { exceeded, limits } from "./limits.ts";

function charactersOf(value: unknown): number {
  if (typeof value === "string") return value.length;
  if (typeof value !== "object" || value === null) return 0;
  let total = 0;
  if (Array.isArray(value)) {
    for (const item of value) total += charactersOf(item);
  } else {
    for (const name in value) total += name.length + charactersOf((value as Record<string, unknown>)[name]);
  }
  return total;
}

/**
 * A long alias, or a text that a contract chose, is one string in memory however many rows hold it. It would be
 * written out for each of them.
 */
export function refuseIfTooLong(data: unknown): CodedError | undefined {
  if (charactersOf(data) <= limits.responseCharacters) return undefined;
  return exceeded(
    `The response would hold more than ${limits.responseCharacters} characters. Ask for smaller pages.`,
  );
}

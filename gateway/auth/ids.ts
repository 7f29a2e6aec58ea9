import { CodedError } from "../core/errors.ts";

export function isUuid(text: string): boolean {
  return /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i.test(text);
}

/** The id of an off-chain row. PostgreSQL would answer anything else with an error that quotes it. */
export function parseId(text: string): string {
  if (isUuid(text)) return text.toLowerCase();
  throw new CodedError("BAD_USER_INPUT", "An id is a UUID, as this API returns it.");
}

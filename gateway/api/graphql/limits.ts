import { CodedError } from "../../core/errors.ts";

export const limits = {
  bodyBytes: 1024 * 1024,
  documentCharacters: 100_000,
  tokens: 10_000,
  /** Validation compares fields in pairs, so this is checked before it. */
  fields: 500,
  depth: 20,
  aliases: 30,
  cost: 250_000,
  /** What a list without `first` or `last` adds to the cost. The rows that it really returns count towards `rows`. */
  assumedPageSize: 20,
  defaultPageSize: 100,
  pageSize: 1000,
  filterValues: 1000,
  rows: 50_000,
  /** Rows times the operation's fields. */
  values: 2_000_000,
  /** Of its names and texts together. */
  responseCharacters: 100_000_000,
} as const;

export function exceeded(message: string): CodedError {
  return new CodedError("LIMIT_EXCEEDED", message);
}

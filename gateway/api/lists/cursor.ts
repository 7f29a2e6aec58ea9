import { CodedError } from "../../core/errors.ts";

/** A place in one list under one order: the sort value and the key of a row, as PostgreSQL prints them. */
export interface SortKey {
  value: string;
  key: string;
}

const maxCursorLength = 4096;

export function invalidCursor(): CodedError {
  return new CodedError(
    "INVALID_CURSOR",
    "`after` or `before` is not a cursor of this list under this `orderBy`.",
  );
}

export function encodeCursor(order: string, { value, key }: SortKey): string {
  return Buffer.from(JSON.stringify([order, value, key])).toString("base64url");
}

export function decodeCursor(order: string, cursor: string): SortKey {
  if (cursor.length > maxCursorLength) throw invalidCursor();
  let parts: unknown;
  try {
    parts = JSON.parse(Buffer.from(cursor, "base64url").toString());
  } catch {
    throw invalidCursor();
  }
  const [tag, value, key]: unknown[] = Array.isArray(parts) ? parts : [];
  if (tag !== order || typeof value !== "string" || typeof key !== "string") throw invalidCursor();
  return { value, key };
}

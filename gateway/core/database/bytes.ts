import { type Expression, type RawBuilder, type SqlBool, sql } from "kysely";
import type { Hex } from "viem";

// A bytea column is read as lower-case hex. PostgreSQL would take that text back as its ASCII bytes and
// match nothing, so every hex value goes into a statement through one of these.

export function toBuffer(hex: Hex): Buffer {
  return Buffer.from(hex.slice(2), "hex");
}

export function bytes(hex: Hex): RawBuilder<Hex> {
  return sql<Hex>`${toBuffer(hex)}::bytea`;
}

export function bytesArray(values: readonly Hex[]): RawBuilder<Hex[]> {
  return sql<Hex[]>`${values.map(toBuffer)}::bytea[]`;
}

/** Membership with one parameter however many values there are, so that the statement is prepared once. */
export function anyBytes(column: string | Expression<unknown>, values: readonly Hex[]): RawBuilder<SqlBool> {
  return sql<SqlBool>`${typeof column === "string" ? sql.ref(column) : column} = any(${bytesArray(values)})`;
}

import { type RawBuilder, sql } from "kysely";

const escaped = (hex: string): string => `\\x${hex.slice(2)}`;

/**
 * Rows from memory as a table, in one parameter.
 *
 * @param columns the SQL type of each
 */
export function recordset<Row extends object>(
  rows: readonly Row[],
  columns: { readonly [Name in keyof Row]?: string },
  alias: string,
): RawBuilder<unknown> {
  const types = Object.entries(columns) as [keyof Row & string, string][];
  const encode = (value: unknown, type: string): unknown => {
    if (value == null || !type.startsWith("bytea")) return value;
    return Array.isArray(value) ? value.map(escaped) : escaped(value as string);
  };
  const json = rows.map((row) =>
    Object.fromEntries(types.map(([name, type]) => [name, encode(row[name], type)])),
  );
  const definitions = types.map(([name, type]) => sql`${sql.id(name)} ${sql.raw(type)}`);
  return sql`jsonb_to_recordset(${JSON.stringify(json)}::jsonb) as ${sql.id(alias)}(${sql.join(definitions)})`;
}

import { type Expression, type RawBuilder, type SqlBool, sql } from "kysely";

/** The columns of a row in a statement, as expressions. */
export type Columns<Row> = { readonly [Name in keyof Row]-?: RawBuilder<Row[Name]> };

export type Condition = Expression<SqlBool>;

export function columnsOf<Row>(alias: string): Columns<Row> {
  return new Proxy({}, { get: (_, name) => sql.id(alias, String(name)) }) as Columns<Row>;
}

export function allOf(conditions: readonly (Condition | undefined)[]): Condition {
  const present = conditions.filter((condition) => condition !== undefined);
  if (present.length === 0) return sql<SqlBool>`true`;
  return sql<SqlBool>`(${sql.join(present, sql`) and (`)})`;
}

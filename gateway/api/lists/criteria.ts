import type { InputType } from "@pothos/core";
import { type Expression, type SqlBool, sql } from "kysely";
import type { Hex } from "viem";
import { anyBytes } from "../../core/database/index.ts";
import { CodedError } from "../../core/errors.ts";
import type { View } from "../../graph-node/index.ts";
import type { SchemaTypes } from "../graphql/index.ts";
import { type Criterion, Filter } from "./filter.ts";

/** Picks the expression that a criterion tests. */
export type Picker<Subject> = (subject: Subject, view: View) => Expression<unknown>;

/** Any of some addresses. GraphQL takes a single value for a list, so `token: "0x..."` works too. */
export function addressIn<Subject>(pick: Picker<Subject>, description: string): Criterion<Subject> {
  return {
    type: ["Address"],
    description,
    where: (subject, values: Hex[], view) => anyBytes(pick(subject, view), values),
  };
}

export function bytesIn<Subject>(pick: Picker<Subject>, description: string): Criterion<Subject> {
  return { ...addressIn(pick, description), type: ["Bytes"] };
}

/** Any of some enum values, strings or numbers. PostgreSQL takes the array's type from the expression. */
export function oneOf<Subject>(
  type: InputType<SchemaTypes>,
  pick: Picker<Subject>,
  description: string,
): Criterion<Subject> {
  return {
    type: [type],
    description,
    where: (subject, values, view) => sql<SqlBool>`${pick(subject, view)} = any(${values})`,
  };
}

/** The value is written into the statement, so that PostgreSQL can plan for it. */
export function flag<Subject>(pick: Picker<Subject>, description: string): Criterion<Subject> {
  return {
    type: "Boolean",
    description,
    where: (subject, wanted, view) =>
      wanted ? sql<SqlBool>`${pick(subject, view)}` : sql<SqlBool>`not (${pick(subject, view)})`,
  };
}

const maxSearchLength = 200;

export function checkSearchLength(text: string): void {
  if (text.length <= maxSearchLength) return;
  throw new CodedError("LIMIT_EXCEEDED", `A search may have at most ${maxSearchLength} characters.`);
}

export function containsText<Subject>(pick: Picker<Subject>, description: string): Criterion<Subject> {
  return {
    type: "String",
    description,
    where(subject, text: string, view) {
      checkSearchLength(text);
      // Not LIKE, so that % and _ stay text.
      return sql<SqlBool>`strpos(lower(${pick(subject, view)}), lower(${text})) > 0`;
    },
  };
}

const comparisons = {
  eq: ["=", "Equal to"],
  gt: [">", "Greater than"],
  gte: [">=", "At least"],
  lt: ["<", "Less than"],
  lte: ["<=", "At most"],
} as const;

type RangeScalar = "BigInt" | "Int" | "Decimal" | "DateTime";

function rangeFilter(type: RangeScalar, cast: string): Filter<Expression<unknown>> {
  const criteria = Object.entries(comparisons).map(([name, [operator, words]]) => [
    name,
    {
      type,
      description: `${words} this.`,
      where: (subject: Expression<unknown>, value: unknown) =>
        sql<SqlBool>`${subject} ${sql.raw(operator)} ${value}::${sql.raw(cast)}`,
    },
  ]);
  return new Filter(`${type}Range`, "Bounds, all of which must hold.", Object.fromEntries(criteria));
}

const ranges = {
  BigInt: rangeFilter("BigInt", "numeric"),
  Int: rangeFilter("Int", "int"),
  Decimal: rangeFilter("Decimal", "numeric"),
  DateTime: rangeFilter("DateTime", "timestamptz"),
};

/** Bounds on a number, or on a `timestamptz`. */
export function inRange<Subject>(
  type: RangeScalar,
  pick: Picker<Subject>,
  description: string,
): Criterion<Subject> {
  return {
    type: ranges[type].input,
    description,
    where: (subject, bounds: Record<string, unknown>, view) =>
      ranges[type].where(pick(subject, view), bounds, view),
  };
}

/** Bounds, given as DateTime, on a chain time, which is stored in seconds. */
export function inTimeRange<Subject>(pick: Picker<Subject>, description: string): Criterion<Subject> {
  return {
    type: ranges.DateTime.input,
    description,
    where(subject, bounds: Record<string, Date | null>, view) {
      const seconds = Object.entries(bounds).map(([name, time]) => [name, time && time.getTime() / 1000]);
      return ranges.Decimal.where(pick(subject, view), Object.fromEntries(seconds), view);
    },
  };
}

import type { InputObjectRef, InputType } from "@pothos/core";
import { CodedError } from "../../core/errors.ts";
import type { View } from "../../graph-node/index.ts";
import { builder, limits, type SchemaTypes } from "../graphql/index.ts";
import { allOf, type Condition } from "./columns.ts";

export type FilterValue = Record<string, unknown>;

/** One field of a filter: its GraphQL type, and the SQL that a value of it stands for. */
export interface Criterion<Subject> {
  type: InputType<SchemaTypes> | [InputType<SchemaTypes>];
  description: string;
  /** Declared as a method so that each criterion can name the type of its own value. */
  where(subject: Subject, value: unknown, view: View): Condition | undefined;
}

/** A GraphQL input type whose fields all must hold of a subject: a row's columns, or a single expression. */
export class Filter<Subject> {
  readonly input: InputObjectRef<SchemaTypes, FilterValue>;
  readonly #criteria: Record<string, Criterion<Subject>>;

  constructor(name: string, description: string, criteria: Record<string, Criterion<Subject>>) {
    this.#criteria = { ...criteria };
    this.input = builder.inputRef<FilterValue, false>(name).implement({
      description,
      fields: (t) => {
        const fields = Object.entries(this.#criteria).map(([field, { type, description }]) => [
          field,
          t.field({ type, description, required: false }),
        ]);
        return Object.fromEntries(fields);
      },
    });
  }

  /** Lets a feature add criteria to a filter of one that it builds on. */
  extend(criteria: Record<string, Criterion<Subject>>): void {
    Object.assign(this.#criteria, criteria);
  }

  /** Undefined when the value asks for nothing. A null field is left out; an empty list matches no row. */
  where(subject: Subject, value: FilterValue | null | undefined, view: View): Condition | undefined {
    // In the criteria's order, not the client's, so that equal filters share a prepared statement.
    const conditions = Object.entries(this.#criteria).flatMap(([field, criterion]) => {
      const given = value?.[field];
      if (given == null) return [];
      if (Array.isArray(given) && given.length > limits.filterValues) {
        throw new CodedError(
          "LIMIT_EXCEEDED",
          `\`${field}\` may list at most ${limits.filterValues} values.`,
        );
      }
      return criterion.where(subject, given, view) ?? [];
    });
    return conditions.length > 0 ? allOf(conditions) : undefined;
  }

  /** This filter as a field of another, applied to a part of that one's subject. */
  on<Outer>(part: (subject: Outer) => Subject, description: string): Criterion<Outer> {
    return {
      type: this.input,
      description,
      where: (subject, value: FilterValue, view) => this.where(part(subject), value, view),
    };
  }
}

import type { InputFieldMap, ObjectRef } from "@pothos/core";
import type { Expression } from "kysely";
import type { Seen, View } from "../../graph-node/index.ts";
import type { SchemaTypes, Selected } from "../graphql/index.ts";
import type { Columns, Condition } from "./columns.ts";
import type { Criterion, FilterValue } from "./filter.ts";
import type { PageArguments, Span } from "./span.ts";
import type { KeyType } from "./statements.ts";

export interface Order<Row> {
  /** Completes "By ...". */
  by: string;
  /** Never null: coalesce a nullable column. */
  value(row: Columns<Row>, view: View): Expression<unknown>;
}

/** What a statement is about to do with a list's rows. */
export interface Reading<Scope = unknown> {
  where: FilterValue;
  /** From the field's own `scope`. */
  scope?: Scope;
  /** Whether it goes through all of them, as a total does, or may stop at the end of a page. */
  whole: boolean;
}

export interface ListDefinition<Row> {
  /** Names the list's other types too: XConnection, XEdge, XFilter and XOrder. */
  node: ObjectRef<SchemaTypes, Seen<Row>>;
  /** A select of every row that the view may see, or raw SQL in parentheses. Check roles here. */
  select(view: View, reading: Reading): Expression<Row>;
  /**
   * The same rows, for a statement that reads them all, where a look-up beforehand makes that quicker. `select` has
   * checked the roles by then.
   *
   * @param parents the keys of those whose rows are wanted. Null on Query
   */
  selectWhole?(view: View, where: FilterValue, parents: readonly string[] | null): Promise<Expression<Row>>;
  /** For rows that cost more to find than to sort: a page and its total then come from one pass over all of them. */
  onePass?: boolean;
  /** The columns that fields read. A page that selects no other field reads no other column. */
  reads?: Record<string, (keyof Row & string)[]>;
  /** For a small table of chain rows that most requests look into: a look-up holds for as long as the head does. */
  remembered?: boolean;
  /** A unique column, which breaks ties in every order. By default `id`, a bytea. */
  key?: { column: keyof Row & string; type: KeyType };
  /**
   * Makes the type a Node. `node` then finds any row of `select` by its key, with no parent and no `only`. So the key
   * must be unique across parents and hold no personal data, and `select` must check all the caller's rights.
   */
  isNode?: boolean;
  /** Each gives an `_ASC` and a `_DESC` value. */
  orders: Record<string, Order<Row>>;
  defaultOrder: `${string}_${"ASC" | "DESC"}`;
  filters: Record<string, Criterion<Columns<Row>>>;
}

export interface ListArguments extends PageArguments {
  where?: FilterValue | null;
  /** Not a GraphQL argument: it comes from the field's `scope`, or from the caller of `scan`. */
  scope?: unknown;
}

export interface FieldOptions<Row> {
  description: string;
  /** Narrows the field to part of the list. */
  only?(row: Columns<Row>, view: View, where: FilterValue): Condition | undefined;
}

export interface Relation<Row, Parent> extends FieldOptions<Row> {
  parentKey(parent: Parent): string;
  /** The column that holds the parent's key, or the condition that ties a row to it. */
  link:
    | (keyof Row & string)
    | ((row: Columns<Row>, parentKey: Expression<unknown>, view: View, scope: unknown) => Condition);
  /** By default bytea. */
  keyType?: KeyType;
  /** Arguments of the field besides those of every list. */
  args?: InputFieldMap;
  /**
   * For rows that are computed from more than the parent's key, such as a period. It must be plain data: `select` is
   * given it, each row keeps it as `scope` beside its `parentKey`, and parents with equal ones share their statements.
   */
  scope?(parent: Parent, args: ListArguments): unknown;
}

export interface QueryFieldOptions<Row> extends FieldOptions<Row> {
  /**
   * Runs before any row is read, and returns the filter to apply.
   *
   * @param span undefined if the total is asked for too, and so every row counts
   */
  before?(view: View, where: FilterValue, span: Span | undefined): Promise<FilterValue>;
  /** Runs before a page's rows are released, with the filter that `before` returned. */
  after?(view: View, where: FilterValue, rows: Row[]): Promise<void>;
}

/** More columns for each row of a page. */
export interface Join<Row> {
  /** Equal for joins that fetch the same. */
  name: string;
  appliesTo?(view: View): boolean;
  /** A select of one row at most, whose columns have names that the list's rows do not. */
  select(row: Columns<Row>, view: View): Expression<unknown>;
  /** Puts those columns where the resolvers beneath will find them. */
  keep?(rows: Row[], view: View): void;
}

/** @param node what the document selects of each row */
export type LookAhead<Row> = (node: Selected) => Join<Row> | undefined;

import type { EnumRef, FieldMap, InputFieldMap, ObjectRef } from "@pothos/core";
import DataLoader from "dataloader";
import { type Expression, sql } from "kysely";
import { batched, type Seen, seen, type View, viewAt } from "../chain/index.ts";
import { CodedError } from "../errors.ts";
import {
  builder,
  type Context,
  describedEnum,
  limits,
  recordDateArgs,
  type SchemaTypes,
} from "../graphql/index.ts";
import { allOf, type Columns, type Condition, columnsOf } from "./columns.ts";
import { type Connection, connectionType, type Page } from "./connection.ts";
import { decodeCursor, encodeCursor } from "./cursor.ts";
import type {
  FieldOptions,
  ListArguments,
  ListDefinition,
  Order,
  QueryFieldOptions,
  Relation,
} from "./definition.ts";
import { Filter } from "./filter.ts";
import {
  type KeyType,
  keyArray,
  type Positioned,
  type Selection,
  selectCounts,
  selectPages,
} from "./statements.ts";

/** A Relay connection over SQL rows: filtered, ordered, paged by keyset, and batched beneath a parent. */
export class List<Row extends object> {
  readonly filter: Filter<Columns<Row>>;
  /** One row by its key, batched. */
  readonly load: (view: View, key: string) => Promise<Seen<Row> | null>;
  readonly #definition: ListDefinition<Row>;
  readonly #key: { column: keyof Row & string; type: KeyType };
  readonly #row = columnsOf<Row>("row");
  readonly #connection: ObjectRef<SchemaTypes, Connection<Seen<Row>>>;
  readonly #orderType: EnumRef<SchemaTypes, string, string>;

  constructor(definition: ListDefinition<Row>) {
    const { node, orders, filters } = definition;
    this.#definition = definition;
    this.#key = definition.key ?? { column: "id" as keyof Row & string, type: "bytea" };
    this.#connection = connectionType(node);
    this.filter = new Filter(
      `${node.name}Filter`,
      `Conditions on ${node.name} rows, all of which must hold.`,
      filters,
    );
    const values = Object.entries<Order<Row>>(orders).flatMap(([name, { by }]) => [
      [`${name}_ASC`, `By ${by}, ascending.`],
      [`${name}_DESC`, `By ${by}, descending.`],
    ]);
    this.#orderType = describedEnum(
      `${node.name}Order`,
      `Orders of ${node.name} rows.`,
      Object.fromEntries(values),
    );
    this.load = batched(async (view, keys) => {
      const { column, type } = this.#key;
      const { rows } = await sql<Row>`select "row".* from ${definition.select(view)} as "row"
        where ${this.#row[column]} = any(${keyArray(type, keys)})`.execute(view.db);
      return new Map(rows.map((row) => [String(row[column]), seen(view, row)]));
    });
  }

  /** A row that another row refers to, and so must exist. */
  async require(view: View, key: string): Promise<Seen<Row>> {
    const row = await this.load(view, key);
    if (!row) throw new Error(`A row refers to a ${this.#definition.node.name} that does not exist`);
    return row;
  }

  /** Adds the list to Query. */
  addToQuery(name: string, options: QueryFieldOptions<Row>): void {
    builder.queryField(name, (t) =>
      t.field({
        type: this.#connection,
        description: options.description,
        args: this.#arguments(),
        resolve: async (_, args: ListArguments, context) => {
          const view = await context.view();
          await options.before?.(view, args.where ?? {});
          return this.#connect(view, context, args, options);
        },
      }),
    );
  }

  /** Adds to Query a field that finds one row by its address, now or at a record date. */
  addLookup(name: string, description: string): void {
    builder.queryField(name, (t) =>
      t.field({
        type: this.#definition.node as ObjectRef<SchemaTypes, object>,
        nullable: true,
        description,
        args: {
          address: t.arg({ type: "Address", required: true, description: "The contract's address." }),
          ...recordDateArgs,
        },
        resolve: async (_, { address, ...recordDate }, context) =>
          this.load(await viewAt(await context.view(), recordDate), address),
      }),
    );
  }

  /** Adds the list to a type. However many parents a response holds, it costs one statement. */
  addTo<Parent extends { view: View }>(
    parent: ObjectRef<SchemaTypes, Parent>,
    name: string,
    relation: Relation<Row, NoInfer<Parent>>,
  ): void {
    const type = parent as unknown as ObjectRef<SchemaTypes, { view: View }>;
    builder.objectFields(
      type,
      (t): FieldMap => ({
        [name]: t.field({
          type: this.#connection,
          description: relation.description,
          args: this.#arguments(),
          resolve: (source, args, context) =>
            this.#connect(source.view, context, args, relation, relation.parentKey(source as Parent)),
        }),
      }),
    );
  }

  /** Every matching row, a page at a time, for exports. Each page has a view, and loaders, of its own. */
  async *scan(
    view: View,
    args: ListArguments,
    only?: FieldOptions<Row>["only"],
  ): AsyncGenerator<Seen<Row>[]> {
    for (let after = args.after; ; ) {
      const pageView = view.fresh();
      const selection = this.#selection(pageView, args, { description: "", only });
      const [page] = await this.#pages(
        pageView,
        selection,
        [""],
        { first: limits.pageSize, ...args, after },
        0,
      );
      const last = page?.nodes.at(-1);
      if (!page || !last) return;
      yield page.nodes;
      if (!page.hasNextPage) return;
      after = page.cursorOf(last);
    }
  }

  #arguments(): InputFieldMap {
    return builder.args((t) => ({
      first: t.int({
        description: `Rows in the page: ${limits.defaultPageSize} by default, ${limits.pageSize} at most.`,
      }),
      after: t.string({
        description: "Continue after this cursor, which must come from the same `orderBy`.",
      }),
      where: t.field({ type: this.filter.input, description: "Keep only the rows that match." }),
      orderBy: t.field({
        type: this.#orderType,
        defaultValue: this.#definition.defaultOrder,
        description: "The order of the rows.",
      }),
    }));
  }

  #selection(view: View, args: ListArguments, field: FieldOptions<Row> | Relation<Row, never>): Selection {
    const row = this.#row;
    const rows = this.#definition.select(view);
    const where = allOf([
      field.only?.(row, view, args.where ?? {}),
      this.filter.where(row, args.where, view),
    ]);
    if (!("link" in field)) return { rows, where };
    const { link, keyType = "bytea" } = field;
    const tie = (key: Expression<unknown>): Condition =>
      typeof link === "string" ? sql<boolean>`${row[link]} = ${key}` : link(row, key, view);
    return { rows, where, parent: { type: keyType, link: tie } };
  }

  async #pages(
    view: View,
    selection: Selection,
    parents: readonly string[],
    args: ListArguments,
    rowsLeft: number,
  ): Promise<Page<Seen<Row>>[]> {
    const { node, orders, defaultOrder } = this.#definition;
    const orderBy = args.orderBy ?? defaultOrder;
    const order = orders[orderBy.replace(/_(ASC|DESC)$/, "")];
    if (!order) throw new Error(`${node.name} has no order ${orderBy}`);
    const tag = `${node.name}/${orderBy}`;
    const first = args.first ?? limits.defaultPageSize;
    const request = {
      value: order.value(this.#row, view),
      key: this.#row[this.#key.column],
      descending: orderBy.endsWith("_DESC"),
      after: args.after == null ? undefined : decodeCursor(tag, args.after),
      // The extra row tells whether another page follows.
      limit: first + 1,
    };
    // Enough to overspend the response's budget if it is cut short, so a cut page is never returned.
    const groups = await selectPages<Row>(view, selection, parents, request, rowsLeft + parents.length + 1);
    const cursorOf = ({ $value, $key }: Positioned<Seen<Row>>): string =>
      encodeCursor(tag, { value: $value, key: $key });
    return groups.map((rows) => ({
      nodes: rows.slice(0, first).map((row) => seen(view, row)),
      hasNextPage: rows.length > first,
      hasPreviousPage: request.after !== undefined,
      cursorOf,
    }));
  }

  #connect(
    view: View,
    context: Context,
    args: ListArguments,
    field: FieldOptions<Row> | Relation<Row, never>,
    parentKey = "",
  ): Connection<Seen<Row>> {
    if (args.first != null && (args.first < 0 || args.first > limits.pageSize)) {
      const code = args.first < 0 ? "BAD_USER_INPUT" : "LIMIT_EXCEEDED";
      throw new CodedError(code, `\`first\` must be between 0 and ${limits.pageSize}.`);
    }
    const batches = view.memo(field, () => new Map<string, Batch<Row>>());
    const signature = JSON.stringify(args);
    let batch = batches.get(signature);
    if (!batch) {
      const selection = this.#selection(view, args, field);
      batch = {
        pages: new DataLoader((parents) => this.#pages(view, selection, parents, args, context.rowsLeft)),
        counts: new DataLoader((parents) => selectCounts(view, selection, parents)),
      };
      batches.set(signature, batch);
    }
    const { pages, counts } = batch;
    let page: Promise<Page<Seen<Row>>> | undefined;
    return {
      totalCount: () => counts.load(parentKey),
      page: () => {
        page ??= pages.load(parentKey).then((loaded) => {
          context.spendRows(loaded.nodes.length);
          return loaded;
        });
        return page;
      },
    };
  }
}

interface Batch<Row> {
  pages: DataLoader<string, Page<Seen<Row>>>;
  counts: DataLoader<string, number>;
}

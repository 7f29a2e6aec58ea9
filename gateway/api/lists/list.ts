import type { EnumRef, FieldMap, InputFieldMap, ObjectRef } from "@pothos/core";
import { sql } from "kysely";
import { batched, rememberedAtHead, type Seen, seen, type View, viewAt } from "../../graph-node/index.ts";
import {
  addNode,
  builder,
  describedEnum,
  fromSelected,
  limits,
  nodeKeys,
  recordDateArgs,
  type SchemaTypes,
  type Selected,
  together,
} from "../graphql/index.ts";
import { type Columns, columnsOf } from "./columns.ts";
import { type Connection, connectionType, type Page } from "./connection.ts";
import type {
  FieldOptions,
  ListArguments,
  ListDefinition,
  LookAhead,
  Order,
  QueryFieldOptions,
  Relation,
} from "./definition.ts";
import { Filter } from "./filter.ts";
import { isLogType, type LogEntry } from "./log-entries.ts";
import { type Needs, Pages } from "./pages.ts";
import { spanOf } from "./span.ts";
import { keyArray } from "./statements.ts";

/** Undefined, for all of them, unless every selected field has declared its own. */
function columnsRead(reads: Record<string, string[]> | undefined, node: Selected): string[] | undefined {
  const fields = [...node.keys()].filter((field) => field !== "__typename");
  if (!reads || fields.length === 0 || !fields.every((field) => reads[field])) return undefined;
  return [...new Set(fields.flatMap((field) => reads[field] ?? []))].sort();
}

/** A Relay connection over SQL rows: filtered, ordered, paged by keyset, and batched beneath a parent. */
export class List<Row extends object> {
  readonly filter: Filter<Columns<Row>>;
  /** One row by its key, batched. */
  readonly load: (view: View, key: string) => Promise<Seen<Row> | null>;
  readonly #definition: ListDefinition<Row>;
  readonly #reads: ListDefinition<Row>["reads"];
  readonly #pages: Pages<Row>;
  readonly #lookAheads: LookAhead<Row>[] = [];
  readonly #connection: ObjectRef<SchemaTypes, Connection<Seen<Row>>>;
  readonly #orderType: EnumRef<SchemaTypes, string, string>;

  constructor(definition: ListDefinition<Row>) {
    const { node, orders, filters } = definition;
    this.#definition = definition;
    const { column, type } = definition.key ?? { column: "id" as keyof Row & string, type: "bytea" };
    this.#connection = connectionType(node);
    this.filter = new Filter(
      `${node.name}Filter`,
      `Conditions on ${node.name} rows, all of which must hold.`,
      filters,
    );
    this.#pages = new Pages(definition, this.filter, column);
    const values = Object.entries<Order<Row>>(orders).flatMap(([name, { by }]) => [
      [`${name}_ASC`, `By ${by}, ascending.`],
      [`${name}_DESC`, `By ${by}, descending.`],
    ]);
    this.#orderType = describedEnum(
      `${node.name}Order`,
      `Orders of ${node.name} rows.`,
      Object.fromEntries(values),
    );
    const load = batched<string, Seen<Row>>(async (view, keys) => {
      const { rows } =
        await sql<Row>`select "row".* from ${definition.select(view, { where: {}, whole: false })} as "row"
        where ${columnsOf<Row>("row")[column]} = any(${keyArray(type, keys)})`.execute(view.db);
      return new Map(rows.map((row) => [String(row[column]), seen(view, row)]));
    });
    this.load = definition.remembered ? rememberedAtHead(load) : load;
    if (definition.isNode) {
      // A reorg can put another log in the same place, so a log's key ends with its transaction's hash.
      addNode(node, {
        keyOf: (row) =>
          `${row[column]}${isLogType(node) ? (row as unknown as LogEntry).transaction_hash.slice(2) : ""}`,
        lookUp: {
          keys: nodeKeys[type],
          load: (view, key) => this.load(view, isLogType(node) ? key.replace(/[\da-f]{64}$/, "") : key),
        },
      });
    }
    this.#reads = definition.reads && { ...definition.reads, nodeId: [column] };
  }

  /** A row that another row refers to, and so must exist. */
  async require(view: View, key: string): Promise<Seen<Row>> {
    const row = await this.load(view, key);
    if (!row) throw new Error(`A row refers to a ${this.#definition.node.name} that does not exist`);
    return row;
  }

  /** Lets a feature fetch, in a page's own statement, what the document goes on to ask of each row. */
  lookAhead(lookAhead: LookAhead<Row>): void {
    this.#lookAheads.push(lookAhead);
  }

  /** Adds the list to Query. */
  addToQuery(name: string, options: QueryFieldOptions<Row>): void {
    builder.queryField(name, (t) =>
      t.field({
        type: this.#connection,
        description: options.description,
        args: this.#arguments(),
        resolve: async (_, args: ListArguments, context, info) => {
          const view = await context.view();
          const needs = this.#needs(info);
          const where = options.before
            ? await options.before(
                view,
                args.where ?? {},
                needs.total ? undefined : spanOf(this.#definition, args),
              )
            : args.where;
          const connection = this.#pages.connect(view, context, {
            field: options,
            args: { ...args, where },
            needs,
          });
          const { after } = options;
          if (!after) return connection;
          let released: Promise<Page<Seen<Row>>> | undefined;
          const release = async (): Promise<Page<Seen<Row>>> => {
            const page = await connection.page();
            await after(view, where ?? {}, page.nodes);
            return page;
          };
          return { ...connection, page: () => (released ??= release()) };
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
          args: { ...relation.args, ...this.#arguments() },
          resolve: (source, given, context, info) => {
            const connect = (args: ListArguments): Connection<Seen<Row>> => {
              const ask = { field: relation, args, needs: this.#needs(info) };
              return this.#pages.connect(source.view, context, ask, relation.parentKey(source as Parent));
            };
            if (!relation.scope) return connect(given);
            const scoped = Promise.resolve(relation.scope(source as Parent, given));
            return scoped.then((scope) => connect({ ...given, scope }));
          },
        }),
      }),
    );
  }

  /** Every matching row, a page at a time, for exports. Each page has a view, and loaders, of its own. */
  scan(view: View, args: ListArguments, only?: FieldOptions<Row>["only"]): AsyncGenerator<Seen<Row>[]> {
    return this.#pages.scan(view, { description: "", only }, args);
  }

  readonly #needs = fromSelected((connection): Needs<Row> => {
    const node = together(connection.get("nodes"), connection.get("edges")?.get("node"));
    return {
      rows: ["nodes", "edges", "pageInfo"].some((field) => connection.has(field)),
      total: connection.has("totalCount"),
      cursors: connection.has("edges") || connection.has("pageInfo"),
      columns: columnsRead(this.#reads, node),
      joins: this.#lookAheads.flatMap((lookAhead) => lookAhead(node) ?? []),
    };
  });

  #arguments(): InputFieldMap {
    return builder.args((t) => ({
      first: t.int({
        description: `Rows in the page: ${limits.defaultPageSize} by default, ${limits.pageSize} at most.`,
      }),
      after: t.string({
        description: "Continue after this cursor, which must come from the same `orderBy`.",
      }),
      last: t.int({
        description: `Instead of \`first\`: take this many rows from the end, in the same order. ${limits.pageSize} at most.`,
      }),
      before: t.string({
        description:
          "Stop before this cursor. Without `first` or `after`, the page is the rows just before it.",
      }),
      where: t.field({ type: this.filter.input, description: "Keep only the rows that match." }),
      orderBy: t.field({
        type: this.#orderType,
        defaultValue: this.#definition.defaultOrder,
        description: "The order of the rows.",
      }),
    }));
  }
}

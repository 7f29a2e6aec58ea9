import DataLoader from "dataloader";
import { type Expression, sql } from "kysely";
import { type Seen, seen, type View } from "../../graph-node/index.ts";
import { type Context, limits } from "../graphql/index.ts";
import { allOf, type Columns, type Condition, columnsOf } from "./columns.ts";
import type { Connection, Page } from "./connection.ts";
import { encodeCursor } from "./cursor.ts";
import type { FieldOptions, Join, ListArguments, ListDefinition, Relation } from "./definition.ts";
import type { Filter } from "./filter.ts";
import { checkPageSize, spanOf } from "./span.ts";
import { type Keyed, type Selection, selectCounts, selectPages } from "./statements.ts";

/** What a document selects of a connection. */
export interface Needs<Row> {
  rows: boolean;
  total: boolean;
  cursors: boolean;
  /** Undefined for all. */
  columns?: string[];
  joins: Join<Row>[];
}

/** One use of a list: the field, and what the document asks of it. */
export interface Ask<Row> {
  field: FieldOptions<Row> | Relation<Row, never>;
  args: ListArguments;
  needs: Needs<Row>;
}

/** Has the total if the page's own statement gave it. */
type CountedPage<Row> = Page<Seen<Row>> & { total: number | undefined };

interface Batch<Row> {
  pages: DataLoader<string, CountedPage<Row>>;
  counts: DataLoader<string, number>;
}

/** Reads a list's pages and totals. */
export class Pages<Row extends object> {
  readonly #definition: ListDefinition<Row>;
  readonly #filter: Filter<Columns<Row>>;
  readonly #key: Expression<unknown>;
  readonly #row = columnsOf<Row>("row");

  constructor(definition: ListDefinition<Row>, filter: Filter<Columns<Row>>, key: keyof Row) {
    this.#definition = definition;
    this.#filter = filter;
    this.#key = this.#row[key];
  }

  /** Parents that ask the same share one statement for their pages and one for their totals. */
  connect(view: View, context: Context, ask: Ask<Row>, parentKey = ""): Connection<Seen<Row>> {
    const { field, args, needs } = ask;
    checkPageSize(args);
    const batches = view.memo(field, () => new Map<string, Batch<Row>>());
    const signature = JSON.stringify([args, { ...needs, joins: needs.joins.map(({ name }) => name) }]);
    let batch = batches.get(signature);
    if (!batch) {
      const selection = this.#selection(view, ask, this.#inOnePass(needs));
      const counted = needs.total ? this.#selection(view, ask, true) : selection;
      const whole = async (parents: readonly string[]): Promise<Selection> => {
        const rows = await this.#definition.selectWhole?.(
          view,
          args.where ?? {},
          counted.parent ? parents : null,
        );
        return rows ? { ...counted, rows } : counted;
      };
      batch = {
        pages: new DataLoader(async (parents) =>
          this.#read(
            view,
            this.#inOnePass(needs) ? await whole(parents) : selection,
            parents,
            ask,
            context.rowsLeft,
          ),
        ),
        counts: new DataLoader(async (parents) => selectCounts(view, await whole(parents), parents)),
      };
      batches.set(signature, batch);
    }
    const { pages, counts } = batch;
    let page: Promise<Page<Seen<Row>>> | undefined;
    return {
      totalCount: async () =>
        (this.#inOnePass(needs) ? (await pages.load(parentKey)).total : undefined) ?? counts.load(parentKey),
      page: () => {
        page ??= pages.load(parentKey).then((loaded) => {
          context.spendRows(loaded.nodes.length);
          return loaded;
        });
        return page;
      },
    };
  }

  async *scan(view: View, field: FieldOptions<Row>, given: ListArguments): AsyncGenerator<Seen<Row>[]> {
    for (let after = given.after; ; ) {
      const pageView = view.fresh();
      const args = { first: limits.pageSize, ...given, after };
      const ask = { field, args, needs: { rows: true, total: false, cursors: true, joins: [] } };
      const [page] = await this.#read(pageView, this.#selection(pageView, ask, false), [""], ask, 0);
      const last = page?.nodes.at(-1);
      if (!page || !last) return;
      yield page.nodes;
      if (!page.hasNextPage) return;
      after = page.cursorOf(last);
    }
  }

  #inOnePass({ rows, total }: Needs<Row>): boolean {
    return rows && total && this.#definition.onePass === true;
  }

  #selection(view: View, { field, args }: Ask<Row>, whole: boolean): Selection {
    const row = this.#row;
    const rows = this.#definition.select(view, { where: args.where ?? {}, scope: args.scope, whole });
    const where = allOf([
      field.only?.(row, view, args.where ?? {}),
      this.#filter.where(row, args.where, view),
    ]);
    if (!("link" in field)) return { rows, where };
    const { link, keyType = "bytea" } = field;
    const tie = (key: Expression<unknown>): Condition =>
      typeof link === "string" ? sql<boolean>`${row[link]} = ${key}` : link(row, key, view, args.scope);
    return { rows, where, parent: { type: keyType, link: tie } };
  }

  async #read(
    view: View,
    selection: Selection,
    parents: readonly string[],
    { args, needs }: Ask<Row>,
    rowsLeft: number,
  ): Promise<CountedPage<Row>[]> {
    const { order: name, tag, size, backwards, descending, from, until } = spanOf(this.#definition, args);
    const order = this.#definition.orders[name];
    if (!order) throw new Error(`There is no order ${tag}`);
    const joins = needs.joins.filter((join) => join.appliesTo?.(view) ?? true);
    const request = {
      value: order.value(this.#row, view),
      key: this.#key,
      descending,
      from,
      until,
      // The extra row tells whether another page follows.
      limit: size + 1,
      columns: needs.columns,
      positions: needs.cursors,
      counted: this.#inOnePass(needs),
      joined: joins.map((join) => join.select(this.#row, view)),
    };
    // Enough to overspend the response's budget if it is cut short, so a cut page is never returned.
    const maxRows = rowsLeft + parents.length + 1;
    const groups = await selectPages<Row>(view, selection, parents, request, maxRows);
    const cursorOf = ({ $value, $key }: Keyed<Seen<Row>>): string =>
      encodeCursor(tag, { value: $value, key: $key });
    // An empty page says nothing of the total if it may lie outside the list, or past the cut.
    const mayBeCut = groups.reduce((sum, rows) => sum + rows.length, 0) >= maxRows;
    const totalIfEmpty = from || until || mayBeCut ? undefined : 0;
    return groups.map((rows, place) => {
      const nodes = rows.slice(0, size).map((row) => seen(view, row));
      if (args.scope)
        for (const node of nodes) Object.assign(node, { scope: args.scope, parentKey: parents[place] });
      if (backwards) nodes.reverse();
      const [more, resumed] = [rows.length > size, from !== undefined];
      for (const join of joins) join.keep?.(nodes, view);
      return {
        nodes,
        hasNextPage: backwards ? resumed : more,
        hasPreviousPage: backwards ? more : resumed,
        cursorOf,
        total: rows[0] ? rows[0].$total : totalIfEmpty,
      };
    });
  }
}

import type { ObjectRef } from "@pothos/core";
import { builder, type SchemaTypes } from "../graphql/index.ts";

export interface Page<Node> {
  nodes: Node[];
  hasNextPage: boolean;
  hasPreviousPage: boolean;
  cursorOf(node: Node): string;
}

/** Neither the page nor the total is read until a field asks for it. */
export interface Connection<Node> {
  page(): Promise<Page<Node>>;
  totalCount(): Promise<number>;
}

function cursorAt(page: Page<unknown>, index: number): string | null {
  return page.nodes.length > 0 ? page.cursorOf(page.nodes.at(index)) : null;
}

const PageInfo = builder.objectRef<Page<unknown>>("PageInfo").implement({
  description: "Where a page stands in its list.",
  fields: (t) => ({
    hasNextPage: t.exposeBoolean("hasNextPage", {
      description: "Whether rows follow this page. When paging backwards, whether `before` was given.",
    }),
    hasPreviousPage: t.exposeBoolean("hasPreviousPage", {
      description:
        "When paging backwards, whether rows precede this page. Otherwise, whether `after` was given.",
    }),
    startCursor: t.string({
      nullable: true,
      description:
        "The cursor of the first row: pass it as `before` for the previous page. Null for an empty page.",
      resolve: (page) => cursorAt(page, 0),
    }),
    endCursor: t.string({
      nullable: true,
      description:
        "The cursor of the last row: pass it as `after` for the next page. Null for an empty page.",
      resolve: (page) => cursorAt(page, -1),
    }),
  }),
});

export function connectionType<Node>(
  node: ObjectRef<SchemaTypes, Node>,
): ObjectRef<SchemaTypes, Connection<Node>> {
  // The row's shape is checked where the list is defined. Pothos cannot follow it through a type parameter.
  const type = node as ObjectRef<SchemaTypes, unknown>;
  const Edge = builder.objectRef<{ node: unknown; page: Page<unknown> }>(`${node.name}Edge`).implement({
    description: `One ${node.name} and its place in the list.`,
    fields: (t) => ({
      cursor: t.string({
        description: "Pass it as `after` or `before` to continue from this row.",
        resolve: (edge) => edge.page.cursorOf(edge.node),
      }),
      node: t.field({ type, description: "The row.", resolve: (edge) => edge.node as object }),
    }),
  });
  const connection = builder.objectRef<Connection<unknown>>(`${node.name}Connection`).implement({
    description: `A page of ${node.name} rows.`,
    fields: (t) => ({
      nodes: t.field({
        type: [type],
        description: "The rows of this page.",
        resolve: async (list) => (await list.page()).nodes as object[],
      }),
      edges: t.field({
        type: [Edge],
        description: "The rows of this page, each with its cursor.",
        resolve: async (list) => {
          const page = await list.page();
          return page.nodes.map((row) => ({ node: row, page }));
        },
      }),
      pageInfo: t.field({
        type: PageInfo,
        description: "Where this page stands.",
        resolve: (list) => list.page(),
      }),
      totalCount: t.int({
        description: "How many rows match, over all pages. Counted only when asked for.",
        resolve: (list) => list.totalCount(),
      }),
    }),
  });
  return connection as ObjectRef<SchemaTypes, Connection<Node>>;
}

import { getNamedType, isEnumType } from "graphql";
import { expect } from "vitest";
import { schema } from "../../gateway/server/features.ts";
import type { Json } from "../support/index.ts";

export const nodeOf = (list) => getNamedType(getNamedType(list.type).getFields().nodes.type);

export function ordersOf(list) {
  const type = getNamedType(list.args.find((arg) => arg.name === "orderBy").type);
  return isEnumType(type) ? type.getValues().map((value) => value.name) : [];
}

/** A connection's cursors, less the name of their order. */
export const placesOf = (connection) =>
  (connection?.edges ?? []).map(({ cursor }) =>
    JSON.parse(Buffer.from(cursor, "base64url").toString()).slice(1),
  );

/** A nested list, such as `tokens.holders`, has two rows or more, and ends where its opposite order begins. */
export async function expectNestedOrder(reader: { query(document: string): Promise<Json> }, path: string) {
  const [name, child] = path.split(".");
  const field = nodeOf(schema.getQueryType().getFields()[name]).getFields()[child];
  const order = ordersOf(field)[0].replace(/_(ASC|DESC)$/, "");
  const { list } = await reader.query(`{ list: ${name}(first: 50) { nodes {
    end: ${child}(last: 2, orderBy: ${order}_ASC) { edges { cursor } }
    start: ${child}(first: 2, orderBy: ${order}_DESC) { edges { cursor } } } } }`);
  const ends = list.nodes.map(({ end }) => placesOf(end));
  expect(ends, path).toEqual(list.nodes.map(({ start }) => placesOf(start).reverse()));
  expect(ends.flat().length, `${path} needs two rows`).toBeGreaterThan(1);
}

import {
  type GraphQLNamedType,
  type GraphQLObjectType,
  type GraphQLSchema,
  getNamedType,
  isAbstractType,
  isLeafType,
  isObjectType,
  isRequiredArgument,
} from "graphql";
import { Arguments, type Field, type Samples } from "./arguments.ts";

export interface Probe {
  /** `Type.field`, or a route's path. */
  target: string;
  /** A GraphQL document, or a URL's path and query. */
  text: string;
  /** The same, a field at a time: one refused field nulls its siblings, and would hide a leak among them. */
  parts?: string[];
}

type Wrap = (selection: string) => string;

/** How many objects a document's `found` field reaches, scored higher the fewer rights that takes. */
export type Reach = (document: string) => Promise<number>;

/** The `nodeId`s that a document gives to a key with every role. */
export type NodeIds = (document: string) => Promise<string[]>;

export const wellReached = 1000;

const fieldsOf = (type: GraphQLObjectType): Field[] => Object.values(type.getFields());
const isLeaf = (field: Field) => isLeafType(getNamedType(field.type));
const isPlain = (field: Field) => isLeaf(field) && !field.args.some(isRequiredArgument);

function nodeOf(type: GraphQLNamedType): GraphQLNamedType | undefined {
  const fields = isObjectType(type) ? type.getFields() : {};
  return fields.pageInfo && fields.nodes && getNamedType(fields.nodes.type);
}

const paging = ["totalCount", "pageInfo { hasNextPage startCursor endCursor }", "edges { cursor }"];

function objectTypes(schema: GraphQLSchema, type: GraphQLNamedType): readonly GraphQLObjectType[] {
  return isAbstractType(type) ? schema.getPossibleTypes(type) : isObjectType(type) ? [type] : [];
}

/** Each thing that can be selected of a type without going deeper. */
function leavesOf(schema: GraphQLSchema, type: GraphQLNamedType): string[] {
  const node = nodeOf(type);
  if (node) return [...paging, ...leavesOf(schema, node).map((leaf) => `nodes { ${leaf} }`)];
  const leaves = objectTypes(schema, type).flatMap((object) =>
    fieldsOf(object)
      .filter(isPlain)
      .map(({ name }) => (object === type ? name : `... on ${object} { ${object}_${name}: ${name} }`)),
  );
  return leaves.length > 0 || isLeafType(type) ? leaves : ["__typename"];
}

function probesOfField(
  schema: GraphQLSchema,
  args: Arguments,
  target: string,
  field: Field,
  wrap: Wrap,
): Probe[] {
  const type = getNamedType(field.type);
  const page: Record<string, string> = nodeOf(type) ? { first: "5" } : {};
  const select = (given: Record<string, string>, leaves: string[]) =>
    wrap(`${args.call(field, { ...page, ...given })}${leaves.length > 0 ? ` { ${leaves.join(" ")} }` : ""}`);
  const leaves = leavesOf(schema, type);
  // A filter shows in the total, and an order in the cursors.
  const shown = (given: object) =>
    !nodeOf(type) ? leaves : "where" in given ? ["totalCount"] : paging.slice(1);
  const variants = args.variants(field).map((given) => ({ target, text: select(given, shown(given)) }));
  return [{ target, text: select({}, leaves), parts: leaves.map((leaf) => select({}, [leaf])) }, ...variants];
}

/** Two objects, since the first may be one that an observer has a right to. */
function probesOfNode(schema: GraphQLSchema, type: GraphQLObjectType, nodeIds: string[]): Probe[] {
  const leaves = leavesOf(schema, type);
  return [...new Set(nodeIds)].slice(0, 2).map((nodeId) => {
    const select = (selection: string) => `{ node(nodeId: "${nodeId}") { ... on ${type} { ${selection} } } }`;
    return { target: `Query.node of ${type}`, text: select(leaves.join(" ")), parts: leaves.map(select) };
  });
}

/**
 * Probes every field of every type that a query can reach, with each of its arguments. A type is approached by
 * the path that leads to the most rows, so that its probes have something to say.
 */
export async function queryProbes(
  schema: GraphQLSchema,
  samples: Samples,
  reach: Reach,
  nodeIds: NodeIds,
  only?: RegExp,
): Promise<Probe[]> {
  const args = new Arguments(samples);
  const probes: Probe[] = [];
  const visited = new Set<GraphQLObjectType>();
  const paths = new Map<GraphQLObjectType, { wrap: Wrap; score: number }>();
  paths.set(schema.getQueryType() as GraphQLObjectType, {
    wrap: (selection) => `{ ${selection} }`,
    score: 0,
  });

  while (paths.size > 0) {
    const [type, { wrap }] = [...paths].reduce((best, path) => (path[1].score > best[1].score ? path : best));
    paths.delete(type);
    visited.add(type);
    if (!only && type.getFields().nodeId)
      probes.push(...probesOfNode(schema, type, await nodeIds(wrap("nodeId"))));
    for (const field of fieldsOf(type)) {
      const target = `${type}.${field.name}`;
      // `node` is probed for each type, with real ids.
      if (target === "Query.node" || (only && !only.test(target))) continue;
      const named = getNamedType(field.type);
      const own = probesOfField(schema, args, target, field, wrap);
      // A plain field is probed with the field that returns its type.
      probes.push(...(isPlain(field) && type !== schema.getQueryType() ? own.slice(1) : own));

      const node = nodeOf(named);
      for (const next of objectTypes(schema, node ?? named)) {
        const known = paths.get(next)?.score ?? -1;
        if (visited.has(next) || known >= wellReached) continue;
        const inner: Wrap = (selection) =>
          wrap(
            node
              ? `${args.call(field, { first: "6" })} { nodes { ... on ${next} { ${selection} } } }`
              : `${args.call(field)} { ... on ${next} { ${selection} } }`,
          );
        const score = await reach(inner("found: __typename"));
        if (score > known) paths.set(next, { wrap: inner, score });
      }
    }
  }
  return probes;
}

/** Every subscription, with each of its arguments, and with each of its payload's fields. */
export function subscriptionProbes(schema: GraphQLSchema, samples: Samples): Probe[] {
  const args = new Arguments(samples);
  const wrap: Wrap = (selection) => `subscription { ${selection} }`;
  const roots = fieldsOf(schema.getSubscriptionType() as GraphQLObjectType);
  return roots.flatMap((root) => {
    const target = `Subscription.${root.name}`;
    const payload = getNamedType(root.type);
    const nested = isObjectType(payload) ? fieldsOf(payload).filter((field) => !isLeaf(field)) : [];
    const beneath: Wrap = (selection) => wrap(`${args.call(root)} { ${selection} }`);
    return [
      ...probesOfField(schema, args, target, root, wrap),
      ...nested.map((field) => probesOfField(schema, new Arguments(samples), target, field, beneath)[0]),
    ];
  });
}

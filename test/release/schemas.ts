import {
  buildASTSchema,
  DangerousChangeType,
  findBreakingChanges,
  findDangerousChanges,
  type GraphQLSchema,
  isInputObjectType,
  isObjectType,
  parse,
  print,
  visit,
} from "graphql";

/** A schema as it is promised: without its descriptions. */
export function promisedSchema(source: string): string {
  const document = visit(parse(source), {
    enter: (node) =>
      "description" in node && node.description ? { ...node, description: undefined } : undefined,
  });
  return `${print(document)}\n`;
}

/** graph-node supplies these, and the directives, to a subgraph's schema. */
const subgraphScalars = ["Bytes", "BigInt", "BigDecimal", "Int8", "Timestamp"];

function build(source: string): GraphQLSchema {
  const missing = subgraphScalars.filter((name) => !source.includes(`scalar ${name}\n`));
  const text = [source, ...missing.map((name) => `scalar ${name}`)].join("\n");
  return buildASTSchema(parse(text), { assumeValidSDL: true });
}

/** What graphql-js does not compare: an input field's default, and what gives an entity its queries and filters. */
function otherPromises(schema: GraphQLSchema): string[] {
  return Object.values(schema.getTypeMap()).flatMap((type) => {
    if (isInputObjectType(type)) {
      return Object.values(type.getFields()).map(
        (field) => `${type}.${field.name} defaults to ${JSON.stringify(field.defaultValue)}`,
      );
    }
    if (!isObjectType(type) || !type.astNode?.directives?.some(({ name }) => name.value === "entity"))
      return [];
    const stored = Object.values(type.getFields()).filter(
      (field) => !field.astNode?.directives?.some(({ name }) => name.value === "derivedFrom"),
    );
    return [`${type} is an entity`, ...stored.map((field) => `${type}.${field.name} is stored`)];
  });
}

export function schemaBreaks(released: string, today: string): string[] {
  const [before, after] = [build(released), build(today)];
  const changedDefaults = findDangerousChanges(before, after).filter(
    ({ type }) => type === DangerousChangeType.ARG_DEFAULT_VALUE_CHANGE,
  );
  const kept = new Set(otherPromises(after));
  return [
    ...[...findBreakingChanges(before, after), ...changedDefaults].map(({ description }) => description),
    ...otherPromises(before).flatMap((promise) => (kept.has(promise) ? [] : `No longer: ${promise}`)),
  ];
}

import { type ConstDirectiveNode, type FieldDefinitionNode, Kind, parse, type TypeNode } from "graphql";

/** As pg returns them through the gateway's pools: 64-bit and larger numbers as text, bytes as hex. */
const scalarTypes: Record<string, string> = {
  ID: "string",
  String: "string",
  Boolean: "boolean",
  Int: "number",
  Int8: "string",
  BigInt: "string",
  BigDecimal: "string",
  Bytes: "Hex",
  Timestamp: "Date",
};

/** graph-node's rule for table and column names. It sets digits apart, so `erc20` is `erc_20`. */
function snakeCase(name: string): string {
  return name.replace(/(?<=[a-z\d])[A-Z]|(?<=[A-Z])[A-Z](?=[a-z])|(?<=\w)\d/g, "_$&").toLowerCase();
}

function directive(
  node: { directives?: readonly ConstDirectiveNode[] },
  name: string,
): ConstDirectiveNode | undefined {
  return node.directives?.find((candidate) => candidate.name.value === name);
}

/** The gateway refuses an index that lacks one of its columns, so it leaves out those that only the mappings read. */
function isInternal(node: { description?: { value: string } }): boolean {
  return node.description?.value.startsWith("Internal.") ?? false;
}

/** The source of gateway/graph-node/tables.ts: a row type for each entity of the subgraph's schema. */
export function rowTypesOf(schema: string): string {
  const { definitions } = parse(schema);
  const enums = definitions.filter((node) => node.kind === Kind.ENUM_TYPE_DEFINITION);
  const entities = definitions
    .filter((node) => node.kind === Kind.OBJECT_TYPE_DEFINITION)
    .filter((node) => !isInternal(node))
    .map((node) => ({
      name: node.name.value,
      immutable: directive(node, "entity")?.arguments?.some(
        ({ name, value }) => name.value === "immutable" && value.kind === Kind.BOOLEAN && value.value,
      ),
      fields: (node.fields ?? []).filter((field) => !directive(field, "derivedFrom") && !isInternal(field)),
    }));

  function typeOf(type: TypeNode, nullable = true): string {
    if (type.kind === Kind.NON_NULL_TYPE) return typeOf(type.type, false);
    if (nullable) return `${typeOf(type, false)} | null`;
    if (type.kind === Kind.LIST_TYPE) return `${typeOf(type.type, false)}[]`;
    const name = type.name.value;
    // A reference is stored as the id of the entity that it names.
    const id = entities
      .find((entity) => entity.name === name)
      ?.fields.find((field) => field.name.value === "id");
    return id ? typeOf(id.type) : (scalarTypes[name] ?? name);
  }

  const column = (field: FieldDefinitionNode): string => snakeCase(field.name.value);
  return [
    "// Generated from schema.graphql by `npm run generate`.",
    'import type { Hex } from "viem";\n',
    ...enums.map(
      ({ name, values = [] }) =>
        `export type ${name.value} = ${values.map((value) => `"${value.name.value}"`).join(" | ")};`,
    ),
    "",
    ...entities.map(({ name, fields }) => {
      const columns = fields.map((field) => `${column(field)}: ${typeOf(field.type)}`);
      return `export type ${name}Row = { ${columns.join("; ")} };`;
    }),
    "\nexport interface ChainTables {",
    ...entities.map(({ name }) => `  ${snakeCase(name)}: ${name}Row;`),
    "}\n\nexport const chainTables: Record<keyof ChainTables, { immutable: boolean; columns: string[] }> = {",
    ...entities.map(({ name, immutable = false, fields }) => {
      const columns = fields.map((field) => `"${column(field)}"`);
      return `  ${snakeCase(name)}: { immutable: ${immutable}, columns: [${columns.join(", ")}] },`;
    }),
    "};\n",
  ].join("\n");
}

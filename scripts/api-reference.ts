// The manual's API reference. Connections and edges are all alike, so it describes them once, and it
// puts a list's filter and orders beside the type of its rows.
import {
  astFromValue,
  type GraphQLArgument,
  type GraphQLEnumType,
  type GraphQLField,
  type GraphQLInputField,
  type GraphQLNamedType,
  type GraphQLSchema,
  type GraphQLType,
  getNamedType,
  isEnumType,
  isInputObjectType,
  isInterfaceType,
  isIntrospectionType,
  isNonNullType,
  isObjectType,
  isScalarType,
  isSpecifiedScalarType,
  isUnionType,
  print,
} from "graphql";

type Field = GraphQLField<unknown, unknown>;
type Input = GraphQLArgument | GraphQLInputField;
type Described = { description?: string | null; deprecationReason?: string | null };

const pagingArguments = ["first", "after", "last", "before"];

const introduction = `<!-- Generated from the schema by \`npm run generate\`. Edit the descriptions in gateway/ instead. -->

# API reference

Every query, mutation, subscription and type of the gateway. New to the API? Start with [Querying](api.md).
For code generators, the same schema is in [gateway/schema.graphql](../gateway/schema.graphql).`;

const pagesExplained = `A field whose type reads "page of X" returns an \`XConnection\`. Besides any arguments listed with the field, it takes
\`where\` and \`orderBy\`, which are described under X, and the arguments below. All of them are optional.`;

/** The type of a connection's rows, or nothing if this is not a connection. */
function rowsOf(type: GraphQLType): GraphQLNamedType | undefined {
  const named = getNamedType(type);
  const nodes =
    isObjectType(named) && named.name.endsWith("Connection") ? named.getFields().nodes : undefined;
  return nodes && getNamedType(nodes.type);
}

/** Fit for a table's cell. Outside code, `<` would start an HTML tag. */
function describe({ description, deprecationReason }: Described): string {
  return [description, deprecationReason && `**Deprecated.** ${deprecationReason}`]
    .filter(Boolean)
    .join(" ")
    .replace(/\s+/g, " ")
    .replace(/`[^`]*`|</g, (match) => (match === "<" ? "&lt;" : match))
    .replaceAll("|", "\\|");
}

const link = (name: string): string => `[${name}](#${name.toLowerCase()})`;

function typeText(type: GraphQLType): string {
  const rows = rowsOf(type);
  if (rows) return `page of ${link(rows.name)}${isNonNullType(type) ? "" : ", or null"}`;
  const named = getNamedType(type);
  const text = String(type).replace(/[[\]]/g, "\\$&");
  return isScalarType(named) ? text : text.replace(named.name, link(named.name));
}

function defaultOf({ defaultValue, type }: Input): string | undefined {
  const value = defaultValue === undefined ? null : astFromValue(defaultValue, type);
  return value ? `\`${print(value)}\`` : undefined;
}

function inputType(input: Input): string {
  return [typeText(input.type), defaultOf(input)].filter(Boolean).join(" = ");
}

function table(header: string[], rows: string[][]): string {
  const line = (cells: string[]): string => `| ${cells.join(" | ")} |`;
  return [line(header), `|${"---|".repeat(header.length)}`, ...rows.map(line)].join("\n");
}

function inputTable(title: string, inputs: readonly Input[]): string {
  const rows = inputs.map((input) => [`\`${input.name}\``, inputType(input), describe(input)]);
  return table([title, "Type", "Description"], rows);
}

function fieldRow(field: Field): string[] {
  const rows = rowsOf(field.type);
  const isExplained = ({ name, type }: GraphQLArgument): boolean =>
    rows !== undefined &&
    (pagingArguments.includes(name) || [`${rows.name}Filter`, `${rows.name}Order`].includes(String(type)));
  const order = field.args.find((arg) => arg.name === "orderBy" && isExplained(arg));
  const defaultOrder = order && defaultOf(order);
  const args = field.args
    .filter((arg) => !isExplained(arg))
    .map((arg) => `<br>• \`${arg.name}\` (${inputType(arg)}): ${describe(arg)}`);
  const type = typeText(field.type) + (defaultOrder ? `, by ${defaultOrder}` : "");
  return [`\`${field.name}\``, type, describe(field) + args.join("")];
}

function fieldTable(fields: Field[]): string {
  return table(["Field", "Type", "Description and arguments"], fields.map(fieldRow));
}

/** One row for each ascending and descending pair. */
function orderRows(type: GraphQLEnumType): string[][] {
  const values = type.getValues();
  return values.flatMap((value) => {
    const key = value.name.replace(/_(ASC|DESC)$/, "");
    const isPair = ["ASC", "DESC"].every((direction) => type.getValue(`${key}_${direction}`));
    if (!isPair) return [[`\`${value.name}\``, describe(value)]];
    if (value.name.endsWith("_DESC")) return [];
    return [[`\`${key}_ASC\`, \`${key}_DESC\``, describe(value).replace(/, ascending\.$/, ".")]];
  });
}

function bodyOf(type: GraphQLNamedType): string[] {
  if (isInputObjectType(type)) return [inputTable("Field", Object.values(type.getFields()))];
  if (isUnionType(type))
    return [
      `One of ${type
        .getTypes()
        .map(({ name }) => link(name))
        .join(", ")}.`,
    ];
  if (isEnumType(type)) {
    const rows = type.getValues().map((value) => [`\`${value.name}\``, describe(value)]);
    return [table(["Value", "Description"], rows)];
  }
  if (!isObjectType(type) && !isInterfaceType(type)) return [];
  const interfaces = type.getInterfaces().map(({ name }) => link(name));
  return [
    ...(interfaces.length > 0 ? [`Implements ${interfaces.join(", ")}.`] : []),
    fieldTable(Object.values(type.getFields())),
  ];
}

export function apiReference(schema: GraphQLSchema): string {
  const roots = {
    Queries: schema.getQueryType(),
    Mutations: schema.getMutationType(),
    Subscriptions: schema.getSubscriptionType(),
  };
  const all = Object.values(schema.getTypeMap()).filter(
    (type) => !isIntrospectionType(type) && !isSpecifiedScalarType(type),
  );
  const listed = new Set(all.flatMap((type) => rowsOf(type)?.name ?? []));
  const isPartOfList = ({ name }: GraphQLNamedType): boolean =>
    listed.has(/^(.+)(Connection|Edge|Filter|Order)$/.exec(name)?.[1] ?? "");
  const types = all.filter(
    (type) => !isPartOfList(type) && !Object.values(roots).some((root) => root === type),
  );

  function listSections(name: string): string[] {
    const [filter, order] = [schema.getType(`${name}Filter`), schema.getType(`${name}Order`)];
    return [
      ...(isInputObjectType(filter)
        ? [`#### ${filter.name}`, inputTable("`where`", Object.values(filter.getFields()))]
        : []),
      ...(isEnumType(order)
        ? [`#### ${order.name}`, table(["`orderBy`", "Description"], orderRows(order))]
        : []),
    ];
  }

  const typeSections = (chosen: GraphQLNamedType[]): string[] =>
    chosen.flatMap((type) => [
      `### ${type.name}`,
      describe(type),
      ...bodyOf(type),
      ...(listed.has(type.name) ? listSections(type.name) : []),
    ]);

  const list = Object.values(roots.Queries?.getFields() ?? {}).find((field) => rowsOf(field.type));
  const connection = list && getNamedType(list.type);
  if (!list || !isObjectType(connection)) throw new Error("The schema has no list to describe pages by.");
  const pageRows = Object.values(connection.getFields()).map((field) => [
    `\`${field.name}\``,
    field.name === "edges"
      ? "\\[{ cursor, node }!\\]!"
      : field.name === "nodes"
        ? "\\[X!\\]!"
        : typeText(field.type),
    describe(field),
  ]);

  const objects = types.filter((type) => isObjectType(type) || isInterfaceType(type) || isUnionType(type));
  const sections: Record<string, string[]> = {
    Pages: [
      pagesExplained,
      inputTable(
        "Argument",
        list.args.filter(({ name }) => pagingArguments.includes(name)),
      ),
      table(["Field", "Type", "Description"], pageRows),
    ],
    ...Object.fromEntries(
      Object.entries(roots).flatMap(([title, root]) => (root ? [[title, bodyOf(root)]] : [])),
    ),
    Objects: [objects.map(({ name }) => link(name)).join(" · "), ...typeSections(objects)],
    Inputs: typeSections(types.filter(isInputObjectType)),
    Enums: typeSections(types.filter(isEnumType)),
    Scalars: [
      table(
        ["Scalar", "Description"],
        types.filter(isScalarType).map((type) => [`\`${type.name}\``, describe(type)]),
      ),
    ],
  };
  const blocks = [
    introduction,
    Object.keys(sections).map(link).join(" · "),
    ...Object.entries(sections).flatMap(([title, body]) => [`## ${title}`, ...body]),
  ];
  return `${blocks.filter(Boolean).join("\n\n")}\n`;
}

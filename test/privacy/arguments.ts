import {
  type GraphQLArgument,
  type GraphQLField,
  type GraphQLInputType,
  getNamedType,
  getNullableType,
  isEnumType,
  isInputObjectType,
  isListType,
  isRequiredArgument,
  isRequiredInputField,
} from "graphql";

export type Field = GraphQLField<unknown, unknown>;

/** Literals worth trying for a scalar, likeliest first, given its type and where it stands. */
export type Samples = (scalar: string, place: string, isList: boolean) => string[];

/** Writes arguments for any field, from the schema alone. */
export class Arguments {
  readonly #samples: Samples;
  readonly #expanded = new Set<string>();

  constructor(samples: Samples) {
    this.#samples = samples;
  }

  /** A field with its required arguments, and those given. */
  call(field: Field, given: Record<string, string> = {}): string {
    const values = field.args.flatMap((arg) => {
      const value =
        given[arg.name] ?? (isRequiredArgument(arg) ? this.#first(arg.type, placeOf(field, arg)) : undefined);
      return value === undefined ? [] : `${arg.name}: ${value}`;
    });
    return values.length > 0 ? `${field.name}(${values.join(", ")})` : field.name;
  }

  /** One set of arguments for each filter, order and option that the field takes. */
  variants(field: Field): Record<string, string>[] {
    return field.args
      .filter((arg) => !isRequiredArgument(arg) && !["first", "after", "last", "before"].includes(arg.name))
      .flatMap((arg) =>
        this.#values(arg.type, placeOf(field, arg), 0).map((value) => ({ [arg.name]: value })),
      );
  }

  #first(type: GraphQLInputType, place: string): string {
    const named = getNamedType(type);
    if (isEnumType(named)) return named.getValues()[0].name;
    if (!isInputObjectType(named))
      return this.#samples(named.name, place, isListType(getNullableType(type)))[0];
    const required = Object.values(named.getFields()).filter(isRequiredInputField);
    return `{ ${required.map((field) => `${field.name}: ${this.#first(field.type, field.name)}`)} }`;
  }

  /** A type is tried in full where it is first met. Its code is shared, so elsewhere its last member does. */
  #values(type: GraphQLInputType, place: string, depth: number): string[] {
    const named = getNamedType(type);
    if (!isEnumType(named) && !isInputObjectType(named)) {
      return this.#samples(named.name, place, isListType(getNullableType(type)));
    }
    const isNew = !this.#expanded.has(named.name);
    this.#expanded.add(named.name);
    if (isEnumType(named)) {
      const values = named.getValues().map((value) => value.name);
      // Two directions of one order sort by the same thing.
      return isNew ? values.filter((value) => !value.endsWith("_ASC")) : values.slice(-1);
    }
    if (!isNew && depth > 4) return [];
    const fields = Object.values(named.getFields());
    const base = this.#first(type, place).slice(1, -1);
    return (isNew ? fields : fields.slice(-1)).flatMap((field) =>
      this.#values(field.type, field.name, depth + 1)
        .slice(0, isNew ? undefined : 1)
        .map((value) => (isRequiredInputField(field) ? `{${base}}` : `{${base}${field.name}: ${value} }`)),
    );
  }
}

function placeOf(field: Field, arg: GraphQLArgument): string {
  return arg.name === "address" ? field.name : arg.name;
}

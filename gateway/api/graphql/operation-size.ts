import {
  type DocumentNode,
  type FieldNode,
  Kind,
  type OperationDefinitionNode,
  type SelectionSetNode,
} from "graphql";
import { exceeded, limits } from "./limits.ts";

export interface OperationSize {
  fields: number;
  /** How many list rows its response may hold. */
  maxRows: number;
}

/** An introspection field returns the whole schema, however few fields it names. */
const introspectionCost = 50_000;

/**
 * Measures a valid operation with its fragments expanded, and refuses one that is too large. Its cost is the
 * rows that it asks for: each page's size, times the sizes of the pages above it.
 */
export function checkOperationSize(
  document: DocumentNode,
  operation: OperationDefinitionNode,
  variables: Record<string, unknown>,
): OperationSize {
  const fragments = new Map<string, SelectionSetNode>();
  for (const definition of document.definitions) {
    if (definition.kind === Kind.FRAGMENT_DEFINITION)
      fragments.set(definition.name.value, definition.selectionSet);
  }
  const size = { fields: 0, cost: 0 };
  let aliases = 0;
  let steps = 0;

  function sizeGiven(field: FieldNode, argumentName: "first" | "last"): number | undefined {
    let value = field.arguments?.find((argument) => argument.name.value === argumentName)?.value;
    if (value?.kind === Kind.VARIABLE) {
      const name = value.name.value;
      if (typeof variables[name] === "number") return variables[name];
      if (variables[name] === null) return undefined;
      value = operation.variableDefinitions?.find(
        ({ variable }) => variable.name.value === name,
      )?.defaultValue;
    }
    return value?.kind === Kind.INT ? Number(value.value) : undefined;
  }

  function walk(set: SelectionSetNode, depth: number, repeats: number, page: number, meta: boolean): void {
    // Introspection has a depth rule of its own, and GraphiQL's query is deeper than any other needs.
    if (depth > limits.depth && !meta)
      throw exceeded(`An operation may nest at most ${limits.depth} levels.`);
    for (const selection of set.selections) {
      // Counting as we go stops fragments that double each other long before their expansion ends.
      if (++steps > 4 * limits.fields) {
        throw exceeded(
          `An operation may have at most ${4 * limits.fields} selections once fragments are expanded.`,
        );
      }
      if (selection.kind !== Kind.FIELD) {
        const inner =
          selection.kind === Kind.FRAGMENT_SPREAD
            ? fragments.get(selection.name.value)
            : selection.selectionSet;
        if (inner) walk(inner, depth, repeats, page, meta);
        continue;
      }
      size.fields += 1;
      if (selection.alias && ++aliases > limits.aliases) {
        throw exceeded(`An operation may have at most ${limits.aliases} aliases.`);
      }
      if (!selection.selectionSet) continue;
      const name = selection.name.value;
      const rows = name === "nodes" || name === "edges" ? repeats * page : repeats;
      if (rows !== repeats) size.cost += rows;
      if (name === "__schema") size.cost += introspectionCost;
      const asked = sizeGiven(selection, "first") ?? sizeGiven(selection, "last") ?? limits.assumedPageSize;
      // A size out of range gets its own, clearer error from the list.
      const nextPage = Math.min(Math.max(asked, 1), limits.pageSize);
      walk(selection.selectionSet, depth + 1, rows, nextPage, meta || name.startsWith("__"));
    }
  }

  walk(operation.selectionSet, 1, 1, 1, false);
  if (size.cost > limits.cost) {
    throw exceeded(
      `The operation's cost is ${size.cost} rows, over the limit of ${limits.cost}. Lower \`first\` or \`last\`.`,
    );
  }
  return { fields: size.fields, maxRows: Math.min(limits.rows, Math.floor(limits.values / size.fields)) };
}

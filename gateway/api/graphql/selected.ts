import { type GraphQLResolveInfo, Kind, type SelectionSetNode } from "graphql";

/**
 * The fields that a document selects beneath a field, by name, with aliases and fragments merged. `@skip` and
 * `@include` are not applied, so it may hold more than is executed, and never less.
 */
export type Selected = ReadonlyMap<string, Selected>;

type Tree = Map<string, Tree>;

function collect(
  set: SelectionSetNode | undefined,
  fragments: GraphQLResolveInfo["fragments"],
  tree: Tree,
): void {
  for (const selection of set?.selections ?? []) {
    if (selection.kind === Kind.FIELD) {
      const branch = tree.get(selection.name.value) ?? new Map();
      tree.set(selection.name.value, branch);
      collect(selection.selectionSet, fragments, branch);
    } else {
      const fragment = selection.kind === Kind.FRAGMENT_SPREAD ? fragments[selection.name.value] : selection;
      collect(fragment?.selectionSet, fragments, tree);
    }
  }
}

/** Makes a function of a field's selection that is worked out once, however many rows ask. */
export function fromSelected<Value extends object>(
  derive: (selected: Selected) => Value,
): (info: GraphQLResolveInfo) => Value {
  const known = new WeakMap<object, Value>();
  return ({ fieldNodes, fragments }) => {
    let value = known.get(fieldNodes);
    if (!value) {
      const tree: Tree = new Map();
      for (const field of fieldNodes) collect(field.selectionSet, fragments, tree);
      value = derive(tree);
      known.set(fieldNodes, value);
    }
    return value;
  };
}

/** What all of these select together. */
export function together(...parts: (Selected | undefined)[]): Selected {
  const merged = new Map<string, Selected>();
  for (const [name, branch] of parts.flatMap((part) => [...(part ?? [])])) {
    merged.set(name, together(merged.get(name), branch));
  }
  return merged;
}

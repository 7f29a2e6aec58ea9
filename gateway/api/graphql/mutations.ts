import { defaultFieldResolver, type GraphQLSchema } from "graphql";
import type { Context } from "./context.ts";

/** Has each of a document's mutations ask its context before it begins, and tell it when it has taken effect. */
export function guardMutations(schema: GraphQLSchema): GraphQLSchema {
  for (const field of Object.values(schema.getMutationType()?.getFields() ?? {})) {
    const { resolve = defaultFieldResolver } = field;
    field.resolve = async (root, args, context: Context, info) => {
      context.beginMutation(String(info.path.key));
      const result = await resolve(root, args, context, info);
      context.noteSaved();
      return result;
    };
  }
  return schema;
}

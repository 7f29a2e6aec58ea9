import {
  type DocumentNode,
  type ExecutionResult,
  execute,
  type GraphQLSchema,
  type OperationDefinitionNode,
  visit,
} from "graphql";
import { type CompiledQuery, compileQuery, isCompiledQuery } from "graphql-jit";
import { LRUCache } from "lru-cache";
import type { Context } from "./context.ts";
import { documentBytes } from "./documents.ts";
import type { OperationSize } from "./operation-size.ts";

/** A valid operation that is within the limits, with variables that fit it. */
export interface Operation extends OperationSize {
  schema: GraphQLSchema;
  document: DocumentNode;
  definition: OperationDefinitionNode;
  variables: Record<string, unknown>;
}

/** Compiling costs about as much as a few executions, so it waits until a document has come back. */
const runsBeforeCompiling = 2;
/** Operations that push each other's plans out must not spend their time on compiling. */
const runsBetweenAttempts = 100;
/** A rough weight of the code that is generated for one field. */
const bytesPerField = 8000;

const runs = new WeakMap<OperationDefinitionNode, number>();
const plans = new LRUCache<OperationDefinitionNode, CompiledQuery>({ maxSize: 32 * 2 ** 20 });

/**
 * graphql-jit names each field by its response path, joined with underscores, and writes that name out many times.
 * So beside `to { kyc }` the alias `kyc_to` would hand one resolver the other's selection, and a long alias would
 * make a huge program. No field of the schema has such a name. Beneath `node`, the fields of two types can share
 * a path in the same way.
 */
function hasPlainPaths(document: DocumentNode): boolean {
  let plain = true;
  visit(document, {
    Field({ alias, name, arguments: given }) {
      plain &&= name.value !== "node" || !given?.length;
      plain &&= !alias || /^[a-z\d]{1,64}$/i.test(alias.value);
    },
  });
  return plain;
}

function planOf({ schema, document, definition, fields }: Operation): CompiledQuery | undefined {
  const known = plans.get(definition);
  if (known || definition.operation === "mutation") return known;
  const earlier = runs.get(definition) ?? 0;
  runs.set(definition, earlier + 1);
  if (earlier % runsBetweenAttempts !== runsBeforeCompiling || !hasPlainPaths(document)) return undefined;
  // Not for speed: without it, `@skip` and `@include` go wrong in a fragment that is spread in two places.
  const options = { useExperimentalPathBasedSkipInclude: true };
  const plan = compileQuery(schema, document, definition.name?.value, options);
  if (!isCompiledQuery(plan)) return undefined;
  plans.set(definition, plan, { size: documentBytes(document) + bytesPerField * fields });
  return plan;
}

/** Runs the resolvers, through compiled code if there is some. Without it, the benchmark's page of holders takes 30% longer. */
export function runOperation(
  operation: Operation,
  rootValue: unknown,
  context: Context,
): Promise<ExecutionResult> | ExecutionResult {
  const { schema, document, definition, variables } = operation;
  const operationName = definition.name?.value;
  return (
    planOf(operation)?.query(rootValue, context, variables) ??
    execute({ schema, document, operationName, rootValue, contextValue: context, variableValues: variables })
  );
}

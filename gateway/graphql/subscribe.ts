import { createSourceEventStream, type ExecutionResult } from "graphql";
import { Context, type RequestInfo } from "./context.ts";
import { executeOperation, type Operation } from "./operation.ts";
import { presentError } from "./present-error.ts";

/** Opens a subscription. Each event is executed on its own, with a fresh snapshot and fresh loaders. */
export async function subscribeOperation(
  operation: Operation,
  request: RequestInfo,
): Promise<AsyncIterableIterator<ExecutionResult> | ExecutionResult> {
  const context = new Context(request, operation.maxRows);
  const source = await createSourceEventStream({
    schema: operation.schema,
    document: operation.document,
    operationName: operation.definition.name?.value,
    variableValues: operation.variables,
    contextValue: context,
  }).finally(() => context.close());
  if (!(Symbol.asyncIterator in source)) {
    return { errors: source.errors?.map((error) => presentError(error, request)) };
  }
  const events = source[Symbol.asyncIterator]();
  const results: AsyncIterableIterator<ExecutionResult> = {
    [Symbol.asyncIterator]: () => results,
    async next() {
      const event = await events.next();
      return event.done ? event : { value: await executeOperation(operation, request, event.value) };
    },
    async return() {
      await events.return?.();
      return { done: true, value: undefined };
    },
  };
  return results;
}

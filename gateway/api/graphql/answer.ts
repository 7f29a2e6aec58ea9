import { setTimeout as sleep } from "node:timers/promises";
import type { ExecutionResult } from "graphql";
import { Deadline } from "../../core/deadline.ts";
import { CodedError, snapshotOvertaken as reason } from "../../core/errors.ts";
import type { RequestInfo } from "./context.ts";
import { executeOperation } from "./operation.ts";
import type { Operation } from "./plans.ts";

const attempts = 10;

/** For a resolver that cannot answer from its snapshot, but could from a newer one. */
export function indexMoved(): CodedError {
  return new CodedError("INDEX_UNAVAILABLE", "The feeds are catching up with the index. Try again.", {
    reason,
  });
}

/** Executes a query or a mutation. A query whose snapshot was overtaken is run again in a new one. */
export async function answerOperation(operation: Operation, request: RequestInfo): Promise<ExecutionResult> {
  const deadline = new Deadline(request.services.settings);
  for (let attempt = 1; ; attempt++) {
    const result = await executeOperation(operation, request, { deadline });
    const overtaken = result.errors?.some((error) => error.extensions.reason === reason);
    if (!overtaken || operation.definition.operation !== "query" || attempt === attempts) return result;
    if (attempt > 2) await sleep(Math.random() * 20 * attempt);
  }
}

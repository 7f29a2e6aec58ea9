import {
  type ExecutionArgs,
  type ExecutionResult,
  type GraphQLError,
  getOperationAST,
  getVariableValues,
  Kind,
} from "graphql";
import { Deadline } from "../../core/deadline.ts";
import { CodedError, type ErrorCode } from "../../core/errors.ts";
import { RpcTurn } from "../../core/rpc-turn.ts";
import type { View } from "../../graph-node/index.ts";
import { Context, type RequestInfo } from "./context.ts";
import { checkOperationSize } from "./operation-size.ts";
import { type Operation, runOperation } from "./plans.ts";
import { presentError, presentRequestError } from "./present-error.ts";
import { refuseIfTooLong } from "./response-size.ts";

export interface Refusal {
  errors: GraphQLError[];
}

/** The checks that need the variables. HTTP and WebSocket both come through here. */
export function prepareOperation(args: ExecutionArgs, { requestId }: RequestInfo): Operation | Refusal {
  const { schema, document } = args;
  const refuse = (errors: readonly GraphQLError[]): Refusal => ({
    errors: errors.map((error) => presentRequestError(error, "BAD_USER_INPUT", requestId)),
  });
  try {
    const definition = getOperationAST(document, args.operationName);
    if (!definition)
      throw new CodedError("BAD_REQUEST", "operationName must name one of the document's operations.");
    const variables = args.variableValues ?? {};
    const size = checkOperationSize(document, definition, variables);
    const { errors } = getVariableValues(schema, definition.variableDefinitions ?? [], variables, {
      maxErrors: 10,
    });
    return errors ? refuse(errors) : { schema, document, definition, variables, ...size };
  } catch (error) {
    if (error instanceof CodedError) return refuse([error]);
    throw error;
  }
}

/** One refusal usually repeats for every row of a page. */
const maxErrors = 100;

export interface ExecutionOptions {
  /** The event of a subscription's payload. */
  rootValue?: unknown;
  /** By default it is counted from now. */
  deadline?: Deadline;
  /** Called if the execution comes to need the RPC. */
  onRpc?: () => void;
}

interface Execution {
  outcome: ExecutionResult;
  views: View[];
  saved: string[];
}

async function runInSnapshot(
  operation: Operation,
  request: RequestInfo,
  rootValue: unknown,
  bounds: { rpcTurn: RpcTurn; deadline: Deadline },
): Promise<Execution> {
  const context = new Context(request, operation.maxRows, bounds);
  async function run(): Promise<Execution> {
    let outcome: ExecutionResult;
    let views: View[];
    try {
      outcome = await runOperation(operation, rootValue, context);
    } finally {
      views = await context.close();
    }
    const overflow = context.overflow ?? refuseIfTooLong(outcome.data);
    return {
      outcome: overflow ? { data: null, errors: [overflow] } : outcome,
      views,
      saved: [...context.saved],
    };
  }
  // The context applies the deadline to a mutation, between its writes.
  if (operation.definition.operation === "mutation") return run();
  return bounds.deadline.bound(run()).catch((error: Error) => {
    context.abandon(error);
    throw error;
  });
}

/** A read that finds no turn at the RPC waits for one, and then starts over in a new snapshot. */
async function runInTime(
  operation: Operation,
  request: RequestInfo,
  options: ExecutionOptions,
): Promise<Execution> {
  const { settings } = request.services;
  const type = operation.definition.operation;
  const rpcTurn = new RpcTurn(request.services, {
    canStartOver: type !== "mutation",
    onFirstCall: options.onRpc,
  });
  const run = (deadline: Deadline): Promise<Execution> =>
    runInSnapshot(operation, request, options.rootValue, { rpcTurn, deadline });
  try {
    const deadline = options.deadline ?? new Deadline(settings);
    const first = await run(deadline);
    if (!rpcTurn.missed) return first;
    // One block wakes every stream at once, and none should end for being last in line.
    await (type === "subscription" ? rpcTurn.wait() : deadline.bound(rpcTurn.wait()));
    return await run(type === "subscription" ? new Deadline(settings) : deadline);
  } catch (error) {
    if (error instanceof CodedError)
      return { outcome: { data: null, errors: [error] }, views: [], saved: [] };
    throw error;
  } finally {
    rpcTurn.end();
  }
}

/** Executes a query, a mutation or one subscription payload, in a snapshot of its own that `extensions` name. */
export async function executeOperation(
  operation: Operation,
  request: RequestInfo,
  options: ExecutionOptions = {},
): Promise<ExecutionResult> {
  const started = performance.now();
  const { outcome, views, saved } = await runInTime(operation, request, options);

  const result: ExecutionResult = { data: outcome.data };
  if (outcome.errors)
    result.errors = outcome.errors.slice(0, maxErrors).map((error) => presentError(error, request, saved));
  const head = views.at(-1)?.snapshot.head;
  if (head)
    result.extensions = { block: { number: head.number, hash: head.hash }, deployment: head.deployment.hash };

  const first = operation.definition.selectionSet.selections[0];
  request.services.events.emit("operation", {
    type: operation.definition.operation,
    field: first?.kind === Kind.FIELD ? first.name.value : "fragment",
    seconds: (performance.now() - started) / 1000,
    statements: views.reduce((sum, view) => sum + view.snapshot.statements, 0),
    errorCode: result.errors?.[0]?.extensions.code as ErrorCode | undefined,
  });
  return result;
}

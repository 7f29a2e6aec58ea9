import { type ExecutionArgs, type ExecutionResult, GraphQLError } from "graphql";
import { createYoga, type Plugin } from "graphql-yoga";
import type { Documents } from "../api/graphql/index.ts";
import {
  answerOperation,
  limits,
  prepareOperation,
  presentError,
  presentRequestError,
  type RequestInfo,
} from "../api/graphql/index.ts";
import type { Exchange, Route } from "../api/route.ts";
import { CodedError } from "../core/errors.ts";
import { serveEventStream } from "./event-stream.ts";
import { PersistedQueries } from "./persisted-queries.ts";
import { isJson, type QueryAnswer, sendQueryAnswer } from "./query-response.ts";
import { RepeatedQueries } from "./repeated-queries.ts";

interface ServerContext {
  exchange: Exchange;
}

function requestOf(args: ExecutionArgs): Exchange {
  return (args.contextValue as ServerContext).exchange;
}

/** Errors that Yoga raises before execution get a code, the request's id and our wording too. */
function presentRefusal(
  result: ExecutionResult,
  request: RequestInfo,
): ExecutionResult & { stringify?(): string } {
  const errors = result.errors?.map((error) => {
    if (error.extensions.requestId) return error;
    const { status } = (error.extensions.http ?? {}) as { status?: number };
    const unforeseen = error.originalError && !(error.originalError instanceof GraphQLError) && !status;
    if (unforeseen) return presentError(error, request);
    return presentRequestError(
      error,
      status === 413 ? "PAYLOAD_TOO_LARGE" : "BAD_REQUEST",
      request.requestId,
    );
  });
  if (!errors) return result;
  // Yoga would build each error anew to drop its `http`, and lose its line and column on the way.
  const shown = errors.map((error) => ({
    ...error.toJSON(),
    extensions: { ...error.extensions, http: undefined },
  }));
  return { ...result, errors, stringify: () => JSON.stringify({ ...result, errors: shown }) };
}

const answers = new WeakMap<Exchange, QueryAnswer>();

const engineOf = (documents: Documents): Plugin<ServerContext, ServerContext> => ({
  onParse: ({ setParseFn }) =>
    setParseFn((source) => documents.parse(typeof source === "string" ? source : source.body)),
  onValidate: ({ setValidationFn }) => setValidationFn((_, document) => documents.validate(document)),
  onExecute: ({ setExecuteFn }) =>
    setExecuteFn(async (args) => {
      const exchange = requestOf(args);
      const operation = prepareOperation(args, exchange);
      if ("errors" in operation) return operation;
      const result = await answerOperation(operation, exchange);
      if (operation.definition.operation === "query")
        answers.set(exchange, { operation, hasErrors: !!result.errors });
      return result;
    }),
  onSubscribe: ({ setSubscribeFn }) =>
    setSubscribeFn(async (args) => {
      const operation = prepareOperation(args, requestOf(args));
      if ("errors" in operation) return operation;
      // Yoga sends nothing on a response that has ended.
      return (await serveEventStream(operation, requestOf(args))) ?? {};
    }),
  onResultProcess({ result, setResult, serverContext }) {
    if (Array.isArray(result) || Symbol.asyncIterator in result) return;
    setResult(presentRefusal(result, serverContext.exchange));
  },
  async onResponse({ response, serverContext: { exchange } }) {
    const answer = answers.get(exchange);
    const type = response.headers.get("content-type") ?? "";
    // A query can be asked for as an event stream too.
    if (!answer || response.status !== 200 || !isJson(type)) return;
    exchange.response.setHeader("content-type", type);
    await sendQueryAnswer(exchange, answer, await response.text());
  },
});

export function graphqlRoutes(documents: Documents): Route[] {
  const persisted = new PersistedQueries();
  const repeated = new RepeatedQueries(documents, persisted);
  const yoga = createYoga<ServerContext>({
    schema: documents.schema,
    plugins: [persisted.plugin, engineOf(documents)],
    maxRequestBodySize: limits.bodyBytes,
    // The router and the engine above do these, in the same way for every route and transport.
    cors: false,
    parserAndValidationCache: false,
    maskedErrors: false,
    logging: false,
    graphiql: false,
    landingPage: false,
    multipart: false,
  });

  async function handle(exchange: Exchange): Promise<void> {
    if (Number(exchange.request.headers["content-length"]) > limits.bodyBytes) {
      throw new CodedError(
        "PAYLOAD_TOO_LARGE",
        `A request's body may have at most ${limits.bodyBytes} bytes.`,
      );
    }
    if (await repeated.answer(exchange)) return;
    await yoga.handle(exchange.request, exchange.response, { exchange });
    repeated.learnFrom(exchange);
  }

  return [
    { method: "POST", path: "/graphql", handle },
    { method: "GET", path: "/graphql", handle },
  ];
}

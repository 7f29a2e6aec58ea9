import { randomUUID } from "node:crypto";
import type { Server } from "node:http";
import type { Duplex } from "node:stream";
import type { ExecutionArgs, ExecutionResult, GraphQLFormattedError } from "graphql";
import { CloseCode, handleProtocols, makeServer, type Server as Protocol } from "graphql-ws";
import { WebSocketServer } from "ws";
import type { Documents, Operation } from "../api/graphql/index.ts";
import {
  answerOperation,
  explain,
  limits,
  presentError,
  type RequestInfo,
  shuttingDown,
  subscribeOperation,
} from "../api/graphql/index.ts";
import { CodedError, errorCodes } from "../core/errors.ts";
import type { Services } from "../core/services.ts";
import { allowsOrigin, foreignRequestError, type HostRule } from "./foreign-requests.ts";
import { SocketConnection } from "./socket-connection.ts";
import { acceptOperation, admitSocket } from "./socket-operations.ts";
import { streamLimits } from "./stream-limits.ts";

const standardCodes = { goingAway: 1001, tryAgainLater: 1013 };

interface Accepted {
  id: string;
  connection: SocketConnection;
  operation: Operation;
  request: RequestInfo;
}

/** graphql-ws keeps only the message of what a stream throws, so the coded errors travel inside one. */
class StreamFailed extends Error {
  readonly errors: readonly GraphQLFormattedError[];

  constructor(errors: readonly GraphQLFormattedError[]) {
    super("The stream failed");
    this.errors = errors;
  }
}

/**
 * A subscription as graphql-ws wants it. Payloads are already serialised, so they go straight to the socket,
 * and the iterator only reports how the stream ended.
 */
function socketStream({
  id,
  connection,
  operation,
  request,
}: Accepted): AsyncIterableIterator<ExecutionResult> {
  const client = new AbortController();
  const opening = `{"id":${JSON.stringify(id)},"type":"next","payload":`;
  const done = { done: true, value: undefined } as const;
  const iterator: AsyncIterableIterator<ExecutionResult> = {
    [Symbol.asyncIterator]: () => iterator,
    async next() {
      const stream = await subscribeOperation(operation, request, { signal: client.signal });
      const errors =
        "errors" in stream
          ? stream.errors.map((error) => error.toJSON())
          : await stream.pump(({ json }) => connection.send(`${opening}${json}}`));
      if (errors.length > 0 && !client.signal.aborted) throw new StreamFailed(errors);
      return done;
    },
    async return() {
      client.abort();
      return done;
    },
  };
  return iterator;
}

async function answer({ connection, operation, request }: Accepted): Promise<ExecutionResult> {
  try {
    if (++connection.operations > streamLimits.operationsPerSocket) {
      const message = `A WebSocket may have ${streamLimits.operationsPerSocket} queries and mutations under way.`;
      throw new CodedError("LIMIT_EXCEEDED", message);
    }
    return await answerOperation(operation, request);
  } catch (error) {
    return { errors: [presentError(error, request)] };
  } finally {
    connection.operations -= 1;
  }
}

function createProtocol(
  services: Services,
  documents: Documents,
  isDraining: () => boolean,
): Protocol<SocketConnection> {
  const acceptedIn = (args: ExecutionArgs): Accepted => args.contextValue as Accepted;
  return makeServer<Record<string, unknown>, SocketConnection>({
    connectionInitWaitTimeout: 10_000,
    async onConnect({ extra: connection, connectionParams: params }) {
      try {
        await admitSocket({ services, request: connection.request, params });
        return true;
      } catch (failure) {
        const { code, message } = explain(failure, { services, requestId: randomUUID() });
        const refused = code === "UNAUTHORIZED" ? CloseCode.Unauthorized : CloseCode.Forbidden;
        connection.close(
          errorCodes[code].retryable ? standardCodes.tryAgainLater : refused,
          `${code}: ${message}`,
        );
        return false;
      }
    },
    async onSubscribe({ extra: connection, connectionParams: params }, id, payload) {
      if (isDraining()) return [presentError(shuttingDown(), { services, requestId: randomUUID() })];
      const accepted = await acceptOperation(
        documents,
        { services, request: connection.request, params },
        payload,
      );
      if ("errors" in accepted) return accepted.errors;
      const { schema, document } = accepted.operation;
      return {
        schema,
        document,
        operationName: payload.operationName,
        contextValue: { id, connection, ...accepted },
      };
    },
    execute: (args) => answer(acceptedIn(args)),
    subscribe: (args) => socketStream(acceptedIn(args)),
    onError: (_, __, ___, [error]) =>
      error?.originalError instanceof StreamFailed ? error.originalError.errors : undefined,
  });
}

function refuse(socket: Duplex, status: string): void {
  socket.on("error", () => {});
  socket.end(`HTTP/1.1 ${status}\r\nconnection: close\r\ncontent-length: 0\r\n\r\n`, () => socket.destroy());
}

/** Serves graphql-ws at /graphql: subscriptions, queries and mutations. */
export function serveWebSockets(
  server: Server,
  services: Services,
  documents: Documents,
  answersTo?: HostRule,
): void {
  const { settings } = services;
  const sockets = new WebSocketServer({
    noServer: true,
    clientTracking: false,
    maxPayload: limits.bodyBytes,
    handleProtocols,
  });
  const connections = new Set<SocketConnection>();
  let draining = false;
  const protocol = createProtocol(services, documents, () => draining);

  function open(connection: SocketConnection): void {
    const { socket } = connection;
    connections.add(connection);
    const fail = (error: unknown): void => {
      services.log.error({ error }, "A WebSocket message could not be handled");
      connection.close(CloseCode.InternalServerError, "INTERNAL_SERVER_ERROR");
    };
    const closed = protocol.opened(
      {
        protocol: socket.protocol,
        send: (text) => connection.send(text),
        close: (code, reason) => connection.close(code ?? CloseCode.BadRequest, reason ?? ""),
        onMessage: (handle) => socket.on("message", (data) => handle(String(data)).catch(fail)),
      },
      connection,
    );
    socket.once("close", (code, reason) => {
      connections.delete(connection);
      closed(code, String(reason)).catch(fail);
    });
  }

  server.on("upgrade", (request, socket, head) => {
    if (request.url?.split("?")[0] !== "/graphql") return refuse(socket, "404 Not Found");
    // A browser opens a WebSocket to any site without asking it first, so CORS has to be enforced here.
    if (!allowsOrigin(settings, request) || foreignRequestError(settings, answersTo, request))
      return refuse(socket, "403 Forbidden");
    if (draining) return refuse(socket, "503 Service Unavailable");
    sockets.handleUpgrade(request, socket, head, (upgraded) => open(new SocketConnection(upgraded, request)));
  });

  services.events.once("draining", () => {
    draining = true;
    const deadline = Date.now() + settings.drainSeconds * 1000;
    // By the first sweep each stream has sent its SHUTTING_DOWN. Queries and mutations get time to finish.
    const sweep = setInterval(() => {
      for (const connection of connections) {
        if (connection.operations > 0 && Date.now() < deadline) continue;
        connections.delete(connection);
        connection.close(standardCodes.goingAway, "SHUTTING_DOWN");
      }
      if (connections.size === 0) clearInterval(sweep);
    }, 20);
  });
}

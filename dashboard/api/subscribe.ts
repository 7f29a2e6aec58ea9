import { createClient } from "graphql-ws";
import { ApiError, credentials, type GraphqlError, type Operation, unreachable } from "./client.ts";

const pingMs = 10_000;

export interface Listener<Result> {
  signal: AbortSignal;
  onOpen(): void;
  onEvent(result: Result): void;
}

/**
 * Runs a subscription until it fails or is aborted, and returns why it ended. It does not reconnect: the
 * library would send the first `after` again, and the caller knows the latest.
 *
 * WebSocket rather than SSE, because a browser allows all its tabs only six HTTP/1.1 connections to a host.
 */
export function subscribe<Result, Variables extends Record<string, unknown>>(
  key: string | null,
  operation: Operation<Result, Variables>,
  variables: Variables,
  { signal, onOpen, onEvent }: Listener<Result>,
): Promise<ApiError> {
  return new Promise((resolve) => {
    let ended = false;
    let silence: ReturnType<typeof setTimeout> | undefined;
    const drop = (): void => end(unreachable());
    const client = createClient({
      url: `${location.origin.replace(/^http/, "ws")}/graphql`,
      connectionParams: credentials(key),
      connectionAckWaitTimeout: pingMs,
      retryAttempts: 0,
      keepAlive: pingMs,
      on: {
        connected: onOpen,
        // A dead connection raises no error. Only a missing pong shows it.
        ping(received) {
          if (!received) silence = setTimeout(drop, pingMs);
        },
        pong: (received) => received && clearTimeout(silence),
      },
    });

    const unsubscribe = client.subscribe<Result>(
      { query: operation.toString(), variables },
      {
        next({ data, errors }) {
          if (errors?.[0]) end(new ApiError(errors[0] as GraphqlError));
          else if (data && !ended) onEvent(data);
        },
        error: (failure) => end(explain(failure)),
        complete: drop,
      },
    );
    signal.addEventListener("abort", drop);

    function end(reason: ApiError): void {
      if (ended) return;
      ended = true;
      clearTimeout(silence);
      signal.removeEventListener("abort", drop);
      unsubscribe();
      resolve(reason);
    }
  });
}

/** A stream ends with GraphQL errors. A refused key closes the socket, with 4401 or 4403 and the reason. */
function explain(failure: unknown): ApiError {
  if (Array.isArray(failure)) return new ApiError(failure[0]);
  const refused = failure instanceof CloseEvent && [4401, 4403].includes(failure.code);
  return refused ? new ApiError({ message: failure.reason }) : unreachable();
}

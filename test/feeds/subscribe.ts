import { createClient as createSseClient } from "graphql-sse";
import { createClient as createWsClient } from "graphql-ws";
import { WebSocket } from "ws";
import { type Json, waitFor } from "../support/index.ts";

export const transports = ["sse", "ws"] as const;
export type Transport = (typeof transports)[number];

export interface SubscribeOptions {
  transport?: Transport;
  key?: string | null;
  onEvent?(event: Json): void;
}

/** The library's own client, without its retries: resuming is the caller's business. */
export function connect(graphqlUrl: string, { transport = "sse", key }: SubscribeOptions = {}) {
  const headers: Record<string, string> = key ? { authorization: `Bearer ${key}` } : {};
  if (transport === "sse") return createSseClient({ url: graphqlUrl, headers, retryAttempts: 0 });
  const url = graphqlUrl.replace(/^http/, "ws");
  return createWsClient({ url, webSocketImpl: WebSocket, connectionParams: headers, retryAttempts: 0 });
}

export type Subscription = ReturnType<typeof subscribe>;

/** Collects the value of a subscription's one root field. */
export function subscribe(graphqlUrl: string, query: string, variables = {}, options: SubscribeOptions = {}) {
  const client = connect(graphqlUrl, options);
  const events: Json[] = [];
  const errors: Json[] = [];
  let closed = false;
  let finish = () => {};
  const ended = new Promise<void>((resolve) => {
    finish = resolve;
  });
  const close = () => {
    if (closed) return;
    closed = true;
    unsubscribe();
    Promise.resolve(client.dispose()).catch(() => {});
    finish();
  };
  const unsubscribe = client.subscribe(
    { query, variables },
    {
      next({ data, errors: given }: Json) {
        if (closed) return;
        errors.push(...(given ?? []));
        if (!data) return;
        events.push(Object.values(data)[0]);
        options.onEvent?.(events.at(-1));
      },
      error(error: unknown) {
        if (!closed) errors.push(...(Array.isArray(error) ? error : [error]));
        close();
      },
      complete: close,
    },
  );
  let taken = 0;
  return {
    events,
    errors,
    ended,
    close,
    /** The next events that this has not returned yet. */
    async take(count = 1): Promise<Json[]> {
      await waitFor(`${count} events`, () => closed || events.length >= taken + count, {
        intervalMs: 5,
        timeoutMs: 60_000,
      });
      if (events.length < taken + count) throw new Error(`The stream ended: ${JSON.stringify(errors)}`);
      taken += count;
      return events.slice(taken - count, taken);
    },
    /** The `extensions` of the error that ends the stream. */
    async failure(): Promise<Json> {
      await ended;
      return errors.at(-1)?.extensions;
    },
  };
}

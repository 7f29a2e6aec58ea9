import type { IncomingMessage, ServerResponse } from "node:http";
import type { RequestInfo } from "./graphql/index.ts";

export interface Exchange extends RequestInfo {
  request: IncomingMessage;
  response: ServerResponse;
  url: URL;
  /** The named groups of the route's path. */
  params: Record<string, string>;
}

/** An HTTP route besides GraphQL. A CodedError that it throws becomes a JSON error with that code's status. */
export interface Route {
  /** A GET route answers HEAD too. */
  method: "GET" | "POST" | "PUT";
  path: string | RegExp;
  /** Leaves the request to later routes unless this holds. */
  when?(request: IncomingMessage): boolean;
  /**
   * Skips authentication and the rate limit, and so needs no database: for probes, static files and
   * signed URLs. Its caller has no role.
   */
  open?: boolean;
  handle(exchange: Exchange): Promise<void> | void;
}

export function sendJson(response: ServerResponse, status: number, body: unknown): void {
  response.writeHead(status, { "content-type": "application/json; charset=utf-8" }).end(JSON.stringify(body));
}

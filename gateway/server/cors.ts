import type { IncomingMessage, ServerResponse } from "node:http";

/** Lets the configured origins call the gateway from a browser. Returns true if it answered a preflight. */
export function applyCors(origins: string[], request: IncomingMessage, response: ServerResponse): boolean {
  const { origin } = request.headers;
  if (origins.length > 0) response.setHeader("vary", "origin");
  if (origin && (origins.includes("*") || origins.includes(origin))) {
    response.setHeader("access-control-allow-origin", origins.includes("*") ? "*" : origin);
    response.setHeader(
      "access-control-expose-headers",
      "x-request-id, x-ratelimit-limit, x-ratelimit-remaining, x-ratelimit-reset, retry-after, content-disposition, etag, x-verification-status, x-verification-block",
    );
    if (request.method === "OPTIONS") {
      response.setHeader("access-control-allow-methods", "GET, POST, PUT");
      response.setHeader(
        "access-control-allow-headers",
        "authorization, x-api-key, content-type, idempotency-key, x-request-id, last-event-id, if-none-match",
      );
      response.setHeader("access-control-max-age", "7200");
    }
  }
  if (request.method !== "OPTIONS") return false;
  response.writeHead(204).end();
  return true;
}

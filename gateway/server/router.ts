import type { IncomingMessage, RequestListener, ServerResponse } from "node:http";
import { explain } from "../api/graphql/index.ts";
import { baseUrlOf, requestIdOf } from "../api/request-info.ts";
import { type Route, sendJson } from "../api/route.ts";
import { admit, anonymousCaller } from "../auth/index.ts";
import { CodedError, errorCodes } from "../core/errors.ts";
import type { Services } from "../core/services.ts";
import { applyCors } from "./cors.ts";
import { foreignRequestError, type HostRule } from "./foreign-requests.ts";

function paramsOf(route: Route, path: string): Record<string, string> | undefined {
  if (typeof route.path === "string") return route.path === path ? {} : undefined;
  const found = route.path.exec(path);
  return found ? (found.groups ?? {}) : undefined;
}

function match(
  routes: Route[],
  request: IncomingMessage,
  response: ServerResponse,
  path: string,
): { route: Route; params: Record<string, string> } {
  const method = request.method === "HEAD" ? "GET" : request.method;
  const others = new Set<string>();
  for (const route of routes) {
    const params = paramsOf(route, path);
    if (!params || route.when?.(request) === false) continue;
    if (route.method === method) return { route, params };
    others.add(route.method);
  }
  if (others.size === 0) {
    const message = "There is no such route. GraphQL is served at /graphql, by GET and POST.";
    throw new CodedError("NOT_FOUND", message);
  }
  if (others.has("GET")) others.add("HEAD");
  const allow = [...[...others].sort(), "OPTIONS"].join(", ");
  response.setHeader("allow", allow);
  throw new CodedError("METHOD_NOT_ALLOWED", `This route takes only ${allow}.`);
}

const lingerMs = 5000;

/**
 * After an early refusal Node would close the socket at once, and a client that is still writing would meet a reset
 * in place of the reason. So the gateway closes its own half, and discards what arrives for a moment longer.
 */
function closeGently(request: IncomingMessage, response: ServerResponse): void {
  const { socket } = request;
  response.setHeader("connection", "close");
  socket.destroySoon = () => {
    request.resume();
    socket.end();
    const cutOff = setTimeout(() => socket.destroy(), lingerMs).unref();
    socket.once("close", () => clearTimeout(cutOff));
  };
}

/** Gives every request an id, a caller and a route, and every failure the same JSON form as GraphQL's. */
export function createRouter(services: Services, routes: Route[], answersTo?: HostRule): RequestListener {
  const { settings, log } = services;

  async function dispatch(
    request: IncomingMessage,
    response: ServerResponse,
    requestId: string,
  ): Promise<void> {
    const foreign = foreignRequestError(settings, answersTo, request);
    if (foreign) throw foreign;
    if (applyCors(settings.corsOrigins, request, response)) return;
    const target = `http://gateway${request.url}`;
    if (!URL.canParse(target)) throw new CodedError("BAD_REQUEST", "The request's path is not valid.");
    const url = new URL(target);
    const { route, params } = match(routes, request, response, url.pathname);
    const remoteAddress = request.socket.remoteAddress ?? "";
    const caller = route.open
      ? { ...anonymousCaller(remoteAddress), roles: new Set<never>() }
      : await admit(services, { headers: request.headers, remoteAddress }, (name, value) =>
          response.setHeader(name, value),
        );

    const started = performance.now();
    response.once("close", () => {
      // The route's pattern, not the URL: a query string may hold variables or a signature.
      const entry = {
        requestId,
        method: request.method,
        route: String(route.path),
        status: response.statusCode,
      };
      const ms = Math.round(performance.now() - started);
      log[route.open ? "debug" : "info"]({ ...entry, keyId: caller.keyId ?? undefined, ms }, "Served");
    });
    const idempotencyKey = request.headers["idempotency-key"]?.toString();
    const baseUrl = baseUrlOf(settings, request);
    await route.handle({
      services,
      caller,
      requestId,
      idempotencyKey,
      baseUrl,
      request,
      response,
      url,
      params,
    });
  }

  return (request, response) => {
    const requestId = requestIdOf(request);
    response.setHeader("x-request-id", requestId);
    response.setHeader("x-content-type-options", "nosniff");
    response.setHeader("cache-control", "no-store");
    dispatch(request, response, requestId).catch((failure: unknown) => {
      const error = explain(failure, { requestId, services });
      log.info({ requestId, code: error.code }, "Refused");
      // A body that has begun can only be cut, so that it does not pass for a whole one.
      if (response.headersSent) return void response.destroy();
      if (!request.complete) closeGently(request, response);
      if (error.code === "UNAUTHORIZED") response.setHeader("www-authenticate", "Bearer");
      response.removeHeader("content-disposition");
      const body = { errors: [{ message: error.message, extensions: { ...error.extensions, requestId } }] };
      sendJson(response, errorCodes[error.code].status, body);
    });
  };
}

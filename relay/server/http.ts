import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import type { Holdup } from "../holdups.ts";
import { newController } from "../waiting.ts";
import { answerBody } from "./json-rpc.ts";
import type { Answer } from "./methods.ts";

export interface RelayStatus {
  /** The highest block that a provider has. */
  head: number | null;
  /** How far the logs of graph-node's present range have been read. */
  scanned: number | null;
  holdups: Holdup[];
}

export interface ServerOptions {
  host: string;
  port: number;
  /** For graph-node, which is kept waiting for as long as it takes. */
  answer: Answer;
  /** For the gateway, whose callers are not. */
  direct: Answer;
  /** Whether every provider has been failing, so that the gateway should hear of it at once. */
  isDown(): boolean;
  status(): RelayStatus;
  metrics(): Promise<string>;
  onError(error: unknown): void;
}

const maxBodyBytes = 4 * 2 ** 20;
const directPatienceMs = { up: 4000, down: 500 };
const loopback = /^(localhost|127(\.\d{1,3}){3}|\[?::1\]?)(:\d+)?$/i;

function send(
  response: ServerResponse,
  status: number,
  body: string,
  type = "text/plain; charset=utf-8",
): void {
  response.writeHead(status, { "content-type": type, "content-length": Buffer.byteLength(body) }).end(body);
}

/** Undefined if it is too large. */
function readBody(request: IncomingMessage): Promise<string | undefined> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let bytes = 0;
    request.on("data", (chunk: Buffer) => {
      bytes += chunk.length;
      if (bytes > maxBodyBytes) resolve(undefined);
      else chunks.push(chunk);
    });
    request.on("end", () => resolve(Buffer.concat(chunks).toString())).on("error", reject);
  });
}

export async function listen(options: ServerOptions): Promise<{ url: string; close(): Promise<void> }> {
  const { host, port, status, onError } = options;

  async function serveRpc(
    request: IncomingMessage,
    response: ServerResponse,
    isDirect: boolean,
  ): Promise<void> {
    const controller = newController();
    response.on("close", () => response.writableFinished || controller.abort());
    const patienceMs = directPatienceMs[options.isDown() ? "down" : "up"];
    const timer = isDirect ? setTimeout(() => controller.abort(), patienceMs) : undefined;
    try {
      const body = await readBody(request);
      if (body === undefined) return send(response, 413, `A body may have at most ${maxBodyBytes} bytes.`);
      const answer = await answerBody(body, isDirect ? options.direct : options.answer, controller.signal);
      send(response, 200, answer, "application/json");
    } catch (error) {
      if (!controller.signal.aborted) throw error;
      send(response, 503, status().holdups[0]?.message ?? "The RPC provider did not answer in time.");
    } finally {
      clearTimeout(timer);
    }
  }

  const routes: Record<string, [string, (request: IncomingMessage, response: ServerResponse) => unknown]> = {
    "/": ["POST", (request, response) => serveRpc(request, response, false)],
    "/direct": ["POST", (request, response) => serveRpc(request, response, true)],
    "/status": ["GET", (_, response) => send(response, 200, JSON.stringify(status()), "application/json")],
    "/metrics": [
      "GET",
      async (_, response) => send(response, 200, await options.metrics(), "text/plain; version=0.0.4"),
    ],
  };

  async function serve(request: IncomingMessage, response: ServerResponse): Promise<unknown> {
    // Any web page could otherwise spend the user's RPC plan. One that rebinds its name shows in Host.
    if (
      request.headers.origin !== undefined ||
      (loopback.test(host) && !loopback.test(request.headers.host ?? ""))
    ) {
      return send(response, 403, "The relay does not serve web pages.");
    }
    const path = request.url?.split("?")[0] ?? "";
    const [method, route] = (path.startsWith("/") && routes[path]) || [];
    if (!route) return send(response, 404, "Not found.");
    if (request.method === method) return route(request, response);
    return send(response.setHeader("allow", method ?? ""), 405, `This path takes ${method}.`);
  }

  // graph-node keeps idle connections for 90 s, and must be the one to close them.
  const server = createServer({ keepAliveTimeout: 120_000 }, (request, response) => {
    serve(request, response).catch((error) => {
      if (!request.errored) onError(error);
      if (!response.headersSent) send(response, 500, "The relay failed. Its log has the cause.");
    });
  });
  await once(server.listen({ host, port, backlog: 4096 }), "listening");
  const address = server.address() as AddressInfo;
  return {
    url: `http://${address.family === "IPv6" ? `[${address.address}]` : address.address}:${address.port}`,
    async close() {
      const closed = once(server.close(), "close");
      server.closeAllConnections();
      await closed;
    },
  };
}

import type { ServerResponse } from "node:http";
import type { Operation, Refusal } from "../api/graphql/index.ts";
import { type Sink, subscribeOperation } from "../api/graphql/index.ts";
import type { Exchange } from "../api/route.ts";
import { streamLimits } from "./stream-limits.ts";

function drained(response: ServerResponse): Promise<void> {
  return new Promise((resolve) => {
    const stalled = setTimeout(() => response.destroy(), streamLimits.stallMs);
    const finish = (): void => {
      clearTimeout(stalled);
      response.off("drain", finish).off("close", finish);
      resolve();
    };
    response.on("drain", finish).on("close", finish);
  });
}

/**
 * Serves a subscription as server-sent events, in graphql-sse's "distinct connections" form. It writes to the
 * socket itself, so that a shared payload is serialised once and a slow reader holds its stream back.
 *
 * @returns a refusal to send, or nothing once the stream has ended
 */
export async function serveEventStream(
  operation: Operation,
  exchange: Exchange,
): Promise<Refusal | undefined> {
  const { request, response } = exchange;
  const client = new AbortController();
  response.once("close", () => client.abort());
  if (response.closed || request.socket.destroyed) client.abort();
  const lastEventId = request.headers["last-event-id"]?.toString() || undefined;
  const stream = await subscribeOperation(operation, exchange, { signal: client.signal, lastEventId });
  if ("errors" in stream) return stream;

  response.writeHead(200, {
    "content-type": "text/event-stream; charset=utf-8",
    "cache-control": "no-store, no-transform",
    "x-accel-buffering": "no",
  });
  if (request.method === "HEAD") client.abort();
  const beat = (): void => void (response.writableNeedDrain || response.write(":\n\n"));
  beat();
  const heartbeat = setInterval(beat, streamLimits.heartbeatMs);
  const sink: Sink = ({ json, cursor }) => {
    const roomy = response.write(`event: next\n${cursor ? `id: ${cursor}\n` : ""}data: ${json}\n\n`);
    return roomy || response.writableLength < streamLimits.bufferedBytes ? undefined : drained(response);
  };
  const errors = await stream.pump(sink);
  clearInterval(heartbeat);

  const failure = errors.length > 0 ? `event: next\ndata: ${JSON.stringify({ errors })}\n\n` : "";
  const cutOff = setTimeout(() => response.destroy(), streamLimits.farewellMs).unref();
  response.end(`${failure}event: complete\ndata:\n\n`, () => clearTimeout(cutOff));
  return undefined;
}

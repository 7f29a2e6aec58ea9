import { once } from "node:events";
import { createServer, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { Webhook } from "standardwebhooks";
import { onTestFinished } from "vitest";
import { waitFor } from "../../../../../stack/wait.ts";
import type { Json } from "../../../../../test/support/index.ts";

export interface Received {
  path: string;
  headers: Record<string, string>;
  body: string;
  message: Json;
}

/** Returns a status to answer with, or nothing to answer by itself or never. */
type Answer = (response: ServerResponse, received: Received) => number | undefined;

/** An endpoint on loopback, for the length of one test. */
export async function startReceiver(answer: Answer = () => 204) {
  const server = createServer(async (request, response) => {
    const body = await text(request);
    const headers = request.headers as Received["headers"];
    const received = { path: request.url ?? "", headers, body, message: JSON.parse(body) };
    receiver.requests.push(received);
    const status = receiver.answer(response, received);
    if (status) response.writeHead(status).end();
  });
  server.on("connection", () => receiver.connections++);
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address() as AddressInfo;
  const close = () => void server.close().closeAllConnections();
  onTestFinished(close);
  const receiver = {
    port,
    url: `http://127.0.0.1:${port}/hook`,
    answer,
    connections: 0,
    requests: [] as Received[],
    close,
    /** Waits for that many requests in all, and returns the messages so far. */
    async messages(count: number): Promise<Json[]> {
      await waitFor(`${count} requests`, () => receiver.requests.length >= count, { timeoutMs: 90_000 });
      return receiver.requests.map(({ message }) => message);
    },
  };
  return receiver;
}

/** By the library's own verifier, which throws on a bad signature. */
export function verify(secret: string, { body, headers }: Received): unknown {
  return new Webhook(secret).verify(body, headers);
}

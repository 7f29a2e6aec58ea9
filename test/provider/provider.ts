import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { WebSocketServer } from "ws";
import { Random } from "../../stack/demo/random.ts";
import { answering, type Call } from "./answers.ts";
import type { Behaviour, Counts, Loss, ProviderOptions } from "./options.ts";
import { httpUpstream } from "./rpc.ts";
import { serveSocket } from "./socket.ts";
import { stretched } from "./stretch.ts";

/** In the path of every stand-in's URL, for a test to look for in logs. */
export const PROVIDER_KEY = "madeUpKey7c1f09b2e4d8a6Zq";

export interface Provider {
  url: string;
  wsUrl: string;
  /** Live: copy what you mean to compare with later. */
  counts: Counts;
  resetCounts(): void;
  /** Changes the options given, and leaves the rest. */
  set(behaviour: Behaviour): void;
  stop(): Promise<void>;
}

const noCounts = (): Counts => ({ total: 0, byMethod: {}, throttled: 0, refused: 0, lost: 0, noise: 0 });

/** A hosted RPC provider on loopback, with whichever of their limits and faults are asked for. */
export async function startProvider(options: ProviderOptions): Promise<Provider> {
  const { upstream, stretch, seed = 1, port = 0, ...behaviour } = options;
  const node = typeof upstream === "string" ? httpUpstream(upstream) : upstream;
  const random = new Random(String(seed));
  const counts = noCounts();
  const answers = answering(stretch ? await stretched(node, stretch) : node, behaviour, counts, random);
  const path = `/v2/${PROVIDER_KEY}`;

  const losses: Record<Loss, (response: ServerResponse, id: unknown) => unknown> = {
    "5xx": (response) => response.writeHead(random.pick([500, 502, 503])).end("No server took the request"),
    dropped: (response) => response.destroy(),
    unanswered: () => {},
    truncated: (response) => response.end('{"jsonrpc":"2.0","id":1,"resu'),
    error: (response, id) =>
      response.end(JSON.stringify({ jsonrpc: "2.0", id, error: { code: -32000, message: "try later" } })),
  };

  async function serve(request: IncomingMessage, response: ServerResponse): Promise<unknown> {
    if (request.url !== path) return response.writeHead(401).end("Unknown key");
    const calls: Call | Call[] = JSON.parse(Buffer.concat(await request.toArray()).toString());
    answers.count(calls);
    response.setHeader("content-type", "application/json");
    const { lose } = behaviour;
    if (lose && random.next() < lose.share) {
      counts.lost += 1;
      const how = random.pick<Loss>(lose.how ?? ["5xx", "dropped"]);
      return losses[how](response, Array.isArray(calls) ? null : calls.id);
    }
    const { status, headers, body } = await answers.reply(calls);
    return response.writeHead(status, headers).end(JSON.stringify(body));
  }

  const server = createServer({ keepAliveTimeout: 60_000 }, (request, response) => {
    serve(request, response).catch(() => response.destroy());
  });
  const sockets = new WebSocketServer({ server, path });
  sockets.on("connection", (socket) => serveSocket(socket, answers));
  await once(server.listen({ port, host: "127.0.0.1", backlog: 4096 }), "listening");
  const address = `127.0.0.1:${(server.address() as AddressInfo).port}${path}`;

  return {
    url: `http://${address}`,
    wsUrl: `ws://${address}`,
    counts,
    resetCounts: () => void Object.assign(counts, noCounts()),
    set: (changes) => void Object.assign(behaviour, changes),
    async stop() {
      for (const socket of sockets.clients) socket.terminate();
      const closed = new Promise((resolve) => server.close(resolve));
      server.closeAllConnections();
      await closed;
    },
  };
}

import { once } from "node:events";
import { createServer, type ServerResponse } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import type { Random } from "../../stack/demo/random.ts";
import { jsonRpc } from "../../stack/http.ts";

export type Weather = "fair" | "errors" | "stalled";

const failures: ((response: ServerResponse, id: unknown) => void)[] = [
  (response) => response.writeHead(502).end("Bad gateway"),
  (response) => response.writeHead(429).end("Too many requests"),
  (response) => response.destroy(),
  (response) => response.end('{"jsonrpc":"2.0","id":1,"resu'),
  (response, id) =>
    response.end(JSON.stringify({ jsonrpc: "2.0", id, error: { code: -32000, message: "try later" } })),
];

/** An RPC provider on a bad day: it fails a third of the requests, or holds them all until the weather changes. */
export async function startRpcProxy(target: string, random: Random) {
  const kept = new Map<string, unknown>();
  /**
   * Goes on serving the newest blocks by hash once a reorg has dropped them, which anvil does not. The embedded
   * graph-node takes a block ten deep for final, and needs the RPC's help to undo more.
   */
  async function keepNewest(count: number): Promise<void> {
    let block = await jsonRpc(target, "eth_getBlockByNumber", ["latest", true]);
    for (let left = count; block && left > 0; left--) {
      kept.set(block.hash, block);
      block = await jsonRpc(target, "eth_getBlockByHash", [block.parentHash, true]);
    }
  }
  const proxy = { weather: "fair" as Weather, failed: 0, stalled: 0, url: "", keepNewest, stop: () => {} };
  const server = createServer(async (request, response) => {
    try {
      const body = Buffer.concat(await request.toArray()).toString();
      response.setHeader("content-type", "application/json");
      if (proxy.weather === "errors" && random.next() < 1 / 3) {
        proxy.failed += 1;
        return random.pick(failures)(response, JSON.parse(body).id);
      }
      // Answered first and held after, so that what arrives in the end can be out of date.
      const answer = await fetch(target, {
        method: "POST",
        body,
        headers: { "content-type": "application/json" },
      });
      const { id, method, params } = JSON.parse(body);
      const result = method === "eth_getBlockByHash" && params[1] && kept.get(params[0]);
      const given = await answer.text();
      const text = result ? JSON.stringify({ jsonrpc: "2.0", id, result }) : given;
      if (proxy.weather === "stalled") proxy.stalled += 1;
      while (proxy.weather === "stalled") await sleep(20);
      response.end(text);
    } catch {
      response.destroy();
    }
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  proxy.url = `http://127.0.0.1:${server.address().port}`;
  proxy.stop = () => {
    proxy.weather = "fair";
    server.close().closeAllConnections();
  };
  return proxy;
}

import { once } from "node:events";
import { Agent, type IncomingMessage, request } from "node:http";
import { socketBehind } from "../services/guard.ts";

/** Fewer than a Unix socket's backlog, past which it refuses connections. */
const agent = new Agent({ keepAlive: true, maxSockets: 64 });

/** `fetch` for viem's JSON-RPC calls. It reaches an anvil that this process started on its Unix socket. */
export async function directFetch(url: string | URL | Request, init?: RequestInit): Promise<Response> {
  const socketPath = typeof url === "string" ? socketBehind(url) : undefined;
  if (!socketPath) return fetch(url, init);
  const headers = { "content-type": "application/json" };
  const call = request({ socketPath, agent, method: "POST", headers, signal: init?.signal ?? undefined });
  const [answer] = (await once(call.end(init?.body), "response")) as [IncomingMessage];
  // A later failure also ends the answer, which reports it.
  call.on("error", () => {});
  return new Response(Buffer.concat(await answer.toArray()), { status: answer.statusCode, headers });
}

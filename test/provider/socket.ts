import { setTimeout as sleep } from "node:timers/promises";
import type { WebSocket } from "ws";
import type { Answers, Call } from "./answers.ts";
import { type Block, hex } from "./rpc.ts";

const HEAD_POLL_MS = 20;

/** JSON-RPC over a WebSocket, with `newHeads`. As with a real node, a burst of blocks may announce only its last. */
export function serveSocket(socket: WebSocket, answers: Answers): void {
  const subscriptions = new Set<unknown>();
  let subscribed = 0;
  const send = (message: unknown) => socket.send(JSON.stringify(message));
  const latest = () =>
    answers
      .pickNode()("eth_getBlockByNumber", ["latest", false])
      .catch(() => null) as Promise<Block | null>;

  async function announceHeads(id: unknown): Promise<void> {
    const subscription = hex(++subscribed);
    subscriptions.add(subscription);
    let known = (await latest())?.hash;
    send({ jsonrpc: "2.0", id, result: subscription });
    while (subscriptions.has(subscription)) {
      const block = await latest();
      if (block && block.hash !== known) {
        known = block.hash;
        const result = { ...block, transactions: undefined };
        send({ jsonrpc: "2.0", method: "eth_subscription", params: { subscription, result } });
      }
      await sleep(HEAD_POLL_MS);
    }
  }

  async function receive(request: Call): Promise<void> {
    answers.count(request);
    const { id, method, params = [] } = request;
    if (method === "eth_subscribe" && params[0] === "newHeads") await announceHeads(id);
    else if (method === "eth_unsubscribe")
      send({ jsonrpc: "2.0", id, result: subscriptions.delete(params[0]) });
    else send((await answers.reply(request)).body);
  }

  socket.on("message", async (data) => {
    try {
      await receive(JSON.parse(String(data)));
    } catch {
      socket.terminate();
    }
  });
  socket.on("close", () => subscriptions.clear());
  socket.on("error", () => socket.terminate());
}

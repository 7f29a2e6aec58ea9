import { request } from "node:http";
import { WebSocket } from "ws";
import { readDeployments } from "../../gateway/index.ts";
import { withClient } from "../../stack/services/index.ts";
import { waitFor } from "../../stack/wait.ts";
import { bearer } from "../client.ts";
import type { Figure } from "../report.ts";
import type { Session } from "../session.ts";
import { chunks, range, spreadOf } from "../statistics.ts";

export const offerFeedQuery = `subscription ($token: Address!) { offerFeed(token: $token) {
  cursor kind retracted blockNumber offer { id side status price amountOut maker { address kyc { status } } } } }`;

/** Hands over each message as it arrives, and returns a function that hangs up. */
type Subscribe = (url: string, key: string, payload: object, receive: (text: string) => void) => () => void;

const overEventStream: Subscribe = (url, key, payload, receive) => {
  const headers = { ...bearer(key), "content-type": "application/json", accept: "text/event-stream" };
  const stream = request(url, { method: "POST", agent: false, headers }, (response) =>
    response.setEncoding("utf8").on("data", receive),
  );
  stream.on("error", () => {}).end(JSON.stringify(payload));
  return () => void stream.destroy();
};

export const overWebSocket: Subscribe = (url, key, payload, receive) => {
  const socket = new WebSocket(url.replace("http", "ws"), "graphql-transport-ws");
  socket.on("open", () => socket.send(JSON.stringify({ type: "connection_init", payload: bearer(key) })));
  socket.on("error", () => {});
  socket.once("message", () => {
    socket.on("message", (message) => receive(String(message)));
    socket.send(JSON.stringify({ type: "subscribe", id: "1", payload }));
  });
  return () => socket.terminate();
};

export function blocksIn(message: string): number[] {
  return [...message.matchAll(/"blockNumber":(\d+)/g)].map(([, block]) => Number(block));
}

const warmUpBlocks = 3;

/** Milliseconds from PostgreSQL's commit of a block's rows to each subscriber's receipt of its one offer. */
async function deliveries(session: Session, subscribers: number): Promise<number[]> {
  const { engine, facts } = await session.register();
  const { history, subgraph } = await session.live();
  const { graphqlUrl } = await session.gateway();
  const { signal } = engine.services;
  const headers = await session.headers();
  const arrivals = new Map<number, number[]>();
  const receive = (text: string): void => {
    const now = Date.now();
    for (const block of blocksIn(text)) {
      const times = arrivals.get(block) ?? [];
      arrivals.set(block, times);
      times.push(now);
    }
  };
  const connected = async (): Promise<number> => {
    const metrics = await (await fetch(new URL("/metrics", graphqlUrl), { headers })).text();
    return Number(/^cadastre_subscribers (\d+)/m.exec(metrics)?.[1]);
  };

  const hangUps: (() => void)[] = [];
  try {
    for (const [index, group] of chunks(range(subscribers), 100).entries()) {
      for (const number of group) {
        const subscribe = number % 2 ? overWebSocket : overEventStream;
        const payload = { query: offerFeedQuery, variables: { token: facts.token } };
        hangUps.push(subscribe(graphqlUrl, facts.keys[index] ?? "", payload, receive));
      }
      await waitFor("the subscribers", async () => (await connected()) === hangUps.length, { signal });
    }
    return await withClient(engine.databaseUrl, async (client) => {
      const schema = (await readDeployments(client, "cadastre"))[0]?.schema;
      const commit = `select pg_xact_commit_timestamp(xmin) as at from ${schema}.offer_event where "block$" = $1`;
      const latencies: number[] = [];
      for (const round of range(warmUpBlocks + session.plan.feed.blocks)) {
        const block = await history.postOffers(1);
        // The first offer may come before the last subscriber has its place in the feed.
        if (round === 0) await subgraph.reach(block);
        else await waitFor("every delivery", () => arrivals.get(block)?.length === subscribers, { signal });
        if (round < warmUpBlocks) continue;
        const committed: number = (await client.query(commit, [block])).rows[0].at.getTime();
        latencies.push(...(arrivals.get(block) ?? []).map((time) => time - committed));
      }
      return latencies;
    });
  } finally {
    for (const hangUp of hangUps) hangUp();
    await waitFor("the subscribers to leave", async () => (await connected()) === 0, { signal });
  }
}

export async function feed(session: Session): Promise<Figure[]> {
  const figures: Figure[] = [];
  for (const [name, subscribers, atMost] of [
    ["feed", 1, 50],
    ["feed.crowd", session.plan.feed.subscribers, 250],
  ] as const) {
    const ms = spreadOf(await deliveries(session, subscribers));
    const details = { subscribers, ms, gatewayMegabytes: (await session.gateway()).peakMegabytes() };
    figures.push({ name, value: ms.p95, unit: "ms at p95", target: { atMost }, details });
  }
  return figures;
}

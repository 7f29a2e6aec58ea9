import { once } from "node:events";
import { get } from "node:http";
import { describe, expect, onTestFinished, test } from "vitest";
import { WebSocket } from "ws";
import { saveInvestors } from "../../gateway/features/register/kyc/index.ts";
import { randomWallet } from "../../gateway/features/register/kyc/test-support/organizations.ts";
import { withClient } from "../../stack/services/index.ts";
import { type Json, waitFor } from "../support/index.ts";
import { capped, refusalOf, slow, tenant, times } from "./capped.ts";

const bearer = ({ key }) => ({ authorization: `Bearer ${key.secret}` });

async function openSocket(client, options = {}) {
  const url = capped.graphqlUrl.replace(/^http/, "ws");
  const socket = new WebSocket(url, "graphql-transport-ws", { headers: bearer(client), ...options });
  onTestFinished(() => socket.terminate());
  await once(socket, "open");
  socket.send(JSON.stringify({ type: "connection_init" }));
  await once(socket, "message");
  const codes: string[] = [];
  socket.on("message", (data) => {
    const { type, payload } = JSON.parse(String(data));
    if (type !== "complete") codes.push((payload.errors ?? payload)[0]?.extensions.code ?? "OK");
  });
  let ids = 0;
  const send = (query, size = 0) =>
    socket.send(JSON.stringify({ id: String(ids++), type: "subscribe", payload: { query } }).padEnd(size));
  return { socket, codes, send };
}

async function subscribers(): Promise<number> {
  const metrics = await fetch(`${capped.url}/metrics`, { headers: { "x-api-key": capped.demo.adminKey } });
  return Number(/^cadastre_subscribers (\d+)/m.exec(await metrics.text())?.[1]);
}

describe("a WebSocket", () => {
  test("its messages", async () => {
    const { socket, codes, send } = await openSocket(await tenant());
    send("{ __typename }", 2 ** 20);
    await expect.poll(() => codes).toEqual(["OK"]);
    send("{ __typename }", 2 ** 20 + 1);
    expect((await once(socket, "close"))[0]).toBe(1009);
  });

  test("its operations under way", async () => {
    const org = await tenant();
    const { codes, send } = await openSocket(org);
    // They all wait for the lock on this organization's documents.
    await withClient(capped.demo.databaseUrl, async (client) => {
      await client.query("select pg_advisory_lock(hashtextextended($1, 0))", [`documents ${org.id}`]);
      times(101, () => send(`mutation { deleteDocument(id: "${org.id}") }`));
      await expect.poll(() => codes).toEqual(["LIMIT_EXCEEDED"]);
    });
    await expect.poll(() => codes).toEqual(["LIMIT_EXCEEDED", ...times(100, () => "NOT_FOUND")]);
  });
});

test("a key's subscriptions, and their confirmations", async () => {
  const { socket, codes, send } = await openSocket(await tenant());
  send("subscription { offerFeed(confirmations: 10001) { kind } }");
  await expect.poll(() => codes).toEqual(["LIMIT_EXCEEDED"]);
  times(101, () => send("subscription { offerFeed(confirmations: 10000) { kind } }"));
  await expect.poll(() => codes).toEqual(["LIMIT_EXCEEDED", "TOO_MANY_SUBSCRIPTIONS"]);
  expect(await subscribers()).toBe(100);
  socket.close();
  await expect.poll(subscribers).toBe(0);
});

test.runIf(slow)(
  "readers that stall on a feed or an export are cut, and exports at once are limited",
  async () => {
    const org = await tenant();
    // 90 KB for each of 100 events, and 100,000 lines: several times what the kernel buffers.
    const query = `subscription { kycChange { ${"x".repeat(90_000)}: kind } }`;
    const events = await fetch(capped.graphqlUrl, {
      method: "POST",
      headers: { ...bearer(org), "content-type": "application/json", accept: "text/event-stream" },
      body: JSON.stringify({ query }),
    });
    const { socket, send } = await openSocket(org);
    send(query);
    socket.pause();
    await expect.poll(subscribers).toBe(2);
    const investor = () => ({ status: "PENDING" as const, wallets: times(1000, randomWallet) });
    await saveInvestors(org.operator, times(100, investor));

    const everyWallet = await org.raw("{ investors { nodes { wallets } } }");
    expect([everyWallet.data, refusalOf(everyWallet)]).toEqual([
      null,
      expect.stringMatching(/^LIMIT_EXCEEDED/),
    ]);

    const url = `${capped.url}/exports/kyc.csv`;
    const open = async (): Promise<Json> =>
      (await once(get(url, { agent: false, headers: bearer(org) }), "response"))[0].on("error", () => {});
    const exports = await Promise.all(times(5, open));
    expect(exports.map(({ statusCode }) => statusCode).sort()).toEqual([200, 200, 200, 200, 429]);

    await waitFor("the feeds to be cut", async () => (await subscribers()) === 0, {
      timeoutMs: 150_000,
      intervalMs: 1000,
    });
    await expect(events.text()).rejects.toThrow();
    // To read one before it is cut would let it go on. Each holds a transaction until then.
    const exporting =
      "select from pg_stat_activity where state <> 'idle' and query like '%own.address' || ' as wallet%'";
    await expect.poll(() => capped.demo.sql(exporting), { interval: 1000 }).toEqual([]);
    for (const response of exports.filter(({ statusCode }) => statusCode === 200)) {
      await expect(response.toArray()).rejects.toThrow("aborted");
    }
  },
);

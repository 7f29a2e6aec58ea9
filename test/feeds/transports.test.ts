import { once } from "node:events";
import { get, type IncomingMessage } from "node:http";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { WebSocket } from "ws";
import { revokeKey } from "../../gateway/auth/index.ts";
import { followerOf } from "../../gateway/features/live/feeds/index.ts";
import { pdf, publish } from "../../gateway/features/platform/documents/test-support/index.ts";
import { saveInvestors } from "../../gateway/features/register/kyc/index.ts";
import {
  newOrganization,
  randomWallet,
  upsertInvestor,
} from "../../gateway/features/register/kyc/test-support/organizations.ts";
import { streamLimits } from "../../gateway/server/stream-limits.ts";
import { type DemoStack, demoStack, type Json, type TestGateway, waitFor } from "../support/index.ts";
import { connect, transports } from "./subscribe.ts";
import { subscribeUntilTestEnds } from "./venue.ts";

// KYC changes drive these tests: they need no block, and each test's organization has its own.
let demo: DemoStack;
let gateway: TestGateway;
const counts = { open: 0, payloads: 0 };

beforeAll(async () => {
  demo = await demoStack();
  gateway = await demo.startGateway({ CADASTRE_CORS_ORIGINS: "https://app.example.com" });
  gateway.services.events.on("subscribers", (change) => {
    counts.open += change;
  });
  gateway.services.events.on("operation", ({ type }) => {
    counts.payloads += Number(type === "subscription");
  });
});
afterAll(() => demo?.stop());
const subscribe = subscribeUntilTestEnds();

const changes = (fields = "cursor kind") =>
  `subscription ($after: String) { kycChange(after: $after) { ${fields} } }`;
const newcomer = () => ({ wallets: [randomWallet()], status: "APPROVED" as const });
async function now() {
  // Another file's import can leave a backlog, with this file's last write at its end.
  await followerOf(gateway.services).catchUp(true);
  return { after: (await gateway.query("{ feedCursor }")).feedCursor as string };
}
const subscribers = (count: number) => waitFor(`${count} subscribers`, () => counts.open === count);

/** A stream as EventSource or curl opens it. Nothing is read until `text` is called. */
async function rawStream(query: string, headers: Record<string, string>, variables = {}) {
  const search = new URLSearchParams({ query, variables: JSON.stringify(variables) });
  const [response] = (await once(get(`${gateway.graphqlUrl}?${search}`, { headers }), "response")) as [
    IncomingMessage,
  ];
  let received = "";
  const text = () => {
    if (!response.readableFlowing)
      response.on("data", (chunk) => {
        received += chunk;
      });
    return received;
  };
  return { response: response.on("error", () => {}), text };
}

function rawSocket(options: WebSocket.ClientOptions = {}, path = "/graphql") {
  return new WebSocket(`${gateway.url.replace("http", "ws")}${path}`, "graphql-transport-ws", options);
}

async function greeted(socket: WebSocket): Promise<WebSocket> {
  await once(socket, "open");
  socket.send(JSON.stringify({ type: "connection_init" }));
  await once(socket, "message");
  return socket;
}

describe.each(transports)("over %s", (transport) => {
  test("KYC changes reach only the keys that may see them", async () => {
    const [ours, theirs] = [await newOrganization(gateway), await newOrganization(gateway)];
    const record = newcomer();
    const { id } = await ours.upsert(record);
    const bound = await ours.client(["KYC_READ"], { investorId: id });
    const from = await now();
    const open = (key?: string) =>
      subscribe(gateway.graphqlUrl, changes("kind investorId investor { status }"), from, { transport, key });
    const [all, own, foreign] = [ours, bound, theirs].map(({ key }) => open(key.secret));

    await ours.upsert(newcomer());
    await ours.upsert({ ...record, status: "REJECTED" });
    expect((await all.take(2)).map(({ kind }) => kind)).toEqual(["CREATED", "UPDATED"]);
    expect(await own.take()).toMatchObject([
      { kind: "UPDATED", investorId: id, investor: { status: "REJECTED" } },
    ]);
    const { id: stranger } = await theirs.upsert(newcomer());
    expect(await foreign.take()).toMatchObject([{ investorId: stranger }]);
    expect(await open().failure()).toMatchObject({ code: "FORBIDDEN", requiredRole: "KYC_READ" });
  });

  test.each([
    ["subscription {", "GRAPHQL_PARSE_FAILED"],
    ["subscription { offerFeed { nothing } }", "GRAPHQL_VALIDATION_FAILED"],
    [`subscription { offerFeed { ${"kind ".repeat(501)} } }`, "LIMIT_EXCEEDED"],
    ['subscription { offerFeed(after: "nonsense") { kind } }', "INVALID_CURSOR"],
    ["subscription { offerFeed(confirmations: -1) { kind } }", "BAD_USER_INPUT"],
    ["subscription { offerFeed(confirmations: 10001) { kind } }", "LIMIT_EXCEEDED"],
    ["subscription { tokenTransfer(where: { party: { hasKyc: true } }) { cursor } }", "FORBIDDEN"],
  ])("bad subscription %# is refused with its code", async (query, code) => {
    const failure = await subscribe(gateway.graphqlUrl, query, {}, { transport }).failure();
    expect(failure).toMatchObject({ code, requestId: expect.any(String) });
    await subscribers(0);
  });

  test("a key that is revoked or expires ends its streams", async () => {
    const organization = await newOrganization(gateway);
    const revoked = await organization.client(["KYC_READ"]);
    const expiring = await organization.client(["KYC_READ"]);
    const streams = [revoked, expiring].map(({ key }) =>
      subscribe(gateway.graphqlUrl, changes(), {}, { transport, key: key.secret }),
    );
    await subscribers(2);
    await revokeKey(organization.operator, revoked.key.id);
    await gateway.services.pools.writes.query(
      "update cadastre.api_key set expires_at = now() where id = $1",
      [expiring.key.id],
    );
    for (const stream of streams) expect(await stream.failure()).toMatchObject({ code: "UNAUTHORIZED" });
    await subscribers(0);
  });

  test("a key's subscriptions are limited, a closed one makes room, and draining ends the rest", async () => {
    const small = await demo.startGateway({ CADASTRE_SUBSCRIPTIONS_PER_KEY: "2" });
    const organization = await newOrganization(small);
    let open = 0;
    small.services.events.on("subscribers", (change) => {
      open += change;
    });
    const from = await now();
    const start = () =>
      subscribe(small.graphqlUrl, changes(), from, { transport, key: organization.key.secret });
    const [first, second] = [start(), start()];
    await waitFor("two subscribers", () => open === 2);
    expect(await start().failure()).toMatchObject({ code: "TOO_MANY_SUBSCRIPTIONS", limit: 2 });
    first.close();
    await waitFor("room", () => open === 1);
    await organization.upsert(newcomer());
    await start().take();
    await small.close();
    expect(await second.failure()).toMatchObject({ code: "SHUTTING_DOWN", retryable: true });
    expect(open).toBe(0);
  });
});

test("a download URL in a payload is signed for the key that receives it", async () => {
  const organization = await newOrganization(gateway);
  const { token } = demo.demo.markets.find(({ symbol }) => symbol === "AQPF");
  await publish(organization, token, pdf(1000));
  const { holders } = (
    await gateway.query(
      `{ token(address: "${token}") { holders(first: 1) { nodes { account { address } } } } }`,
    )
  ).token;
  const readers = await Promise.all([1, 2].map(() => organization.client(["CHAIN_READ", "KYC_READ"])));
  const query = changes(
    "investor { accounts { holdings { nodes { token { documents { nodes { downloadUrl } } } } } } }",
  );
  await subscribers(0);
  const from = await now();
  const streams = readers.map(({ key }) => subscribe(gateway.graphqlUrl, query, from, { key: key.secret }));
  await subscribers(2);
  await organization.upsert({ wallets: [holders.nodes[0].account.address], status: "APPROVED" });
  for (const [index, stream] of streams.entries()) {
    const signers = JSON.stringify(await stream.take()).match(/(?<=\?key=)[\w-]+/g);
    expect(new Set(signers)).toEqual(new Set([readers[index].key.id]));
  }
});

test("stalled readers are held back, delay nobody, lose nothing, and are freed when they drop", async () => {
  await subscribers(0);
  const organization = await newOrganization(gateway);
  const headers = { authorization: `Bearer ${organization.key.secret}` };
  const variables = await now();
  // 300 payloads of 90 KB are several times what the kernel will buffer.
  const [total, query] = [300, changes(`${"x".repeat(90_000)}: kind`)];
  const aborter = new AbortController();
  const stalled = await fetch(gateway.graphqlUrl, {
    method: "POST",
    headers: { ...headers, "content-type": "application/json", accept: "text/event-stream" },
    body: JSON.stringify({ query, variables }),
    signal: aborter.signal,
  });
  const socket = await greeted(rawSocket({ headers }));
  socket.send(JSON.stringify({ id: "1", type: "subscribe", payload: { query, variables } }));
  socket.pause();
  const healthy = subscribe(gateway.graphqlUrl, changes(), variables, { key: organization.key.secret });
  await subscribers(3);

  const before = counts.payloads;
  await saveInvestors(organization.operator, Array.from({ length: total }, newcomer));
  await healthy.take(total);
  await organization.upsert(newcomer());
  await healthy.take();
  expect(counts.payloads - before - total).toBeLessThan(total * 0.8);

  let received = 0;
  socket.on("message", () => void received++).resume();
  await waitFor("the rest", () => received === total + 1);
  expect(stalled.status).toBe(200);
  aborter.abort();
  socket.terminate();
  await subscribers(1);
});

test("a plain GET streams events with ids, resumes from Last-Event-ID, and both transports have heartbeats", async ({
  onTestFinished,
}) => {
  const usual = { ...streamLimits };
  onTestFinished(() => void Object.assign(streamLimits, usual));
  streamLimits.heartbeatMs = 20;
  const organization = await newOrganization(gateway);
  const headers = { "x-api-key": organization.key.secret };
  const variables = await now();
  const [{ id: first }, { id: second }] = [
    await organization.upsert(newcomer()),
    await organization.upsert(newcomer()),
  ];

  const stream = await rawStream(changes("investorId"), headers, variables);
  expect(stream.response.headers["content-type"]).toContain("text/event-stream");
  await waitFor(
    "events, then heartbeats",
    () => stream.text().includes(second) && stream.text().endsWith(":\n\n:\n\n"),
  );
  const [, id] = new RegExp(`event: next\nid: (.+)\ndata: .*${first}`).exec(stream.text()) ?? [];
  const resumed = await rawStream(changes("investorId"), { ...headers, "last-event-id": id }, variables);
  await waitFor("the second event", () => resumed.text().includes(second));
  expect(resumed.text()).not.toContain(first);
  for (const { response } of [stream, resumed]) response.destroy();

  const mute = await greeted(rawSocket({ autoPong: false }));
  await once(mute, "ping");
  streamLimits.stallMs = 1;
  await once(mute, "close");
  await subscribers(0);
});

describe("a WebSocket", () => {
  const run = async (client: ReturnType<typeof connect>, request: Json): Promise<Json> =>
    (
      await client
        .iterate(request)
        .next()
        .catch((errors) => ({ value: { errors } }))
    ).value;

  test("serves queries and mutations, each counted against the rate limit", async () => {
    const { key } = await (await newOrganization(gateway)).client(["CHAIN_READ", "KYC_WRITE"], {
      rateLimit: 8,
    });
    const client = connect(gateway.graphqlUrl, { transport: "ws", key: key.secret });
    const holdOpen = client.subscribe(
      { query: "subscription { priceUpdate { price } }" },
      { next() {}, error() {}, complete() {} },
    );
    const write = {
      query: upsertInvestor,
      variables: { input: newcomer() },
      extensions: { idempotencyKey: "once" },
    };
    const written = await run(client, write);
    expect(written.data.upsertInvestor.outcome).toBe("CREATED");
    expect((await run(client, write)).data).toEqual(written.data);
    const { data, extensions } = await run(client, { query: "{ status { indexedBlock } }" });
    expect(extensions.block.number).toBe(data.status.indexedBlock);
    const burst = await Promise.all(
      Array.from({ length: 20 }, () => run(client, { query: "{ __typename }" })),
    );
    expect(burst.map((result) => result.errors?.[0].extensions.code)).toContain("RATE_LIMITED");
    holdOpen();
    await client.dispose();
  });

  test("with a wrong key, or too large a message, is closed with a reason", async () => {
    const stream = subscribe(gateway.graphqlUrl, changes(), {}, { transport: "ws", key: "wrong" });
    await stream.ended;
    expect([stream.errors[0].code, stream.errors[0].reason]).toEqual([
      4401,
      expect.stringMatching(/^UNAUTHORIZED/),
    ]);
    const socket = await greeted(rawSocket());
    socket.send("x".repeat(1024 * 1024 + 1));
    expect((await once(socket, "close"))[0]).toBe(1009);
  });

  test("opens only from the gateway's own origin and those that CORS allows", async () => {
    for (const origin of [gateway.url, "https://app.example.com"])
      (await greeted(rawSocket({ origin }))).close();
    await expect(once(rawSocket({ origin: "https://other.example.com" }), "open")).rejects.toThrow("403");
    await expect(once(rawSocket({}, "/elsewhere"), "open")).rejects.toThrow("404");
  });
});

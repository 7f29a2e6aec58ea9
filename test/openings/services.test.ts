// What `cadastre up` answers to a web page, and to a name that is not its own.
import { once } from "node:events";
import { hostname } from "node:os";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { WebSocket } from "ws";
import { gatewayNames } from "../../stack/services/index.ts";
import { type DemoStack, demoStack } from "../support/index.ts";
import { ask, upgrade } from "./requests.ts";

let demo: DemoStack;
beforeAll(async () => {
  demo = await demoStack();
});
afterAll(() => demo?.stop());

const rpc = (method: string, params: unknown = []) => ({ jsonrpc: "2.0", id: 1, method, params });
const typename = { query: "{ __typename }" };

const services: Record<string, [number, (headers: object) => ReturnType<typeof ask>]> = {
  gateway: [200, (headers) => ask(demo.ready.graphql, { ...headers }, typename)],
  "gateway's WebSocket": [101, (headers) => ask(demo.ready.graphql, { ...upgrade, ...headers })],
  dashboard: [200, (headers) => ask(new URL("/", demo.ready.graphql).href, { ...headers })],
  subgraph: [200, (headers) => ask(demo.ready.subgraph, { ...headers }, typename)],
  admin: [200, (headers) => ask(demo.ready.graphNodeAdmin, { ...headers }, rpc("no_such_method"))],
  anvil: [200, (headers) => ask(demo.ready.rpc, { ...headers }, rpc("eth_chainId"))],
  "anvil's WebSocket": [101, (headers) => ask(demo.ready.rpc, { ...upgrade, ...headers })],
  IPFS: [200, (headers) => ask(`${demo.ready.ipfs}/api/v0/version`, { ...headers }, {})],
};

describe.each(Object.entries(services))("%s", (_, [served, call]) => {
  test("serves programs, under any name of loopback", async () => {
    for (const headers of [{}, { host: "localhost:1234" }, { host: "LOCALHOST" }, { host: "[::1]:80" }])
      expect((await call(headers)).status, JSON.stringify(headers)).toBe(served);
  });

  test.each([
    { origin: "https://pages.example" },
    { origin: "null" },
    { origin: "http://localhost:3" },
    { host: "rebound.example" },
    { host: "localhost.rebound.example" },
    { host: "127.0.0.1.rebound.example:80" },
    { host: "rebound.example:4000", origin: "http://rebound.example:4000" },
  ])("refuses %j, also on a connection that it has served", async (headers) => {
    expect((await call({})).status).toBe(served);
    const { status, headers: answered } = await call(headers);
    expect([status, answered["access-control-allow-origin"]]).toEqual([403, undefined]);
  });
});

test("the gateway's and graph-node's own pages may call them", async () => {
  for (const url of [demo.ready.graphql, demo.ready.subgraph])
    expect((await ask(url, { origin: new URL(url).origin }, typename)).status).toBe(200);
});

test("anvil answers over WebSocket", async () => {
  const socket = new WebSocket(demo.ready.rpc.replace("http", "ws"));
  await once(socket, "open");
  socket.send(JSON.stringify(rpc("eth_subscribe", ["newHeads"])));
  expect(JSON.parse(String((await once(socket, "message"))[0])).result).toMatch(/^0x/);
  socket.close();
});

test("a download's URL repeats a name of loopback, and no other", async () => {
  const query = "{ documents(first: 1) { nodes { downloadUrl } } }";
  const through = (host: string) => ask(demo.ready.graphql, { host, "x-api-key": demo.adminKey }, { query });
  expect((await through("localhost:1234")).body).toContain('"http://localhost:1234/documents/');
  expect((await through("rebound.example")).body).not.toMatch(/rebound|documents/);
});

test.each([
  ["127.0.0.1", ["localhost", "127.0.0.1", "[::1]"], ["192.0.2.7", "0.0.0.0", hostname().toLowerCase()]],
  ["::1", ["localhost", "[::1]"], ["[2001:db8::7]"]],
  ["0.0.0.0", ["localhost", "192.0.2.7", hostname().toLowerCase()], ["192.0.2.7.rebound.example"]],
  ["::", ["127.0.0.1", "[2001:db8::7]"], []],
  ["Register.example", ["register.example", "192.0.2.7"], ["www.register.example"]],
])("with --host %s, the gateway answers to %j", (host, own, foreign) => {
  const others = [...foreign, "rebound.example"].filter((name) => name !== "localhost");
  expect([...own, ...others].filter(gatewayNames({ host }))).toEqual(own);
});

describe("a gateway with a public URL and a listed origin", () => {
  const publicUrl = "https://register.example";
  const env = { CADASTRE_PUBLIC_URL: publicUrl, CADASTRE_CORS_ORIGINS: "https://app.example" };

  test("under `up`, answers to both, over HTTP and WebSocket, and says how to allow another", async () => {
    const answersTo = gatewayNames({ host: "127.0.0.1", publicUrl });
    const url = `${(await demo.startGateway(env, { answersTo })).url}/graphql`;
    for (const headers of [
      { host: "register.example", origin: publicUrl },
      { origin: publicUrl },
      { origin: "https://app.example" },
    ]) {
      expect((await ask(url, headers, typename)).status).toBe(200);
      expect((await ask(url, { ...upgrade, ...headers })).status).toBe(101);
    }
    expect((await ask(url, { host: "app.example" }, typename)).body).toContain("CADASTRE_PUBLIC_URL");
    expect((await ask(url, { origin: "https://b.example" }, typename)).body).toContain(
      "CADASTRE_CORS_ORIGINS",
    );
  });

  test("under `serve`, leaves the Host to its proxy and the Origin to the browser", async () => {
    const url = `${(await demo.startGateway(env)).url}/graphql`;
    const { status, headers } = await ask(
      url,
      { host: "gateway:4000", origin: "https://b.example" },
      typename,
    );
    expect([status, headers["access-control-allow-origin"]]).toEqual([200, undefined]);
  });
});

test.each([
  ["DELETE", "/graphql", "GET, HEAD, POST, OPTIONS"],
  ["PUT", "/graphql", "GET, HEAD, POST, OPTIONS"],
  ["POST", "/healthz", "GET, HEAD, OPTIONS"],
  ["PATCH", "/exports/kyc.csv", "GET, HEAD, OPTIONS"],
  ["POST", "/tokens/anything", "GET, HEAD, OPTIONS"],
  ["POST", "/elsewhere", null],
])("%s %s allows %s", async (method, path, allow) => {
  const response = await fetch(new URL(path, demo.ready.graphql), { method });
  expect([response.status, response.headers.get("allow")]).toEqual([allow ? 405 : 404, allow]);
  expect(await response.json()).toMatchObject({
    errors: [{ extensions: { code: allow ? "METHOD_NOT_ALLOWED" : "NOT_FOUND" } }],
  });
});

test("a mutation by GET, and IPFS by GET, are told to use POST", async () => {
  for (const url of [
    `${demo.ready.graphql}?query=mutation{__typename}`,
    `${demo.ready.ipfs}/api/v0/version`,
  ]) {
    const { status, headers } = await ask(url);
    expect([status, headers.allow], url).toEqual([405, "POST"]);
  }
});

test("subscriptions without a key are capped by IPv6 /64, as requests are", async () => {
  const gateway = await demo.startGateway({
    CADASTRE_SUBSCRIPTIONS_PER_KEY: "1",
    CADASTRE_TRUSTED_PROXIES: "127.0.0.1",
  });
  const url = `${gateway.url}/graphql?query=subscription{offerFeed{cursor}}`;
  const from = (client: string) =>
    fetch(url, { headers: { accept: "text/event-stream", "x-forwarded-for": client } });
  const streams = [];
  for (const client of [
    "2001:db8:0:1::1",
    "2001:db8:0:1:ffff::2",
    "2001:db8:0:2::1",
    "192.0.2.1",
    "192.0.2.2",
  ])
    streams.push(await from(client));
  await gateway.close();
  const endings = await Promise.all(
    streams.map(async (stream) => /"code":"(\w+)"/.exec(await stream.text())?.[1]),
  );
  const held = "SHUTTING_DOWN";
  expect(endings).toEqual([held, "TOO_MANY_SUBSCRIPTIONS", held, held, held]);
});

// Persisted queries, compression and ETags, on the wire.
import { createHash } from "node:crypto";
import { once } from "node:events";
import { request } from "node:http";
import { buffer } from "node:stream/consumers";
import { brotliDecompressSync, gunzipSync } from "node:zlib";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import {
  newOrganization,
  randomWallet,
} from "../../gateway/features/register/kyc/test-support/organizations.ts";
import { persistedLimits } from "../../gateway/server/persisted-queries.ts";
import { minCompressedCharacters } from "../../gateway/server/query-response.ts";
import { type DemoStack, demoStack, type TestGateway } from "../support/index.ts";

let demo: DemoStack;
let gateway: TestGateway;
beforeAll(async () => {
  demo = await demoStack();
  gateway = await demo.startGateway();
});
afterAll(() => demo?.stop());

const unpack = { br: brotliDecompressSync, gzip: gunzipSync };

/** Unlike `fetch`, it adds no header and hides no coding. */
async function send(method, params, { key = demo.adminKey, ...given } = {}) {
  const headers = {
    "content-type": "application/json",
    ...(key && { authorization: `Bearer ${key}` }),
    ...given,
  };
  const texts = Object.entries(params).map(([name, value]) => [
    name,
    name === "query" ? value : JSON.stringify(value),
  ]);
  const url = gateway.graphqlUrl + (method === "GET" ? `?${new URLSearchParams(texts)}` : "");
  const sent = request(url, { method, headers }).end(method === "GET" ? undefined : JSON.stringify(params));
  const [response] = await once(sent, "response");
  const raw = await buffer(response);
  // Yoga marks its event streams as "none".
  const encoding = response.headers["content-encoding"]?.replace("none", "") || undefined;
  const text = String(encoding ? unpack[encoding](raw) : raw);
  const json = text.startsWith("{") ? JSON.parse(text) : {};
  const code = json.errors?.[0].extensions.code;
  return {
    ...json,
    status: response.statusCode,
    headers: response.headers,
    bytes: raw.length,
    encoding,
    text,
    code,
  };
}

const hashed = (query) => ({
  extensions: {
    persistedQuery: { version: 1, sha256Hash: createHash("sha256").update(query).digest("hex") },
  },
});

describe("persisted queries", () => {
  test.each(["POST", "GET"])("by %s: a miss, then the text, then the hash alone", async (method) => {
    const query = `{ tokens { totalCount } } # ${method}`;
    // A text that the gateway knows already is still stored when it comes with its hash.
    const { data } = await send(method, { query });
    expect(await send(method, hashed(query))).toMatchObject({
      status: 200,
      headers: { "cache-control": "no-store" },
      errors: [{ message: "PersistedQueryNotFound", extensions: { code: "PERSISTED_QUERY_NOT_FOUND" } }],
    });
    expect((await send(method, { query, ...hashed(query) })).data).toEqual(data);
    expect((await send(method, hashed(query))).data).toEqual(data);
  });

  test("a text is not stored under another's hash", async () => {
    const wrong = hashed("{ viewer { keyId } }");
    expect(await send("POST", { query: "{ __typename }", ...wrong })).toMatchObject({
      status: 400,
      code: "PERSISTED_QUERY_MISMATCH",
    });
    expect((await send("POST", wrong)).code).toBe("PERSISTED_QUERY_NOT_FOUND");
  });

  test("nobody with other rights can tell that a document was sent", async () => {
    const query = '{ investors(where: { email: "made-up@example.com" }) { totalCount } }';
    await send("POST", { query, ...hashed(query) });
    for (const key of [null, (await newOrganization(gateway)).key.secret]) {
      expect((await send("POST", hashed(query), { key })).code).toBe("PERSISTED_QUERY_NOT_FOUND");
    }
  });

  test("a stored mutation does not run by GET", async () => {
    const query = 'mutation { deleteWebhook(id: "no") }';
    await send("POST", { query, ...hashed(query) });
    expect((await send("GET", hashed(query))).status).toBe(405);
  });

  test("the store is bounded, and forgets the longest unused", async () => {
    const size = 100_000;
    // They do not parse, which is quick to find, and they are stored all the same.
    const queries = Array.from({ length: persistedLimits.characters / size + 1 }, (_, index) =>
      `${index}`.padEnd(size),
    );
    for (const query of queries) await send("POST", { query, ...hashed(query) });
    expect((await send("POST", hashed(queries[0]))).code).toBe("PERSISTED_QUERY_NOT_FOUND");
    expect((await send("POST", hashed(queries[1]))).code).toBe("GRAPHQL_PARSE_FAILED");
  });
});

describe("compression", () => {
  const large = "transfers(first: 300) { nodes { id amount transactionHash } }";
  const gzip = { "accept-encoding": "gzip" };

  test.each([
    ["gzip, deflate, br", "br"],
    ["GZIP", "gzip"],
    ["br;q=0.5, gzip", "gzip"],
    ["*, br; q=0", "gzip"],
    ["gzip;q=0.0", undefined],
    ["deflate, x-gzip-like", undefined],
  ])("a client that accepts %s gets %s, for a new query and a repeated one", async (accepted, encoding) => {
    const query = `{ ${large} } # ${accepted}`;
    const plain = await send("POST", { query: `{ ${large} }` });
    for (const method of ["POST", "POST", "GET"]) {
      const answer = await send(method, { query }, { "accept-encoding": accepted });
      expect(answer).toMatchObject({
        encoding,
        text: plain.text,
        headers: { "content-length": `${answer.bytes}` },
      });
      expect(answer.headers.vary).toContain("accept-encoding");
      expect(answer.bytes < plain.bytes / 2).toBe(encoding !== undefined);
    }
  });

  test("a small answer, an event stream and whatever holds a secret are sent as they are", async () => {
    expect((await send("POST", { query: "{ tokens { totalCount } }" }, gzip)).encoding).toBeUndefined();
    const { key } = await newOrganization(gateway);
    const long = "a".repeat(minCompressedCharacters);
    const answers = [
      await send("POST", { query: `{ ${large} }` }, { ...gzip, accept: "text/event-stream" }),
      await send("POST", { query: `{ ${large} documents { nodes { downloadUrl } } }` }, gzip),
      await send("POST", { query: `{ ${large} documents { nodes { downloadUrl } } }` }, gzip),
      await send(
        "POST",
        { query: `{ ${large} webhooks { nodes { ...Url } } } fragment Url on Webhook { url }` },
        gzip,
      ),
      await send(
        "POST",
        { query: `mutation { createApiKey(input: { roles: [CHAIN_READ] }) { ${long}: secret } }` },
        { ...gzip, key: key.secret },
      ),
    ];
    for (const { encoding, bytes, code } of answers) {
      expect([encoding, code]).toEqual([undefined, undefined]);
      expect(bytes).toBeGreaterThan(minCompressedCharacters);
    }
  });
});

describe("ETags", () => {
  test("an answer is not sent again until it changes, and never to a key that has lost its rights", async () => {
    const org = await newOrganization(gateway);
    const reader = await org.client(["KYC_READ"]);
    const ask = (known = '"other"') =>
      send(
        "GET",
        { query: "{ investors { totalCount } }" },
        { key: reader.key.secret, "if-none-match": known },
      );
    const { etag } = (await ask()).headers;
    expect(await ask(`"other", ${etag}`)).toMatchObject({
      status: 304,
      bytes: 0,
      headers: { etag, "cache-control": "private, no-cache" },
    });
    await org.upsert({ wallets: [randomWallet()], status: "PENDING" });
    const changed = await ask(etag);
    expect(changed).toMatchObject({ status: 200, data: { investors: { totalCount: 1 } } });

    await org.query(`mutation { revokeApiKey(id: "${reader.key.id}") { id } }`);
    await expect.poll(async () => (await ask(changed.headers.etag)).status).toBe(401);
  });

  test.each([
    ["{ tokens { totalCount } }", { key: null }, "no-cache"],
    ["{ tokens { totalCount } }", {}, "private, no-cache"],
    ["{ investors(first: 1) { nodes { name } } }", {}, "private, no-store"],
    ["{ documents(first: 1) { nodes { downloadUrl } } }", { key: null }, "private, no-store"],
  ])("%s with %j may be cached as %s", async (query, options, policy) => {
    const { headers } = await send("GET", { query }, options);
    expect(headers).toMatchObject({ "cache-control": policy, etag: expect.stringMatching(/^W\/"/) });
    expect(headers.vary).toMatch(/authorization, x-api-key/);
  });

  test("a POST and an answer with errors have none", async () => {
    const always = { key: null, "if-none-match": "*" };
    for (const { status, headers } of [
      await send("POST", { query: "{ tokens { totalCount } }" }, always),
      await send("GET", { query: "{ investors { totalCount } }" }, always),
    ]) {
      expect([status, headers.etag, headers["cache-control"]]).toEqual([200, undefined, "no-store"]);
    }
  });
});

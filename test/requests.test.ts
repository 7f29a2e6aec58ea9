// What every request can rely on: its limits, the form of its errors, its id and CORS.
import { request as httpRequest } from "node:http";
import { getIntrospectionQuery } from "graphql";
import pg from "pg";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { limits } from "../gateway/graphql/limits.ts";
import { createLogger } from "../gateway/index.ts";
import { demoStack } from "./support/index.ts";

let demo: Awaited<ReturnType<typeof demoStack>>;
beforeAll(async () => {
  demo = await demoStack();
});
afterAll(() => demo?.stop());

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

async function refusal(query, variables?) {
  const { errors, headers } = await demo.rawQuery(query, variables);
  expect(errors?.[0].extensions).toMatchObject({
    requestId: headers.get("x-request-id"),
    retryable: expect.any(Boolean),
  });
  return `${errors[0].extensions.code}: ${errors[0].message}`;
}

describe("each limit admits its bound and refuses one more", () => {
  const nested = (depth) =>
    `{ items(first: 1) { nodes { ${"parent { ".repeat(depth - 3)} id ${"}".repeat(depth)}`;
  const addresses = (count) => times(count, (index) => `0x${index.toString(16).padStart(40, "0")}`);
  const cases = {
    depth: [limits.depth, nested, "nest at most"],
    aliases: [limits.aliases, (n) => `{ ${times(n, (i) => `a${i}: __typename`).join(" ")} }`, "aliases"],
    fields: [limits.fields, (n) => `{ ${"__typename ".repeat(n)} }`, "fields"],
    characters: [limits.documentCharacters, (n) => "{ __typename }".padEnd(n), "characters"],
    "page size": [limits.pageSize, (n) => `{ tokens(first: ${n}) { nodes { address } } }`, "`first`"],
    cost: [
      limits.cost / 1000 - 1,
      (n) => `{ tokens(first: 1000) { nodes { holders(first: ${n}) { nodes { balance } } } } }`,
      "cost",
    ],
    "filter values": [
      limits.filterValues,
      (n) => `{ tokens(where: { address: ${JSON.stringify(addresses(n))} }) { totalCount } }`,
      "values",
    ],
    "search length": [
      200,
      (n) => `{ tokens(where: { search: "${"x".repeat(n)}" }) { totalCount } }`,
      "search",
    ],
  };

  test.each(Object.entries(cases))("%s", async (_, [bound, make, words]) => {
    expect((await demo.rawQuery(make(bound))).errors).toBeUndefined();
    const message = await refusal(make(bound + 1));
    expect(message).toMatch(/^LIMIT_EXCEEDED/);
    expect(message).toContain(words);
  });

  test("body size, declared or not", async () => {
    const post = (size, headers) =>
      new Promise((resolve, reject) => {
        const body = JSON.stringify({ query: "{ __typename }" }).padEnd(size);
        const options = {
          method: "POST",
          agent: false,
          headers: { "content-type": "application/json", ...headers },
        };
        httpRequest(demo.graphqlUrl, options, async (response) => {
          const { errors } = JSON.parse(Buffer.concat(await response.toArray()).toString());
          resolve([response.statusCode, errors?.[0].extensions.code]);
        })
          .on("error", reject)
          .end(body);
      });
    for (const headers of [{}, { "transfer-encoding": "chunked" }]) {
      expect(await post(limits.bodyBytes, headers)).toEqual([200, undefined]);
      expect(await post(limits.bodyBytes + 1, headers)).toEqual([413, "PAYLOAD_TOO_LARGE"]);
    }
  });
});

test("a client that is still writing its body reads why it was refused", async () => {
  const body = Buffer.alloc(16 * limits.bodyBytes);
  for (let attempt = 0; attempt < 10; attempt++) {
    const response = await fetch(demo.graphqlUrl, { method: "POST", body });
    expect(await response.text()).toContain("PAYLOAD_TOO_LARGE");
  }
});

test("cost counts sizes that come from variables and their defaults", async () => {
  const query =
    "query ($n: Int = 1000) { tokens(first: $n) { nodes { holders(first: $n) { nodes { balance } } } } }";
  expect(await refusal(query)).toContain("cost");
  expect((await demo.rawQuery(query, { n: 100 })).errors).toBeUndefined();
});

test("fragments that double each other are refused without being expanded", async () => {
  const fragments = times(60, (i) => `fragment F${i} on Query { ...F${i + 1} ...F${i + 1} }`);
  expect(await refusal(`{ ...F0 } ${fragments.join(" ")} fragment F60 on Query { __typename }`)).toContain(
    "expanded",
  );
});

test("brackets nested past the parser's reach, and too many tokens, are refused", async () => {
  expect(await refusal(`{ tokens(first: ${"[".repeat(9000)}) }`)).toMatch(
    /^(LIMIT_EXCEEDED|GRAPHQL_PARSE_FAILED)/,
  );
  expect(
    await refusal(`{ tokens(where: { symbol: [${'"a" '.repeat(limits.tokens)}] }) { totalCount } }`),
  ).toContain("tokens");
});

test("a response that outgrows its row limit is an error, never a cut list", async () => {
  const inner = "token { transfers { nodes { id } } }";
  const { data, errors } = await demo.rawQuery(
    `{ transfers { nodes { token { transfers { nodes { ${inner} } } } } } }`,
  );
  expect(data).toBeNull();
  expect(errors).toMatchObject([
    { message: expect.stringContaining("rows"), extensions: { code: "LIMIT_EXCEEDED" } },
  ]);
});

test("GraphiQL's introspection fits, and its page needs no other host", async () => {
  const query = getIntrospectionQuery({ inputValueDeprecation: true, schemaDescription: true });
  expect((await demo.query(query, {}, { key: null })).__schema.queryType.name).toBe("Query");
  const page = await fetch(demo.graphqlUrl, { headers: { accept: "text/html" } });
  expect(page.headers.get("content-security-policy")).toContain("default-src 'self'");
  expect(await page.text()).toContain("query Register");
});

describe("errors", () => {
  test.each([
    ["{ tokens {", "GRAPHQL_PARSE_FAILED: Syntax Error"],
    ["{ nothing }", 'GRAPHQL_VALIDATION_FAILED: Cannot query field "nothing"'],
    [undefined, "BAD_REQUEST"],
    ["query A { __typename } query B { __typename }", "BAD_REQUEST"],
    ['{ account(address: "0xAbcdefabcdefabcdefabcdefabcdefabcdefabcd") { address } }', "checksum"],
    ["{ tokens(first: -1) { totalCount } }", "BAD_USER_INPUT: `first`"],
    ['{ tokens(after: "nonsense") { nodes { address } } }', "INVALID_CURSOR"],
    [
      '{ tokens(where: { search: "a\\u0000b" }) { totalCount } }',
      "BAD_USER_INPUT: Text may not contain the NUL",
    ],
  ])("%s", async (query, expected) => {
    expect(await refusal(query)).toContain(expected);
  });

  test("a cursor whose value does not fit its column is the caller's error", async () => {
    const after = Buffer.from('["Transfer/AMOUNT_ASC","1; drop table x","\\\\x00"]').toString("base64url");
    expect(await refusal(`{ transfers(orderBy: AMOUNT_ASC, after: "${after}") { nodes { id } } }`)).toContain(
      "INVALID_CURSOR",
    );
  });

  test.each([
    ["query ($v: Address!) { account(address: $v) { address } }", { v: "Made-up Name" }],
    ["query ($v: Int) { tokens(first: $v) { totalCount } }", { v: "Made-up Name" }],
    [
      "query ($v: TokenFilter) { tokens(where: $v) { totalCount } }",
      { v: { search: "Made-up Name", other: 1 } },
    ],
    [
      "query ($v: TokenFilter) { tokens(where: $v) { totalCount } }",
      { v: { search: ["x; The Made-up Name"] } },
    ],
    ["query ($v: TokenOrder) { tokens(orderBy: $v) { totalCount } }", { v: "Made-up Name" }],
    ['{ tokens(first: "Made-up Name") { totalCount } }', {}],
    ['{ tokens(where: "Made-up Name") { totalCount } }', {}],
    ['{ tokens(orderBy: "Made-up Name") { totalCount } }', {}],
    ['{ tokens "Made-up Name" }', {}],
  ])("a refused value is not repeated: %s %j", async (query, variables) => {
    const { errors } = await demo.rawQuery(query, variables);
    expect(errors.length).toBeGreaterThan(0);
    expect(JSON.stringify(errors)).not.toContain("Made-up");
  });

  test("a body that is not JSON is refused without being repeated", async () => {
    const headers = { "content-type": "application/json" };
    const response = await fetch(demo.graphqlUrl, { method: "POST", headers, body: "Made-up Name" });
    const body = await response.text();
    expect([response.status, JSON.parse(body).errors[0].extensions.code]).toEqual([400, "BAD_REQUEST"]);
    expect(body).not.toContain("Made-up");
  });

  test("a statement that runs too long says so, and shows no SQL", async () => {
    const lines = [];
    const log = createLogger("info", { write: (line) => lines.push(JSON.parse(line)) });
    const gateway = await demo.startGateway({ CADASTRE_STATEMENT_TIMEOUT_MS: "1500" }, { log });
    // A statement that waits for a lock stands in for a slow one.
    const [{ name }] = await demo.sql("select name from deployment_schemas order by id desc limit 1");
    const blocker = new pg.Client(demo.databaseUrl);
    await blocker.connect();
    try {
      await blocker.query(`begin; lock table ${name}.pause_event`);
      const headers = { "x-request-id": "slow-1" };
      const { errors } = await gateway.rawQuery(
        "{ tokens { nodes { pauseEvents { totalCount } } } }",
        {},
        { headers },
      );
      expect(errors[0].extensions).toEqual({ code: "TIMEOUT", retryable: true, requestId: "slow-1" });
      expect(JSON.stringify(errors)).not.toMatch(/select|sgd|\.ts:/i);
      expect(lines).toContainEqual(expect.objectContaining({ level: "warn", requestId: "slow-1" }));
    } finally {
      await blocker.end();
    }
  });
});

test("a request's id is kept if it is a plain token, and replaced otherwise", async () => {
  const idFor = async (id) =>
    (await demo.rawQuery("{ __typename }", {}, { headers: { "x-request-id": id } })).headers.get(
      "x-request-id",
    );
  expect(await idFor("trace-42")).toBe("trace-42");
  expect(await idFor('a"b <script>')).toMatch(/^[0-9a-f-]{36}$/);
  expect(await idFor("a".repeat(129))).toMatch(/^[0-9a-f-]{36}$/);
});

test("only configured origins may call from a browser", async () => {
  const allowed = async (url, origin) =>
    (await fetch(url, { method: "OPTIONS", headers: { origin } })).headers.get("access-control-allow-origin");
  const gateway = await demo.startGateway({ CADASTRE_CORS_ORIGINS: "https://app.example.com" });
  expect(await allowed(gateway.graphqlUrl, "https://app.example.com")).toBe("https://app.example.com");
  expect(await allowed(gateway.graphqlUrl, "https://app.example.com.example.org")).toBeNull();
  expect(await allowed(demo.graphqlUrl, "https://app.example.com")).toBeNull();
});

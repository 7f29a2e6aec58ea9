// What every request can rely on: the form of its errors, its id and CORS.
import { getIntrospectionQuery } from "graphql";
import pg from "pg";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { createLogger } from "../../gateway/index.ts";
import { demoStack } from "../support/index.ts";

let demo: Awaited<ReturnType<typeof demoStack>>;
beforeAll(async () => {
  demo = await demoStack();
});
afterAll(() => demo?.stop());

async function refusal(query, variables?) {
  const { errors, headers } = await demo.rawQuery(query, variables);
  expect(errors?.[0].extensions).toMatchObject({
    requestId: headers.get("x-request-id"),
    retryable: expect.any(Boolean),
  });
  return `${errors[0].extensions.code}: ${errors[0].message}`;
}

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
    ["{ tokens(last: -1) { totalCount } }", "BAD_USER_INPUT: `last`"],
    ["{ tokens(last: 1001) { totalCount } }", "LIMIT_EXCEEDED: `last`"],
    ["{ tokens(first: 1, last: 1) { totalCount } }", "not both"],
    ["{ tokens(last: 1000) { nodes { holders(last: 1000) { nodes { balance } } } } }", "cost is 1001000"],
    ['{ tokens(before: "nonsense") { nodes { address } } }', "INVALID_CURSOR"],
    ['{ tokens(after: "nonsense") { nodes { address } } }', "INVALID_CURSOR"],
    [
      '{ tokens(where: { search: "a\\u0000b" }) { totalCount } }',
      "BAD_USER_INPUT: Text may not contain the NUL",
    ],
  ])("%s", async (query, expected) => {
    expect(await refusal(query)).toContain(expected);
  });

  test("an error gives its line and column, and nothing meant for the server", async () => {
    for (const query of ["{\n  nothing }", "{\n  tokens(first: -1) { totalCount } }"]) {
      const [{ locations, extensions }] = (await demo.rawQuery(query)).errors;
      expect(locations).toEqual([{ line: 2, column: 3 }]);
      expect(Object.keys(extensions)).toEqual(["code", "retryable", "requestId"]);
    }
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
    const gateway = await demo.startGateway({ CADASTRE_STATEMENT_TIMEOUT_MS: "5000" }, { log });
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

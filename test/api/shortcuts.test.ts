// Each quicker way to an answer, against the plain way.
import { createHash } from "node:crypto";
import fc from "fast-check";
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import {
  newOrganization,
  upsertInvestor,
} from "../../gateway/features/register/kyc/test-support/organizations.ts";
import { Snapshot } from "../../gateway/graph-node/snapshot.ts";
import { createKey, operatorOf } from "../../gateway/index.ts";
import { RepeatedQueries } from "../../gateway/server/repeated-queries.ts";
import { type DemoStack, demoStack, type Json, type TestGateway } from "../support/index.ts";

let demo: DemoStack;
let gateway: TestGateway;
let token: string;
beforeAll(async () => {
  demo = await demoStack();
  gateway = await demo.startGateway();
  token = demo.demo.markets[0].token;
});
afterAll(() => demo?.stop());

/** Asks until the document is compiled, and expects the same answer throughout. */
async function ofToken(selection: string, recordDate = "") {
  const ask = () => gateway.query(`{ token(address: "${token}" ${recordDate}) { ${selection} } }`);
  const [first, , compiled] = [await ask(), await ask(), await ask()];
  expect(compiled).toEqual(first);
  return first.token;
}

async function statementsFor(ask: () => Promise<unknown>) {
  let statements = 0;
  gateway.services.events.once("operation", (report) => {
    statements = report.statements;
  });
  await ask();
  return statements;
}

describe("KYC that is joined to a page", () => {
  const fields = [
    ...["__typename", "status", "country", "tier", "accredited", "verifiedAt", "expiresAt", "investorId"],
    "investor { externalId }",
  ];

  test("is what a look-up of each wallet gives, whatever each part of the document selects", async () => {
    const { indexedBlock } = (await gateway.query("{ status { indexedBlock } }")).status;
    const some = fc.subarray(fields, { minLength: 1 }).map((chosen) => chosen.join(" "));
    const dates = fc.constantFrom(
      "",
      `block: ${indexedBlock - 3}`,
      `block: ${indexedBlock}, kycAsOf: RECORD_DATE`,
    );
    await fc.assert(
      fc.asyncProperty(some, some, some, dates, async (first, second, beneath, recordDate) => {
        // The innermost account is met after the page's own, with other columns than the page has brought.
        const account = `address a: kyc { ${first} } ... on Account { b: kyc { ${second} } }
          transfers(first: 1) { nodes { to { kyc { ${beneath} } } } }`;
        const { holders } = await ofToken(
          `holders(first: 25) { edges { node { account { ${account} } } } }`,
          recordDate,
        );
        const joined = holders.edges.map(({ node }: Json) => node.account);
        const lookUps = joined.map(
          ({ address }: Json, index: number) =>
            `a${index}: account(address: "${address}" ${recordDate}) { ...A }`,
        );
        for (const from of [0, 7, 14]) {
          const looked = await gateway.query(
            `{ ${lookUps.slice(from, from + 7).join(" ")} } fragment A on Account { ${account} }`,
          );
          expect(joined.slice(from, from + 7)).toEqual(Object.values(looked));
        }
      }),
      { seed: 8, numRuns: 8 },
    );
  });

  test("is whole for a field whose path another field's alias spells", async () => {
    const { holders } = await ofToken(`holders(first: 25) { nodes { account { kyc { status }
      transfers(first: 1) { nodes { to { kyc { country } } kyc_to: to { __typename } } } } } }`);
    expect(JSON.stringify(holders)).toMatch(/"country":"[A-Z]{2}"/);
  });

  test("costs no statement of its own, and neither does a token that was read at this block", async () => {
    const page = () => ofToken("holders { nodes { balance account { kyc { status country } } } }");
    await page();
    expect(await statementsFor(page)).toBe(1);
  });

  test("is as new as the last write, and only the caller's organization's", async () => {
    const org = await newOrganization(gateway);
    const query = `{ token(address: "${token}") { holders(first: 2) { nodes { account { address kyc { status } } } } } }`;
    const accounts = async (client = org) =>
      (await client.query(query)).token.holders.nodes.map(({ account }: Json) => account);
    const [{ address }] = await accounts();
    for (const status of ["PENDING", "REJECTED", "APPROVED", "PENDING"]) {
      await org.query(upsertInvestor, { input: { wallets: [address], status } });
      expect((await accounts()).map(({ kyc }: Json) => kyc)).toEqual([{ status }, null]);
    }
  });

  test("leaves the page to a caller who may not read it", async () => {
    const query = `{ token(address: "${token}") { holders(first: 1) { nodes { balance account { kyc { status } } } } } }`;
    const { data, errors } = await gateway.rawQuery(query, {}, { key: null });
    expect(data.token.holders.nodes).toEqual([{ balance: expect.any(String), account: { kyc: null } }]);
    expect(errors).toMatchObject([{ extensions: { code: "FORBIDDEN" } }]);
  });
});

test("a remembered token is refused to a key that may not read the chain", async () => {
  await ofToken("symbol");
  const { secret } = await createKey(await operatorOf(gateway.services), { roles: ["KYC_READ"] });
  const { data, errors } = await gateway.rawQuery(
    `{ token(address: "${token}") { symbol } }`,
    {},
    { key: secret },
  );
  expect([data, errors?.[0].extensions.code]).toEqual([{ token: null }, "FORBIDDEN"]);
});

test("discrepancies with their total are those without it, on every page and past the last", async () => {
  const rows = "edges { cursor node { kind holding { balance frozen frozenAmount account { address } } } }";
  const ask = async (args: string, selection: string) =>
    (await gateway.query(`{ tokens { nodes { discrepancies(first: 3 ${args}) { ${selection} } } }
      discrepancies(first: 3 ${args}) { ${selection} } }`)) as Json;
  const lists = ({ tokens, discrepancies }: Json) => [
    discrepancies,
    ...tokens.nodes.map((node: Json) => node.discrepancies),
  ];
  const totals = lists(await ask("", "totalCount"));
  let listed = 0;
  for (let args = "", more = true; more; ) {
    const alone = lists(await ask(args, rows));
    expect(lists(await ask(args, `totalCount ${rows}`))).toEqual(
      alone.map((page, index) => ({ ...totals[index], ...page })),
    );
    const { edges } = alone[0];
    listed += edges.length;
    [args, more] = [`after: "${edges.at(-1)?.cursor}"`, edges.length > 0];
  }
  expect(listed).toBeGreaterThan(6);
  expect(listed).toBe(totals[0].totalCount);
  const one = `where: { token: "${token}" }`;
  const { edges } = (await gateway.query(`{ discrepancies(${one}) { ${rows} } }`)).discrepancies;
  expect(lists(await ask(one, `totalCount ${rows}`))[0]).toEqual({
    totalCount: edges.length,
    edges: edges.slice(0, 3),
  });
});

describe("at a record date, through graph-node's indexes", () => {
  const atIndexedBlock = async () =>
    `block: ${(await gateway.query("{ status { indexedBlock } }")).status.indexedBlock}`;

  /** The plans of the statements that a question sends. */
  async function plansOf(ask: () => Promise<unknown>) {
    const sent = vi.spyOn(Snapshot.prototype, "query");
    onTestFinished(() => sent.mockRestore());
    await ask();
    const plans = sent.mock.calls.map(([text, values]) => demo.sql(`explain ${text}`, [...(values ?? [])]));
    return (await Promise.all(plans)).flat().map((row: Json) => row["QUERY PLAN"]);
  }

  async function indexesOf(table: string) {
    const rows = await demo.sql("select schemaname, indexdef from pg_indexes where tablename = $1", [table]);
    return { schema: rows[0].schemaname, definitions: rows.map((row: Json) => row.indexdef) };
  }

  test.each([
    ["holdings", "holding", "account", "balance"],
    ["offers", "offer", "maker", "offerId"],
    ["items", "item", "owner", "createdAt"],
    ["collectibles", "collectible_balance", "account", "balance"],
  ])("an account's %s are today's, and sought as they are indexed", async (list, table, column, field) => {
    const { schema, definitions } = await indexesOf(table);
    const [{ address }] = await demo.sql(
      `select '0x' || encode(${column}, 'hex') as address from ${schema}.${table}
       where upper_inf(block_range) and ${column} is not null group by 1 order by count(*) desc, 1 limit 1`,
    );
    const ask = (recordDate: string) =>
      gateway.query(
        `{ account(address: "${address}" ${recordDate}) { ${list} { totalCount nodes { ${field} } } } }`,
      );
    const [today, recordDate] = [await ask(""), await atIndexedBlock()];
    expect(today.account[list].totalCount).toBeGreaterThan(0);
    expect(await ask(recordDate)).toEqual(today);

    const prefix = `"substring"(${column}, 1, 64)`;
    expect(definitions).toContainEqual(expect.stringContaining(`btree (${prefix})`));
    expect(await plansOf(() => ask(recordDate))).toContainEqual(
      expect.stringContaining(`${prefix} = '\\x${address.slice(2)}'`),
    );
  });

  test("a token's holders and their totals are today's", async () => {
    const selection = `holders { totalCount nodes { balance } } capTable { byCountry { nodes { country balance } } }`;
    expect(await ofToken(selection, await atIndexedBlock())).toEqual(await ofToken(selection));
    expect((await indexesOf("holding")).definitions).toContainEqual(
      expect.stringContaining("gist (token, block_range)"),
    );
  });
});

describe("a repeated query is answered as Yoga answers it", () => {
  const query = "query A($n: Int = 1) { tokens(first: $n) { nodes { symbol } } }";
  const two = `${query} mutation B { deleteWebhook(id: "no") }`;
  const persisted = (text: string, version = 1) => ({
    persistedQuery: { version, sha256Hash: createHash("sha256").update(text).digest("hex") },
  });
  const bodies = [
    { query, extensions: persisted(query) },
    { extensions: persisted(query), variables: { n: 2 } },
    { extensions: persisted(query, 2) },
    { extensions: persisted("{ neverSent }") },
    { query, extensions: persisted(two) },
    { query: 1, extensions: persisted(query) },
    { query },
    { query, variables: { n: 2 }, operationName: "A", extensions: {} },
    { query, variables: null, operationName: null, other: null },
    { query, variables: { n: -1 } },
    { query, variables: { n: "two" } },
    { query, variables: [] },
    { query, extensions: 1 },
    { query, operationName: "C" },
    { query, operationName: 1 },
    { query, other: 1 },
    { query: two },
    { query: two, operationName: "A" },
    { query: two, operationName: "B" },
    { query: "{ tokens { nodes { é } } }" },
    [{ query }],
    null,
  ].map((body) => JSON.stringify(body));

  test.each([
    "*/*",
    "application/json",
    "application/graphql-response+json, application/json",
    "text/event-stream",
    "image/png",
  ])("for a client that accepts %s", async (accept) => {
    async function post(body: string) {
      const headers = {
        accept,
        "content-type": "application/json",
        "x-api-key": demo.adminKey,
        "x-request-id": "same",
      };
      const response = await fetch(gateway.graphqlUrl, { method: "POST", headers, body });
      return [response.status, response.headers.get("content-type"), await response.text()];
    }
    const direct = vi.spyOn(RepeatedQueries.prototype, "answer");
    onTestFinished(() => direct.mockRestore());
    for (const body of [...bodies, "{", " "]) {
      // Yoga alone reads a body of this size.
      const plain = await post(body.padEnd(20_000));
      expect(await post(body), body).toEqual(plain);
    }
    expect(direct.mock.settledResults.filter(({ value }) => value)).toHaveLength(
      /json|\*/.test(accept) ? 5 : 0,
    );
  });
});

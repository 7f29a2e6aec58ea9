// Properties of every connection, found from the schema, so that a new list is covered without an edit.
import fc from "fast-check";
import { getNamedType, isLeafType, isObjectType, isRequiredArgument } from "graphql";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { schema } from "../../gateway/server/features.ts";
import { demoStack } from "../support/index.ts";
import { expectNestedOrder, nodeOf, ordersOf } from "./nested-order.ts";
import { listsOfOwnRows, loopbackWebhooks, withOwnRows } from "./own-rows.ts";

let demo: Awaited<ReturnType<typeof demoStack>>;
let gateway: Awaited<ReturnType<typeof demo.startGateway>>;
beforeAll(async () => {
  demo = await demoStack();
  gateway = await demo.startGateway(loopbackWebhooks);
});
afterAll(() => demo?.stop());

const plainFields = (type) =>
  Object.values(type.getFields()).filter((field) => !field.args.some(isRequiredArgument));
const listsOf = (type) =>
  plainFields(type).filter((field) => getNamedType(field.type).name.endsWith("Connection"));

const roots = listsOf(schema.getQueryType());

/** The demo has fewer than two rows of these, so the tests of their own features call `expectNestedOrder`. */
const sparse = ["tokens.recoveries", "trexGateways.deployments", "diamonds.roles", "webhooks.deliveries"];

const readerOf = async (name) => (listsOfOwnRows.includes(name) ? withOwnRows(demo, gateway) : gateway);

async function statementsFor(query, reader = gateway) {
  let statements = 0;
  gateway.services.events.once("operation", (report) => {
    statements = report.statements;
  });
  const data = await reader.query(query);
  return { data, statements };
}

describe.each(roots.map((list) => [list.name, list]))("%s", (name, list) => {
  test("pages under every order add up to the whole list, once, forwards and backwards", async () => {
    const reader = await readerOf(name);
    for (const orderBy of ordersOf(list)) {
      const page = async (variables) =>
        (
          await reader.query(
            `query ($first: Int, $after: String, $last: Int, $before: String) {
              list: ${name}(first: $first, after: $after, last: $last, before: $before, orderBy: ${orderBy}) {
                totalCount edges { cursor } pageInfo { hasNextPage hasPreviousPage startCursor endCursor } } }`,
            variables,
          )
        ).list;
      const { totalCount, edges: head } = await page({ first: 1000 });
      expect(totalCount, "fewer than two rows prove nothing: add some to the demo").toBeGreaterThan(1);
      expect(head.length).toBe(Math.min(totalCount, 1000));
      const size = Math.min(Math.ceil(totalCount / 3), 1000);

      const forwards = [];
      for (let after: string | undefined, more = true; more; ) {
        const { edges, pageInfo } = await page({ first: size, after });
        forwards.push(...edges);
        expect(pageInfo).toMatchObject({
          hasNextPage: forwards.length < totalCount,
          hasPreviousPage: !!after,
        });
        [after, more] = [pageInfo.endCursor, pageInfo.hasNextPage];
      }
      expect(forwards.slice(0, 1000), orderBy).toEqual(head);
      expect(new Set(forwards.map((edge) => edge.cursor)).size).toBe(totalCount);

      const backwards = [];
      for (let before: string | undefined, more = true; more; ) {
        const { edges, pageInfo } = await page({ last: size, before });
        backwards.unshift(...edges);
        expect(pageInfo).toMatchObject({
          hasPreviousPage: backwards.length < totalCount,
          hasNextPage: !!before,
        });
        [before, more] = [pageInfo.startCursor, pageInfo.hasPreviousPage];
      }
      expect(backwards, orderBy).toEqual(forwards);
    }
  });

  test("every field resolves, alike before and after its query is compiled", async () => {
    const reader = await readerOf(name);
    const selection = plainFields(nodeOf(list)).map((field) => {
      const type = getNamedType(field.type);
      if (isLeafType(type)) return field.name;
      if (type.name.endsWith("Connection")) return `${field.name}(first: 2) { totalCount edges { cursor } }`;
      return isObjectType(type) && type.name !== "AsOf" ? `${field.name} { __typename }` : "";
    });
    const query = `{ ${name}(first: 5) { nodes { ${selection.join(" ")} } } }`;
    for (let run = 0; run < 3; run++) await reader.query(query);
    // A new text is never compiled. Fields that follow the clock may differ between two requests, but not each time.
    let attempt = 0;
    await vi.waitFor(
      async () => expect(await reader.query(query)).toEqual(await reader.query(`${query} # ${attempt++}`)),
      { timeout: 30_000 },
    );
  });

  const nested = listsOf(nodeOf(list));
  test.runIf(nested.length > 0)(
    "a nested list costs two statements, whatever the number of parents",
    async () => {
      const reader = await readerOf(name);
      for (const child of nested) {
        const query = (first) => `{ list: ${name}(first: ${first}) { nodes {
        child: ${child.name}(first: 3) { totalCount edges { cursor } } } } }`;
        const one = await statementsFor(query(1), reader);
        const many = await statementsFor(query(50), reader);
        expect(many.statements, child.name).toBeLessThanOrEqual(one.statements);
        expect(many.data.list.nodes.slice(0, 1), child.name).toEqual(one.data.list.nodes);
      }
    },
  );

  test.runIf(nested.length > 0)(
    "a nested list has rows, and ends where its opposite order begins",
    async () => {
      const reader = await readerOf(name);
      for (const child of nested) {
        const path = `${name}.${child.name}`;
        if (!sparse.includes(path)) await expectNestedOrder(reader, path);
      }
    },
  );
});

test.each(["transfers", "discrepancies"])("%s between two cursors keep their total", async (name) => {
  const page = async (args) =>
    (await gateway.query(`{ list: ${name}(${args}) { totalCount edges { cursor } } }`)).list;
  const { totalCount, edges } = await page("first: 8");
  const [after, before] = [`after: "${edges[1].cursor}"`, `before: "${edges[6].cursor}"`];
  const expected = {
    [`${after}, ${before}`]: edges.slice(2, 6),
    [`${after}, ${before}, first: 2`]: edges.slice(2, 4),
    [`${after}, ${before}, last: 2`]: edges.slice(4, 6),
    [before]: edges.slice(0, 6),
    [`before: "${edges[0].cursor}"`]: [],
    [`first: 2, before: "${edges[0].cursor}"`]: [],
    "last: 0": [],
  };
  for (const [args, rows] of Object.entries(expected)) {
    expect(await page(args), args).toEqual({ totalCount, edges: rows });
  }
});

test("the whole register, three lists deep and joined to KYC, costs the same for one holder as for all", async () => {
  const query = (first) => `{ tokens(first: ${first}, where: { isSecurity: true }) { nodes {
    holders(first: ${first}) { totalCount nodes { verified country account { kyc { status name }
      holdings(first: 5) { nodes { balance token { symbol } } } } } } } } }`;
  await gateway.query(query(1));
  const [one, all] = [await statementsFor(query(2)), await statementsFor(query(100))];
  expect(all.data.tokens.nodes.flatMap((token) => token.holders.nodes).length).toBeGreaterThan(40);
  expect(all.statements).toBeLessThanOrEqual(one.statements + 1);
  expect(all.statements).toBeLessThan(12);
});

test("filters across both layers select what a filter in memory selects", async () => {
  const fields = "id kind amount blockNumber token { address } to { kyc { status country } }";
  const all = [];
  for (let after = null, more = true; more; ) {
    const page = `transfers(first: 1000, after: $after) { nodes { ${fields} } pageInfo { hasNextPage endCursor } }`;
    const { nodes, pageInfo } = (await gateway.query(`query ($after: String) { ${page} }`, { after }))
      .transfers;
    all.push(...nodes);
    ({ hasNextPage: more, endCursor: after } = pageInfo);
  }
  const some = (values) => fc.subarray([...new Set(values)]);
  const amount = fc.constantFrom(...all.map((row) => row.amount));
  const kyc = all.flatMap((row) => row.to.kyc ?? []);
  const filters = fc.record(
    {
      token: some(all.map((row) => row.token.address)),
      kind: some(all.map((row) => row.kind)),
      amount: fc.record({ gte: amount, lt: amount }, { requiredKeys: [] }),
      blockNumber: fc.record({ gt: fc.constantFrom(...all.map((row) => row.blockNumber)) }),
      to: fc.record({
        kyc: fc.record({
          status: some(kyc.map((row) => row.status)),
          country: some(kyc.map((row) => row.country)),
        }),
      }),
    },
    { requiredKeys: [] },
  );
  const matches = (row, where) =>
    (where.token?.includes(row.token.address) ?? true) &&
    (where.kind?.includes(row.kind) ?? true) &&
    (!where.amount?.gte || BigInt(row.amount) >= BigInt(where.amount.gte)) &&
    (!where.amount?.lt || BigInt(row.amount) < BigInt(where.amount.lt)) &&
    row.blockNumber > (where.blockNumber?.gt ?? -1) &&
    (!where.to ||
      (where.to.kyc.status.includes(row.to.kyc?.status) &&
        where.to.kyc.country.includes(row.to.kyc?.country)));

  await fc.assert(
    fc.asyncProperty(filters, async (where) => {
      const { transfers } = await gateway.query(
        "query ($where: TransferFilter) { transfers(first: 1000, where: $where) { totalCount nodes { id } } }",
        { where },
      );
      const expected = all.filter((row) => matches(row, where)).map(({ id }) => ({ id }));
      expect(transfers).toEqual({ totalCount: expected.length, nodes: expected.slice(0, 1000) });
    }),
    { seed: 3643, numRuns: 40 },
  );
});

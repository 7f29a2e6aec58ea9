// Properties of every connection, found from the schema, so that a new list is covered without an edit.
import fc from "fast-check";
import { getNamedType, isEnumType, isLeafType, isObjectType, isRequiredArgument } from "graphql";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { newOrganization } from "../../gateway/features/register/kyc/test-support/organizations.ts";
import { schema } from "../../gateway/server/features.ts";
import { demoStack } from "../support/index.ts";

let demo: Awaited<ReturnType<typeof demoStack>>;
let gateway: Awaited<ReturnType<typeof demo.startGateway>>;
beforeAll(async () => {
  demo = await demoStack();
  gateway = await demo.startGateway();
});
afterAll(() => demo?.stop());

const plainFields = (type) =>
  Object.values(type.getFields()).filter((field) => !field.args.some(isRequiredArgument));
const listsOf = (type) =>
  plainFields(type).filter((field) => getNamedType(field.type).name.endsWith("Connection"));
const nodeOf = (list) => getNamedType(getNamedType(list.type).getFields().nodes.type);

function ordersOf(list) {
  const type = getNamedType(list.args.find((arg) => arg.name === "orderBy").type);
  return isEnumType(type) ? type.getValues().map((value) => value.name) : [];
}

// The audit log grows with every read of personal data, by this file and by others.
const roots = listsOf(schema.getQueryType()).filter((list) => !list.name.startsWith("audit"));

/** Other files add keys to the demo's organization while this one pages. */
async function withOwnKeys() {
  const organization = await newOrganization(gateway);
  for (let keys = 0; keys < 4; keys++) await organization.client(["CHAIN_READ"]);
  return organization;
}

async function statementsFor(query) {
  let statements = 0;
  gateway.services.events.once("operation", (report) => {
    statements = report.statements;
  });
  const data = await gateway.query(query);
  return { data, statements };
}

describe.each(roots.map((list) => [list.name, list]))("%s", (name, list) => {
  test("pages under every order add up to the whole list, once", async () => {
    const reader = name === "apiKeys" ? await withOwnKeys() : gateway;
    for (const orderBy of ordersOf(list)) {
      const page = async (first, after?) =>
        (
          await reader.query(
            `query ($first: Int, $after: String) { list: ${name}(first: $first, after: $after, orderBy: ${orderBy}) {
              totalCount edges { cursor } pageInfo { hasNextPage endCursor } } }`,
            { first, after },
          )
        ).list;
      const whole = await page(1000);
      expect(whole.edges.length).toBe(Math.min(whole.totalCount, 1000));
      expect(new Set(whole.edges.map((edge) => edge.cursor)).size).toBe(whole.edges.length);

      const edges = [];
      for (let after: string | undefined, more = true; more && edges.length < whole.edges.length; ) {
        const next = await page(Math.ceil(whole.edges.length / 3), after);
        edges.push(...next.edges);
        [after, more] = [next.pageInfo.endCursor, next.pageInfo.hasNextPage];
        expect(more).toBe(edges.length < whole.totalCount);
      }
      expect(edges.slice(0, 1000), orderBy).toEqual(whole.edges);
    }
  });

  test("every field resolves, alike before and after its query is compiled", async () => {
    const selection = plainFields(nodeOf(list)).map((field) => {
      const type = getNamedType(field.type);
      if (isLeafType(type)) return field.name;
      if (type.name.endsWith("Connection")) return `${field.name}(first: 2) { totalCount edges { cursor } }`;
      return isObjectType(type) && type.name !== "AsOf" ? `${field.name} { __typename }` : "";
    });
    const query = `{ ${name}(first: 5) { nodes { ${selection.join(" ")} } } }`;
    for (let run = 0; run < 3; run++) await gateway.query(query);
    // A new text is never compiled. Fields that follow the clock may differ between two requests, but not each time.
    let attempt = 0;
    await vi.waitFor(
      async () => expect(await gateway.query(query)).toEqual(await gateway.query(`${query} # ${attempt++}`)),
      { timeout: 30_000 },
    );
  });

  const nested = listsOf(nodeOf(list));
  test.runIf(nested.length > 0)(
    "a nested list costs two statements, whatever the number of parents",
    async () => {
      for (const child of nested) {
        const query = (first) => `{ list: ${name}(first: ${first}) { nodes {
        child: ${child.name}(first: 3) { totalCount edges { cursor } } } } }`;
        const one = await statementsFor(query(1));
        const many = await statementsFor(query(50));
        expect(many.statements, child.name).toBeLessThanOrEqual(one.statements);
        expect(many.data.list.nodes.slice(0, 1), child.name).toEqual(one.data.list.nodes);
      }
    },
  );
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

// Properties of every Node, found from the schema, so that a new type is covered without an edit.
import { getNamedType, isLeafType, isObjectType, isRequiredArgument } from "graphql";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { encodeNodeId } from "../../gateway/api/graphql/node-id.ts";
import {
  newOrganization,
  randomWallet,
} from "../../gateway/features/register/kyc/test-support/organizations.ts";
import { schema } from "../../gateway/server/features.ts";
import { type DemoStack, demoStack, type TestGateway } from "../support/index.ts";
import { loopbackWebhooks, withOwnRows } from "./own-rows.ts";

let demo: DemoStack;
let gateway: TestGateway;
let token: string;
beforeAll(async () => {
  demo = await demoStack();
  gateway = await demo.startGateway(loopbackWebhooks);
  token = demo.demo.markets[0].token;
});
afterAll(() => demo?.stop());

const nodeTypes = schema.getPossibleTypes(schema.getType("Node"));
const plainFields = (type) =>
  Object.values(type.getFields()).filter((field) => !field.args.some(isRequiredArgument));
const find = (nodeId, selection = "__typename") => `{ node(nodeId: "${nodeId}") { ${selection} } }`;
const decoded = (nodeId) => Buffer.from(nodeId, "base64url").toString();

/** Every object in an answer that has a `nodeId`. */
const nodesIn = (value) =>
  typeof value === "object" && value !== null
    ? [...(value.nodeId ? [value] : []), ...Object.values(value).flatMap(nodesIn)]
    : [];

/** One selection for each field that leads to a Node, from the nearest root. */
function waysToNodes() {
  const ways = [];
  const queue = [
    { type: schema.getQueryType(), wrap: (inner) => `{ ${inner} }` },
    {
      type: schema.getType("TokenSetup"),
      wrap: (inner) => `{ tokenSetup(address: "${token}") { ${inner} } }`,
    },
    {
      type: schema.getType("Account"),
      wrap: (inner) => `{ investors(first: 3) { nodes { accounts { ${inner} } } } }`,
    },
  ];
  const visited = new Set(queue.map(({ type }) => type));
  for (const { type, wrap } of queue) {
    for (const field of plainFields(type)) {
      const named = getNamedType(field.type);
      if (!isObjectType(named) || field.name === "resolvePriceFeed") continue;
      const isList = named.name.endsWith("Connection");
      const next = isList ? getNamedType(named.getFields().nodes.type) : named;
      const inner = (selection) =>
        wrap(
          isList ? `${field.name}(first: 6) { nodes { ${selection} } }` : `${field.name} { ${selection} }`,
        );
      if (nodeTypes.includes(next)) ways.push({ type: next, wrap: inner });
      if (!visited.has(next)) queue.push({ type: next, wrap: inner });
      visited.add(next);
    }
  }
  return ways;
}

/** These are new in each answer, or cost a call to the chain. */
const unsteady = /^(downloadUrl|liveUri|fillable)$|Seconds$/;
const leavesOf = (type) =>
  plainFields(type)
    .filter((field) => isLeafType(getNamedType(field.type)) && !unsteady.test(field.name))
    .map((field) => field.name)
    .join(" ");

test("every type with an `id` is a Node", () => {
  const withId = Object.values(schema.getTypeMap()).filter(
    (type) => isObjectType(type) && type.getFields().id,
  );
  expect(withId.length).toBeGreaterThan(25);
  const others = withId.filter((type) => !nodeTypes.includes(type)).map(String);
  expect(others, "set `isNode` in its list, or call `addNode`").toEqual([]);
});

test("by whichever way an object is reached, its nodeId names it alone, and `node` finds it", async () => {
  const own = await withOwnRows(demo, gateway);
  await demo.sql(
    `insert into cadastre.webhook_delivery (webhook_id, sequence, type, data, delivered_at)
     select id, 1, 'ping', '{}', now() from cadastre.webhook where organization_id = $1`,
    [own.id],
  );
  const known = new Map();
  const lookedUp = new Set();
  for (const { type, wrap } of waysToNodes()) {
    const selection = `__typename ${leavesOf(type)}`;
    const query = wrap(selection);
    const reader = query.startsWith("{ webhooks") ? own : gateway;
    const found = nodesIn(await reader.query(query));
    for (const object of found) {
      expect(object, query).toEqual(known.get(object.nodeId) ?? object);
      known.set(object.nodeId, object);
    }
    const object = found.at(-1);
    if (!object) continue;
    expect((await reader.query(find(object.nodeId, `... on ${type} { ${selection} }`))).node, query).toEqual(
      object,
    );
    lookedUp.add(type);
  }
  // The receipts of writes are not kept.
  expect(
    nodeTypes
      .filter((type) => !lookedUp.has(type))
      .map(String)
      .sort(),
  ).toEqual(["DocumentUpload", "InvestorWrite"]);
});

test("the steps of two tokens share their ids and not their nodeIds", async () => {
  const [one, other] = await Promise.all(
    demo.demo.markets.slice(0, 2).map(async (market) => {
      const { tokenSetup } = await gateway.query(
        `{ tokenSetup(address: "${market.token}") { steps { id nodeId } } }`,
      );
      return tokenSetup.steps[0];
    }),
  );
  expect(one.id).toBe(other.id);
  expect(one.nodeId).not.toBe(other.nodeId);
});

test("each record date has nodeIds of its own, which lead back to it", async () => {
  const { transfers } = await gateway.query(
    `{ transfers(first: 1, orderBy: TIME_ASC, where: { token: "${token}", kind: TRANSFER }) { nodes { blockNumber timestamp } } }`,
  );
  const [{ blockNumber, timestamp }] = transfers.nodes;
  const later = (ms) => new Date(Date.parse(timestamp) + ms).toISOString();
  const dates = [
    "",
    `block: ${blockNumber}`,
    `block: ${blockNumber - 1}`,
    `block: ${blockNumber}, kycAsOf: RECORD_DATE`,
    `time: "${later(1000)}"`,
    `time: "${later(1500)}", kycAsOf: RECORD_DATE`,
  ];
  const selection =
    "nodeId totalSupply holders(first: 2) { nodes { nodeId balance account { nodeId kyc { nodeId } } } }";
  const nodeIds = [];
  for (const date of dates) {
    const read = (await gateway.query(`{ token(address: "${token}", ${date}) { ${selection} } }`)).token;
    expect((await gateway.query(find(read.nodeId, `... on Token { ${selection} }`))).node, date).toEqual(
      read,
    );
    nodeIds.push(...new Set(nodesIn(read).map(({ nodeId }) => nodeId)));
  }
  expect(new Set(nodeIds).size).toBe(nodeIds.length);
});

test("two types beneath one `node` keep their own selections, however often they are asked", async () => {
  const query = `query ($id: ID!) { node(nodeId: $id) {
    ... on Token { transfers(first: 1) { edges { cursor } } }
    ... on Account { transfers(first: 1) { totalCount } } } }`;
  const { token: expected } = await gateway.query(
    `{ token(address: "${token}") { nodeId transfers(first: 1) { edges { cursor } } } }`,
  );
  for (let run = 0; run < 5; run++) {
    expect((await gateway.query(query, { id: expected.nodeId })).node.transfers).toEqual(expected.transfers);
  }
});

describe("rights", () => {
  test("another organization finds none of ours, and a caller without the role is refused", async () => {
    const [own, rival] = [await withOwnRows(demo, gateway), await newOrganization(gateway)];
    const { holders } = (
      await own.query(
        `{ token(address: "${token}") { holders(first: 1) { nodes { account { address } } } } }`,
      )
    ).token;
    const wallet = holders.nodes[0].account.address;
    await own.upsert({ wallets: [wallet], status: "REJECTED" });
    const one = "nodes { __typename nodeId }";
    const ours = nodesIn(
      await own.query(`{ investors { ${one} } apiKeys(first: 1) { ${one} } auditLog(first: 1) { ${one} }
        webhooks(first: 1) { ${one} } viewer { organization { __typename nodeId } }
        discrepancies(first: 1, where: { kind: REJECTED_BUT_VERIFIED }) { ${one} }
        account(address: "${wallet}") { kyc { __typename nodeId } } }`),
    );
    const reader = await own.client(["CHAIN_READ"]);
    const outcomes = {};
    for (const { __typename, nodeId } of ours) {
      expect(await own.query(find(nodeId))).toEqual({ node: { __typename } });
      expect(await rival.query(find(nodeId)), __typename).toEqual({ node: null });
      expect((await gateway.rawQuery(find(nodeId), {}, { key: null })).data, __typename).toEqual({
        node: null,
      });
      const { data, errors } = await reader.raw(find(nodeId));
      outcomes[__typename] = errors?.[0].extensions.code ?? data.node?.__typename ?? null;
    }
    expect(outcomes).toEqual({
      ...Object.fromEntries(
        ["Investor", "Kyc", "Discrepancy", "ApiKey", "AuditEntry"].map((type) => [type, "FORBIDDEN"]),
      ),
      Webhook: null,
      Organization: "Organization",
    });
    const writer = await own.client(["KYC_WRITE"]);
    expect(await writer.code(find(encodeNodeId("Token", token)))).toBe("FORBIDDEN");
  });

  test("a bound key finds its own investor and is refused any other, and nobody finds an erased one", async () => {
    const org = await newOrganization(gateway);
    const add = () => org.upsert({ wallets: [randomWallet()], status: "APPROVED" });
    const [self, other] = [await add(), await add()];
    const bound = await org.client(["CHAIN_READ", "KYC_READ"], { investorId: self.id });
    for (const type of ["Investor", "Kyc"]) {
      expect(await bound.query(find(encodeNodeId(type, self.id)))).toEqual({ node: { __typename: type } });
      expect(await bound.code(find(encodeNodeId(type, other.id)))).toBe("FORBIDDEN");
    }
    await org.query(`mutation { eraseInvestor(investorId: "${other.id}") }`);
    for (const type of ["Investor", "Kyc"]) {
      expect(await org.query(find(encodeNodeId(type, other.id)))).toEqual({ node: null });
    }
  });

  test("a nodeId shows no name, email, external id or finding", async () => {
    const { investors, discrepancies } = await gateway.query(`{
      investors { nodes { id nodeId } } discrepancies { nodes { nodeId id holding { account { address } } } } }`);
    for (const { id, nodeId } of investors.nodes)
      expect(JSON.parse(decoded(nodeId))).toEqual(["Investor", id]);
    expect(discrepancies.nodes.length).toBeGreaterThan(5);
    for (const { nodeId, id, holding } of discrepancies.nodes) {
      expect(decoded(nodeId)).not.toContain(holding.account.address.slice(2));
      expect(decoded(nodeId)).not.toContain(id.slice(-12));
    }
  });
});

test.each([
  ["nonsense", "BAD_USER_INPUT"],
  ["A".repeat(2000), "BAD_USER_INPUT"],
  [["Status", "0x"], "BAD_USER_INPUT"],
  [["constructor", "0x"], "BAD_USER_INPUT"],
  [["Token", "0x1"], "BAD_USER_INPUT"],
  [["Investor", "'; --"], "BAD_USER_INPUT"],
  [["Token", "0x00", -1, 0, null], "BAD_USER_INPUT"],
  [["Token", "0x00", 1, 1e300, null], "BAD_USER_INPUT"],
  [["Token", "0x00", 1e9, 0, null], "BLOCK_NOT_INDEXED"],
  [["Token", "0x00"], undefined],
])("a made-up nodeId finds nothing (%#)", async (given, code) => {
  const nodeId = typeof given === "string" ? given : Buffer.from(JSON.stringify(given)).toString("base64url");
  const { data, errors } = await gateway.rawQuery(find(nodeId));
  expect([data, errors?.[0].extensions.code]).toEqual([{ node: null }, code]);
});

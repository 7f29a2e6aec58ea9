import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { saveInvestors } from "../../gateway/features/register/kyc/index.ts";
import {
  newOrganization,
  randomWallet,
} from "../../gateway/features/register/kyc/test-support/organizations.ts";
import { type DemoStack, demoStack, inDays, type Json, type TestGateway } from "../support/index.ts";

let demo: DemoStack;
let gateway: TestGateway;
let token: string;
let holders: `0x${string}`[];

beforeAll(async () => {
  demo = await demoStack();
  gateway = await demo.startGateway();
  token = demo.demo.markets[0].token;
  const data = await gateway.query(
    `{ token(address: "${token}") { holders { nodes { account { address } } } } }`,
    {},
    { key: null },
  );
  holders = data.token.holders.nodes.map((node: Json) => node.account.address);
});
afterAll(() => demo.stop());

const kycOf = (wallet: string, fields = "status") =>
  `{ account(address: "${wallet}") { kyc { ${fields} } } }`;

describe("the join", () => {
  async function register() {
    const org = await newOrganization(gateway);
    await saveInvestors(org.operator, [
      {
        wallets: holders.slice(0, 2),
        status: "APPROVED",
        country: "DE",
        accredited: true,
        expiresAt: inDays(9),
      },
      { wallets: [holders[2]], status: "APPROVED", country: "FR", tier: 3 },
      { wallets: [holders[3]], status: "APPROVED", country: "DE", expiresAt: inDays(-1) },
      { wallets: [holders[4]], status: "EXPIRED", expiresAt: inDays(9) },
      { wallets: [holders[5]], status: "REJECTED", expiresAt: inDays(-1) },
      { wallets: [randomWallet()], status: "APPROVED", country: "DE" },
    ]);
    return org;
  }

  it("filters and counts holders by KYC, with expiry applied", async () => {
    const org = await register();
    const from = (start: number) => holders.map((_, index) => index).slice(start);
    const cases: [string, number[]][] = [
      ["kyc: { status: [APPROVED] }", [0, 1, 2]],
      ["kyc: { status: [EXPIRED] }", [3, 4]],
      ["kyc: { status: [EXPIRED, REJECTED] }", [3, 4, 5]],
      ["kyc: { status: [APPROVED, REJECTED] }", [0, 1, 2, 5]],
      ["kyc: { status: [APPROVED, EXPIRED] }", [0, 1, 2, 3, 4]],
      ["kyc: { status: [] }", []],
      ['kyc: { status: [APPROVED], country: ["de"] }', [0, 1]],
      ["kyc: { accredited: false }", [2, 3, 4, 5]],
      ["account: { kyc: { tier: [3, 100000] } }", [2]],
      ["kycNot: { status: APPROVED }", from(3)],
      ["hasKyc: false", from(6)],
    ];
    for (const [where, expected] of cases) {
      const data = await org.query(
        `{ token(address: "${token}") { holders(where: { ${where} }) { totalCount nodes { account { address } } } } }`,
      );
      const found = data.token.holders.nodes.map((node: Json) => holders.indexOf(node.account.address));
      expect([where, found, data.token.holders.totalCount]).toEqual([where, expected, expected.length]);
    }
    expect((await org.query(kycOf(holders[3]))).account.kyc.status).toBe("EXPIRED");
  });

  it("pages investors in every order", async () => {
    const org = await register();
    for (const order of ["CREATED_ASC", "UPDATED_DESC", "EXPIRY_ASC", "EXTERNAL_ID_DESC"]) {
      const page = `query ($first: Int, $after: String) {
        investors(first: $first, after: $after, orderBy: ${order}) { nodes { id } pageInfo { endCursor } } }`;
      const whole = (await org.query(page)).investors;
      const start = (await org.query(page, { first: 5 })).investors;
      const rest = (await org.query(page, { after: start.pageInfo.endCursor })).investors;
      expect(whole.nodes).toHaveLength(6);
      expect([...start.nodes, ...rest.nodes]).toEqual(whole.nodes);
    }
  });

  it("needs no more statements for a hundred holders than for two", async () => {
    const org = await register();
    const statements: number[] = [];
    const record = (report: { statements: number }) => statements.push(report.statements);
    gateway.services.events.on("operation", record);
    for (const first of [2, 100]) {
      await org.query(`{ token(address: "${token}") { holders(first: ${first}) { nodes { account {
        kyc { status name investor { wallets history { totalCount } } } } } } } }`);
    }
    gateway.services.events.off("operation", record);
    expect(statements[1]).toBeGreaterThan(0);
    expect(statements[1]).toBeLessThanOrEqual(statements[0]);
  });
});

describe("history", () => {
  /** Pending 20 days ago; approved 15 days ago, until 8 days ago; renewed with a second wallet 5 days ago. */
  async function investorWithPast() {
    const org = await newOrganization(gateway);
    const [first, second] = [randomWallet(), randomWallet()];
    const save = async (input: object, daysAgo: number) =>
      (await saveInvestors(org.operator, [{ externalId: "H", ...input }], { since: inDays(-daysAgo) }))[0].id;
    const id = await save(
      { wallets: [first], status: "PENDING", name: "Erasmus", email: "e@example.com" },
      20,
    );
    await save({ status: "APPROVED", expiresAt: inDays(-8) }, 15);
    await save({ wallets: [second], status: "APPROVED", expiresAt: inDays(100) }, 5);
    const at = async (wallet: string, daysAgo: number, fields = "status", kycAsOf = "RECORD_DATE") => {
      const time = inDays(-daysAgo).toISOString();
      const document = `{ account(address: "${wallet}", time: "${time}", kycAsOf: ${kycAsOf}) { kyc { ${fields} } } }`;
      return (await org.query(document)).account.kyc;
    };
    return { org, id, first, second, at };
  }

  it("answers with the state of the record date when asked to", async () => {
    const { org, id, first, second, at } = await investorWithPast();
    const statuses = await Promise.all(
      [25, 18, 10, 7, 3].map(async (days) => (await at(first, days))?.status),
    );
    expect(statuses).toEqual([undefined, "PENDING", "APPROVED", "EXPIRED", "APPROVED"]);
    expect(await at(second, 7)).toBeNull();
    expect(await at(first, 18, "status", "CURRENT")).toEqual({ status: "APPROVED" });

    await org.query(`mutation { unlinkWallet(investorId: "${id}", wallet: "${first}") { id } }`);
    await org.upsert({ wallets: [first], status: "REJECTED" });
    expect(await at(first, 10, "investor { id version wallets }")).toEqual({
      investor: { id, version: 2, wallets: [first] },
    });
    const { investor } = await org.query(
      `{ investor(id: "${id}") { history { nodes { version status } } } }`,
    );
    expect(investor.history.nodes.map(Object.values).join(" ")).toBe(
      "4,APPROVED 3,APPROVED 2,EXPIRED 1,PENDING",
    );
  });

  it("erases a person, and on request their past too", async () => {
    const { org, id, first, at } = await investorWithPast();
    const own = await org.client(["KYC_READ"], { investorId: id });
    const erase = (more: string) => org.code(`mutation { eraseInvestor(investorId: "${id}" ${more}) }`);
    expect(await own.code(kycOf(first))).toBeUndefined();
    expect(await erase("version: 1")).toBe("STALE_VERSION");
    expect(await erase("")).toBeUndefined();

    expect(await own.code(kycOf(first))).toBe("UNAUTHORIZED");
    expect((await org.query(kycOf(first))).account.kyc).toBeNull();
    expect(
      (await org.query('{ investors(where: { email: "e@example.com" }) { nodes { id } } }')).investors.nodes,
    ).toEqual([]);
    const past = await at(first, 10, "status name email investor { externalId }");
    expect(past).toEqual({ status: "APPROVED", name: null, email: null, investor: { externalId: null } });

    expect(await erase("")).toBe("NOT_FOUND");
    expect(await erase("history: true")).toBeUndefined();
    expect(await at(first, 10)).toBeNull();
    for (const { name } of await demo.sql(
      "select 'kyc.' || tablename as name from pg_tables where schemaname = 'kyc'",
    )) {
      expect(await demo.sql(`select '${name}' from ${name} t where t::text ~ $1`, [first.slice(2)])).toEqual(
        [],
      );
    }
  });
});

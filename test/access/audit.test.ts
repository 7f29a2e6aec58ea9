import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { saveInvestors } from "../../gateway/features/register/kyc/index.ts";
import {
  newOrganization,
  randomWallet,
} from "../../gateway/features/register/kyc/test-support/organizations.ts";
import { type DemoStack, demoStack, type Json, type TestGateway } from "../support/index.ts";

let demo: DemoStack;
let gateway: TestGateway;

beforeAll(async () => {
  demo = await demoStack();
  gateway = await demo.startGateway();
});
afterAll(() => demo.stop());

describe("the audit log", () => {
  it("says who wrote, exported and read personal data, and in which request", async () => {
    const org = await newOrganization(gateway);
    const as = (id: string) => ({ headers: { "x-request-id": id } });
    const download = (id: string, query: string) =>
      fetch(`${gateway.url}/exports/kyc.csv${query}`, {
        headers: { "x-api-key": org.key.secret, ...as(id).headers },
      });
    const { id } = await org.upsert(
      { wallets: [randomWallet()], status: "APPROVED", name: "Ada", email: "ada@example.com" },
      as("write"),
    );
    await org.query("{ investors { nodes { status } } }", {}, as("status"));
    await org.query("{ investors { nodes { name email } } }", {}, as("names"));
    const found = await org.query(
      '{ investors(where: { email: " ADA@example.com" }) { totalCount } }',
      {},
      as("look-up"),
    );
    expect(found.investors.totalCount).toBe(1);
    expect(await (await download("plain", "")).text()).not.toContain("Ada");
    expect(await (await download("personal", "?personal=true")).text()).toContain(",Ada,ada@example.com,");

    const { auditLog } = await org.query(`{ auditLog(orderBy: TIME_ASC, where: { keyId: "${org.key.id}" }) {
      nodes { requestId action subjects details actor address } } }`);
    expect(auditLog.nodes.map((entry: Json) => Object.values(entry).slice(0, 4))).toEqual([
      ["write", "INVESTORS_SAVED", [id], '{"changed":1}'],
      ["names", "PERSONAL_DATA_READ", [id], "{}"],
      ["look-up", "EMAIL_LOOKED_UP", [id], "{}"],
      ["plain", "KYC_EXPORTED", [], '{"personal":false}'],
      ["personal", "KYC_EXPORTED", [], '{"personal":true}'],
    ]);
    expect(auditLog.nodes[0]).toMatchObject({ actor: org.key.name, address: "127.0.0.1" });
  });

  it("withholds a name whose reading it cannot record", async () => {
    const org = await newOrganization(gateway);
    await org.upsert({ wallets: [randomWallet()], status: "APPROVED", name: "Ada" });
    const quiet = await demo.startGateway({ CADASTRE_LOG_LEVEL: "silent" });
    quiet.services.db = quiet.services.db.withPlugin({
      transformQuery() {
        throw new Error("The disk is full");
      },
      transformResult: async ({ result }) => result,
    });
    const { data, errors } = await quiet.rawQuery(
      "{ investors { nodes { status name } } }",
      {},
      { key: org.key.secret },
    );
    expect(data.investors.nodes).toEqual([{ status: "APPROVED", name: null }]);
    expect(errors).toHaveLength(1);
  });

  it.each([
    "update cadastre.audit_entry set actor = 'x' where false",
    "set local session_replication_role = replica; delete from cadastre.audit_entry",
    "truncate cadastre.audit_entry",
  ])("is refused by the database: %s", (statement) =>
    expect(demo.sql(`begin; ${statement}; rollback`)).rejects.toThrow("append-only"),
  );
});

it("frees a download's connection when the reader leaves, and refuses one without the role", async () => {
  const org = await newOrganization(gateway);
  await saveInvestors(
    org.operator,
    Array.from({ length: 1500 }, () => ({ wallets: [randomWallet()], status: "PENDING" as const })),
  );
  const single = await demo.startGateway({ CADASTRE_POOL_SIZE: "1" });
  const download = (secret: string, query = "") =>
    fetch(`${single.url}/exports/kyc.csv${query}`, { headers: { "x-api-key": secret } });
  await (await download(org.key.secret)).body?.cancel();
  await expect
    .poll(async () => (await (await download(org.key.secret)).text()).split("\r\n").length)
    .toBe(1502);
  const refused = await download((await org.client(["KYC_READ"])).key.secret, "?personal=true");
  expect([refused.status, refused.headers.get("content-disposition")]).toEqual([403, null]);
});

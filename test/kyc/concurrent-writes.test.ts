import { afterAll, beforeAll, describe, expect, it } from "vitest";
import type { Reader } from "../../gateway/auth/index.ts";
import { importKyc, saveInvestors } from "../../gateway/features/register/kyc/index.ts";
import { fileOf } from "../../gateway/features/register/kyc/test-support/files.ts";
import { during } from "../../gateway/features/register/kyc/test-support/held-write.ts";
import {
  newOrganization,
  randomWallet,
  upsertInvestor,
} from "../../gateway/features/register/kyc/test-support/organizations.ts";
import { writeWaits } from "../../gateway/features/register/kyc/write/lock.ts";
import { type DemoStack, demoStack, type Json, type TestGateway, waitFor } from "../support/index.ts";

let demo: DemoStack;
let gateway: TestGateway;
/** Stands for the command's process, or another gateway. */
let elsewhere: TestGateway;

beforeAll(async () => {
  demo = await demoStack();
  gateway = await demo.startGateway({ CADASTRE_POOL_SIZE: "3" });
  elsewhere = await demo.startGateway();
});
afterAll(() => demo.stop());

type Organization = Awaited<ReturnType<typeof newOrganization>>;

const importRows =
  (...rows: string[]) =>
  (writer: Reader) =>
    importKyc(writer, fileOf(["wallet,status,id", ...rows].join("\n")));

async function recordsAt(org: Organization, time: Date, wallets: string[]) {
  const fields = wallets.map(
    (
      wallet,
      index,
    ) => `w${index}: account(address: "${wallet}", time: "${time.toISOString()}", kycAsOf: RECORD_DATE) {
      kyc { status investor { version updatedAt wallets history { nodes { status validFrom validUntil } } } } }`,
  );
  return Object.values<Json>(await org.query(`{ ${fields.join(" ")} }`)).map((account) => account.kyc);
}

describe("during an import", () => {
  it("names are read, and other organizations write, while mutations wait their turn", async ({
    onTestFinished,
  }) => {
    const usual = { ...writeWaits };
    onTestFinished(() => void Object.assign(writeWaits, usual));
    Object.assign(writeWaits, { lockMs: 600_000, queueMs: 600_000 });
    const [org, other] = [await newOrganization(gateway), await newOrganization(gateway)];
    const newcomer = () => ({ wallets: [randomWallet()], status: "PENDING" });
    const [first, headers] = [{ ...newcomer(), name: "Ada" }, { "idempotency-key": "once" }];
    const reply = await org.upsert(first, { headers });
    let arrived = 0;
    const pool = gateway.services.pools.writes;
    const note = () => arrived++;

    await during(elsewhere, org, importRows(`${randomWallet()},approved,B`), async () => {
      let answered = 0;
      pool.on("acquire", note);
      const waiting = Array.from({ length: 5 }, () =>
        org.code(upsertInvestor, { input: newcomer() }).finally(() => answered++),
      );
      const repeat = org.upsert(first, { headers });
      await waitFor("the mutations to reach the database", () => arrived >= 3);
      pool.off("acquire", note);

      expect((await org.query("{ investors { nodes { name } } }")).investors.nodes).toEqual([
        { name: "Ada" },
      ]);
      expect((await other.upsert(newcomer())).outcome).toBe("CREATED");
      expect(answered).toBe(0);
      writeWaits.lockMs = 1;
      expect(await Promise.all(waiting)).toEqual(Array(5).fill("TIMEOUT"));
      expect(await repeat).toEqual(reply);
      Object.assign(writeWaits, usual);
    });
    expect((await org.upsert(newcomer())).outcome).toBe("CREATED");
  });
});

describe("an answer at a record date stays as it was", () => {
  it.each([
    ["read during an import", true],
    ["first read after an import that was under way", false],
  ])("%s", async (_, readMeanwhile) => {
    const org = await newOrganization(gateway);
    const wallets = [randomWallet(), randomWallet(), randomWallet()];
    await org.upsert({ wallets: [wallets[0]], status: "APPROVED", externalId: "A" });
    const before = await recordsAt(org, new Date(), wallets);
    expect(before).toMatchObject([{ status: "APPROVED" }, null, null]);

    const time = await during(
      elsewhere,
      org,
      importRows(`${wallets[0]} ${wallets[1]},rejected,A`, `${wallets[2]},approved,B`),
      async () => {
        const now = new Date();
        if (readMeanwhile) expect(await recordsAt(org, now, wallets)).toEqual(before);
        return now;
      },
    );
    expect(await recordsAt(org, time, wallets)).toEqual(before);

    const { investors } = await org.query("{ investors { nodes { updatedAt } } }");
    const [{ updatedAt }] = investors.nodes;
    expect(await recordsAt(org, new Date(Date.parse(updatedAt) - 1), wallets)).toEqual(before);
    expect(await recordsAt(org, new Date(updatedAt), wallets)).toMatchObject(
      ["REJECTED", "REJECTED", "APPROVED"].map((status) => ({ status, investor: { updatedAt } })),
    );
    // The feeds judge a maker just before and at the time that a change bears.
    const times = `select (after->>'at')::float8 as at from feed.entry
      where organization_id = $1 and topic = 'kyc' order by seq offset 1`;
    await expect.poll(() => demo.sql(times, [org.id])).toEqual(Array(2).fill({ at: Date.parse(updatedAt) }));
  });

  async function capTableAt(org: Organization, time: Date) {
    const query = `token=${demo.demo.markets[0].token}&time=${time.toISOString()}&kycAsOf=RECORD_DATE`;
    const headers = { authorization: `Bearer ${org.key.secret}` };
    return (await fetch(`${gateway.url}/exports/cap-table.csv?${query}`, { headers })).text();
  }

  it.each([
    ["queried", recordsAt],
    ["exported", capTableAt],
  ])("%s during a mutation", async (_, read) => {
    const org = await newOrganization(gateway);
    const { token } = await org.query(
      `{ token(address: "${demo.demo.markets[0].token}") { holders(first: 1) { nodes { account { address } } } } }`,
    );
    const wallets = [token.holders.nodes[0].account.address];
    const { time, reading } = await during(
      elsewhere,
      org,
      (writer) => saveInvestors(writer, [{ wallets, status: "APPROVED" }]),
      async () => {
        let reached = false;
        const note = () => {
          reached = true;
        };
        const time = new Date();
        gateway.services.pools.writes.once("release", note);
        const reading = read(org, time, wallets).finally(note);
        await waitFor("the read to meet the write", () => reached);
        return { time, reading };
      },
    );
    expect(await reading).toEqual(await read(org, time, wallets));
    expect(JSON.stringify(await reading)).toContain("APPROVED");
  });

  it("at a time that the clock has not reached", async () => {
    const org = await newOrganization(gateway);
    const wallets = [randomWallet()];
    // A time is accepted to the end of the present second, or of a block's that is dated ahead.
    await waitFor("a new second", () => Date.now() % 1000 < 300, { intervalMs: 10 });
    const time = new Date(Math.floor(Date.now() / 1000) * 1000 + 999);
    expect(await recordsAt(org, time, wallets)).toEqual([null]);
    await org.upsert({ wallets, status: "APPROVED" });
    expect(await recordsAt(org, time, wallets)).toEqual([null]);
  });
});

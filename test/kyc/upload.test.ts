// POST /imports/kyc, on the demo's own gateway. Everyone in these files is made up.
import { once } from "node:events";
import { request } from "node:http";
import { beforeAll, describe, expect, test } from "vitest";
import { xlsx } from "../../gateway/features/register/kyc/test-support/files.ts";
import { randomWallet } from "../../gateway/features/register/kyc/test-support/organizations.ts";
import { withClient } from "../../stack/services/index.ts";
import { newOffice, type Office } from "../dashboard/office.ts";
import { type DemoStack, demoStack, type Json } from "../support/index.ts";

let stack: DemoStack;
beforeAll(async () => {
  stack = await demoStack();
  return () => stack.stop();
});

function formOf(content: string | Buffer, options: object = {}) {
  const body = new FormData();
  body.set("file", new Blob([new Uint8Array(Buffer.from(content))]), "Ada Canary.csv");
  body.set("options", JSON.stringify(options));
  return body;
}

function post(key: string, body: FormData | string, { url = stack.url, signal }: Json = {}) {
  return fetch(`${url}/imports/kyc`, { method: "POST", headers: { "x-api-key": key }, body, signal });
}

async function linesOf(response: Response) {
  const text = await response.text();
  const lines = text
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  const of = (type: string) => lines.filter((line) => line.type === type);
  return { status: response.status, text, of, last: lines.at(-1) };
}

const upload = async (key: string, content: string | Buffer, options?: object) =>
  linesOf(await post(key, formOf(content, options)));

const upsert = (office: Office, input: object) =>
  office.query("mutation ($input: InvestorInput!) { upsertInvestor(input: $input) { id } }", { input });

async function stored(office: Office, wallet: string) {
  const { investors } = await office.query(
    "query ($wallet: Address!) { investors(where: { wallet: [$wallet] }) { nodes { status tier name } } }",
    { wallet },
  );
  return investors.nodes[0];
}

// One at a time and two uploads at most, since other files need the rest of the gateway's four turns.
describe("an upload", () => {
  test("is written only as it was previewed, and audited in the caller's name", async () => {
    const office = await newOffice(stack);
    const key = await office.keyWith(["KYC_READ", "KYC_WRITE"], { name: "night-shift" });
    const [known, fresh] = [randomWallet(), randomWallet()];
    await upsert(office, { wallets: [known], status: "PENDING", tier: 1 });
    const file = `Wallet,Status,Tier\n${known},Approved,2\n${fresh},Rejected,1`;

    const { last: preview } = await upload(key, file, { dryRun: true });
    expect(preview).toMatchObject({ type: "report", dryRun: true, rows: 2, created: 1, updated: 1 });
    expect(preview.fields).toEqual({ status: { changed: 1, cleared: 0 }, tier: { changed: 1, cleared: 0 } });
    expect(preview.changes.approved.examples).toMatchObject([{ row: 2, previousStatus: "PENDING" }]);

    // Every count stays the same, and yet the file would now overwrite what nobody has seen.
    await upsert(office, { wallets: [known], tier: 3 });
    const stale = await upload(key, file, { fingerprint: preview.fingerprint });
    expect(stale.last).toMatchObject({ type: "error", extensions: { code: "STALE_VERSION" } });
    expect(await stored(office, fresh)).toBeUndefined();

    const { fingerprint } = (await upload(key, file, { dryRun: true })).last;
    const other = await upload(key, file.replace("Rejected,1", "Rejected,2"), { fingerprint });
    expect(other.last.extensions.code).toBe("STALE_VERSION");
    await upsert(office, { wallets: [randomWallet()], status: "PENDING" });
    expect((await upload(key, file, { fingerprint })).last).toMatchObject({ dryRun: false, created: 1 });
    expect(await stored(office, known)).toMatchObject({ status: "APPROVED", tier: 2 });

    const log = await stack.sql(
      "select action, details from cadastre.audit_entry where organization_id = $1 and actor = 'night-shift'",
      [office.id],
    );
    const count = (action: string) => log.filter((entry) => entry.action === action).length;
    expect([count("KYC_FILE_UPLOADED"), count("KYC_IMPORTED")]).toEqual([5, 1]);
    expect(JSON.stringify(log)).not.toContain("Canary");
  });

  test("tells a caller who may not read the records nothing that is in them", async () => {
    const office = await newOffice(stack);
    const [first, second] = [randomWallet(), randomWallet()];
    await upsert(office, {
      wallets: [first],
      externalId: "canary-1",
      name: "Ada Canary",
      tier: 1,
      status: "REJECTED",
    });
    await upsert(office, { wallets: [second], status: "APPROVED" });
    const file = `Wallet,Status,Tier\n${first},Approved,\n${second},On hold,`;
    const options = { dryRun: true, skipInvalid: true, outline: true };
    const [reader, writer] = await Promise.all([
      upload(await office.keyWith(["KYC_READ", "KYC_WRITE"]), file, options),
      upload(await office.keyWith(["KYC_WRITE"]), file, options),
    ]);
    expect(reader.last).toMatchObject({ updated: 1, skipped: { stillApproved: [3] } });
    expect(reader.last.fields).toEqual({
      status: { changed: 1, cleared: 0 },
      tier: { changed: 1, cleared: 1 },
    });
    expect(reader.text).toContain("canary-1");
    // The fingerprint is random text, which could spell the name.
    expect(reader.text.replace(reader.last.fingerprint, "")).not.toContain("Ada");
    expect(writer.last).toMatchObject({
      known: 1,
      updated: null,
      unchanged: null,
      changes: null,
      fields: null,
    });
    expect(writer.last.skipped).toMatchObject({ count: 1, stillApproved: null });
    expect(writer.text).not.toMatch(/canary|previousStatus/i);
  });

  test("goes the same way for a right and a wrong guess, for a caller who may not read the records", async () => {
    const office = await newOffice(stack);
    const key = await office.keyWith(["KYC_WRITE"]);
    const [wallet, spare, stranger] = [randomWallet(), randomWallet(), randomWallet()];
    const { upsertInvestor } = await upsert(office, { wallets: [wallet], status: "APPROVED", tier: 1 });
    const outcome = async (file: string) =>
      (await upload(key, file, { dryRun: true, skipInvalid: true })).last;
    const version = async () =>
      (await office.query(`{ investor(id: "${upsertInvestor.id}") { version } }`)).investor.version;

    // A row's number is in the fingerprint, and must be there whether or not the row changes anything.
    const right = `Wallet,Status\n${wallet},Approved`;
    expect((await outcome(`Export\n${right}`)).fingerprint).not.toBe((await outcome(right)).fingerprint);
    const skipping = (skipped: string) => outcome(`Wallet,Status\n${spare},Pending\n${skipped},On hold`);
    expect(await skipping(wallet)).toEqual(await skipping(stranger));

    // With others between them, the two rows fall into different batches.
    const others = Array.from({ length: 1000 }, () => ({ wallet: randomWallet() }));
    const rows = (...given: object[]) =>
      JSON.stringify(given.map((row) => ({ wallet, status: "Pending", ...row })));
    for (const file of [rows({}, { tier: 1 }), rows({}, { tier: 2 }), rows({}, ...others, { tier: 1 })]) {
      expect((await upload(key, file, { dryRun: true })).last.problems).toMatchObject([
        { message: expect.stringContaining("differ in tier") },
      ]);
    }
    const alike = { tier: 2, expiresAt: "2040-01-01" };
    expect(await outcome(rows(alike, alike, ...others, alike))).toMatchObject({
      known: 1,
      skipped: { count: 0 },
    });

    const before = await version();
    await upload(key, right);
    expect(await version()).toBe(before + 1);
  });

  test("cannot confirm a guess at a stored name for a caller who may not read it", async () => {
    const office = await newOffice(stack);
    const wallet = randomWallet();
    await upsert(office, { wallets: [wallet], status: "PENDING", name: "Ada Canary" });
    const key = await office.keyWith(["KYC_READ", "KYC_WRITE"]);
    const guess = (name) =>
      upload(key, `Wallet,Status,Name\n${wallet},Pending,${name}`, { dryRun: true, skipInvalid: true });
    const [right, wrong] = await Promise.all([guess("Ada Canary"), guess("Bob Sample")]);
    expect(right.last).toMatchObject({
      type: "refusal",
      problems: [{ fixes: [{ columns: { Name: null } }] }],
    });
    expect(wrong.text).toBe(right.text);
  });

  test("of a workbook is outlined even when it is refused", async () => {
    const { adminKey } = await newOffice(stack);
    const table = [
      ["Wallet", "Status"],
      [randomWallet(), "Approved"],
    ];
    const foreign = [["Export"], ["Konto", "Prüfung"], [randomWallet(), "frei"]];
    const book = xlsx({ May: table, June: table, Juli: foreign });
    const unsure = await upload(adminKey, book, { outline: true });
    expect(unsure.last).toMatchObject({ type: "refusal", problems: [{ option: "sheet" }] });
    expect(unsure.of("outline")).toMatchObject([{ format: "workbook", sheets: ["May", "June", "Juli"] }]);
    const headless = await upload(adminKey, book, { outline: true, sheet: "Juli" });
    expect(headless.of("outline")[0].columns).toMatchObject([
      { header: "Konto", field: null },
      { header: "Prüfung", samples: ["frei"] },
    ]);
  });

  test("is refused at once for its caller, its form or its options", async () => {
    const office = await newOffice(stack);
    const file = `Wallet,Status\n${randomWallet()},Approved`;
    const { investors } = await office.query("{ investors(first: 1) { nodes { id } } }");
    const bound = await office.keyWith(["KYC_READ"], { investorId: investors.nodes[0].id });
    for (const key of ["", bound, await office.keyWith(["KYC_READ", "PERSONAL_DATA", "ADMIN"])]) {
      expect((await upload(key, file)).status).toBe(403);
      const mappings = await fetch(`${stack.url}/imports/kyc/mappings`, { headers: { "x-api-key": key } });
      expect(mappings.status).toBe(403);
    }
    const [twoFiles, strayField, noFile] = [formOf(file), formOf(file), formOf(file)];
    twoFiles.append("file", new Blob([file]));
    strayField.delete("options");
    strayField.append("dryRun", "true");
    noFile.delete("file");
    const badOptions = [{ dryrun: true }, { dryRun: "yes" }, { columns: { Canary: "shoe" } }];
    for (const body of [file, twoFiles, strayField, noFile, ...badOptions.map((one) => formOf(file, one))]) {
      const { status, text } = await linesOf(await post(office.adminKey, body));
      expect(status, text).toBe(400);
      expect(text).not.toContain("Canary");
    }
    expect((await upload(office.adminKey, file, { sheet: "x".repeat(128 * 1024) })).status).toBe(413);
  });
});

test("an upload past the size limit is refused unread, and so is an organization's third at once", async () => {
  const { adminKey } = await newOffice(stack);
  function begin(length: number) {
    const headers = {
      "x-api-key": adminKey,
      "content-type": "multipart/form-data; boundary=b",
      "content-length": length,
    };
    const sending = request(`${stack.url}/imports/kyc`, { method: "POST", headers }).on("error", () => {});
    sending.write('--b\r\ncontent-disposition: form-data; name="file"\r\n\r\nWallet');
    return sending;
  }
  const huge = begin(513 * 2 ** 20);
  expect((await once(huge, "response"))[0].statusCode).toBe(413);
  huge.destroy();

  const three = [begin(1000), begin(1000), begin(1000)];
  const [refused] = await Promise.any(three.map((one) => once(one, "response")));
  expect([refused.statusCode, refused.headers["retry-after"]]).toEqual([429, "5"]);
  for (const one of three) one.destroy();
  await expect.poll(async () => (await upload(adminKey, "", { unknown: 1 })).status).toBe(400);
});

describe("an import that is being written stores nothing", () => {
  /** Holds an import at its last statement, by locking the one stored record that it changes. */
  async function interrupted(url: string, interrupt: (leave: () => void) => unknown) {
    const office = await newOffice(stack);
    const [known, fresh] = [randomWallet(), randomWallet()];
    const { id } = (await upsert(office, { wallets: [known], status: "PENDING" })).upsertInvestor;
    const file = `Wallet,Status\n${fresh},Approved\n${known},Approved`;
    const text = await withClient(stack.databaseUrl, async (client) => {
      await client.query("begin");
      const { rows } = await client.query(
        "select pg_backend_pid() from kyc.investor where id = $1 for update",
        [id],
      );
      const waiting = async () =>
        (
          await stack.sql("select from pg_stat_activity where $1 = any(pg_blocking_pids(pid))", [
            rows[0].pg_backend_pid,
          ])
        ).length;
      const leaving = new AbortController();
      const response = await post(office.adminKey, formOf(file), { url, signal: leaving.signal });
      const answer = response.text().catch(() => "");
      await expect.poll(waiting).toBe(1);
      await interrupt(() => leaving.abort());
      await expect.poll(waiting).toBe(0);
      return answer;
    });
    await upsert(office, { wallets: [known], tier: 1 });
    expect([await stored(office, fresh), (await stored(office, known)).status]).toEqual([
      undefined,
      "PENDING",
    ]);
    return text;
  }

  test("once its client has left", async () => {
    await interrupted(stack.url, (leave) => leave());
  });

  test("once its gateway shuts down, and says so", async () => {
    const gateway = await stack.startGateway({ CADASTRE_DRAIN_SECONDS: "1" });
    expect(await interrupted(gateway.url, () => gateway.close())).toContain("SHUTTING_DOWN");
  });
});

import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { csvChunks } from "../../gateway/api/csv/index.ts";
import type { Reader } from "../../gateway/auth/index.ts";
import { checkEncryptionKeys, Keyring, newEncryptionKey } from "../../gateway/core/encryption/index.ts";
import { importKyc, kycTable, saveInvestors } from "../../gateway/features/register/kyc/index.ts";
import { emailText } from "../../gateway/features/register/kyc/sealing.ts";
import { nameIndexOf } from "../../gateway/features/register/kyc/search/indexes.ts";
import { fileOf } from "../../gateway/features/register/kyc/test-support/files.ts";
import { newOperator, randomWallet } from "../../gateway/features/register/kyc/test-support/organizations.ts";
import { closeServices, createServices, migrate, readSettings, type Services } from "../../gateway/index.ts";
import { freshDatabase, runCadastre, scratchDir } from "../support/index.ts";

const opened: Services[] = [];
const firstKey = newEncryptionKey("first");

function connect(databaseUrl: string, keys = firstKey) {
  const env = { CADASTRE_DATABASE_URL: databaseUrl, CADASTRE_ENCRYPTION_KEYS: keys };
  const services = createServices(
    readSettings({ ...env, CADASTRE_RPC_URL: "http://127.0.0.1:0", CADASTRE_STATEMENT_TIMEOUT_MS: "120000" }),
  );
  opened.push(services);
  return { env, services, sql: async (text: string) => (await services.pools.writes.query(text)).rows };
}

async function newDatabase() {
  const url = await freshDatabase();
  await migrate(url);
  return { url, ...connect(url) };
}

let database: Awaited<ReturnType<typeof newDatabase>>;
beforeAll(async () => {
  database = await newDatabase();
});
afterAll(() => Promise.all(opened.map(closeServices)));

async function exported(operator: Reader, personal = true) {
  let text = "";
  for await (const chunk of csvChunks(kycTable(operator, personal))) text += chunk;
  return text;
}
const records = async (operator: Reader) =>
  parse<Record<string, string>>(await exported(operator), { bom: true, columns: true });
const csv = (...lines: string[]) => fileOf(["wallet,status,Customer ID,name,email", ...lines].join("\n"));
const filler = (count: number) => Array.from({ length: count }, () => `${randomWallet()},pending,,,`);

it("an export lists each wallet once, though an investor's wallets lie on two of its pages", async () => {
  const operator = await newOperator(database.services);
  const investors = [700, 700, 1].map((count) => ({
    status: "PENDING" as const,
    wallets: Array.from({ length: count }, randomWallet),
  }));
  await saveInvestors(operator, investors);
  const listed = (await records(operator)).map(({ wallet }) => wallet);
  expect(listed.sort()).toEqual(investors.flatMap(({ wallets }) => wallets).sort());
});

describe("import", () => {
  it("gathers an investor's rows across batches, and changes nothing the second time", async () => {
    const operator = await newOperator(database.services);
    const file = csv(
      `${randomWallet()},approved,C-1,Ada,`,
      ...filler(1100),
      `${randomWallet()},approved,C-1,,`,
    );
    const progress: number[] = [];
    const created = { rows: 1102, created: 1101, updated: 0, unchanged: 0 };
    expect(await importKyc(operator, file, { dryRun: true })).toMatchObject(created);
    expect(await records(operator)).toEqual([]);
    expect(await importKyc(operator, file, { onProgress: (rows) => progress.push(rows) })).toMatchObject(
      created,
    );
    expect(progress).toEqual([1000]);
    expect(await importKyc(operator, file)).toMatchObject({ ...created, created: 0, unchanged: 1101 });
    const all = await records(operator);
    expect(all).toHaveLength(1102);
    expect(all.filter((record) => record.external_id === "C-1").map((record) => record.name)).toEqual([
      "Ada",
      "Ada",
    ]);
  });

  it("clears a blank cell, and keeps a field that has no column", async () => {
    const operator = await newOperator(database.services);
    const wallet = randomWallet();
    await saveInvestors(operator, [
      { wallets: [wallet], status: "PENDING", tier: 2, name: "Ada", externalId: "C-1" },
    ]);
    expect(await importKyc(operator, csv(`${wallet},approved,,,`))).toMatchObject({ updated: 1 });
    expect(await records(operator)).toMatchObject([
      { status: "APPROVED", tier: "2", name: "", external_id: "C-1" },
    ]);
  });

  it("writes nothing if any row is wrong, and names each row with its cause", async () => {
    const operator = await newOperator(database.services);
    const [known, a, b, c] = [randomWallet(), randomWallet(), randomWallet(), randomWallet()];
    await saveInvestors(operator, [
      { wallets: [known], status: "PENDING", name: "Ada", email: "ada@example.com" },
    ]);
    const before = await exported(operator);
    const file = csv(
      `${a},approved,C-1,Ann,`,
      `${b},approved,,Bob,`,
      "",
      ...filler(1000),
      `${a},approved,C-2,Ann,`,
      `${b},approved,,Robert,`,
      `${c},rejected,C-1,Ann,`,
      `${known},approved,,Eve,eve@example.com`,
      `${randomWallet()},Eve,,,`,
    );
    const { message } = await importKyc(operator, file).catch((error) => error);
    expect(message.split("\n")).toEqual([
      expect.stringMatching(/^Row 1005: .* two owners: .* row 2\./),
      expect.stringMatching(/^Row 1006: .* two owners .* row 3 differ in name\./),
      expect.stringMatching(/^Row 1007: .* two records: .* row 2 differ in status\./),
      expect.stringMatching(/^Row 1008: .* two owners: .* in the register\./),
      expect.stringMatching(/^Row 1009, column "status": /),
    ]);
    expect(message).not.toMatch(/Ann|Bob|Robert|Eve|Ada/);
    expect(await exported(operator)).toBe(before);
  });
});

describe("export", () => {
  const awkward = fc
    .array(
      fc.oneof(fc.constantFrom(..."'=+-@\"\t\r\n ,;＝1"), fc.string({ unit: "grapheme", maxLength: 2 })),
      { maxLength: 6 },
    )
    .map((parts) => parts.join(""));
  const date = fc.option(
    fc.date({ min: new Date("1990-01-01"), max: new Date("2090-01-01"), noInvalidDate: true }),
  );
  const investor = fc.record({
    name: fc.oneof(awkward, fc.constantFrom("NULL", "#N/A", "-", "name")),
    status: fc.constantFrom("APPROVED", "EXPIRED", "PENDING" as const),
    country: fc.constantFrom(null, "NA", "DE"),
    accredited: fc.option(fc.boolean()),
    tier: fc.option(fc.nat(1000)),
    expiresAt: date,
    verifiedAt: date,
  });

  it("is safe in a spreadsheet, and imports back unchanged, here and elsewhere", async () => {
    const [operator, elsewhere] = [
      await newOperator(database.services),
      await newOperator(database.services),
    ];
    const people = fc.sample(investor, { seed: 3643, numRuns: 400 }).map((fields, index) => ({
      ...fields,
      wallets: Array.from({ length: 1 + (index % 3) }, randomWallet),
      externalId: index % 2 ? `=id${index}` : null,
      email: index % 5 ? `+p${index}@example.com` : null,
    }));
    await saveInvestors(operator, people);
    const text = await exported(operator);
    const cells: string[] = parse(text, { bom: true }).flat();
    expect(cells.filter((cell) => /^\s*[=+\-@＝]/.test(cell) && Number.isNaN(Number(cell)))).toEqual([]);
    expect(cells).toContain("'=id1");

    for (const file of [text, await exported(operator, false)]) {
      expect(await importKyc(operator, fileOf(file))).toMatchObject({
        created: 0,
        updated: 0,
        unchanged: 400,
      });
    }
    await importKyc(elsewhere, fileOf(text));
    expect(await exported(elsewhere)).toBe(text);
  });
});

describe("encryption", () => {
  const person = (name: string) => ({
    wallets: [randomWallet()],
    status: "PENDING" as const,
    name,
    email: `${name}@example.com`,
  });

  it("binds a value to its row", async () => {
    const operator = await newOperator(database.services);
    const [ada, bob] = await saveInvestors(operator, [person("Ada"), person("Bob")]);
    await database.sql(`update kyc.investor
      set sealed_personal = (select sealed_personal from kyc.investor where id = '${ada.id}') where id = '${bob.id}'`);
    await expect(exported(operator)).rejects.toThrow(/unable to authenticate/);
  });

  it("never repeats a nonce", () => {
    const keyring = new Keyring(firstKey);
    expect(new Set(Array.from({ length: 1000 }, () => keyring.seal("same", "place"))).size).toBe(1000);
  });

  it.each(["secret", "id:c2VjcmV0", `${firstKey},${firstKey}`])("refuses the malformed keys %#", (keys) => {
    expect(() => new Keyring(keys)).toThrow(/^CADASTRE_ENCRYPTION_KEYS: (?!.*(secret|c2Vj))/);
  });

  it("refuses a missing or wrong key, until a rotation has made it needless", async () => {
    const { url, services, sql } = await newDatabase();
    await checkEncryptionKeys(services);
    const operator = await newOperator(services);
    await saveInvestors(
      operator,
      Array.from({ length: 1001 }, (_, index) => person(`p${index}`)),
    );
    const before = await exported(operator);
    const secondKey = newEncryptionKey("second");
    const onlySecond = connect(url, secondKey).services;
    await expect(checkEncryptionKeys(onlySecond)).rejects.toThrow(/lacks the key first/);
    await expect(checkEncryptionKeys(connect(url, newEncryptionKey("first")).services)).rejects.toThrow(
      /is not the one/,
    );

    const rotation = await runCadastre(["kyc", "rotate"], {
      env: connect(url, `${secondKey},${firstKey}`).env,
    });
    expect(rotation).toMatchObject({ code: 0, stdout: expect.stringContaining("1001 records") });
    await checkEncryptionKeys(onlySecond);
    expect(await exported({ ...operator, services: onlySecond })).toBe(before);
    const reader = { ...operator, services: onlySecond };
    const names = await nameIndexOf({ ...reader, reader, db: onlySecond.db });
    expect(names.find("P7@example.com")).toHaveLength(1);
    const digest = new Keyring(secondKey).digest(
      emailText(`${operator.caller.organizationId}`, "P7@example.com"),
    );
    expect(
      await sql(`select version from kyc.investor where email_digest = '\\x${digest.toString("hex")}'`),
    ).toEqual([{ version: 1 }]);
  });
});

describe("the commands", () => {
  it("import and export a file, and leave an audit trail", async () => {
    const { env, sql } = await newDatabase();
    const wallet = randomWallet();
    const file = fileOf(`Konto;Status;Name;Ablauf\n${wallet};frei;Zoë;03/04/2099\n`);
    const flags = ["--map", "Konto=wallet", "--map", "Ablauf=expires_at", "--status", "frei=approved"];
    const refused = await runCadastre(["kyc", "import", file, ...flags], { env });
    expect(refused).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/Nothing was imported.\nRow 2, column "Ablauf"/),
    });
    const imported = await runCadastre(["kyc", "import", file, ...flags, "--date-order", "dmy"], { env });
    expect(imported).toMatchObject({ code: 0, stdout: expect.stringContaining("1 new") });

    const output = join(scratchDir(), "kyc.csv");
    expect((await runCadastre(["kyc", "export", output], { env })).code).toBe(0);
    expect(readFileSync(output, "utf8")).toContain(`${wallet},APPROVED,,,,,2099-04-03T00:00:00.000Z,Zoë,`);
    expect(statSync(output).mode & 0o777).toBe(0o600);
    const trail = await sql(
      "select action from cadastre.audit_entry where actor like 'command (%' order by at",
    );
    expect(trail.map((entry) => entry.action)).toEqual(["INVESTORS_SAVED", "KYC_IMPORTED", "KYC_EXPORTED"]);
  });
});

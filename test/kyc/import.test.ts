import { readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { type CsvTable, csvChunks } from "../../gateway/api/csv/index.ts";
import { newEncryptionKey } from "../../gateway/core/encryption/index.ts";
import {
  deleteMapping,
  importKyc,
  kycTable,
  saveMapping,
} from "../../gateway/features/register/kyc/index.ts";
import { fileOf, xlsx } from "../../gateway/features/register/kyc/test-support/files.ts";
import { newOperator, randomWallet } from "../../gateway/features/register/kyc/test-support/organizations.ts";
import { closeServices, createServices, migrate, readSettings, type Services } from "../../gateway/index.ts";
import { freshDatabase, runCadastre, scratchDir } from "../support/index.ts";

let env: Record<string, string>;
let services: Services;
beforeAll(async () => {
  env = { CADASTRE_DATABASE_URL: await freshDatabase(), CADASTRE_ENCRYPTION_KEYS: newEncryptionKey() };
  await migrate(env.CADASTRE_DATABASE_URL);
  services = createServices(readSettings({ ...env, CADASTRE_RPC_URL: "http://127.0.0.1:0" }));
});
afterAll(() => closeServices(services));

const [a, b, c, d, e] = [..."abcde"].map((digit) => `0x${digit.repeat(40)}`);

async function textOf(table: CsvTable) {
  let text = "";
  for await (const chunk of csvChunks(table)) text += chunk;
  return text;
}

/** A register of made-up people, which starts with this file. */
async function register(first?: string) {
  const operator = await newOperator(services);
  async function load(content: string | Buffer, options = {}) {
    let toMend = "";
    const onSkipped = async (table) => {
      toMend = await textOf(table);
    };
    return { ...(await importKyc(operator, fileOf(content), { ...options, onSkipped })), toMend };
  }
  /** These columns of the export, for each wallet in order. */
  async function show(...columns: string[]) {
    const rows = parse<Record<string, string>>(await textOf(kycTable(operator, true)), {
      bom: true,
      columns: true,
    });
    return rows
      .sort((x, y) => x.wallet.localeCompare(y.wallet))
      .map((row) => columns.map((name) => row[name]).join(" "));
  }
  if (first) await load(first);
  return { operator, load, show };
}

describe("one person never becomes another", () => {
  const known = `Customer ID,Wallet,Name,Email,Status\nC-1,${a},Zoë O'Strauß,zoe@example.com,Rejected`;

  it.each([
    ["a wallet under another name", `Wallet,Name,Status\n${a},Max Made-up,Approved`],
    ["an id under another name", `Customer ID,Wallet,Name,Status\nC-1,${a},Zoë O'Strauß Jr,Approved`],
    ["an id alone under another name", "Customer ID,First Name,Last Name,Status\nC-1,Max,Made-up,Approved"],
    ["a wallet under another email, with no name", `Wallet,Email,Status\n${a},max@example.com,Approved`],
  ])("by %s, unless that is asked for", async (_, file) => {
    const { load, show } = await register(known);
    await expect(load(file)).rejects.toThrow(
      /^Row 2, column "(Name|Last Name|Email)": The (id|wallet \w+) is in the register under another/,
    );
    expect(await show("name", "status")).toEqual(["Zoë O'Strauß REJECTED"]);
    expect(await load(file, { allowNameChanges: true })).toMatchObject({ created: 0, updated: 1 });
  });

  it.each(["ZOE O’STRAUSS", '"O\'Strauß, Zoë"', "Zoe OStrauss"])(
    "though the name may be spelled %s",
    async (name) => {
      const { load } = await register(known);
      expect(await load(`Wallet,Name,Status\n${a},${name},Approved`)).toMatchObject({
        updated: 1,
        changes: { renamed: { count: 0 } },
      });
    },
  );

  const numbered = (header: string, first: string, second: string) =>
    `${header},Wallet,Status\n1,${first},${first === a ? "Rejected" : "Approved"}\n2,${second},Pending`;

  it("through row numbers", async () => {
    const { load, show } = await register(numbered("ID", a, b));
    expect(await load(numbered("ID", c, d))).toMatchObject({ created: 2, updated: 0 });
    expect(await show("status")).toEqual(["REJECTED", "PENDING", "APPROVED", "PENDING"]);
  });

  it.each(["ID", "Customer ID"])(
    "through row numbers under %s that the register has as ids",
    async (header) => {
      const { load, show } = await register(numbered("Customer ID", a, b));
      const anyway = { skipInvalid: true, allowNameChanges: true };
      await expect(load(numbered(header, c, d), anyway)).rejects.toThrow(`"${header}" only numbers the rows`);
      expect(await load(numbered(header, a, b))).toMatchObject({ unchanged: 2 });
      expect(await show("external_id", "status")).toEqual(["1 REJECTED", "2 PENDING"]);
    },
  );
});

it("updates by id, with no wallet", async () => {
  const { load, show } = await register(`Customer ID,Wallet,Name,Status\nC-1,${a},Gus,Approved`);
  await load("Customer ID,Status\nC-1,Rejected");
  expect(await show("wallet", "name", "status")).toEqual([`${a} Gus REJECTED`]);
  await load("Customer ID,Wallet,Status\nC-1,,Pending");
  await load(JSON.stringify({ updates: [{ customerId: "C-1", status: "expired" }] }));
  expect(await show("wallet", "name", "status")).toEqual([`${a} Gus EXPIRED`]);
  await expect(load("Customer ID,Status\nC-2,Approved")).rejects.toThrow(
    /no investor in the register has this id/,
  );
});

it("reports what changes, alike in a dry run, and makes one version of an investor's rows", async () => {
  const head = "Customer ID,Wallet,Name,Status,Expiry\n";
  const { operator, load } = await register(
    `${head}A,${a},Ann,Pending,\nB,${b},Bo,Approved,\nC,${c},Cy,Approved,\nD,${d},Di,Approved,`,
  );
  const filler = Array.from({ length: 1000 }, () => `,${randomWallet()},,Pending,\n`).join("");
  const further = randomWallet();
  const file = `${head}A,${a},Anna,Approved,\nB,${b},Bo,Rejected,\nC,${c},Cy,Approved,2020-01-01\nD,${d},Di,Approved,\n${filler}D,${e},,Approved,\nA,${further},,Approved,`;
  const preview = await load(file, { allowNameChanges: true, dryRun: true });
  const one = (row, externalId, previousStatus) => ({
    count: 1,
    examples: [{ row, externalId, previousStatus }],
  });
  expect(preview).toMatchObject({
    created: 1000,
    updated: 4,
    changes: {
      approved: one(2, "A", "PENDING"),
      rejected: one(3, "B", "APPROVED"),
      expired: one(4, "C", "APPROVED"),
      pending: { count: 1000, examples: [{ row: 6, previousStatus: null }, { row: 7 }, { row: 8 }] },
      relinked: { count: 2, examples: [{ wallet: further }, { wallet: e, previousStatus: "APPROVED" }] },
      renamed: one(2, "A", "PENDING"),
    },
  });
  expect(await load(file, { allowNameChanges: true })).toEqual(preview);
  const { rows } = await services.pools.writes.query(
    `select position::int, cardinality(wallets_before) as before, cardinality(wallets_after) as after,
      (select valid_until = at from kyc.revision as r where r.investor_id = c.investor_id and r.version = 1) as closed
    from kyc.change as c where organization_id = $1 and version > 1 order by position`,
    [operator.caller.organizationId],
  );
  expect(rows).toEqual(
    [2, 1, 1, 2].map((after, index) => ({ position: 5 + index, before: 1, after, closed: true })),
  );
});

it("passes an external id from one investor to another, in the file's order", async () => {
  const { load, show } = await register(`Customer ID,Wallet,Status\nC-1,${a},Approved`);
  const [id] = await show("cadastre_id");
  const filler = Array.from({ length: 1000 }, () => `,,${randomWallet()},Pending\n`).join("");
  await load(`cadastre_id,Customer ID,Wallet,Status\n${id},C-2,${a},Approved\n${filler},C-1,${b},Pending`);
  expect(await show("external_id", "wallet")).toEqual(expect.arrayContaining([`C-2 ${a}`, `C-1 ${b}`]));
});

describe("skipping invalid rows", () => {
  const skipInvalid = true;

  it.each([
    ["disagrees", `${a},Rejected,DE`],
    ["cannot be read", `${a},Rejected?,DE`],
    ["rejects, with another fault", `${a},Rejected,Atlantis`],
  ])("does not approve by one row when another %s", async (_, row) => {
    const { load, show } = await register();
    const { skipped } = await load(`Wallet,Status,Country\n${a},Approved,DE\n${b},Approved,DE\n${row}`, {
      skipInvalid,
    });
    expect(skipped.problems.map(({ row }) => row)).toEqual([2, 4]);
    expect(await show("wallet")).toEqual([b]);
  });

  it("keeps an investor whose other wallet is unusable, and says who stays approved", async () => {
    const { load, show } = await register(`Customer ID,Wallet,Status\nB,${b},Approved`);
    const file = `Customer ID,Wallet,Status\nA,${a},Approved\nA,made-up.eth,Approved\nB,made-up.eth,Rejected`;
    expect((await load(file, { skipInvalid })).skipped).toMatchObject({ count: 2, stillApproved: [4] });
    expect(await show("external_id")).toEqual(["A", "B"]);
  });

  it("does not pass over a column in doubt, or a file with no valid row", async () => {
    const { load } = await register();
    await expect(
      load(`Wallet,Status,Due\n${a},Approved,2025-06-30\n${b},Pending,`, { skipInvalid }),
    ).rejects.toThrow(/"Due"/);
    await expect(load(`Wallet,Status\n${a},Perhaps`, { skipInvalid })).rejects.toThrow(/^Row 2/);
  });

  it("leaves a row invalid until it is mended, however often it is skipped", async () => {
    const { load } = await register();
    const { toMend } = await load(
      `Wallet,Status,Name\n${a},Approved,Ann\n${b},Approved,King, Bo\n${c},Oui,Cy`,
      { skipInvalid },
    );
    const again = await load(toMend.replace("Oui", "Approved"), { skipInvalid });
    expect(again.toMend).toMatch(
      /^\ufeffcadastre_problem,Wallet,Status,Name\r\nRow 2: [^,]*more cells[^,]*,0xb+,Approved,King,Bo\r\n$/,
    );
  });

  it("writes JSON records so that a key that one lacked clears nothing", async () => {
    const { load, show } = await register(`Wallet,Status,Tier\n${b},Pending,3`);
    const options = { skipInvalid, columns: { "keys.0": "wallet", memo: null } };
    const { toMend } = await load(
      JSON.stringify([
        { keys: [a], status: "approved", memo: "" },
        { keys: [b], status: "oui" },
        { keys: [c], status: "oui", tier: 1 },
      ]),
      options,
    );
    await load(toMend.replaceAll("oui", "approved"), options);
    expect(await show("status", "tier")).toEqual(["APPROVED ", "APPROVED 3", "APPROVED 1"]);
  });

  it("keeps the dates of a workbook that counts from 1904", async () => {
    const { load, show } = await register();
    const rows = [
      ["Wallet", "Status", "Expiry"],
      [a, "Pending", 46_111],
      [b, "Oui", 46_111],
    ];
    const { toMend } = await load(xlsx({ rows }, { date1904: true }), { skipInvalid });
    await load(toMend.replace("Oui", "Pending"));
    expect(await show("expires_at")).toEqual(Array(2).fill("2030-03-31T00:00:00.000Z"));
  });
});

it("a saved mapping is one organization's, and yields to other options", async () => {
  const [ours, theirs] = [await register(), await register()];
  await saveMapping(ours.operator, "weekly", {
    columns: { Konto: "wallet", Alt: null },
    statuses: { frei: "APPROVED" },
  });
  const file = `Konto,Status\n${a},frei`;
  await expect(theirs.load(file, { mapping: "weekly" })).rejects.toThrow('No mapping is saved as "weekly".');
  await ours.load(file, { mapping: "weekly", statuses: { frei: "PENDING" } });
  expect(await ours.show("status")).toEqual(["PENDING"]);
  await expect(ours.load(`Wallet,Status\n${a},frei`, { mapping: "weekly" })).rejects.toThrow(/"Konto"/);
  await deleteMapping(ours.operator, "weekly");
  await expect(ours.load(file, { mapping: "weekly" })).rejects.toThrow(/No mapping/);
});

it("the command skips rows into a private file, which imports under the saved mapping once mended", async () => {
  const { operator, show } = await register();
  const dir = scratchDir();
  const [file, skipped] = [join(dir, "week.csv"), join(dir, "week.skipped.csv")];
  writeFileSync(file, `Konto;Status;Name\n${a};frei;Alba\nmade-up.eth;frei;=Bo()\n`);
  const kyc = (...args: string[]) =>
    runCadastre(["kyc", ...args, "--organization", `${operator.caller.organizationId}`], { env });
  const flags = ["--map", "Konto=wallet", "--status", "frei=approved", "--save-mapping", "weekly"];

  const first = await kyc("import", file, ...flags, "--skip-invalid");
  expect(first.stdout.split("\n").slice(0, 5)).toEqual([
    "Imported 1 of 2 rows. Investors: 1 new, 0 updated, 0 unchanged.",
    "1 newly approved:",
    `  row 2: ${a} (new)`,
    "1 row skipped:",
    expect.stringMatching(/^ {2}Row 3, column "Konto": .*ENS name/),
  ]);
  expect(first.stdout + first.stderr).not.toMatch(/Alba|Bo\(/);
  expect(statSync(skipped).mode & 0o777).toBe(0o600);
  const text = readFileSync(skipped, "utf8");
  expect(text).toContain(",made-up.eth,frei,'=Bo()");

  writeFileSync(skipped, text.replace("made-up.eth", b));
  const second = await kyc("import", skipped, "--mapping", "weekly", "--json");
  expect(JSON.parse(second.stdout)).toMatchObject({
    rows: 1,
    created: 1,
    skipped: { count: 0 },
    dryRun: false,
  });
  expect(await show("name")).toEqual(["Alba", "'=Bo()"]);
});

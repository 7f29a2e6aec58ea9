import { readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { beforeAll, expect, test } from "vitest";
import {
  closeServices,
  createKey,
  createServices,
  migrate,
  newEncryptionKey,
  operatorOf,
  readSettings,
  saveInvestors,
} from "../../gateway/index.ts";
import { freshDatabase, scratchDir } from "../../test/support/shared.ts";
import { wallet } from "../chain/index.ts";
import { withClient } from "../services/index.ts";
import { readGuards, readSequences, readTables } from "./catalog.ts";
import { backUp, restore } from "./index.ts";

const dir = scratchDir();
const file = join(dir, "good.backup");
let original: string;

/** Every row, sequence, foreign key and trigger. */
function contents(url: string) {
  return withClient(url, async (client) => {
    const rows: Record<string, unknown> = {};
    for (const { name } of await readTables(client)) {
      rows[name] = (await client.query(`select to_jsonb(t.*)::text from ${name} t order by 1`)).rows;
    }
    const sorted = (list: object[]) => list.map((entry) => JSON.stringify(entry)).sort();
    return { rows, sequences: sorted(await readSequences(client)), guards: sorted(await readGuards(client)) };
  });
}

beforeAll(async () => {
  original = await freshDatabase();
  await migrate(original);
  const env = { CADASTRE_RPC_URL: "http://127.0.0.1:0", CADASTRE_ENCRYPTION_KEYS: newEncryptionKey() };
  const services = createServices(readSettings({ ...env, CADASTRE_DATABASE_URL: original }));
  const operator = await operatorOf(services);
  await createKey(operator, { roles: ["KYC_READ"], networks: ["10.0.0.0/8"] });
  const investors = ['Zoë "Z" O\'Neil, (Ltd) \\', "李 明"].map((name) => ({
    name,
    externalId: `("a", 'b') \\ é ${name.length}`,
    wallets: [wallet(name)],
  }));
  await saveInvestors(
    operator,
    investors.map((investor) => ({ ...investor, status: "APPROVED" })),
  );
  await closeServices(services);
  await backUp(original, file);
});

test("a restore gives back every row exactly, from a private file that shows no name", async () => {
  const copy = await freshDatabase();
  await restore(copy, file);
  const restored = await contents(copy);
  expect(restored.rows["kyc.investor"]).toHaveLength(2);
  expect(restored).toEqual(await contents(original));
  expect(statSync(file).mode & 0o777).toBe(0o600);
  expect(gunzipSync(readFileSync(file)).toString()).not.toMatch(/Neil|李/);
});

test("investors are replaced only on request", async () => {
  const before = await contents(original);
  await expect(restore(original, file)).rejects.toThrow("already holds investors");
  await restore(original, file, { replace: true });
  expect(await contents(original)).toEqual(before);
});

const edit = (change: (text: string) => string) => (bytes: Buffer) =>
  gzipSync(change(gunzipSync(bytes).toString()));

test.each([
  ["cut short", (bytes: Buffer) => bytes.subarray(0, -40), "is damaged"],
  ["of another kind", () => "wallet,status\n", "is not a backup"],
  ["without its end", edit((text) => text.replace(/\{"end".*\n/, "")), "is incomplete"],
  ["of another version", edit((text) => text.replace('"001-', '"000-')), "Restore it with that version"],
  ["with an unknown table", edit((text) => text.replace('"table":"kyc.wallet"', '"table":"kyc.x"')), "kyc.x"],
])("a file %s changes nothing", async (_what, damage, message) => {
  const before = await contents(original);
  const damaged = join(dir, "damaged.backup");
  writeFileSync(damaged, damage(readFileSync(file)));
  await expect(restore(original, damaged, { replace: true })).rejects.toThrow(message);
  expect(await contents(original)).toEqual(before);
});

test("a missing file or folder is named", async () => {
  await expect(restore(original, join(dir, "none"))).rejects.toThrow(/Cannot read .*none: ENOENT/);
  await expect(backUp(original, join(dir, "none/x"))).rejects.toThrow(/Cannot write .*none\/x: ENOENT/);
});

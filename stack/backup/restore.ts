import { createReadStream } from "node:fs";
import { createInterface } from "node:readline";
import { pipeline } from "node:stream";
import { createGunzip } from "node:zlib";
import type pg from "pg";
import { migrate } from "../../gateway/index.ts";
import { CommandError, rootCause } from "../errors.ts";
import { withClient } from "../services/index.ts";
import { readGuards, readMigrations, readTables, type Table } from "./catalog.ts";
import { batchBytes, type Header, headerSchema, type Line, lineSchema, textSettings } from "./format.ts";

function refusal(cause: string): CommandError {
  return new CommandError("usage", `${cause}. Nothing was restored.`);
}

async function* readLines(path: string): AsyncGenerator<Header | Line> {
  const input = pipeline(createReadStream(path), createGunzip(), () => {});
  let first = true;
  try {
    for await (const text of createInterface({ input })) {
      yield (first ? headerSchema : lineSchema).parse(JSON.parse(text));
      first = false;
    }
  } catch (error) {
    // A parser's message would quote the row.
    const unreadable = "syscall" in (error as Error);
    throw refusal(
      unreadable ? `Cannot read ${path}: ${rootCause(error)}` : `${path} is damaged, or is not a backup`,
    );
  } finally {
    input.destroy();
  }
}

async function load(
  client: pg.Client,
  tables: Table[],
  lines: AsyncIterable<Header | Line>,
): Promise<number> {
  let table: Table | undefined;
  let batch: string[] = [];
  let [bytes, rows] = [0, 0];
  let expected: number | undefined;

  async function flush(): Promise<void> {
    if (!table || batch.length === 0) return;
    const columns = table.writable.join(", ");
    const { rowCount } = await client.query(
      `insert into ${table.name} (${columns}) overriding system value
       select ${columns} from unnest($1::text[]::${table.name}[])`,
      [batch],
    );
    rows += rowCount ?? 0;
    [batch, bytes] = [[], 0];
  }

  for await (const line of lines) {
    if (typeof line === "string") {
      batch.push(line);
      bytes += line.length;
      if (bytes > batchBytes) await flush();
      continue;
    }
    await flush();
    if ("end" in line) expected = line.rows;
    if (!("table" in line)) continue;
    table = tables.find(({ name, columns }) => name === line.table && `${columns}` === `${line.columns}`);
    if (!table)
      throw refusal(
        `The backup has a table ${line.table} that this database lacks, or has with other columns`,
      );
  }
  if (rows !== expected) throw refusal("The backup is incomplete");
  return rows;
}

/** Replaces every off-chain row with the backup's, in one transaction. Returns their number. */
export async function restore(databaseUrl: string, path: string, { replace = false } = {}): Promise<number> {
  const lines = readLines(path);
  const header = (await lines.next()).value as Header | undefined;
  if (!header) throw refusal(`${path} is empty`);
  await migrate(databaseUrl);

  return withClient(databaseUrl, async (client) => {
    await client.query(`begin; ${textSettings}`);
    if (`${await readMigrations(client)}` !== `${header.migrations}`) {
      throw refusal(
        `The backup is from Cadastre ${header.version}, whose tables differ. Restore it with that version, then upgrade`,
      );
    }
    const tables = await readTables(client);
    const names = tables.map(({ name }) => name).join(", ");
    await client.query(`lock table ${names}`);
    if (!replace && (await client.query("select from kyc.investor limit 1")).rowCount) {
      throw refusal(
        "This database already holds investors. Pass --replace to discard them and every other off-chain row",
      );
    }

    const guards = await readGuards(client);
    for (const guard of guards) await client.query(guard.lift);
    await client.query(`truncate ${names}`);
    const rows = await load(client, tables, lines);
    // Adding a foreign key checks every row against it.
    for (const guard of guards) await client.query(guard.restore);
    for (const { name, value } of header.sequences)
      await client.query("select setval($1, $2)", [name, value]);
    // The journal has gone back, and would give the places in later cursors to other events. This voids them all.
    await client.query(
      "update feed.journal set source = null, version = version + 1 where source is not null",
    );
    await client.query(`commit; analyze ${names}`);
    return rows;
  });
}

import { createReadStream } from "node:fs";
import { createInterface } from "node:readline";
import { pipeline } from "node:stream";
import { createGunzip } from "node:zlib";
import type pg from "pg";
import { sqlState } from "../../gateway/core/database/index.ts";
import { CommandError, rootCause } from "../errors.ts";
import type { Table } from "./catalog.ts";
import { batchBytes, type Header, headerSchema, type Line, lineSchema } from "./format.ts";

export function refusal(cause: string): CommandError {
  return new CommandError("usage", `${cause}. Nothing was restored.`);
}

/** PostgreSQL's own message may quote the row. */
export function refuseBadRows(error: unknown): never {
  if (!/^2[23]/.test(sqlState(error) ?? "")) throw error;
  throw refusal("The backup is damaged: it has rows that their tables do not accept");
}

export async function* readLines(path: string): AsyncGenerator<Header | Line> {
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

/** Inserts the rest of a backup into empty tables, and returns the number of rows. */
export async function load(
  client: pg.ClientBase,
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
    const { rowCount } = await client
      .query(
        `insert into ${table.name} (${columns}) overriding system value
       select ${columns} from unnest($1::text[]::${table.name}[])`,
        [batch],
      )
      .catch(refuseBadRows);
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

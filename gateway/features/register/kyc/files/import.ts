import { sql } from "kysely";
import { audit, organizationFor, type Reader } from "../../../../auth/index.ts";
import type { Database } from "../../../../core/database/index.ts";
import { CodedError } from "../../../../core/errors.ts";
import { refreshStatistics } from "../tables/bookkeeping.ts";
import { trySettleKyc } from "../tables/settled.ts";
import { Store } from "../tables/store.ts";
import {
  checkExternalId,
  type Draft,
  differingFields,
  type Entry,
  isChanged,
  merge,
} from "../write/draft.ts";
import { type InvestorInput, kycLimits, refuse } from "../write/input.ts";
import { readRows } from "./read.ts";
import { ImportError, type ReadOptions } from "./source.ts";
import { rowParser } from "./values.ts";

export interface ImportOptions extends ReadOptions {
  /** Does all the work, then takes it back. */
  dryRun?: boolean;
  onProgress?(rows: number): void;
}

/** The last three count investors, who may have several rows each. */
export interface ImportReport {
  rows: number;
  created: number;
  updated: number;
  unchanged: number;
}

interface Row {
  row: number;
  input: InvestorInput;
}

const maxProblems = 20;

/** With no id to say otherwise, another name together with another email is another person. */
function isSomeoneElse({ after }: Entry, input: InvestorInput): boolean {
  const differs = (field: "name" | "email"): boolean =>
    Boolean(input[field] && after[field]) && input[field]?.toLowerCase() !== after[field]?.toLowerCase();
  const named = input.id === after.id || (input.externalId && input.externalId === after.externalId);
  return !named && differs("name") && differs("email");
}

/** One file on its way into one transaction. */
class Import {
  readonly problems: { row: number; text: string }[] = [];
  readonly store: Store;
  readonly #db: Database;
  readonly #reader: Reader;

  private constructor(db: Database, reader: Reader, store: Store) {
    this.#db = db;
    this.#reader = reader;
    this.store = store;
  }

  static async begin(db: Database, reader: Reader): Promise<Import> {
    // Whom the file has named so far. In the database, so that memory does not grow with the file.
    await sql`create temporary table imported (
      id uuid primary key, first_row int not null, created boolean not null, changed boolean not null
    ) on commit drop`.execute(db);
    return new Import(db, reader, await Store.openForImport(db, reader));
  }

  /** Does a row's work, or notes why it cannot be done. */
  attempt(row: number, work: () => void): void {
    try {
      work();
    } catch (error) {
      if (!(error instanceof CodedError)) throw error;
      const { column } = error.extensions;
      this.problems.push({
        row,
        text: `Row ${row}${column ? `, column "${column}"` : ""}: ${error.message}`,
      });
    }
  }

  async save(rows: Row[]): Promise<void> {
    const inputs = rows.map(({ input }) => input);
    const draft = await this.store.draftFor(inputs);
    const erased = await this.store.withHistory(inputs.flatMap(({ id }) => (id && !draft.get(id) ? id : [])));
    const { rows: earlier } = await sql<{ id: string; first_row: number }>`
      select id, first_row from imported where id = any(${draft.entries.map(({ after }) => after.id)}::uuid[])`.execute(
      this.#db,
    );
    const firstRows = new Map(earlier.map(({ id, first_row }) => [id, first_row]));
    for (const { row, input } of rows) {
      this.attempt(row, () => {
        if (input.id && erased.has(input.id)) refuse("This investor was erased. Remove the row.");
        const { id } = this.#apply(draft, input, firstRows).after;
        if (!firstRows.has(id)) firstRows.set(id, row);
      });
    }

    const named = draft.entries.filter(({ after }) => firstRows.has(after.id));
    const changed = named.filter(isChanged);
    const marks = named.map((entry) => {
      const { id } = entry.after;
      return { id, first_row: firstRows.get(id), created: !entry.before, changed: isChanged(entry) };
    });
    await this.store.write(changed);
    await sql`insert into imported select * from json_populate_recordset(null::imported, ${JSON.stringify(marks)})
      on conflict (id) do update set changed = imported.changed or excluded.changed`.execute(this.#db);
    if (changed.length === 0) return;
    await audit(this.#db, this.#reader, {
      action: "INVESTORS_SAVED",
      subjects: changed.map(({ after }) => after.id),
    });
  }

  #apply(draft: Draft, input: InvestorInput, firstRows: Map<string, number>): Entry {
    const known = draft.find(input);
    for (const wallet of input.wallets ?? []) {
      const owner = draft.ownerOf(wallet);
      if (!owner || (owner === known && !isSomeoneElse(owner, input))) continue;
      const other = firstRows.get(owner.after.id);
      refuse(
        `The wallet ${wallet} has two owners: this row's, and ${other ? `that of row ${other}` : "one in the register"}.`,
      );
    }
    draft.checkClaims(known, input);
    const firstRow = known && firstRows.get(known.after.id);
    if (!known || firstRow === undefined) {
      const first = merge(known?.after, input, new Date());
      checkExternalId(first);
      return draft.put(known, first);
    }

    // A further row may add a wallet and leave the rest blank, but may not contradict the first.
    const stated = Object.fromEntries(Object.entries(input).filter(([, value]) => value !== null));
    const next = merge(known.after, stated, new Date());
    const differing = differingFields(known.after, next);
    if (differing.length > 0) {
      const sameWallet = next.wallets.length === known.after.wallets.length && !input.id && !input.externalId;
      const what = sameWallet ? "The wallet has two owners or two records" : "The investor has two records";
      refuse(`${what}: this row and row ${firstRow} differ in ${differing.join(", ")}.`);
    }
    return draft.put(known, next);
  }

  async count(rows: number): Promise<ImportReport> {
    const result = await sql<Omit<ImportReport, "rows">>`
      select count(*) filter (where created)::int as created, count(*) filter (where changed and not created)::int as updated,
        count(*) filter (where not changed)::int as unchanged
      from imported`.execute(this.#db);
    return { rows, created: 0, updated: 0, unchanged: 0, ...result.rows[0] };
  }
}

async function importRows(
  db: Database,
  reader: Reader,
  path: string,
  options: ImportOptions,
): Promise<ImportReport> {
  const run = await Import.begin(db, reader);
  const parse = rowParser(options);
  let batch: Row[] = [];
  let [rows, wallets] = [0, 0];
  // The next batch is parsed while the database works on this one.
  let saving: Promise<void> = Promise.resolve();
  try {
    for await (const source of readRows(path, options)) {
      rows += 1;
      run.attempt(source.row, () => {
        const input = parse(source);
        batch.push({ row: source.row, input });
        wallets += input.wallets?.length ?? 0;
      });
      if (run.problems.length > maxProblems) break;
      if (wallets < kycLimits.batch) continue;
      await saving;
      options.onProgress?.(rows);
      saving = run.save(batch);
      saving.catch(() => {});
      [batch, wallets] = [[], 0];
    }
  } finally {
    await saving;
  }
  await run.save(batch);

  if (run.problems.length > 0) {
    const lines = run.problems.sort((a, b) => a.row - b.row).map(({ text }) => text);
    if (lines.length > maxProblems) lines.splice(maxProblems, lines.length, "There are more problems.");
    throw new ImportError(lines.join("\n"));
  }
  if (rows === 0) throw new ImportError("The file holds no investors.");
  const report = await run.count(rows);
  await audit(db, reader, { action: "KYC_IMPORTED", details: { ...report } });
  if (!options.dryRun) await run.store.dateImport();
  return report;
}

/** Imports a file whole, or throws an ImportError and changes nothing. Investors that it does not name stay as they are. */
export async function importKyc(
  reader: Reader,
  path: string,
  options: ImportOptions = {},
): Promise<ImportReport> {
  const { db, log } = reader.services;
  // So that record dates from before the import need not wait while its rows are dated.
  if (!options.dryRun) await trySettleKyc(db, organizationFor(reader.caller, "KYC_WRITE"));
  const transaction = await db.startTransaction().execute();
  let report: ImportReport;
  try {
    report = await importRows(transaction, reader, path, options);
  } catch (error) {
    await transaction
      .rollback()
      .execute()
      .catch(() => {});
    throw error;
  }
  await (options.dryRun ? transaction.rollback() : transaction.commit()).execute();
  if (!options.dryRun && report.created + report.updated >= kycLimits.batch) {
    // Until autovacuum came round, the holder join would be planned for the tables as they were.
    await refreshStatistics(db).catch((error: unknown) =>
      log.warn({ error }, "The KYC tables could not be analysed after an import"),
    );
  }
  return report;
}

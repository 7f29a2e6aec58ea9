import { createHash, type Hash } from "node:crypto";
import { audit, type Reader } from "../../../../auth/index.ts";
import type { Database } from "../../../../core/database/index.ts";
import { CodedError } from "../../../../core/errors.ts";
import { type FirstRow, type StagedSummary, Staging } from "../tables/staging.ts";
import { differingFields, type Entry, isChanged, statusAt } from "../write/draft.ts";
import { type InvestorFields, type InvestorInput, kycLimits, refuse } from "../write/input.ts";
import { applyRow } from "./matching.ts";
import { type FileRecord, readRecords } from "./records.ts";
import { SkippedRows } from "./skipped.ts";
import { describeProblem, ImportError, type ReadOptions, type RowProblem, type SourceRow } from "./source.ts";

export interface RunOptions extends ReadOptions {
  dryRun?: boolean;
  skipInvalid?: boolean;
  allowNameChanges?: boolean;
  onProgress?(rows: number): void;
}

/** The ids and wallets of investors of whom no row may be imported, each with the reason. */
export type Disputes = Map<string, string>;

/** For each field, the investors on record whose value changes, and how many of those lose it to a blank cell. */
export type FieldChanges = Partial<Record<keyof InvestorFields, { changed: number; cleared: number }>>;

interface Invalid {
  problem: RowProblem;
  /** Only whom the row is about, and its status. */
  input: InvestorInput;
  /** It was read whole, and clashed with another row or with the register. */
  clashed: boolean;
}

export const maxProblems = 20;
/** A batch holds its rows' cells, so long rows end it early. */
const batchBytes = 4 * 1024 * 1024;

function bytesOf({ cells, keyed, layout }: SourceRow): number {
  return [...cells, ...(keyed ? layout.headers : [])].reduce((sum, text) => sum + text.length + 16, 0);
}

function keysOf({ id, externalId, wallets }: InvestorInput): string[] {
  return [...(id ? [id] : []), ...(externalId ? [`id ${externalId}`] : []), ...(wallets ?? [])];
}

/** One reading of a file, into the staging tables of one transaction. */
export class ImportRun {
  readonly skipped = new SkippedRows();
  readonly staging: Staging;
  /** The vendors' formats that the rows were in. */
  readonly formats = new Set<string>();
  readonly fields: FieldChanges = {};
  readonly #db: Database;
  readonly #reader: Reader;
  readonly #options: RunOptions;
  readonly #disputes: Disputes;
  readonly #invalid: Invalid[] = [];
  readonly #outcome: Hash = createHash("sha256");

  private constructor(
    db: Database,
    reader: Reader,
    options: RunOptions,
    disputes: Disputes,
    staging: Staging,
  ) {
    this.#db = db;
    this.#reader = reader;
    this.#options = options;
    this.#disputes = disputes;
    this.staging = staging;
  }

  static async begin(
    db: Database,
    reader: Reader,
    options: RunOptions,
    disputes: Disputes,
  ): Promise<ImportRun> {
    return new ImportRun(db, reader, options, disputes, await Staging.open(db, reader, options.dryRun));
  }

  /** Returns the number of rows read. */
  async read(path: string): Promise<number> {
    const isKnownId = async (externalId: string): Promise<boolean> =>
      (await this.staging.draftFor([{ externalId }])).draft.entries.length > 0;
    let batch: FileRecord[] = [];
    let [rows, wallets, bytes] = [0, 0, 0];
    // The next batch is parsed while the database works on this one.
    let saving: Promise<void> = Promise.resolve();
    try {
      for await (const record of readRecords(path, this.#options, isKnownId)) {
        rows += 1;
        if (record.source.format) this.formats.add(record.source.format);
        if (record.error) this.#leaveOut(record, record.error);
        else batch.push(record);
        if (this.#invalid.length > maxProblems && !this.#options.skipInvalid) break;
        wallets += record.input.wallets?.length || 1;
        bytes += bytesOf(record.source);
        if (wallets < kycLimits.batch && bytes < batchBytes) continue;
        await saving;
        this.#options.onProgress?.(rows);
        saving = this.#save(batch);
        saving.catch(() => {});
        [batch, wallets, bytes] = [[], 0, 0];
      }
    } finally {
      await saving;
    }
    await this.#save(batch);
    return rows;
  }

  #leaveOut({ source, input, error: unreadable }: FileRecord, { message, extensions }: CodedError): void {
    const problem = { row: source.row, column: extensions.column as string | undefined, message };
    const { id, externalId, wallets, status } = input;
    this.#invalid.push({ problem, input: { id, externalId, wallets, status }, clashed: !unreadable });
    if (this.#options.skipInvalid) this.skipped.add(problem, source);
  }

  async #save(records: FileRecord[]): Promise<void> {
    const inputs = records.map(({ input }) => input);
    const { draft, firstRows } = await this.staging.draftFor(inputs);
    const { roles } = this.#reader.caller;
    const permissions = {
      seesRecords: roles.has("KYC_READ"),
      seesNames: roles.has("KYC_READ") && roles.has("PERSONAL_DATA"),
      allowNameChanges: this.#options.allowNameChanges ?? false,
    };
    const earlier = new Set(firstRows.keys());
    const erased = await this.staging.erased(inputs.flatMap(({ id }) => (id && !draft.get(id) ? id : [])));
    for (const record of records) {
      const { input } = record;
      try {
        if (input.id && erased.has(input.id)) refuse("This investor was erased. Remove the row.");
        for (const key of this.#disputes.size > 0 ? keysOf(input) : []) {
          const reason = this.#disputes.get(key);
          if (reason) refuse(reason);
        }
        applyRow(draft, record, firstRows, permissions);
      } catch (error) {
        if (!(error instanceof CodedError)) throw error;
        this.#leaveOut(record, error);
      }
    }

    const news = draft.entries.filter(
      (entry) => firstRows.has(entry.after.id) && (!earlier.has(entry.after.id) || isChanged(entry)),
    );
    await this.staging.add(news, firstRows);
    const changed = news.filter(this.staging.countsAsChange);
    for (const entry of changed) this.#countFields(entry);
    this.#noteOutcome(inputs, changed, firstRows);
    const subjects = changed.map(({ after }) => after.id);
    if (subjects.length > 0) await audit(this.#db, this.#reader, { action: "INVESTORS_SAVED", subjects });
  }

  #countFields({ before, after }: Entry): void {
    for (const name of before ? differingFields(before, after) : []) {
      const { changed = 0, cleared = 0 } = this.fields[name] ?? {};
      this.fields[name] = { changed: changed + 1, cleared: cleared + Number(after[name] === null) };
    }
  }

  /** A version stands for its values, so that comparing two outcomes cannot confirm a guess at one. */
  #noteOutcome(inputs: InvestorInput[], changed: Entry[], firstRows: Map<string, FirstRow>): void {
    const replaced = changed.map(
      ({ before, after }) =>
        `${firstRows.get(after.id)?.row} ${before?.version ? `${before.id} ${before.version}` : "new"}`,
    );
    this.#outcome.update(JSON.stringify([inputs, replaced.sort()]));
  }

  /** Equal for two readings that write the same values over the same versions, and skip the same rows. */
  outcome({ changes }: StagedSummary, stillApproved: number[]): string {
    const counts = Object.values(changes).map(({ count }) => count);
    const skipped = this.problems().map(({ row }) => row);
    // These follow the stored values, so two outcomes would tell of those.
    const effects = this.#reader.caller.roles.has("KYC_READ") ? [counts, stillApproved] : [];
    return this.#outcome.update(JSON.stringify([skipped, effects])).digest("hex");
  }

  problems(): RowProblem[] {
    return this.#invalid.map(({ problem }) => problem).sort((a, b) => a.row - b.row);
  }

  refusal(): ImportError {
    const all = this.problems();
    const first = all.slice(0, maxProblems);
    const more = all.length > maxProblems ? ["There are more problems."] : [];
    return new ImportError([...first.map(describeProblem), ...more].join("\n"), first);
  }

  /**
   * Of two rows that disagree, the first is no more right than the second, so their investor becomes a dispute.
   * Returns the skipped rows that would have ended an approval.
   */
  async reviewSkipped(): Promise<number[]> {
    const [stillApproved, now] = [new Set<number>(), new Date()];
    for (let start = 0; start < this.#invalid.length; start += kycLimits.batch) {
      const batch = this.#invalid.slice(start, start + kycLimits.batch);
      const { draft, firstRows } = await this.staging.draftFor(batch.map(({ input }) => input));
      for (const { problem, input, clashed } of batch) {
        const owners = (input.wallets ?? []).map((wallet) => draft.ownerOf(wallet));
        for (const entry of new Set([draft.find(input), ...owners])) {
          if (!entry) continue;
          const { after } = entry;
          const firstRow = firstRows.get(after.id);
          if (input.status !== "APPROVED" && statusAt(after, now) === "APPROVED")
            stillApproved.add(problem.row);
          const { status } = firstRow?.stated ?? after;
          if (!firstRow || (!clashed && status !== undefined && input.status === status)) continue;
          const reason = `Rows ${firstRow.row} and ${problem.row} name one investor or wallet and do not agree, so neither is imported.`;
          for (const key of keysOf(after)) if (!this.#disputes.has(key)) this.#disputes.set(key, reason);
        }
      }
    }
    return [...stillApproved].sort((a, b) => a - b);
  }
}

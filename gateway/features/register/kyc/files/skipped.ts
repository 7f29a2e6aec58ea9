import type { CsvTable } from "../../../../api/csv/index.ts";
import { serialAsText } from "./dates.ts";
import { type Field, fields, type Layout, notGiven, problemHeader } from "./fields.ts";
import { describeProblem, fileLimits, ImportError, type RowProblem, type SourceRow } from "./source.ts";
import { revealed } from "./words.ts";

interface Kept {
  problem: RowProblem;
  /** Where the cells are a table's whole row. A JSON record's are kept by field. */
  headers?: readonly string[];
  /** As JSON, which takes less memory than the strings and holds on to no part of the file. */
  cells: string;
}

const dateFields: Field[] = ["verifiedAt", "expiresAt", "validThrough"];
const pageSize = 1000;

/** A CSV file cannot say that its serials count from 1904. */
function portableCells({ layout, cells, date1904 }: SourceRow): string[] {
  const portable = [...cells];
  for (const { field, index } of date1904 ? layout.columns : []) {
    if (dateFields.includes(field) && /^\d{5}(\.\d+)?$/.test(cells[index] ?? ""))
      portable[index] = serialAsText(Number(cells[index]), true);
  }
  return portable;
}

/** The rows that an import leaves out, as a table that imports under the same options once it is mended. */
export class SkippedRows {
  readonly #kept: Kept[] = [];
  /** For JSON, the first key met for each field. */
  readonly #keys = new Map<Field, string>();
  #bytes = 0;

  add(problem: RowProblem, source: SourceRow): void {
    const { layout } = source;
    const cells = JSON.stringify(source.keyed ? this.#byField(layout, source.cells) : portableCells(source));
    this.#kept.push({ problem, cells, headers: source.keyed ? undefined : layout.headers });
    this.#bytes += cells.length;
    if (this.#kept.length > fileLimits.skippedRows || this.#bytes > fileLimits.skippedBytes) {
      const limit = `${fileLimits.skippedRows} rows or ${fileLimits.skippedBytes} bytes`;
      const first = describeProblem(this.#kept[0]?.problem ?? problem);
      throw new ImportError(`More than ${limit} would be skipped. Mend the file first.\n${first}`);
    }
  }

  #byField({ columns, headers }: Layout, cells: string[]): Partial<Record<Field, string>> {
    for (const { field, index } of columns)
      if (!this.#keys.has(field)) this.#keys.set(field, revealed(headers[index] ?? field));
    return Object.fromEntries(columns.map(({ field, index }) => [field, cells[index]]));
  }

  /** The reason comes first, so that a row with too many cells or too few still has them. */
  table(): CsvTable {
    const kept = this.#kept.sort((a, b) => a.problem.row - b.problem.row);
    const headers = kept[0]?.headers;
    const start = headers?.[0] === problemHeader ? 1 : 0;
    const given = fields.filter((field) => this.#keys.has(field) || field === "wallet" || field === "status");
    function lineOf({ problem, cells }: Kept): string[] {
      const held = JSON.parse(cells);
      const line = headers ? held.slice(start) : given.map((field) => held[field] ?? notGiven);
      return [describeProblem(problem), ...line];
    }
    async function* pages(): AsyncGenerator<string[][]> {
      for (let at = 0; at < kept.length; at += pageSize) yield kept.slice(at, at + pageSize).map(lineOf);
    }
    const names = headers?.slice(start) ?? given.map((field) => this.#keys.get(field) ?? field);
    return { columns: [problemHeader, ...names], pages: pages() };
  }
}

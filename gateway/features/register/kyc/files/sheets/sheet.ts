import { fileLimits, ImportError } from "../source.ts";
import { damaged } from "./archive.ts";

/** Cells that are merged into one. Rows count from 1, columns from 0, and all four bounds are included. */
export interface Range {
  top: number;
  bottom: number;
  left: number;
  right: number;
}

/** A row as the file has it. */
export interface StoredRow {
  row: number;
  /** Only the filled ones, since a chunk of the file may hold thousands of rows that each end in the last column. */
  cells: Map<number, string>;
  /** The merged ranges that begin in it. */
  ranges: Range[];
}

export interface Sheet {
  name: string;
  hidden: boolean;
  /** Serial dates count from 1904. */
  date1904?: boolean;
  rows(): AsyncGenerator<StoredRow>;
}

export interface ShownRow {
  row: number;
  cells: string[];
  /** The merged ranges that it is part of. */
  ranges: Range[];
}

/** The rows that hold something, as a person sees them: a merged cell's text is in each of its rows. */
export async function* shownRows(sheet: Sheet): AsyncGenerator<ShownRow> {
  let merged: (Range & { text: string })[] = [];
  let blanksLeft = fileLimits.blankCells;
  for await (const { row, cells: stored, ranges } of sheet.rows()) {
    if (stored.size === 0 && ranges.length === 0) continue;
    const begun = ranges.map((range) => ({ ...range, text: stored.get(range.left) ?? "" }));
    merged = merged.filter(({ bottom }) => bottom >= row).concat(begun);
    // Only ranges that overlap can be wider than the sheet.
    if (merged.reduce((sum, { left, right }) => sum + right - left + 1, 0) > fileLimits.sheetColumns)
      throw damaged();
    if (stored.size === 0) continue;
    let width = 0;
    for (const column of stored.keys()) width = Math.max(width, column + 1);
    for (const { left, text } of merged) if (text) width = Math.max(width, left + 1);
    blanksLeft += stored.size * fileLimits.blanksPerCell - width;
    if (blanksLeft < 0) {
      throw new ImportError(
        `By row ${row}, the sheet is nearly all blank cells. Delete the stray cells far to the right of its table.`,
      );
    }
    const cells = new Array<string>(width).fill("");
    for (const [column, text] of stored) cells[column] = text;
    // A covered cell may still hold what it did before the merge, which nobody sees.
    for (const { left, right, text } of merged) cells.fill("", left, right + 1).fill(text, left, left + 1);
    yield { row, cells, ranges: merged };
  }
}

/** For a header: a merged cell's text is also in each of its columns. */
export function spreadAcross({ cells, ranges }: ShownRow): string[] {
  const spread = [...cells];
  for (const { left, right } of ranges) {
    for (let column = left + 1; cells[left] && column <= right; column++) spread[column] = cells[left];
  }
  return Array.from(spread, (text = "") => text);
}

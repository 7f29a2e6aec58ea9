import type { KycStatus } from "../rows.ts";
import type { Column, Field } from "./fields.ts";

export interface ReadOptions {
  /** Headers that are not recognised, or are to be read otherwise. Null ignores a column. */
  columns?: Record<string, Field | null>;
  /** Words for a status that are not recognised. */
  statuses?: Record<string, KycStatus>;
  dateOrder?: "dmy" | "mdy";
  encoding?: string;
  sheet?: string;
  /** Told what was assumed or left out. */
  onNotice?(message: string): void;
}

/** One record of a file, whatever its format. */
export interface SourceRow {
  /** As a spreadsheet would number it. In JSON, the record's place. */
  row: number;
  columns: Column[];
  cells: string[];
  /** What is wrong with the row as a whole. */
  problem?: string;
  /** Serial dates count from 1904, as in old Mac workbooks. */
  date1904?: boolean;
}

/** Why a file was not imported. Names rows, columns and causes, and repeats no personal data. */
export class ImportError extends Error {
  override readonly name = "ImportError";
}

export const fileLimits = {
  /** Rows that may stand above the header. */
  titleRows: 100,
  rowBytes: 1024 * 1024,
  /** Levels of JSON or of a workbook's XML. A parser keeps some hundred bytes for each. */
  nesting: 1000,
  /** All the distinct texts of a workbook, which must be held while its rows are read. */
  workbookTextBytes: 192 * 1024 * 1024,
  sheetBytes: 2 * 1024 * 1024 * 1024,
};

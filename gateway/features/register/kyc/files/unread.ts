// A column that is not read can make an approval wrong: it may hold the expiry, or a later refusal.
// Cells are judged as well as headers, since a header may be in any language.
import { LRUCache } from "lru-cache";
import type { InvestorInput } from "../write/input.ts";
import { askAbout } from "./columns.ts";
import { columnFor, type UnreadColumn } from "./fields.ts";
import { ImportError, type SourceRow } from "./source.ts";
import type { StatusReader } from "./statuses.ts";
import { expiryTest } from "./unread-expiry.ts";
import { statusTest } from "./unread-status.ts";
import { nothing } from "./values.ts";
import { spaced } from "./words.ts";

type CellTests = Partial<Record<"isExpiry" | "disagrees", (cell: string) => boolean>>;

/** What is in doubt because of the other columns. */
function doubtBeside(
  { header, continues }: UnreadColumn,
  cell: string,
  { cells, layout }: SourceRow,
): string | undefined {
  if (continues && cell !== cells[continues.index]?.trim()) {
    const remedy =
      continues.field === "name"
        ? `Pass --map "${continues.header}=firstName" --map "${header}=lastName"`
        : "Give it one";
    return `holds text. It has no header of its own, and may be the rest of "${continues.header}". ${remedy}, or pass --map "${header}=ignore".`;
  }
  return !columnFor(layout, "wallet") && /0x[\da-f]{40}$/i.test(cell)
    ? `holds an address, and no column is read as the wallet. ${askAbout(header, "wallet")}`
    : undefined;
}

const maxQuestions = 20;
/** Longer text is a remark, and neither a date nor a status. */
const maxCellLength = 64;

/** Gathers the unread columns that the user must map or ignore before anything is stored. */
export class UnreadColumns {
  readonly #readStatus: StatusReader;
  readonly #tests = new LRUCache<string, CellTests>({ max: 5000 });
  readonly #questions = new Map<string, string>();

  constructor(readStatus: StatusReader) {
    this.#readStatus = readStatus;
  }

  check(source: SourceRow, input: InvestorInput): void {
    for (const column of source.layout.unread) {
      const { header } = column;
      const cell = source.cells[column.index]?.trim();
      if (!cell || nothing.test(cell) || this.#questions.has(header) || this.#questions.size === maxQuestions)
        continue;
      const cause = doubtBeside(column, cell, source) ?? this.#doubtOfApproval(column, cell, source, input);
      if (cause)
        this.#questions.set(header, `The column "${header}" is not read, and in row ${source.row} ${cause}`);
    }
  }

  /** A row that approves no one is safe whatever else it holds. */
  #doubtOfApproval(
    { header, index }: UnreadColumn,
    cell: string,
    { layout }: SourceRow,
    { status, expiresAt }: InvestorInput,
  ): string | undefined {
    if (status !== "APPROVED" || cell.length > maxCellLength) return undefined;
    // `header` is for messages, and may withhold a key.
    const { isExpiry, disagrees } = this.#testsOf(layout.headers[index] ?? header);
    if (!expiresAt && isExpiry?.(cell))
      return `holds a date or a term beside an approval that has no expiry, and so would never lapse. ${askAbout(header, "expiresAt")}`;
    return disagrees?.(cell)
      ? `looks like a second status, and does not agree with the first. If it decides, pass --map "${header}=status". If not, pass --map "${header}=ignore".`
      : undefined;
  }

  #testsOf(header: string): CellTests {
    let tests = this.#tests.get(header);
    if (!tests) {
      const words = spaced(header);
      tests = {
        isExpiry: expiryTest(words, this.#readStatus),
        disagrees: statusTest(words, this.#readStatus),
      };
      this.#tests.set(header, tests);
    }
    return tests;
  }

  requireAnswers(): void {
    if (this.#questions.size > 0) throw new ImportError([...this.#questions.values()].join("\n"));
  }
}

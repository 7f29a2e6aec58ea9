// A column that is headed like an id may hold none: it may number the rows, or name the firm.
import type { InvestorInput } from "../write/input.ts";
import { kycLimits } from "../write/input.ts";
import { isSameName } from "../write/names.ts";
import { askAbout } from "./columns.ts";
import { type Column, columnFor } from "./fields.ts";
import { ImportError, type SourceRow } from "./source.ts";

/** The id column, unless the user has said that it is one. An export of ours goes by its own ids. */
function assumedIdColumn({ layout }: SourceRow): Column | undefined {
  const column = columnFor(layout, "externalId");
  return column?.basis === "mapped" || columnFor(layout, "id") ? undefined : column;
}

/**
 * The id column, if its cell is this row's number.
 *
 * @param place of the row among the file's records, from 1
 */
export function numberingColumn(source: SourceRow, place: number): Column | undefined {
  const column = assumedIdColumn(source);
  const digits = column && /^#?(\d+)(\.0*)?$/.exec(source.cells[column.index]?.trim() ?? "")?.[1];
  return digits && [place - 1, place, source.row - 1, source.row].includes(Number(digits))
    ? column
    : undefined;
}

/** Whether there are several rows, and each has the next number in its id column. */
export async function areNumbered(rows: AsyncIterable<SourceRow>): Promise<boolean> {
  // What is added to a record's place, or to its row, to give its number. One of them must never change.
  const [byPlace, byRow] = [new Set<number>(), new Set<number>()];
  let place = 0;
  for await (const source of rows) {
    const cell = source.cells[numberingColumn(source, ++place)?.index ?? -1];
    const number = Number(cell?.replace("#", ""));
    if (byPlace.size < 2) byPlace.add(number - place);
    if (byRow.size < 2) byRow.add(number - source.row);
    if (cell === undefined || (byPlace.size > 1 && byRow.size > 1)) return false;
  }
  return place > 1;
}

export function numbersRows(header: string): ImportError {
  return new ImportError(
    `The column "${header}" only numbers the rows, and the register has other investors under these numbers. Pass --map "${header}=ignore", or --map "${header}=externalId" if they are lasting ids.`,
  );
}

/** Refuses an id column with one value throughout, unless a name or an email shows the rows to be one person's. */
export class SingleIdCheck {
  #first: { input: InvestorInput; header: string } | undefined;
  readonly #invalidIds = new Set<string>();
  #rows = 0;
  #varies = false;
  #severalPeople = false;

  add(source: SourceRow, input: InvestorInput): void {
    const column = this.#varies || !input.externalId ? undefined : assumedIdColumn(source);
    if (!column) return;
    this.#first ??= { input, header: column.header };
    const { externalId, name, email, wallets } = this.#first.input;
    this.#varies = input.externalId !== externalId;
    this.#severalPeople ||=
      name && input.name
        ? !isSameName(name, input.name)
        : !name && (!email || email !== (input.email ?? email)) && String(wallets) !== String(input.wallets);
    // No investor has so many rows, so the rest need not be waited for.
    if (++this.#rows > kycLimits.wallets) this.finish();
  }

  /** Too little is known of an invalid row to say whose it is, but its id counts as a value. */
  addInvalid({ externalId }: InvestorInput): void {
    if (externalId && this.#invalidIds.size < 2) this.#invalidIds.add(externalId);
  }

  finish(): void {
    if (!this.#first || this.#varies || !this.#severalPeople) return;
    const { header, input } = this.#first;
    if ([...this.#invalidIds].some((id) => id !== input.externalId)) return;
    throw new ImportError(
      `The column "${header}" has one value in every row, which would make them all one investor. ${askAbout(header, "externalId")}`,
    );
  }
}

/** A column with more ids that are words has words for ids. */
const maxWordIds = 1000;

/** Refuses words in place of an id, such as "ohne" among numbers, where they alone would join two rows. */
export class PlaceholderCheck {
  readonly #words = new Map<string, { row: number; wallets: string; email?: string | null }>();
  #numbers = 0;
  #shared: { header: string; rows: string; isPhrase: boolean } | undefined;

  add(source: SourceRow, { externalId, name, email, wallets }: InvestorInput): void {
    if (!externalId || name || this.#words.size === maxWordIds) return;
    if (/\d/.test(externalId) && !/^9{4,}$/.test(externalId)) {
      this.#numbers += 1;
      return;
    }
    const column = assumedIdColumn(source);
    if (!column || !wallets) return;
    const first = this.#words.get(externalId);
    if (!first) this.#words.set(externalId, { row: source.row, wallets: String(wallets), email });
    else if (first.wallets !== String(wallets) && !(email && email === first.email)) {
      const rows = `${first.row} and ${source.row}`;
      this.#shared ??= { header: column.header, rows, isPhrase: externalId.includes(" ") };
    }
  }

  finish(): void {
    if (!this.#shared || this.#words.size === maxWordIds) return;
    const { header, rows, isPhrase } = this.#shared;
    if (!isPhrase && this.#numbers < this.#words.size) return;
    throw new ImportError(
      `The column "${header}" has what may be a placeholder in rows ${rows}, which would make them one investor. Clear those cells, or pass --map "${header}=externalId" if it is an id.`,
    );
  }
}

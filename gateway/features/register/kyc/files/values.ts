import type { Hex } from "viem";
import { CodedError } from "../../../../core/errors.ts";
import { checkInput, type InvestorInput, refuse } from "../write/input.ts";
import { plainText } from "../write/names.ts";
import { parseCountry } from "./countries.ts";
import { parseDate } from "./dates.ts";
import { type Column, columnFor, type Field, notGiven, problemHeader } from "./fields.ts";
import { ImportError, type ReadOptions, type SourceRow } from "./source.ts";
import { crosses, type StatusReader, splitSign, statusReader, ticks } from "./statuses.ts";
import { exponent, parseWallets } from "./wallets.ts";
import { byWord, unquoted, wordOf } from "./words.ts";

const flags = byWord([
  [true, "true t yes y 1 x accredited ja oui si sim wahr vrai verdadero vero"],
  [false, "false f no n 0 notaccredited nonaccredited unaccredited nein non nee nao falsch faux falso"],
]);
const tiers = new Map(Object.entries({ basic: 1, accredited: 2, institutional: 3 }));

export function readFlag(text: string): boolean | undefined {
  const word = wordOf(text.replace(/\.0$/, ""));
  const [sign = "", rest = word] = splitSign(word) ?? [];
  const flag = flags.get(rest);
  return (flag ? ticks : crosses).includes(sign) ? flag : undefined;
}

function parseTier(text: string): number {
  const digits = /^(?:(?:tier|level|t|l)[ _-]?)?(\d+(?:[.,]0{1,2}|(?:\.\d+)?e\+?\d+)?)$/i.exec(text)?.[1];
  if (digits) return Number(digits.replace(",", "."));
  return tiers.get(wordOf(text)) ?? refuse('A tier is a whole number, as in 2 or "Tier 2".');
}

/** "Not applicable" in several languages. "NA" is not among these, since it is Namibia. */
export const nothing = /^(n\/a|n\. ?a\.?|s\/o|s\. ?o\.|k\. ?a\.|n\.v\.t\.?|null|none|nil|\\n|[-–—]+)$/i;
/** As an id, one of these would make one investor of all who have none yet. */
const noId =
  /^(na|nan|tb[acd]|unknown|undefined|unassigned|pending|missing|new|(not?|to be) [a-z ]+|0+(\.0+)?|-1|[^\p{L}\p{N}]+)$/iu;
const spreadsheetError = /^#(n\/a|ref!|value!|name\?|div\/0!|num!|null!|spill!|calc!|#+)$/i;
const nameParts: Field[] = ["firstName", "middleName", "lastName"];

type NameCells = Partial<Record<Field, string | null>>;

/** @param isBare the header is just "Name", which beside "Surname" or "First Name" alone is the other part */
function fullName({ name, firstName, middleName, lastName }: NameCells, isBare: boolean): string {
  const part = firstName === undefined ? lastName : lastName === undefined ? firstName : undefined;
  if (name && !(isBare && part && !plainText(name).includes(plainText(part)))) return name;
  return [firstName === undefined ? name : firstName, middleName, lastName === undefined ? name : lastName]
    .filter(Boolean)
    .join(" ");
}

/** Turns rows into inputs. A blank cell is null, and a field with no column is left out. */
export class RowParser {
  readonly readStatus: StatusReader;
  readonly #options: ReadOptions;
  /** The length of the first date of five or six digits under each header. */
  readonly #digits = new Map<string, number>();

  constructor(options: ReadOptions) {
    this.readStatus = statusReader(options.statuses);
    this.#options = options;
  }

  parse(source: SourceRow): InvestorInput {
    if (source.problem) refuse(source.problem);
    const values: Partial<Record<Field, unknown>> = {};
    for (const column of source.layout.columns) {
      try {
        values[column.field === "validThrough" ? "expiresAt" : column.field] = this.#parseCell(
          column,
          source,
        );
      } catch (error) {
        if (!(error instanceof CodedError)) throw error;
        throw new CodedError(error.code, error.message, { column: column.header });
      }
    }
    const { wallet: wallets, firstName, middleName: _, lastName, ...input } = values;
    if (!wallets && !input.id && !input.externalId) {
      const column = columnFor(source.layout, "wallet")?.header;
      const message = column ? "The wallet is missing." : "The record has no wallet and no id.";
      throw new CodedError("BAD_USER_INPUT", message, { column });
    }
    if (!input.status) refuse("The record has no status.");
    if (firstName !== undefined || lastName !== undefined) {
      const isBare = columnFor(source.layout, "name")?.basis === "vague";
      input.name = fullName(values as NameCells, isBare);
    }
    return checkInput({ ...input, wallets } as InvestorInput);
  }

  /** Whom an invalid row is about, and the status that it gives, as far as they can be read. */
  salvage(source: SourceRow): InvestorInput {
    const wallet = source.cells[columnFor(source.layout, "wallet")?.index ?? -1] ?? "";
    const found = wallet.toLowerCase().match(/0x[\da-f]{40}/g) ?? [];
    const input: InvestorInput = { wallets: found.slice(0, 10) as Hex[] };
    for (const field of ["id", "externalId", "status"] as const) {
      const column = columnFor(source.layout, field);
      try {
        if (column) Object.assign(input, checkInput({ [field]: this.#parseCell(column, source) }));
      } catch (error) {
        if (!(error instanceof CodedError)) throw error;
      }
    }
    return input;
  }

  #parseCell(column: Column, source: SourceRow): unknown {
    const { field } = column;
    const cell = source.cells[column.index]?.trim() ?? "";
    if (cell === notGiven && source.layout.headers[0] === problemHeader) return undefined;
    if (field === "externalId" && exponent.test(cell)) {
      refuse("A spreadsheet has rounded this id. Export it again with the column formatted as text.");
    }
    // In an export of ours, text that looks like a mistake is what the register was given.
    const isText = field === "name" || field === "email" || field === "externalId";
    if (isText && cell && columnFor(source.layout, "id")) return cell;
    if (cell.includes("\uFFFD"))
      refuse("A character was lost in decoding. Save the file as UTF-8, or pass --encoding.");
    if (spreadsheetError.test(cell)) refuse("The cell holds a spreadsheet's error, not a value.");
    if (field === "name" || nameParts.includes(field)) return cell || null;
    const isBlank = cell === "" || nothing.test(cell);
    if (field === "id" || field === "externalId") return isBlank || noId.test(cell) ? undefined : cell;
    if (field === "status" && cell === "") refuse("The status is missing.");
    // A firm may have its own meaning for a dash or for "none".
    if (field === "status" && isBlank) return this.readStatus(cell) ?? refuse("The status is missing.");
    if (isBlank) return field === "wallet" ? undefined : null;
    if (field === "email") return cell;
    const text = cell
      .normalize("NFKC")
      .replace(/\p{Cf}/gu, "")
      .replace(/\s+/g, " ");
    switch (field) {
      case "wallet":
        return parseWallets(text);
      case "status":
        return (
          this.readStatus(text) ??
          refuse(
            'This is not APPROVED, PENDING, REJECTED or EXPIRED. To read it as one, pass --status "WORD=PENDING".',
          )
        );
      case "country":
        return parseCountry(text);
      case "tier":
        return parseTier(text);
      case "accredited":
        return readFlag(text) ?? refuse("This is neither yes nor no.");
      default:
        return /^never$/i.test(text) ? null : this.#parseDate(unquoted(text), column, source);
    }
  }

  #parseDate(text: string, { field, header, dateOrder }: Column, { date1904 }: SourceRow): Date {
    if (/^\d{5,6}$/.test(text)) {
      if (!this.#digits.has(header)) this.#digits.set(header, text.length);
      if (this.#digits.get(header) !== text.length) {
        throw new ImportError(
          `The column "${header}" has dates of six digits and of five, which may be a spreadsheet's serials or have lost a zero. Write them as 2026-03-31.`,
        );
      }
    }
    const order = this.#options.dateOrder ?? dateOrder;
    return parseDate(text, { order, date1904, wholeDay: field === "validThrough" });
  }
}

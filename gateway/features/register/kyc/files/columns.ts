import { isVendorTable } from "../vendors/index.ts";
import { type Column, type Field, fields, type Layout, problemHeader, type UnreadColumn } from "./fields.ts";
import {
  identifiesDocument,
  meaningOf,
  namePartOf,
  namesLastDay,
  ranks,
  statedDateOrder,
} from "./meanings.ts";
import { ImportError, type ReadOptions } from "./source.ts";
import { fold, masked, printable, revealed, spaced } from "./words.ts";

/** What tells a table's investors apart. A table of wallets is looked for first. */
export const keyKinds = ["wallet", "id"] as const;
export type KeyKind = (typeof keyKinds)[number];

interface Candidate {
  index: number;
  header: string;
  /** Null if the user has said to ignore it. */
  field?: Field | null;
  rank: number;
}

interface Mapped {
  given: string;
  exact: string;
  field: Field | null;
}

const maxReported = 50;
const maxDocumentColumns = 6;
const ofRecord: (Field | null | undefined)[] = ["wallet", "status", "verifiedAt", "tier", "accredited"];
/** The names that `tableRows` gives to a column with no header, and to one that repeats a header. */
export const unnamed = /^column [A-Z]{1,3}$/;
export const repeated = /^(.+) \(column [A-Z]{1,3}\)$/s;

/** `Metadata[1].value` and `$.metadata.1.value` are one path. */
function exactKey(header: string): string {
  return revealed(header)
    .normalize("NFC")
    .trim()
    .toLowerCase()
    .replace(/\[(\d+|\*)\]/g, ".$1")
    .replace(/^\$\./, "");
}

/** Folding alone would make one header of "#" and "✓", and of "a.1.1" and "a.11". */
function looseKey(header: string): string {
  return fold(header.replace(/(?<=\d)\D{1,3}(?=\d)/g, "x$&")) || exactKey(header);
}

const storedAs = (field: Field): Field => (field === "validThrough" ? "expiresAt" : field);

export function askAbout(header: string, field: string): string {
  return `Pass --map "${header}=${field}" to read it, or --map "${header}=ignore".`;
}

export function inDoubt(header: string, field: Field): ImportError {
  const doubt =
    field === "wallet"
      ? "may hold wallets that are not the investor's, or no longer are"
      : `may be the ${field} of something other than the KYC record, such as a passport`;
  return new ImportError(`The column "${header}" ${doubt}. ${askAbout(header, field)}`);
}

/** Reads headers under one import's options, and says once which it leaves out. */
export class Headers {
  /** The user's own words for a status, which outrank a vendor's reader too. */
  readonly statuses: NonNullable<ReadOptions["statuses"]>;
  readonly #mapped = new Map<string, Mapped[]>();
  readonly #paths: string[];
  readonly #unmet = new Set<Mapped>();
  readonly #reported = new Set<string>();
  #hasUnlisted = false;
  readonly #onNotice: ReadOptions["onNotice"];
  readonly #observer: ReadOptions["observer"];

  constructor({ columns = {}, optionalColumns = [], statuses = {}, onNotice, observer }: ReadOptions) {
    this.statuses = statuses;
    for (const [given, field] of Object.entries(columns)) {
      const mapped = { given, exact: exactKey(given), field };
      this.#mapped.set(looseKey(given), [mapped, ...(this.#mapped.get(looseKey(given)) ?? [])]);
      if (!optionalColumns.includes(given)) this.#unmet.add(mapped);
    }
    this.#paths = Object.keys(columns).map(exactKey);
    this.#onNotice = onNotice;
    this.#observer = observer;
  }

  /** A mapping applies to other spellings of its header only where none of `all` is spelled as it is. */
  #mappingOf(header: string, all: readonly string[] = []): Mapped | undefined {
    if (this.#mapped.size === 0) return undefined;
    const alike = this.#mapped.get(looseKey(header));
    // A path may also be named as a message shows it.
    const shown = masked(header);
    if (!alike && shown !== header)
      return this.#mapped.get(looseKey(shown))?.find(({ exact }) => exact === exactKey(shown));
    return (
      alike?.find(({ exact }) => exact === exactKey(header)) ??
      alike?.find(({ exact }) => !all.some((other) => exactKey(other) === exact))
    );
  }

  /** The field that a header means, or null if it is to be ignored. */
  fieldOf(header: string, all?: readonly string[]): Field | null | undefined {
    const mapped = this.#mappingOf(header, all);
    return mapped ? mapped.field : meaningOf(header)?.field;
  }

  /** Whether a mapping names this header, in any spelling. */
  isMapped(header: string): boolean {
    return this.#mappingOf(header) !== undefined;
  }

  /** Whether a mapping names this JSON path. */
  maps(path: string): boolean {
    return this.#paths.length > 0 && this.#paths.includes(exactKey(path));
  }

  /** Whether a mapping names this JSON path, or one beneath it. */
  mapsWithin(path: string): boolean {
    return this.#paths.some((mapped) => `${mapped}.`.startsWith(`${exactKey(path)}.`));
  }

  isHeaderRow(cells: readonly string[], key: KeyKind): boolean {
    if (isVendorTable(cells)) return true;
    const found = new Set(cells.map((cell) => cell && this.fieldOf(cell, cells)));
    return found.has("status") && (found.has(key) || (key === "id" && found.has("externalId")));
  }

  #candidate(text: string, index: number, all: readonly string[]): Candidate {
    const header = printable(meaningOf(text) ? revealed(text) : text);
    const mapped = this.#mappingOf(text, all);
    if (mapped) for (const alike of this.#unmet) if (alike.exact === mapped.exact) this.#unmet.delete(alike);
    const first = repeated.exec(text)?.[1];
    if (text === problemHeader) return { index, header, field: null, rank: ranks.mapped };
    const meaning = mapped
      ? { field: mapped.field, rank: ranks.mapped }
      : first
        ? undefined
        : meaningOf(text);
    const candidate: Candidate = { index, header, rank: ranks.doubtful, ...meaning };
    if (candidate.field !== "expiresAt" && candidate.field !== "validThrough") return candidate;
    if (!mapped && !/kyc/i.test(text) && this.#followsDocument(index, all)) candidate.rank = ranks.doubtful;
    return namesLastDay(text) ? { ...candidate, field: "validThrough" } : candidate;
  }

  /** In "Passport No, Issuing Country, Expiry Date", it is the passport that expires. */
  #followsDocument(index: number, all: readonly string[]): boolean {
    for (const header of all.slice(Math.max(0, index - maxDocumentColumns), index).reverse()) {
      const field = this.fieldOf(header, all);
      // The KYC record's own columns have resumed, or the document has an expiry of its own.
      if (ofRecord.includes(field) || /expir|valid|until|kyc/.test(spaced(header))) return false;
      // What is nested in JSON describes no key beside it.
      if (!field && !/\w\.[\w*\u2068]/.test(header) && identifiesDocument(header)) return true;
    }
    return false;
  }

  layoutOf(headers: readonly string[]): Layout {
    const candidates = headers.map((text, index) => this.#candidate(text, index, headers));
    completeName(candidates);
    for (const { header, field, rank } of candidates)
      this.#observer?.header(header, field && rank !== ranks.doubtful ? field : undefined);
    const columns = fields.flatMap((field) => chooseColumn(field, candidates) ?? []);
    // A file of skipped rows keeps only some of a JSON file's keys, and is imported under the same flags.
    if (headers[0] === problemHeader) this.#unmet.clear();
    const left = candidates.filter(
      ({ index, header, field }) => header && field !== null && !columns.some((read) => read.index === index),
    );
    this.report(
      left.map(({ header }) => header).filter((name) => !unnamed.test(name) && !repeated.test(name)),
    );
    // Whoever maps a column to a field has chosen it over the others that mean that field.
    const chosen = columns.filter(({ basis }) => basis === "mapped").map(({ field }) => storedAs(field));
    const unread = left
      .filter(({ field }) => !(field && chosen.includes(storedAs(field))))
      .map(({ index, header }): UnreadColumn => {
        const first = repeated.exec(header)?.[1];
        const continues = unnamed.test(header)
          ? columns.find((read) => read.index === index - 1 && read.field === "name")
          : columns.find((read) => read.header === first);
        return { index, header, continues };
      });
    return { headers, columns, unread };
  }

  /** Says that these columns are not imported, unless that has been said. */
  report(headers: string[]): void {
    if (this.#hasUnlisted) return;
    const unreported = [...new Set(headers.filter((header) => !this.#reported.has(header)))];
    const news = unreported.slice(0, maxReported - this.#reported.size);
    for (const header of news) this.#reported.add(header);
    const list = news.map((header) => `"${header}"`).join(", ");
    if (list) this.#onNotice?.(`Not imported: ${list}. To read such a column, pass --map "HEADER=FIELD".`);
    this.#hasUnlisted = unreported.length > news.length;
    if (this.#hasUnlisted)
      this.#onNotice?.(`Not imported: more columns than the ${maxReported} that are listed.`);
  }

  /** A mapping that matched nothing is a typing mistake, and its column would be left out. */
  checkAllMapped(): void {
    const [mapped] = this.#unmet;
    if (mapped) throw new ImportError(`--map names "${mapped.given}", and the file has no such column.`);
  }
}

/** Half a name would be stored as the whole, so the other half is looked for in other languages too. */
function completeName(candidates: Candidate[]): void {
  const [part, ...others] = candidates.filter(({ field }) => /^(name|firstName|lastName)$/.test(field ?? ""));
  if (!part || part.field === "name" || others.length > 0) return;
  const field = part.field === "firstName" ? "lastName" : "firstName";
  for (const candidate of candidates) {
    if (candidate.field === undefined && namePartOf(candidate.header) === field)
      Object.assign(candidate, { field, rank: ranks.vague });
  }
}

function chooseColumn(stored: Field, candidates: Candidate[]): Column | undefined {
  const [best, next] = candidates
    .filter(({ field }) => field && storedAs(field) === stored)
    .sort((a, b) => a.rank - b.rank);
  if (!best?.field) return undefined;
  const { field, index, header, rank } = best;
  if (rank === ranks.doubtful) throw inDoubt(header, field);
  if (next?.rank === rank) {
    throw new ImportError(
      `The columns "${header}" and "${next.header}" both mean ${stored}. Remove one, or pass --map "${next.header}=ignore".`,
    );
  }
  const basis = rank === ranks.mapped ? "mapped" : rank === ranks.clear ? "clear" : "vague";
  return { field, index, header, basis, dateOrder: statedDateOrder(header) };
}

export function noHeader(): ImportError {
  return new ImportError(
    'No header with a status column and a wallet or id column was found. Name them "Wallet" and "Status", or pass --map "HEADER=wallet" and --map "HEADER=status".',
  );
}

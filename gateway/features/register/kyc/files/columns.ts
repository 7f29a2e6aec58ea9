import { type Column, type Field, fields, spellings } from "./fields.ts";
import { ImportError, type ReadOptions } from "./source.ts";

/** Leaves only letters and digits, in lower case and without accents. */
export function fold(text: string): string {
  return text
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");
}

interface Meaning {
  field: Field | null;
  /** The lower wins when two columns mean one field. */
  rank: number;
}

const meanings = new Map<string, Meaning>();
for (const field of fields) {
  spellings[field].split(" | ").forEach((words, rank) => {
    for (const word of words.split(" ")) meanings.set(word, { field, rank });
  });
}

/** Reads headers under one import's options, and says once which it uses and which it leaves out. */
export class Headers {
  readonly #mapped: Map<string, Field | null>;
  readonly #unmet: Map<string, string>;
  readonly #reported = new Set<string>();
  readonly #onNotice: ReadOptions["onNotice"];

  constructor({ columns = {}, onNotice }: ReadOptions) {
    this.#mapped = new Map(Object.entries(columns).map(([header, field]) => [fold(header), field]));
    this.#unmet = new Map(Object.keys(columns).map((header) => [fold(header), header]));
    this.#onNotice = onNotice;
  }

  #meaning(header: string): Meaning | undefined {
    const whole = fold(header);
    const field = this.#mapped.get(whole);
    if (field !== undefined) return { field, rank: -1 };
    // "Expiry (UTC)" and "KYC Expiry" are still the expiry.
    const bare = fold(header.replace(/\([^()]*\)\s*$/, ""));
    return (
      meanings.get(whole) ??
      meanings.get(bare) ??
      meanings.get(bare.replace(/^(kyc|investor|customer|client|user)/, ""))
    );
  }

  means(header: string, field: Field): boolean {
    return this.#meaning(header)?.field === field;
  }

  isHeaderRow(cells: readonly string[]): boolean {
    return (
      cells.some((cell) => this.means(cell, "wallet")) && cells.some((cell) => this.means(cell, "status"))
    );
  }

  columnsOf(headers: readonly string[]): Column[] {
    const candidates = headers.map((text, index) => ({
      index,
      header: printable(text),
      ...this.#meaning(text),
    }));
    const columns = fields.flatMap((field): Column[] => {
      const [best, next] = candidates
        .filter((one) => one.field === field)
        .sort((a, b) => Number(a.rank) - Number(b.rank));
      if (best && next && best.rank === next.rank) {
        throw new ImportError(
          `The columns "${best.header}" and "${next.header}" both mean ${field}. Remove one, or pass --map "${next.header}=ignore".`,
        );
      }
      return best ? [{ field, index: best.index, header: best.header }] : [];
    });
    for (const header of headers) this.#unmet.delete(fold(header));
    const ignored = candidates.filter(
      ({ index, header, rank }) =>
        header &&
        rank !== -1 &&
        !this.#reported.has(header) &&
        !columns.some((column) => column.index === index),
    );
    if (ignored.length > 0 && this.#reported.size < maxReported) {
      for (const { header } of ignored) this.#reported.add(header);
      const list = ignored.slice(0, maxReported).map(({ header }) => `"${header}"`);
      this.#onNotice?.(`Not imported: ${list.join(", ")}. To read such a column, pass --map "HEADER=FIELD".`);
    }
    return columns;
  }

  /** A mapping that matched nothing is a typing mistake, and its column would be left out. */
  checkAllMapped(): void {
    const [header] = this.#unmet.values();
    if (header !== undefined)
      throw new ImportError(`--map names "${header}", and the file has no such column.`);
  }
}

const maxReported = 50;

export function printable(text: string): string {
  return text
    .replace(/[\s\p{C}]+/gu, " ")
    .trim()
    .slice(0, 60);
}

export function noHeader(): ImportError {
  return new ImportError(
    'No header with both a wallet and a status column was found. Name them "Wallet" and "Status", or pass --map "HEADER=wallet" and --map "HEADER=status".',
  );
}

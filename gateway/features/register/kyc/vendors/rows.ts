// A vendor's record as a row of an import. The user's `--map` and `--status` outrank what the vendor's reader finds.
import { isObject } from "../../../../core/json.ts";
import type { Headers } from "../files/columns.ts";
import type { Column, Field, UnreadColumn } from "../files/fields.ts";
import { type Entry, entriesOf } from "../files/json/record.ts";
import type { SourceRow } from "../files/source.ts";
import { type StatusReader, statusReader } from "../files/statuses.ts";
import { printable, wordOf } from "../files/words.ts";
import { readVendorRecord, type Vendor, type VendorResult, vendorNames, vendorOf } from "./index.ts";
import type { Located } from "./json-value.ts";
import { holdsPersonalData } from "./names.ts";
import { disagreement, OwnKeys, type SortedEntries } from "./own-keys.ts";

export interface VendorRow extends SourceRow {
  result?: Pick<VendorResult, "verdict" | "at" | "applicantId">;
}

const looksLikeEmail = (text: string): boolean => /^[^\s@"]+@[^\s@"]+$/.test(text);
const looksLikeWallet = (text: string): boolean => /(^|:)0x[\da-f]{40}$/i.test(text);

export class VendorRows {
  readonly #vendor: Vendor;
  readonly #headers: Headers;
  readonly #ownKeys: OwnKeys;
  readonly #readStatus: StatusReader;
  readonly #ownWords: Map<string, string>;

  constructor(vendor: Vendor, headers: Headers) {
    this.#vendor = vendor;
    this.#headers = headers;
    this.#ownKeys = new OwnKeys(headers);
    this.#readStatus = statusReader(headers.statuses);
    this.#ownWords = new Map(
      Object.entries(headers.statuses).map(([word, status]) => [wordOf(word), status]),
    );
  }

  /** Undefined for a record that holds no result. */
  rowOf(row: number, record: unknown): VendorRow | undefined {
    const known = readVendorRecord(this.#vendor, record);
    const vendor = known ? this.#vendor : (vendorOf(record) ?? this.#vendor);
    const found = known ?? readVendorRecord(vendor, record);
    const entries = found && isObject(record) && entriesOf(record, this.#headers);
    if (!found || !entries) {
      const problem = found
        ? "The record has too many values."
        : `Unlike others, this is no record of ${vendorNames[vendor]}.`;
      return { row, layout: { headers: [], columns: [], unread: [] }, cells: [], keyed: true, problem };
    }
    const format = `${vendorNames[vendor]}'s ${found.format}`;
    return (
      found.result && {
        row,
        keyed: true,
        format,
        ...this.#read(row, found.result, this.#ownKeys.sort(entries, found)),
      }
    );
  }

  #read(
    row: number,
    result: VendorResult,
    { own, layout, doubtful, vendors }: SortedEntries,
  ): Omit<VendorRow, "row"> {
    const { reference, word, verdict, at, applicantId } = result;
    // Alone, the vendor's status field can mislead, so naming it leaves the reading to the vendor's reader.
    const isVendorStatus = (path = ""): boolean =>
      path === result.word.path || /review(Answer|Status)$/.test(path);
    const [headers, cells]: [string[], string[]] = [[], []];
    const [columns, unread]: [Column[], UnreadColumn[]] = [[], []];
    const has = (...fields: Field[]): boolean => columns.some(({ field }) => fields.includes(field));
    function place(header: string, text: string): number {
      headers.push(header);
      return cells.push(text) - 1;
    }
    const add = (field: Field, value: Located | undefined): void => {
      if (!value || has(field) || (field !== "status" && this.#headers.fieldOf(value.path) === null)) return;
      // Under the field's own name, so that a file of skipped rows can be imported.
      columns.push({
        field,
        index: place(field, value.text),
        header: printable(value.path),
        // A reference may be anything, so it is checked as an id column is.
        basis: field === "externalId" ? "clear" : "mapped",
      });
    };
    const leave = ([path, text]: Entry): number =>
      unread.push({ index: place(path, text), header: printable(path) });

    const status = this.#ownWords.get(wordOf(word.text)) ?? (verdict === "UNDECIDED" ? "PENDING" : verdict);
    const given = reference && this.#headers.fieldOf(reference.path) !== null ? reference : undefined;
    const givenAs =
      given && (looksLikeWallet(given.text) ? "wallet" : looksLikeEmail(given.text) ? "email" : "externalId");
    const wallets = [...(given && givenAs === "wallet" ? [given] : []), ...result.walletFields].filter(
      ({ path }) => this.#headers.fieldOf(path) !== null,
    );
    for (const column of layout.columns) {
      const { field, basis } = column;
      const [path, cell] = own[column.index] as Entry;
      const text = cell.trim();
      if (field === "status" && isVendorStatus(path)) continue;
      // Where the vendor gives the field too, and the user has not chosen, the two must agree.
      if (basis !== "mapped" && field === "status") {
        if (status && (this.#readStatus(text) ?? status) !== status)
          throw disagreement(row, column, word.path);
        leave([path, text]);
      } else if (basis !== "mapped" && field === "wallet") {
        const counts = basis === "clear" || (wallets.length === 0 && looksLikeWallet(text));
        if (text && counts && !wallets.some((wallet) => wallet.path === path)) wallets.push({ path, text });
      } else if (basis !== "mapped" && field === "externalId" && given && givenAs === field) {
        if (basis === "clear" && text && text !== given.text) throw disagreement(row, column, given.path);
        if (text !== given.text) this.#headers.report([column.header]);
      } else columns.push({ ...column, index: place(path, cell) });
    }
    for (const { index } of layout.unread) leave(own[index] as Entry);

    let problem: string | undefined;
    if (!has("status")) {
      // The prefix keeps a word such as "verified" from being read as the import's own.
      add("status", { path: word.path, text: status ?? `unknown: ${word.text}` });
      if (status === "APPROVED" && at)
        add("verifiedAt", { path: "the result's time", text: at.toISOString() });
      if (!status) {
        problem = `"${printable(word.path)}" holds a status that is not known here, or that the record contradicts. To read one, pass --status "WORD=PENDING".`;
      }
    }
    if (!has("wallet") && new Set(wallets.map(({ text }) => text.toLowerCase())).size > 1) {
      const paths = wallets.slice(0, 5).map(({ path }) => `"${printable(path)}"`);
      problem = `${paths.join(" and ")} hold different wallets. Choose with --map "PATH=wallet".`;
    } else add("wallet", wallets[0]);
    add("email", result.email);
    if (!has("firstName", "lastName")) add("name", result.name);
    add("country", result.country);
    if (given && givenAs === "externalId" && !has(givenAs)) {
      const textOf = (...wanted: Field[]): string =>
        columns.flatMap(({ field, index }) => (wanted.includes(field) ? cells[index] : [])).join(" ");
      const names = [textOf("name") || textOf("firstName", "lastName"), result.name?.text];
      if ([...new Set(names)].some((name) => holdsPersonalData(given.text, name, textOf("email")))) {
        const path = printable(given.path);
        problem ??= `The external id is stored unencrypted, and "${path}" seems to hold personal data. Pass --map "${path}=ignore", or --map "${path}=externalId" if it holds none.`;
      }
    }
    if (givenAs && givenAs !== "wallet") add(givenAs, given);

    const addresses = has("wallet") ? [] : vendors.filter(([, text]) => looksLikeWallet(text));
    for (const entry of [...doubtful, ...addresses]) leave(entry);
    const address = has("wallet", "externalId", "id")
      ? undefined
      : unread.find(({ index }) => looksLikeWallet(cells[index] ?? ""));
    if (address) {
      problem ??= `No field is known to hold the wallet. If this one does, pass --map "${address.header}=wallet".`;
    }
    if (!has("wallet", "externalId", "id")) {
      problem ??= 'The record has no wallet and no id of yours. Name the field with --map "PATH=wallet".';
    }
    if (result.sandbox) {
      problem = "The record is from the vendor's sandbox, or is a test.";
      for (const { field, index } of columns)
        if (field === "status") cells[index] = `sandbox: ${cells[index]}`;
    }
    return { layout: { headers, columns, unread }, cells, problem, result: { verdict, at, applicantId } };
  }
}

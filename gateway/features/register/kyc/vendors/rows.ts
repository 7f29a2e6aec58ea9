// A vendor's record as a row of an import. The user's `--map` and `--status` outrank what the vendor's reader finds.
import { isObject } from "../../../../core/json.ts";
import type { Headers } from "../files/columns.ts";
import type { Column, Field, UnreadColumn } from "../files/fields.ts";
import { type Entry, entriesOf } from "../files/json/record.ts";
import type { SourceRow } from "../files/source.ts";
import { printable, spaced, wordOf } from "../files/words.ts";
import { readVendorRecord, type Vendor, type VendorResult, vendorNames, vendorOf } from "./index.ts";
import type { Located } from "./json-value.ts";

export interface VendorRow extends SourceRow {
  result?: Pick<VendorResult, "verdict" | "at">;
}

/** What a firm may have added at the top of each record. No vendor has these there under another meaning. */
const addedFields: (Field | null | undefined)[] = ["country", "tier", "accredited", "name", "email"];
const addedExpiry = /^(kyc )?expires (at|on)$|^kyc (expiry|expiration|valid until)/;

/** A firm's own field for the end of an approval. Any other expiry in a vendor's record is a document's or a link's. */
const ofKycTerm = /kyc.*(expir|valid|until|due)|next.?review|review.?due|\bre.?(kyc|verif)/;

const looksLikeWallet = (text: string): boolean => /(^|:)0x[\da-f]{40}$/i.test(text);

export class VendorRows {
  readonly #vendor: Vendor;
  readonly #headers: Headers;
  readonly #ownWords: Map<string, string>;

  constructor(vendor: Vendor, headers: Headers) {
    this.#vendor = vendor;
    this.#headers = headers;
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
    return found.result && { row, keyed: true, format, ...this.#read(found.result, entries) };
  }

  #isChosen = ([path]: Entry): boolean =>
    this.#headers.isMapped(path) ||
    (!path.includes(".") &&
      (addedFields.includes(this.#headers.fieldOf(path)) || addedExpiry.test(spaced(path))));

  #read(result: VendorResult, entries: Entry[]): Omit<VendorRow, "row"> {
    const chosen = entries.filter(this.#isChosen);
    const layout = this.#headers.layoutOf(chosen.map(([path]) => path));
    // Alone, the vendor's status field can mislead, so naming it leaves the reading to the vendor's reader.
    const isVendorStatus = (path = ""): boolean =>
      path === result.word.path || /review(Answer|Status)$/.test(path);
    const own = layout.columns.filter(
      ({ field, index }) => field !== "status" || !isVendorStatus(chosen[index]?.[0]),
    );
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
        basis: "mapped",
      });
    };
    for (const column of own) columns.push({ ...column, index: place(...(chosen[column.index] as Entry)) });

    let problem: string | undefined;
    const { reference, word, verdict, at } = result;
    if (!has("status")) {
      const status = this.#ownWords.get(wordOf(word.text)) ?? (verdict === "UNDECIDED" ? "PENDING" : verdict);
      // The prefix keeps a word such as "verified" from being read as the import's own.
      add("status", { path: word.path, text: status ?? `unknown: ${word.text}` });
      if (status === "APPROVED" && at)
        add("verifiedAt", { path: "the result's time", text: at.toISOString() });
      if (!status) {
        problem = `"${printable(word.path)}" holds a status that is not known here, or that the record contradicts. To read one, pass --status "WORD=PENDING".`;
      }
    }
    const isWallet = reference && looksLikeWallet(reference.text);
    const wallets = [...(isWallet ? [reference] : []), ...result.walletFields].filter(
      ({ path }) => this.#headers.fieldOf(path) !== null,
    );
    if (!has("wallet") && new Set(wallets.map(({ text }) => text.toLowerCase())).size > 1) {
      const paths = wallets.slice(0, 5).map(({ path }) => `"${printable(path)}"`);
      problem = `${paths.join(" and ")} hold different wallets. Choose with --map "PATH=wallet".`;
    } else add("wallet", wallets[0]);
    add("email", result.email);
    // An external id is stored unencrypted.
    if (!isWallet) add(/^[^\s@]+@[^\s@]+$/.test(reference?.text ?? "") ? "email" : "externalId", reference);
    if (!has("firstName", "lastName")) add("name", result.name);
    add("country", result.country);

    for (const [path, text] of entries) {
      const mayBeWallet = !has("wallet") && looksLikeWallet(text);
      if (
        !(mayBeWallet || (/^\d/.test(text) && ofKycTerm.test(spaced(path)))) ||
        this.#isChosen([path, text])
      )
        continue;
      if (mayBeWallet && !has("externalId", "id")) {
        problem ??= `No field is known to hold the wallet. If this one does, pass --map "${printable(path)}=wallet".`;
      }
      unread.push({ index: place(path, text), header: printable(path) });
    }
    if (!has("wallet", "externalId", "id")) {
      problem ??= 'The record has no wallet and no id of yours. Name the field with --map "PATH=wallet".';
    }
    if (result.sandbox) {
      problem = "The record is from the vendor's sandbox, or is a test.";
      for (const { field, index } of columns)
        if (field === "status") cells[index] = `sandbox: ${cells[index]}`;
    }
    return { layout: { headers, columns, unread }, cells, problem, result: { verdict, at } };
  }
}

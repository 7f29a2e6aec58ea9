import { isObject } from "../../../../core/json.ts";
import type { Headers } from "../files/columns.ts";
import { nameOf } from "../files/json/lists.ts";
import { itemsOf } from "../files/json/stream.ts";
import type { ReadOptions, SourceRow } from "../files/source.ts";
import type { OpenText } from "../files/text.ts";
import { type Vendor, vendorOf } from "./index.ts";
import { newestResults } from "./newest.ts";
import { type VendorRow, VendorRows } from "./rows.ts";

/** The items of a record's own lists come before it, and count too. */
const itemsToSurvey = 2000;
/** So many records with a wallet and in no vendor's format are enough to tell. */
const ownToSurvey = 100;

/** The outermost list that holds a vendor's records, unless it is a detail of the firm's own. */
export async function findVendorList(
  open: OpenText,
  headers: Headers,
  { lists = [] }: ReadOptions,
): Promise<{ vendor: Vendor; list: string } | undefined> {
  let found: { vendor: Vendor; path: string[] } | undefined;
  let [count, own, ownDepth] = [0, 0, Number.POSITIVE_INFINITY];
  for await (const items of itemsOf(open)) {
    if (typeof items === "string") break;
    for (const { value, path } of items) {
      if (lists.length > 0 && !lists.includes(nameOf(path))) continue;
      count += 1;
      if (!isObject(value) || (found && found.path.length <= path.length)) continue;
      const vendor = vendorOf(value);
      if (vendor) found = { vendor, path };
      else if (Object.keys(value).some((key) => headers.fieldOf(key) === "wallet")) {
        own += 1;
        ownDepth = Math.min(ownDepth, path.length);
      }
    }
    if (count >= itemsToSurvey || own >= ownToSurvey) break;
  }
  return found && found.path.length <= ownDepth
    ? { vendor: found.vendor, list: nameOf(found.path) }
    : undefined;
}

/** @param records is called twice, and gives the records in batches, each with its place in the file */
export function readVendorRows(
  vendor: Vendor,
  records: () => AsyncIterable<[row: number, record: unknown][]>,
  headers: Headers,
  options: ReadOptions,
): AsyncGenerator<SourceRow> {
  const rows = new VendorRows(vendor, headers);
  async function* read(): AsyncGenerator<VendorRow> {
    let idle = 0;
    for await (const piece of records()) {
      for (const row of piece.map((record) => rows.rowOf(...record))) {
        if (row) yield row;
        else idle += 1;
      }
    }
    if (idle > 0)
      options.onNotice?.(`Not imported: ${idle} of the records, which hold no applicant's result.`);
  }
  return newestResults(read, options);
}

import { LRUCache } from "lru-cache";
import { isObject } from "../../../../../core/json.ts";
import { findVendorList, readVendorRows } from "../../vendors/json-file.ts";
import type { Headers } from "../columns.ts";
import type { Layout } from "../fields.ts";
import { fileLimits, ImportError, type ReadOptions, type SourceRow } from "../source.ts";
import type { OpenText } from "../text.ts";
import { printable } from "../words.ts";
import { withholdOwners } from "./keys.ts";
import { findLists, nameOf } from "./lists.ts";
import { entriesOf } from "./record.ts";
import { itemsOf, type JsonFault } from "./stream.ts";

const noLayout: Layout = { headers: [], columns: [], unread: [] };
/** A record's layout is held while its row is, and takes some hundred bytes for each value. */
const maxValues = 20_000;

function faultAfter(row: number, fault: JsonFault): ImportError {
  const place = row === 0 ? "before the end of its first record" : `after record ${row}`;
  return new ImportError(
    {
      nesting: `Row ${row + 1}: The JSON nests more than ${fileLimits.nesting} levels.`,
      length: `Row ${row + 1}: The record is longer than ${fileLimits.rowBytes} bytes.`,
      syntax: `The JSON is broken ${place}: it is cut short, or has a comment, a stray comma or a wrong quotation mark.`,
    }[fault],
  );
}

/** Reads JSON Lines, an array, or the lists in a wrapper such as `{ "data": [...] }`. */
export async function* readJson(
  open: OpenText,
  headers: Headers,
  options: ReadOptions,
): AsyncGenerator<SourceRow> {
  const known = await findVendorList(open, headers, options);
  const named = options.lists?.length ? options.lists : known && [known.list];
  const lists = named ? new Set(named) : await findLists(open, headers, options);
  const unmet = new Set(options.lists);
  const layouts = new LRUCache<string, Layout>({
    maxSize: fileLimits.rowBytes,
    sizeCalculation: (_, shape) => shape.length,
  });

  function rowOf(row: number, record: unknown): SourceRow {
    const entries = isObject(record) ? entriesOf(record, headers) : undefined;
    if (!entries || entries.length > maxValues) {
      const problem = isObject(record)
        ? `The record has more than ${maxValues} values, or too many beneath long keys.`
        : "A record must be a JSON object.";
      return { row, layout: noLayout, cells: [], keyed: true, problem };
    }
    const names = entries.map(([name]) => name);
    const shape = JSON.stringify(names);
    const layout = layouts.get(shape) ?? headers.layoutOf(withholdOwners(names, headers));
    layouts.set(shape, layout);
    return { row, layout, cells: entries.map(([, text]) => text), keyed: true };
  }

  let row = 0;
  /** A piece of the file at a time, each with its place. */
  async function* records(): AsyncGenerator<[row: number, record: unknown][]> {
    row = 0;
    for await (const items of itemsOf(open)) {
      if (typeof items === "string") throw faultAfter(row, items);
      const listed = items.filter(({ path }) => lists.has(nameOf(path)));
      yield listed.map(({ value, path, oversize }) => {
        if (oversize) throw faultAfter(row, "length");
        unmet.delete(nameOf(path));
        return [++row, value];
      });
    }
  }
  if (known) yield* readVendorRows(known.vendor, records, headers, options);
  else for await (const piece of records()) for (const record of piece) yield rowOf(...record);
  const [missing] = unmet;
  if (missing !== undefined && row === 0)
    throw new ImportError(`--list names "${printable(missing)}", and the file has no records there.`);
  if (missing !== undefined)
    options.onNotice?.(`The file has no records in the list "${printable(missing)}".`);
}

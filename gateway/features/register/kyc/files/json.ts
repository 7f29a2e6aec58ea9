import { JSONParser, TokenType } from "@streamparser/json";
import { LRUCache } from "lru-cache";
import { isObject } from "../../../../core/json.ts";
import type { Headers } from "./columns.ts";
import type { Column } from "./fields.ts";
import { fileLimits, ImportError, type SourceRow } from "./source.ts";
import { beginningOf, type OpenText } from "./text.ts";

const maxDepth = 4;

function asText(value: unknown, headers: Headers, depth = 0): string {
  if (depth > maxDepth) return "?";
  if (Array.isArray(value)) return value.map((item) => asText(item, headers, depth + 1)).join(" ");
  if (isObject(value)) {
    const wallet = Object.keys(value).find((key) => headers.means(key, "wallet"));
    return wallet === undefined ? "?" : asText(value[wallet], headers, depth + 1);
  }
  // Past 2^53 digits are already lost, which the exponent shows.
  if (typeof value === "number" && Math.abs(value) > Number.MAX_SAFE_INTEGER) return value.toExponential();
  return String(value ?? "");
}

/** `{ kyc: { status } }` becomes the column "kyc.status". */
function flatten(record: Record<string, unknown>, headers: Headers, path: string[] = []): [string, string][] {
  return Object.entries(record).flatMap(([key, value]): [string, string][] =>
    isObject(value) && path.length < maxDepth
      ? flatten(value, headers, [...path, key])
      : [[[...path, key].join("."), asText(value, headers)]],
  );
}

function hasWallet(value: unknown, headers: Headers): boolean {
  return isObject(value) && flatten(value, headers).some(([header]) => headers.means(header, "wallet"));
}

/** How deep the records lie: 0 in JSON Lines, 1 in an array, more in a wrapper such as `{ "data": [...] }`. */
function depthOfRecords(beginning: string, headers: Headers): number {
  if (/^\s*\[/.test(beginning)) return 1;
  let depth: number | undefined;
  const parser = new JSONParser({ separator: "" });
  parser.onValue = ({ value, parent, stack }) => {
    if (depth !== undefined || stack.length > maxDepth) return;
    const inWalletList = stack.some(({ key }) => typeof key === "string" && headers.means(key, "wallet"));
    if (stack.length === 0 || (Array.isArray(parent) && !inWalletList && hasWallet(value, headers)))
      depth = stack.length;
  };
  // A fault is met again, and reported, when the records are read.
  parser.onError = () => {};
  parser.write(beginning);
  return depth ?? 0;
}

export async function* readJson(open: OpenText, headers: Headers): AsyncGenerator<SourceRow> {
  const depth = depthOfRecords(await beginningOf(open, 64 * 1024), headers);
  const layouts = new LRUCache<string, Column[]>({ max: 100 });
  const records: unknown[] = [];
  const parser = new JSONParser({ paths: [`$${".*".repeat(depth)}`], keepStack: false, separator: "" });
  let inRecordList = false;
  parser.onValue = ({ value, key }) => {
    // Beside its records, a wrapper may hold paging details or other lists.
    if (key === 0) inRecordList = hasWallet(value, headers);
    if (depth < 2 || (typeof key === "number" && (inRecordList || hasWallet(value, headers))))
      records.push(value);
  };
  let failed = false;
  parser.onError = () => {
    failed = true;
  };
  let nesting = 0;
  parser.onToken = ({ token }) => {
    if (token === TokenType.LEFT_BRACE || token === TokenType.LEFT_BRACKET) nesting += 1;
    if (token === TokenType.RIGHT_BRACE || token === TokenType.RIGHT_BRACKET) nesting -= 1;
    // Stops the parser, through `onError`.
    if (nesting > fileLimits.nesting) throw new RangeError("Nested too deeply");
  };

  let row = 0;
  let sinceRecord = 0;
  for await (const chunk of open()) {
    parser.write(chunk);
    sinceRecord = records.length > 0 ? 0 : sinceRecord + chunk.length;
    for (const record of records.splice(0)) {
      row += 1;
      if (!isObject(record)) {
        yield { row, columns: [], cells: [], problem: "A record must be a JSON object." };
        continue;
      }
      const entries = flatten(record, headers);
      const names = entries.map(([name]) => name);
      const layout = JSON.stringify(names);
      const columns = layouts.get(layout) ?? headers.columnsOf(names);
      layouts.set(layout, columns);
      yield { row, columns, cells: entries.map(([, text]) => text) };
    }
    if (nesting > fileLimits.nesting) {
      throw new ImportError(`Row ${row + 1}: The JSON nests more than ${fileLimits.nesting} levels.`);
    }
    if (failed) break;
    if (sinceRecord > fileLimits.rowBytes) {
      throw new ImportError(`Row ${row + 1}: The record is longer than ${fileLimits.rowBytes} bytes.`);
    }
  }
  if (!failed && !parser.isEnded) parser.end();
  // The parser's own message quotes the text.
  if (failed) {
    throw new ImportError(
      `The JSON is broken ${row === 0 ? "before the end of its first record" : `after record ${row}`}: it is cut short, or has a comment, a stray comma or a wrong quotation mark.`,
    );
  }
}

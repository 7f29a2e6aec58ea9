import { isObject } from "../../../../../core/json.ts";
import type { Headers } from "../columns.ts";
import { fileLimits } from "../source.ts";
import { pathKey } from "./keys.ts";

/** A JSON path, which serves as a header, and the text found there. */
export type Entry = [header: string, text: string];

/** Each path repeats the keys above it, so the paths can be far longer than their record. */
const maxPathBytes = 4 * fileLimits.rowBytes;

function asText(value: unknown, headers: Headers): string {
  if (Array.isArray(value)) return value.map((item) => asText(item, headers)).join(" ");
  if (isObject(value)) {
    const wallet = Object.keys(value).find((key) => headers.fieldOf(key) === "wallet");
    return wallet === undefined ? "?" : asText(value[wallet], headers);
  }
  // Past 2^53 digits are already lost, which the exponent shows.
  if (typeof value === "number" && Math.abs(value) > Number.MAX_SAFE_INTEGER) return value.toExponential();
  return String(value ?? "");
}

/** The path of an item such as `{ key: "wallet", value }`, which is named by its key and not by its place. */
function pairPath(item: unknown, list: string, headers: Headers): string | undefined {
  if (!isObject(item) || !("value" in item)) return undefined;
  const key = item.key ?? item.field ?? item.label;
  if (typeof key === "string") return `${list}.${pathKey(key)}`;
  // A name may be a person's, which no message may show.
  const named = [item.name, item.id].map((name) => typeof name === "string" && `${list}.${name}`);
  return named.find((path) => path && headers.mapsWithin(path)) || undefined;
}

/**
 * A record's values by their paths: `kyc.status`, `accounts.*.address` for each item of a list, `accounts.0.address`
 * for one that a mapping names so. Undefined if the paths are too long.
 */
export function entriesOf(record: Record<string, unknown>, headers: Headers): Entry[] | undefined {
  const entries: Entry[] = [];
  const mapped = new Map<string, Entry>();
  let bytes = 0;

  function add(path: string, value: unknown): void {
    const entry: Entry = [path, asText(value, headers)];
    const earlier = mapped.get(path);
    if (earlier) earlier[1] += ` ${entry[1]}`;
    else entries.push(entry);
    if (!earlier && headers.maps(path)) mapped.set(path, entry);
  }

  function visitList(path: string, list: unknown[]): void {
    // A list that means a field is one value, as several wallets are.
    const isValue = Boolean(headers.fieldOf(path)) || !list.some((item) => typeof item === "object" && item);
    const isEntered = headers.mapsWithin(path);
    if (isValue && !isEntered) add(path, list);
    for (const [index, item] of list.entries()) {
      const pair = pairPath(item, path, headers);
      if (isEntered && headers.mapsWithin(`${path}.${index}`)) visit(`${path}.${index}`, item);
      else if (pair && !headers.mapsWithin(`${path}.*`)) visit(pair, (item as { value: unknown }).value);
      else if (isEntered || !isValue) visit(`${path}.*`, item);
      // What is said of a wallet, such as that it is revoked, is not read but must be seen.
      else if (isObject(item)) {
        for (const [key, value] of Object.entries(item))
          if (!(typeof value === "string" && value.includes("0x"))) visit(`${path}.*.${pathKey(key)}`, value);
      }
    }
  }

  function visit(path: string, value: unknown): void {
    bytes += path.length;
    if (bytes > maxPathBytes) return;
    if (typeof value !== "object" || value === null || headers.maps(path)) add(path, value);
    else if (Array.isArray(value)) visitList(path, value);
    else for (const [key, inner] of Object.entries(value)) visit(`${path}.${pathKey(key)}`, inner);
  }

  for (const [key, value] of Object.entries(record)) {
    const isHeader = (typeof value !== "object" || value === null) && !key.includes("@");
    visit(isHeader ? key : pathKey(key), value);
  }
  return bytes > maxPathBytes ? undefined : entries;
}

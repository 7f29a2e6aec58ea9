// A JSON key may be data: `{ "Ada Lovelace": { … } }`. Messages show only the keys that are written as fields' names are.
import { LRUCache } from "lru-cache";
import type { Headers } from "../columns.ts";
import { meaningOf, neutralWords } from "../meanings.ts";
import { spaced, withheld } from "../words.ts";

const identifier = /^([\p{Ll}_$][\p{L}\p{N}_$-]*|\d{1,3})$/u;

const fieldWords = new Set(
  `next last review due renewal expiry expiration valid until status result decision aml pep sanction screening check
  hit match risk blocked revoked active is id type number birth passport document note comment created updated
  wallet address investor customer client holder applicant user signer data record item field custom metadata`.split(
    /\s+/,
  ),
);

const isFieldWord = (word: string): boolean =>
  neutralWords.has(word) || fieldWords.has(word) || fieldWords.has(word.replace(/s$/, ""));

const judged = new LRUCache<string, string>({
  maxSize: 100_000,
  sizeCalculation: (text) => text.length + 1,
  memoMethod: (key) =>
    !key.includes("@") && (meaningOf(key) || (key.length < 100 && spaced(key).split(" ").every(isFieldWord)))
      ? key
      : withheld(key),
});

/** A key as a part of a path. */
export function pathKey(key: string): string {
  return identifier.test(key) ? key : judged.memo(key);
}

/** The keys of a record's own values are its headers. Those of an object with no status may be people's names. */
export function withholdOwners(paths: string[], headers: Headers): string[] {
  if (paths.some((path) => headers.fieldOf(path) === "status")) return paths;
  const parts = paths.map((path) => /^([^.\u2068]+)(?:\.(.*))?$/s.exec(path) ?? []);
  const owners = new Set(
    parts.filter(([, , rest]) => rest && headers.fieldOf(rest) === "wallet").map(([, key]) => key),
  );
  return paths.map((path, index) => {
    const [, key] = parts[index] ?? [];
    if (!key) return path;
    return (owners.size > 1 && owners.has(key) ? withheld(key) : pathKey(key)) + path.slice(key.length);
  });
}

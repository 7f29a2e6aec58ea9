import { plainText } from "../write/names.ts";

/** For headers: only letters and digits, in lower case and without accents. Never for a value. */
export function fold(text: string): string {
  return text
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");
}

/** A header's words with one space between them, so that "nextReview" and "NEXT_REVIEW" read alike. */
export function spaced(header: string): string {
  return plainText(header.slice(0, 300).replace(/(?<=\p{Ll})(?=\p{Lu})/gu, " "))
    .replace(/[^\p{L}\p{M}\p{N}]+/gu, " ")
    .trim();
}

/** Takes off the quotation marks, or the apostrophe, by which a spreadsheet keeps a value as text. */
export function unquoted(text: string): string {
  return /^=?["'“„‘«](.+)["'”“’»]$/.exec(text)?.[1] ?? text.replace(/^'/, "");
}

/**
 * For values: evens out case, accents, a full stop and what stands between words, as in "IN_REVIEW".
 * Any other sign stays, since it may reverse the meaning.
 */
export function wordOf(text: string): string {
  return plainText(unquoted(text.trim()))
    .replace(/\s+/g, " ")
    .trim()
    .replace(/(?<=[\p{L}\p{M}])[ _.\p{Pd}]{1,3}(?=[\p{L}\p{N}])|(?<=\p{N})[ _\p{Pd}]{1,3}(?=\p{L})/gu, "")
    .replace(/(?<=\p{L})[.!]$/u, "");
}

export function byWord<Value>(groups: [Value, string][]): Map<string, Value> {
  return new Map(groups.flatMap(([value, words]) => words.split(" ").map((word) => [word, value] as const)));
}

/** A pattern that finds any of these patterns, which are separated by white space. */
export function anyOf(patterns: TemplateStringsArray): RegExp {
  return new RegExp(patterns.raw.join("").trim().split(/\s+/).join("|"), "u");
}

/** Marks a part of a JSON path that may be personal data. The marks are invisible, so it is still read as its words. */
export function withheld(key: string): string {
  return `\u2068${revealed(key)}\u2069`;
}

export function revealed(path: string): string {
  return path.replace(/[\u2068\u2069]/g, "");
}

export function masked(path: string): string {
  return path.replace(/\u2068[^\u2069]*\u2069?/g, "*");
}

/** A header or a sheet's name, as a message may show it. */
export function printable(text: string): string {
  return masked(text)
    .slice(0, 1000)
    .replace(/[\s\p{C}]+/gu, " ")
    .trim()
    .slice(0, 120);
}

/** Marks of other scripts are parts of their letters, and a stroke through a word is no accent. */
const accents = /(?<=[\p{Script=Latin}\p{Script=Greek}])[\u0300-\u0331]+/gu;

/** Without letter case, accents and invisible characters. Every other character stays. */
export function plainText(text: string): string {
  return text
    .normalize("NFKD")
    .replace(/\p{Cf}|\p{Variation_Selector}/gu, "")
    .toUpperCase()
    .toLowerCase()
    .replace(accents, "");
}

function wordsOf(name: string): string[] {
  return plainText(name).match(/[\p{L}\p{M}\p{N}]+/gu) ?? [name];
}

/**
 * Whether two spellings differ only in case, accents, punctuation or the order of their words.
 * One word more makes another name, since "Jr." is all that tells a son from his father.
 */
export function isSameName(a: string, b: string): boolean {
  if (a === b) return true;
  const [left, right] = [wordsOf(a), wordsOf(b)];
  return left.join("") === right.join("") || left.sort().join(" ") === right.sort().join(" ");
}

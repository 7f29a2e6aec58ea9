/** Letters that Unicode does not take apart, as people type them on a plain keyboard. */
const plainForms: Record<string, string> = {
  æ: "ae",
  œ: "oe",
  ø: "o",
  ł: "l",
  đ: "d",
  ð: "d",
  ħ: "h",
  þ: "th",
  ς: "σ",
  "’": "'",
  "‘": "'",
  ʼ: "'",
  "‐": "-",
  "–": "-",
};
const unplain = new RegExp(`[${Object.keys(plainForms).join("")}]`, "g");

/** Accents, and characters that take no room. The vowel signs of scripts such as Devanagari are marks too, and stay. */
const ignored = /(?=\p{Mn})\p{Diacritic}|\p{Cf}/gu;

function withoutAccents(text: string): string {
  // By way of capitals, ß becomes ss and the dotless ı an i.
  const lowerCase = text.normalize("NFKD").toLowerCase().toUpperCase().toLowerCase();
  return lowerCase
    .replace(ignored, "")
    .replace(unplain, (letter) => plainForms[letter] ?? letter)
    .normalize("NFC");
}

/** Text as it is compared: without case, accents or extra spaces. */
export function fold(text: string): string {
  return (/^[ -~]*$/.test(text) ? text.toLowerCase() : withoutAccents(text)).replace(/\s+/g, " ").trim();
}

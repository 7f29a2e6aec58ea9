import countries from "i18n-iso-countries";
import { refuse } from "../write/input.ts";
import { plainText } from "../write/names.ts";
import { byWord, unquoted } from "./words.ts";

/** Null for a name that two countries share. */
type Names = Map<string, string | null>;

const codes = new Map<string, string>([["UK", "GB"]]);
for (const code of Object.keys(countries.getAlpha2Codes())) {
  for (const key of [code, countries.alpha2ToAlpha3(code), Number(countries.alpha2ToNumeric(code))])
    codes.set(String(key), code);
}

const otherNames = byWord<string | null>([
  ["GB", "u.k england scotland wales northernireland unitedkingdomofgreatbritainandnorthernireland"],
  ["US", "u.s u.s.a"],
  ["AE", "u.a.e"],
  ["HK", "h.k"],
  ["NZ", "n.z"],
  ["CN", "p.r.c"],
  ["VN", "vietnam"],
  ["LA", "laos"],
  ["MD", "moldova"],
  ["SY", "syria"],
  ["BN", "brunei"],
  ["MO", "macau"],
  ["CV", "caboverde"],
  ["VA", "vatican vaticancity"],
  ["VG", "britishvirginislands bvi b.v.i"],
  ["CD", "drcongo drc d.r.c"],
  [null, "congo kongo конго korea corea coree coreia корея virginislands"],
]);

/** Drops the punctuation of names and nothing else. Among a few letters, as in "n.a.", even that counts. */
function withoutPunctuation(name: string): string {
  const letters = name
    .replace(/^the /, "")
    .replace(/&/g, "and")
    .replace(/[\s,.'’‘ʼ`´()\p{Pd}]/gu, "");
  return /^[a-z]{0,3}$/.test(letters) && letters !== name ? name.replace(/^the |\.$| /g, "") : letters;
}

const exactKey = (name: string): string => withoutPunctuation(name.normalize("NFKC").toLowerCase());
const looseKey = (name: string): string => withoutPunctuation(plainText(name));

type Spelling = [name: string, code: string];

function isoNames(language: string): Spelling[] {
  return Object.entries(countries.getNames(language, { select: "all" })).flatMap(([code, names]) =>
    names.map((name): Spelling => [name, code]),
  );
}

/** The library often has only the formal name, such as "États-Unis d'Amérique". Unicode has the everyday one. */
function everydayNames(language: string): Spelling[] {
  const names = new Intl.DisplayNames([language, "en"], { type: "region" });
  return Object.keys(countries.getAlpha2Codes()).map((code) => [names.of(code) ?? code, code]);
}

function indexOf(spellings: Spelling[], keyOf: (name: string) => string): Names {
  const found: Names = new Map();
  for (const [name, code] of spellings) {
    const key = keyOf(name);
    found.set(key, found.has(key) && found.get(key) !== code ? null : code);
  }
  return found;
}

/** The index is built when first needed, since most files hold codes. */
function lookUpIn(spellingsOf: () => Spelling[]): (text: string) => string | null | undefined {
  let index: { exact: Names; loose: Names } | undefined;
  return (text) => {
    if (!index) {
      const spellings = spellingsOf();
      index = { exact: indexOf(spellings, exactKey), loose: indexOf(spellings, looseKey) };
    }
    const [exact, loose] = [exactKey(text), looseKey(text)];
    // Without its accents, a short name may be any abbreviation.
    return index.exact.has(exact) || loose.length <= 3 ? index.exact.get(exact) : index.loose.get(loose);
  };
}

const languages = countries.getSupportedLanguages();
const foreignName = lookUpIn(() => [
  ...languages.flatMap(isoNames),
  ...isoNames("de").map(([name, code]): Spelling => [name.normalize("NFD").replaceAll("\u0308", "e"), code]),
]);
const everydayName = lookUpIn(() => [...languages, "zh-Hant"].flatMap(everydayNames));
let english: Names | undefined;

function lookUp(text: string): string | null | undefined {
  if (/^\d{1,3}(\.0+)?$/.test(text)) return codes.get(String(Number(text)));
  const code = /^[a-z]{2,3}$/i.test(text) ? codes.get(text.toUpperCase()) : undefined;
  // "NGA" is Nigeria, and "Nga" is also Russia in Vietnamese.
  if (code) return /^[A-Z][a-z]{2}$/.test(text) && (foreignName(text) ?? code) !== code ? null : code;
  english ??= new Map([...indexOf(isoNames("en"), looseKey), ...otherNames]);
  const key = looseKey(text);
  // An accent may be all that tells a name in another language from an English one.
  if (english.has(key) && (key === exactKey(text) || english.get(key) === null)) return english.get(key);
  const named = foreignName(text);
  return named === undefined ? everydayName(text) : named;
}

function codeOfFlag(flag: string): string {
  return String.fromCharCode(...[...flag].map((letter) => (letter.codePointAt(0) ?? 0) - 0x1f1e6 + 65));
}

/** An ISO 3166 code or number, or a name in any language of i18n-iso-countries, with or without its flag. */
export function parseCountry(given: string): string {
  const text = unquoted(given.slice(0, 200));
  const [flag] = /\p{Regional_Indicator}{2}/u.exec(text) ?? [];
  const code = lookUp(flag ? text.replace(flag, "").trim() || codeOfFlag(flag) : text);
  if (code === null) refuse("More than one country has this name. Use its ISO 3166 code.");
  if (code && flag && code !== codeOfFlag(flag)) refuse("The flag is not this country's.");
  return code ?? refuse("This is not an ISO 3166 code or number, or a country's name.");
}

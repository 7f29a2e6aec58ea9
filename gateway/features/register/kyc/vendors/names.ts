// A vendor reads a name from a document, in a passport's letters and with every middle name. A firm types it.
import { fold } from "../search/fold.ts";
import { isSameName } from "../write/names.ts";

/** The letters that a passport may spell with two. */
const digraphs: Record<string, string> = { ä: "ae", å: "aa", ö: "oe", ø: "oe", ü: "ue", đ: "dj" };

/** Without its accents, and as a passport spells it. */
type Word = [plain: string, spelledOut: string];

function wordsOf(name: string): Word[] {
  const given = name.normalize("NFC").toLowerCase().replace(/['’ʼ]/g, "").split(",").reverse().join(" ");
  return (given.match(/[\p{L}\p{M}\p{N}]+/gu) ?? []).map((word) => [
    fold(word),
    fold(word.replace(/./gu, (letter) => digraphs[letter] ?? letter)),
  ]);
}

const isSameWord = (a: Word, b: Word): boolean => a.some((spelling) => b.includes(spelling));

/** The words that are left once each of `wanted` has taken its like, unless one has none. */
function without(words: Word[], wanted: Word[], isLike = isSameWord): Word[] | undefined {
  const left = [...words];
  for (const word of wanted) {
    const index = left.findIndex((other) => isLike(word, other));
    if (index < 0) return undefined;
    left.splice(index, 1);
  }
  return left;
}

/** As `isSameName`, and "Müller" is "MUELLER" too. "Muller" is not, any more than "Michal" is "Michael". */
export function isSameSpelledOut(a: string, b: string): boolean {
  if (isSameName(a, b)) return true;
  const [left, right] = [wordsOf(a), wordsOf(b)];
  const joined = (words: Word[]): Word =>
    [0, 1].map((form) => words.map((word) => word[form]).join("")) as Word;
  return left.length > 0 && (isSameWord(joined(left), joined(right)) || without(left, right)?.length === 0);
}

/** These tell a child from a parent. */
const ofDescent = /^(jr|sr|jnr|snr|junior|senior|ii|iii|iv|bin|binti?|ibn|filho|neto)$/;

const isSameOrInitial = (a: Word, b: Word): boolean =>
  isSameWord(a, b) || a[0] === b[0][0] || b[0] === a[0][0];

function addsMiddleNames(longer: Word[], shorter: Word[]): boolean {
  const ends = longer.filter((_, index) => index === 0 || index === longer.length - 1);
  const middle = ends.length === 2 ? without(shorter, ends) : undefined;
  // An initial may stand only for a middle name, on either side.
  const isLike = middle?.every((word) => shorter.slice(1, -1).includes(word)) ? isSameOrInitial : isSameWord;
  const added = middle && without(longer.slice(1, -1), middle, isLike);
  return added?.every(([word]) => !ofDescent.test(word)) ?? false;
}

/**
 * Whether two names that came under one id can be one person's: one may lack or shorten a middle name.
 * Relatives' names differ so too, so this confirms an id and does not stand in for one.
 */
export function canBeSamePerson(a: string, b: string): boolean {
  if (isSameSpelledOut(a, b)) return true;
  const [left, right] = [wordsOf(a), wordsOf(b)];
  return addsMiddleNames(left, right) || addsMiddleNames(right, left);
}

/** Both a company's name and an id may end or begin so. */
const commonWords = /^(fund|trust|bank|capital|group|corp|gmbh|investor|client|customer|user|test)$/;

/** Whether a firm's reference spells out the name or an email, or is a structure, which may hold anything. */
export function holdsPersonalData(reference: string, name = "", email = ""): boolean {
  if (/[{[]\s*\\?["'{]|[^\s@]@[^\s@]+\.\p{L}/u.test(reference)) return true;
  const parts = reference.replace(/(?<=\p{Ll})(?=\p{Lu})|%20|\p{N}|,/gu, " ");
  const tokens = wordsOf(parts).flat();
  const mailbox = email.split("@")[0] ?? "";
  if (/^\p{L}{2,}[._]\p{L}{2,}/u.test(mailbox) && fold(reference) === fold(mailbox)) return true;
  const words = wordsOf(name);
  return [0, 1].some((form) => {
    const [first, last] = [words[0]?.[form], words.at(-1)?.[form]];
    if (!first || !last) return false;
    if (words.length > 1 && tokens.includes(first) && tokens.includes(last) && (first + last).length > 3)
      return true;
    const whole = words.map((word) => word[form]).join("");
    // A short name turns up by chance among hexadecimal digits.
    return [whole, first + last, last + first, first[0] + last, last].some(
      (text) =>
        /^(?![a-f]{1,6}$).{4}|\P{ASCII}{2}/u.test(text) && !commonWords.test(text) && tokens.includes(text),
    );
  });
}

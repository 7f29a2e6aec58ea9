import { type DateOrder, type Field, fields, spellings } from "./fields.ts";
import { anyOf, byWord, fold, spaced } from "./words.ts";

export interface Meaning {
  field: Field;
  /** The lower wins when two columns mean one field. */
  rank: number;
}

export const ranks = { mapped: -1, clear: 0, vague: 1, doubtful: 2 };

const meanings = new Map<string, Meaning>();
for (const field of fields) {
  spellings[field].split(" | ").forEach((words, rank) => {
    for (const word of words.split(" ")) meanings.set(word, { field, rank });
  });
}

const ofDocument = anyOf`
  passport passeport pasaporte passaporto passaporte paspoort paszport reisepass ausweis паспорт 护照 パスポート
  \bvisa\b licen[cs]e \bpermit document \bdoc\b \bid.card \bidentity.card \bnational.id\b \bid.(expir|valid|issue) ^id$`;
const ofBirth = anyOf`
  birth \bdob\b \bborn\b geburt naissance nacimiento nascita nascimento geboorte urodzenia рожден 出生 生年月日`;

/** An identity document or a birth, whose dates and country are not those of the KYC record. */
export const aboutDocument = new RegExp(`${ofDocument.source}|${ofBirth.source}`, "u");

/** Whether a column says which document was shown, as "Passport #" and "ID Type" do and "Document Status" does not. */
export function identifiesDocument(header: string): boolean {
  const words = spaced(header);
  if (/^id (type|number|no|nr)$|^(type|form) of id$|\bid type$|\bissuing\b/.test(words)) return true;
  return (
    ofDocument.test(words) &&
    !/status|result|check|\bok$|[^u]ed$|^documents$|\b(url|link|file)s?$/.test(words)
  );
}

/** What has been stopped, or taken out of use. */
export const aboutBar = anyOf`
  block(ed|list) frozen freez suspend revo[kc] rejected declined denied banned blacklist denylist offboard terminated
  expired lapsed deleted removed \b(de|in)activ disabled compromised gesperrt widerrufen abgelaufen bloque`;

const formerWallet = anyOf`\blost\b \bstolen\b \bprior\b unlinked replaced retired deprecated invalid unverified \bnot\b \balte?\b ancien`;

const aboutOthers = anyOf`
  spouse partner parent guardian advis[eo]r agent broker manager referr signer signatory officer reviewer
  \bbank \bold\b previous former \brisk`;

/** Words in brackets that say only how a value is written, or that it is the KYC record's. */
export const neutralWords = new Set(
  `kyc cdd verification approval current latest final overall required mandatory optional if any as of at or and
  utc gmt z iso rfc unix epoch s ms seconds timestamp date time datetime format e g text
  d dd m mm mmm yy yyyy tt jj jjjj aa aaaa hh ss yyyymmdd ddmmyyyy mmddyyyy ddmmyy mmddyy yymmdd dmy mdy ymd
  inclusive incl exclusive code name alpha letter letters two three digit digits char character characters numeric residence residency domicile
  approved rejected pending expired verified sumsub persona onfido veriff`.split(/\s+/),
);

/** The fields that decide who may hold, where an unknown word in brackets is not passed over. */
const decisive: Field[] = ["status", "country", "verifiedAt", "expiresAt", "validThrough"];

const nameParts = byWord<Field>([
  ["firstName", "first given vorname prenom nombre nome voornaam fornamn fornavn imie имя 名"],
  ["middleName", "middle"],
  [
    "lastName",
    "last family surname nachname familienname nom nomdefamille apellido apellidos cognome sobrenome achternaam efternamn efternavn nazwisko фамилия 姓",
  ],
]);

/** The part of a name that a word means. It counts only in the brackets of "Name", or beside the other part. */
export function namePartOf(text: string): Field | undefined {
  return nameParts.get(fold(text));
}

function spelled(text: string): Meaning | undefined {
  const word = fold(text);
  return meanings.get(word) ?? meanings.get(word.replace(/^(kyc|investor|customer|client|user)/, ""));
}

/** "KYC Expiry" and "Expiry (UTC)" are the expiry. "Expiry (Passport)" is not, and "Expiry (Visum)" is in doubt. */
export function meaningOf(header: string): Meaning | undefined {
  if (header.length > 300) return undefined;
  const whole = spelled(header);
  if (whole) return whole;
  const [, bare = "", brackets = ""] = /^(.*)\(([^()]*)\)[\s*:]*$/s.exec(header.normalize("NFKC")) ?? [];
  const meaning = spelled(bare);
  if (!meaning) return undefined;
  const { field } = meaning;
  const remark = spaced(brackets);
  const doubtful = { field, rank: ranks.doubtful };
  const part = field === "name" ? namePartOf(remark.replace(/ names?$/, "")) : undefined;
  if (part) return { field: part, rank: ranks.clear };
  if (field === "wallet" && (aboutBar.test(remark) || formerWallet.test(remark))) return doubtful;
  if (!decisive.includes(field))
    return aboutOthers.test(remark) || (field === "externalId" && /passport|document/.test(remark))
      ? doubtful
      : meaning;
  if ((remark.match(/\p{L}+/gu) ?? []).every((word) => neutralWords.has(word))) return meaning;
  return field !== "status" && aboutDocument.test(remark) ? undefined : doubtful;
}

const lastDay = anyOf`through \bthru\b \binclu[sd] \bincl\b einschl \bt.m\b tot.en.met \blast.(valid.)?day`;

/** Whether an expiry column holds the last day that is still valid. */
export function namesLastDay(header: string): boolean {
  return lastDay.test(spaced(header));
}

export function statedDateOrder(header: string): DateOrder | undefined {
  const text = fold(header);
  if (/(dd|tt|jj)mm(yy|jj|aa)/.test(text)) return "dmy";
  if (/mmddyy/.test(text)) return "mdy";
  return /(?<!y)yymmdd/.test(text) ? "ymd" : undefined;
}

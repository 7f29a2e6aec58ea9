import countries from "i18n-iso-countries";
import type { Hex } from "viem";
import { parseAddress } from "../../../../api/graphql/index.ts";
import { CodedError } from "../../../../core/errors.ts";
import type { KycStatus } from "../rows.ts";
import { checkInput, type InvestorInput, refuse } from "../write/input.ts";
import { fold } from "./columns.ts";
import { parseDate } from "./dates.ts";
import type { Field } from "./fields.ts";
import type { ReadOptions, SourceRow } from "./source.ts";

function byWord<Value>(groups: [Value, string][]): Map<string, Value> {
  return new Map(groups.flatMap(([value, words]) => words.split(" ").map((word) => [word, value] as const)));
}

// "Completed" and "active" are left out: some providers use them for a check that ended in a refusal.
const statuses = byWord<KycStatus>([
  ["APPROVED", "approved verified passed accepted cleared valid"],
  [
    "PENDING",
    "pending inreview underreview inprogress submitted pendingreview notstarted unverified notverified",
  ],
  ["REJECTED", "rejected declined denied refused failed"],
  ["EXPIRED", "expired lapsed"],
]);
const flags = byWord([
  [true, "true t yes y 1 x accredited"],
  [false, "false f no n 0 notaccredited nonaccredited unaccredited"],
]);
const tiers = new Map(Object.entries({ basic: 1, accredited: 2, institutional: 3 }));

const otherCountryNames = byWord([
  ["GB", "uk england scotland wales northernireland unitedkingdomofgreatbritainandnorthernireland"],
  ["VN", "vietnam"],
  ["LA", "laos"],
  ["MD", "moldova"],
  ["SY", "syria"],
  ["BN", "brunei"],
  ["MO", "macau"],
  ["CV", "caboverde"],
  ["VA", "vatican vaticancity"],
  ["VG", "britishvirginislands bvi"],
  ["CD", "drcongo drc"],
]);

function countryWord(text: string): string {
  return /^\d+(\.0+)?$/.test(text)
    ? String(Number(text))
    : fold(text.replace("&", "and").replace(/^the /i, ""));
}

/** A name that two countries share, such as Congo, maps to null. */
const countryCodes = new Map<string, string | null>();
for (const [code, names] of Object.entries(countries.getNames("en", { select: "all" }))) {
  const spellings = [code, countries.alpha2ToAlpha3(code), countries.alpha2ToNumeric(code), ...names];
  for (const word of spellings.map((spelling) => countryWord(spelling ?? ""))) {
    countryCodes.set(word, (countryCodes.has(word) ? countryCodes.get(word) : code) === code ? code : null);
  }
}
countryCodes.set("congo", null).set("korea", null);

function parseCountry(text: string): string {
  const word = countryWord(text);
  const code = otherCountryNames.get(word) ?? countryCodes.get(word);
  if (code === null) refuse("More than one country has this name. Use its ISO 3166 code.");
  return code ?? refuse("This is not an ISO 3166 code or number, or a country's English name.");
}

const exponent = /^\d([.,]\d+)?e\+\d+$/i;

function parseWallets(text: string): Hex[] {
  if (exponent.test(text) || /^\d+([.,]\d+)?$/.test(text)) {
    refuse(
      "A spreadsheet has turned this address into a number. Export it again with the column formatted as text.",
    );
  }
  const parts = text.split(/[\s,;|"'=[\]]+/).filter(Boolean);
  return (parts.length > 0 ? parts : [text]).map((part) =>
    parseAddress(part.replace(/^(0X)?(?=[\da-fA-F]{40}$)/, "0x")),
  );
}

function parseTier(text: string): number {
  const digits = /^(?:(?:tier|level|t|l)[ _-]?)?(\d+(?:[.,]0{1,2}|(?:\.\d+)?e\+?\d+)?)$/i.exec(text)?.[1];
  if (digits) return Number(digits.replace(",", "."));
  return tiers.get(fold(text)) ?? refuse('A tier is a whole number, as in 2 or "Tier 2".');
}

/** "NA" is not among these, since it is Namibia. */
const nothing = /^(n\/a|null|none|nil|\\n|[-–—]+)$/i;
const spreadsheetError = /^#(n\/a|ref!|value!|name\?|div\/0!|num!|null!|spill!|calc!|#+)$/i;
const nameParts: Field[] = ["firstName", "middleName", "lastName"];

/** Turns rows into inputs. A blank cell is null, and a field with no column is left out. */
export function rowParser(options: ReadOptions): (row: SourceRow) => InvestorInput {
  const ownStatuses = new Map(
    Object.entries(options.statuses ?? {}).map(([word, status]) => [fold(word), status]),
  );

  function parseCell(field: Field, cell: string, { date1904, columns }: SourceRow): unknown {
    if (field === "externalId" && exponent.test(cell)) {
      refuse("A spreadsheet has rounded this id. Export it again with the column formatted as text.");
    }
    // In an export of ours, text that looks like a mistake is what the register was given.
    const exported = columns.some((column) => column.field === "id");
    if (exported && cell && (field === "name" || field === "email" || field === "externalId")) return cell;
    if (cell.includes("\uFFFD"))
      refuse("A character was lost in decoding. Save the file as UTF-8, or pass --encoding.");
    if (spreadsheetError.test(cell)) refuse("The cell holds a spreadsheet's error, not a value.");
    if (field === "name" || nameParts.includes(field)) return cell || null;
    if (cell === "" || nothing.test(cell)) {
      if (field === "wallet" || field === "status") refuse(`The ${field} is missing.`);
      return field === "id" || field === "externalId" ? undefined : null;
    }
    if (field === "id" || field === "externalId" || field === "email") return cell;
    const text = cell
      .normalize("NFKC")
      .replace(/\p{Cf}/gu, "")
      .replace(/\s+/g, " ");
    switch (field) {
      case "wallet":
        return parseWallets(text);
      case "status":
        return (
          ownStatuses.get(fold(text)) ??
          statuses.get(fold(text)) ??
          refuse(
            'This is not APPROVED, PENDING, REJECTED or EXPIRED. To read it as one, pass --status "WORD=PENDING".',
          )
        );
      case "country":
        return parseCountry(text);
      case "tier":
        return parseTier(text);
      case "accredited":
        return flags.get(fold(text.replace(/\.0$/, ""))) ?? refuse("This is neither yes nor no.");
      default:
        return /^never$/i.test(text) ? null : parseDate(text, { order: options.dateOrder, date1904 });
    }
  }

  return (source) => {
    if (source.problem) refuse(source.problem);
    const values: Partial<Record<Field, unknown>> = {};
    for (const { field, index, header } of source.columns) {
      try {
        values[field] = parseCell(field, source.cells[index]?.trim() ?? "", source);
      } catch (error) {
        if (!(error instanceof CodedError)) throw error;
        throw new CodedError(error.code, error.message, { column: header });
      }
    }
    const { wallet: wallets, firstName, middleName, lastName, ...input } = values;
    if (!wallets || !input.status) refuse(`The record has no ${wallets ? "status" : "wallet"}.`);
    if (!input.name && (firstName !== undefined || lastName !== undefined)) {
      input.name = [firstName, middleName, lastName].filter(Boolean).join(" ");
    }
    return checkInput({ ...input, wallets } as InvestorInput);
  };
}

import type { KycStatus } from "../rows.ts";
import { type JsonValue, type Located, plainKey } from "./json-value.ts";

export const vendorNames = { SUMSUB: "Sumsub", PERSONA: "Persona", ONFIDO: "Onfido", VERIFF: "Veriff" };
export type Vendor = keyof typeof vendorNames;

/** UNDECIDED is an attempt that has begun, or was given up. It says nothing against an earlier decision. */
export type Verdict = Exclude<KycStatus, "EXPIRED"> | "UNDECIDED";

/** What a vendor says of one applicant. It has no expiry: the dates that vendors send are a document's or a link's. */
export interface VendorResult {
  /** Undefined if the vendor's word is not known here. */
  verdict: Verdict | undefined;
  /** The vendor's word for it. */
  word: Located;
  sandbox: boolean;
  /** When this became the applicant's state, by the vendor's clock. */
  at: Date | undefined;
  /** The vendor's id of the person, or else of the attempt. */
  applicantId: string | undefined;
  /** The firm's own id of the person, which some firms make the wallet. */
  reference: Located | undefined;
  /** The custom fields that are named as a wallet. The applicant may have typed them. */
  walletFields: Located[];
  /** The level, template or workflow that the applicant went through. */
  flow?: string;
  name?: Located;
  email?: Located;
  /** Of residence. */
  country?: Located;
}

/** A record in a vendor's format. One without a result is about something else, such as a tag or a single report. */
export interface VendorRecord {
  /** Completes "Sumsub's ...". */
  format: string;
  result?: VendorResult;
  /** The vendor's keys at the record's top. Any other is the firm's own. */
  keys: ReadonlySet<string>;
  /** Those under which either may have written. */
  doubtfulKeys?: ReadonlySet<string>;
}

export const keySet = (keys: string): Set<string> => new Set(keys.split(/\s+/).map(plainKey));

/** An event of a type that is not known here counts only if it holds a rejection, which a person must then judge. */
export function ofUnknownEvent(result: VendorResult, type: JsonValue): VendorResult | undefined {
  return result.verdict === "REJECTED" ? { ...result, verdict: undefined, word: wordAt(type) } : undefined;
}

/** Undefined for a record that is not in one of the vendor's formats. */
export type VendorReader = (record: JsonValue) => VendorRecord | undefined;

export function verdictsByWord(words: Partial<Record<Verdict, string>>): Map<string | undefined, Verdict> {
  return new Map(
    Object.entries(words).flatMap(([verdict, list]) =>
      list.split(" ").map((word) => [word, verdict as Verdict]),
    ),
  );
}

export function wordAt(place: JsonValue): Located {
  return place.located ?? { path: place.path || "status", text: "" };
}

export function fullName(...parts: JsonValue[]): Located | undefined {
  const given = parts.flatMap((part) => part.located ?? []);
  return given[0] && { path: given[0].path, text: given.map(({ text }) => text).join(" ") };
}

// Whole names only: "referrer wallet" is somebody else's, and a bare "address" is postal.
const walletName =
  /^(investor|customer|client|user)?((eth|ethereum|evm|crypto|blockchain|onchain)(wallet|address|walletaddress)|wallets?|walletaddr(ess(es)?)?)$/;

export function walletsAmong(fields: [name: string | undefined, value: JsonValue][]): Located[] {
  return fields.flatMap(([name = "", place]) => {
    if (!walletName.test(plainKey(name))) return [];
    const text = place.text ?? place.members.flatMap(([, item]) => item.text ?? []).join(" ");
    return text ? { path: place.path, text } : [];
  });
}

const caution = ["UNDECIDED", "APPROVED", "PENDING", undefined, "REJECTED"];

/**
 * Whether one result takes the place of another of the same person. A decision outranks an attempt, then the later
 * wins, then the more cautious. So the order of arrival never matters.
 */
export function supersedes(next: Pick<VendorResult, "verdict" | "at">, last: typeof next): boolean {
  const decided = Number(next.verdict !== "UNDECIDED") - Number(last.verdict !== "UNDECIDED");
  const later = next.at && last.at ? next.at.getTime() - last.at.getTime() : 0;
  return (decided || later || caution.indexOf(next.verdict) - caution.indexOf(last.verdict)) > 0;
}

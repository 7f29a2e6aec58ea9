import { nothing } from "../files/values.ts";
import { JsonValue } from "./json-value.ts";
import { readOnfido } from "./onfido.ts";
import { readPersona } from "./persona.ts";
import type { Vendor, VendorReader, VendorRecord } from "./result.ts";
import { readSumsub } from "./sumsub.ts";
import { readVeriff } from "./veriff.ts";

export { canBeSamePerson, isSameSpelledOut } from "./names.ts";
export { supersedes, type Vendor, type VendorResult, type Verdict, vendorNames } from "./result.ts";

const readers: Record<Vendor, VendorReader> = {
  SUMSUB: readSumsub,
  PERSONA: readPersona,
  ONFIDO: readOnfido,
  VERIFF: readVeriff,
};

/** Reads parsed JSON as one vendor's record. Undefined if it is in none of that vendor's formats. */
export function readVendorRecord(vendor: Vendor, record: unknown): VendorRecord | undefined {
  const found = readers[vendor](new JsonValue(record));
  const reference = found?.result?.reference?.text ?? "";
  // What a firm's code sends when it has no id would make one person of all who have none.
  if (found?.result && (nothing.test(reference) || reference === "undefined"))
    found.result.reference = undefined;
  return found;
}

export function vendorOf(record: unknown): Vendor | undefined {
  return (Object.keys(readers) as Vendor[]).find((vendor) => readVendorRecord(vendor, record));
}

/** Whether these are the columns of Sumsub's export as a table. */
export function isVendorTable(header: readonly string[]): boolean {
  return (
    readVendorRecord("SUMSUB", Object.fromEntries(header.map((cell = "") => [cell.trim(), ""]))) !== undefined
  );
}

import countries from "i18n-iso-countries";
import { type Hex, zeroAddress } from "viem";
import { parseId } from "../../../../auth/index.ts";
import { CodedError } from "../../../../core/errors.ts";
import type { KycStatus } from "../rows.ts";

export interface InvestorFields {
  externalId: string | null;
  status: KycStatus;
  country: string | null;
  tier: number | null;
  accredited: boolean | null;
  verifiedAt: Date | null;
  expiresAt: Date | null;
  name: string | null;
  email: string | null;
}

export const fieldNames = [
  "externalId",
  "status",
  "country",
  "tier",
  "accredited",
  "verifiedAt",
  "expiresAt",
  "name",
  "email",
] as const satisfies (keyof InvestorFields)[];

/** A field that is left out keeps its value, and null clears it. */
export type InvestorInput = { [Name in keyof InvestorFields]?: InvestorFields[Name] | null } & {
  id?: string | null;
  /** Lower case. Added to those that the investor has. */
  wallets?: readonly Hex[] | null;
  /** The version that the writer last saw, or 0 for none. */
  version?: number | null;
};

export const kycLimits = { batch: 1000, wallets: 1000, externalId: 200, name: 300, email: 254, tier: 1000 };

// No message here repeats a value, since it may be someone's name.
export function refuse(message: string): never {
  throw new CodedError("BAD_USER_INPUT", message);
}

const alpha2 = new Set(Object.keys(countries.getAlpha2Codes()));

export function parseCountry(text: string): string {
  const code = text.trim().toUpperCase();
  return alpha2.has(code) ? code : refuse("A country is an ISO 3166 alpha-2 code, such as DE or GB.");
}

function parseText(field: "externalId" | "name" | "email", given: string): string | null {
  const text = given.normalize("NFC").replace(/\s+/g, " ").trim();
  if (text.length > kycLimits[field]) {
    throw new CodedError("LIMIT_EXCEEDED", `The ${field} may have at most ${kycLimits[field]} characters.`);
  }
  if (/[\p{Cc}\p{Cs}]/u.test(text)) refuse(`The ${field} may not hold control characters.`);
  return text || null;
}

/** Checks what can be checked without the database, and puts each value in its stored form. */
export function checkInput(given: InvestorInput): InvestorInput {
  const input = { ...given };
  if (input.id != null) input.id = parseId(input.id);
  if (input.status === null) refuse("The status cannot be cleared.");
  if (input.country != null) input.country = parseCountry(input.country);
  for (const field of ["externalId", "name", "email"] as const) {
    if (input[field] != null) input[field] = parseText(field, input[field]);
  }
  if (input.email && !/^[^\s@]+@[^\s@]+$/.test(input.email))
    refuse("The email is not of the form name@domain.");
  if (
    input.tier != null &&
    !(Number.isInteger(input.tier) && input.tier >= 0 && input.tier <= kycLimits.tier)
  ) {
    refuse(`A tier is a whole number from 0 to ${kycLimits.tier}.`);
  }
  for (const time of [input.verifiedAt, input.expiresAt]) {
    if (time && !(time.getUTCFullYear() >= 1900 && time.getUTCFullYear() <= 9999)) {
      refuse("A date must lie in the years 1900 to 9999.");
    }
  }
  if (input.wallets?.includes(zeroAddress)) refuse("The zero address cannot be an investor's wallet.");
  if (input.wallets && input.wallets.length > kycLimits.wallets) throw tooManyWallets();
  return input;
}

export function tooManyWallets(): CodedError {
  return new CodedError("LIMIT_EXCEEDED", `An investor may have at most ${kycLimits.wallets} wallets.`);
}

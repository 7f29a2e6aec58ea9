// Made-up holders. Everything about one follows from its number, so every run has the same register.
import { createHash } from "node:crypto";
import type { Address } from "viem";
import type { saveInvestors } from "../../gateway/index.ts";

type InvestorInput = Parameters<typeof saveInvestors>[1][number];

export const countries = [
  { code: "DE", number: 276 },
  { code: "FR", number: 250 },
  { code: "GB", number: 826 },
  { code: "CH", number: 756 },
  { code: "NL", number: 528 },
  { code: "LU", number: 442 },
  { code: "SG", number: 702 },
  { code: "US", number: 840 },
] as const;

function digest(what: string, number: number): Buffer {
  return createHash("sha256").update(`${what} ${number}`).digest();
}

/** A whole number below `bound`. */
export function draw(what: string, number: number, bound: number): number {
  return digest(what, number).readUIntBE(0, 6) % bound;
}

export function walletOf(holder: number): Address {
  return `0x${digest("wallet", holder).toString("hex", 0, 20)}`;
}

export function countryOf(holder: number): (typeof countries)[number] {
  return countries[draw("country", holder, countries.length)] ?? countries[0];
}

export function personOf(holder: number): { name: string; email: string } {
  return { name: `Made-up Holder ${holder}`, email: `holder${holder}@example.com` };
}

const dayMs = 86_400_000;

/** Of 100 holders, 90 are approved, 4 pending, 2 rejected, 2 lapsed and 2 unknown. One has moved abroad. */
export function investorOf(holder: number): InvestorInput | null {
  const lot = draw("status", holder, 100);
  if (lot >= 98) return null;
  const status = lot < 92 ? "APPROVED" : lot < 96 ? "PENDING" : "REJECTED";
  const daysLeft = lot < 90 ? 2 + draw("expiry", holder, 730) : -30;
  const expiresAt = new Date(Date.now() + daysLeft * dayMs);
  return {
    externalId: `bench-${holder}`,
    wallets: [walletOf(holder)],
    status,
    country: draw("moved", holder, 100) === 0 ? "JP" : countryOf(holder).code,
    tier: 1 + draw("tier", holder, 3),
    accredited: draw("accredited", holder, 4) === 0,
    ...(status === "APPROVED" && { expiresAt, verifiedAt: new Date(expiresAt.getTime() - 732 * dayMs) }),
    ...personOf(holder),
  };
}

import type { Address } from "viem";
import { wallet } from "../chain/index.ts";
import type { Timeline } from "./timeline.ts";

export type SecurityName = "fund" | "bond" | "shares";

/** A KYC row. */
export interface DemoInvestor {
  externalId: string;
  wallets: Address[];
  status: "PENDING" | "APPROVED" | "REJECTED" | "EXPIRED";
  tier: number;
  accredited: boolean;
  /** ISO 3166 alpha-2. */
  country: string;
  /** ISO 8601, or null for someone who was never approved. */
  verifiedAt: string | null;
  expiresAt: string | null;
  name: string;
  email: string;
}

/** ISO 3166 numbers, which the registries hold, by the alpha-2 codes that KYC rows hold. */
export const COUNTRIES = { DE: 276, FR: 250, LU: 442, NL: 528, CH: 756, ES: 724, GB: 826, SG: 702 } as const;
type Country = keyof typeof COUNTRIES;

/** How someone differs from an approved investor who holds what they may and trades it. */
interface Traits {
  /** Null for no KYC row at all. */
  status?: DemoInvestor["status"] | null;
  expiresInDays?: number;
  /** The country in the KYC row, where it is not the registry's. */
  movedTo?: Country;
  holds?: SecurityName[];
  trades?: boolean;
  walletCount?: number;
}

const STORIES = {
  severalWallets: { walletCount: 3 },
  twoWallets: { walletCount: 2 },
  noFactory: {},
  noKyc: { status: null },
  rejected: { status: "REJECTED" },
  expired: { status: "EXPIRED", expiresInDays: -12 },
  lapsed: { expiresInDays: -2 },
  expiringSoon: { expiresInDays: 9 },
  moved: { movedTo: "GB" },
  revoked: { trades: false },
  claimRemoved: { trades: false },
  frozen: { trades: false },
  partlyFrozen: { trades: false },
  forcedOut: { trades: false },
  redeemed: { trades: false },
  // Recovery unregisters the lost wallet, which would strand any other token that shares the storage.
  recovered: { holds: ["fund"], trades: false },
  pending: { status: "PENDING", holds: [] },
  pendingAbroad: { status: "PENDING", holds: [], movedTo: "SG" },
  turnedAway: { status: "REJECTED", holds: [] },
} satisfies Record<string, Traits>;

export type Story = keyof typeof STORIES;

export interface Person extends Traits {
  story?: Story;
  name: string;
  wallet: Address;
  /** `wallet` first. */
  wallets: Address[];
  country: Country;
  accredited: boolean;
  holds: SecurityName[];
  trades: boolean;
}

const GIVEN_NAMES =
  `Ada Bruno Chloé Dario Elif Femke Goran Hanna Ivo Jasmin Kofi Léa Mateo Nadia Oskar Priya Quentin
  Rosa Sven Tomás Uma Viktor Wanda Xavier Yara Zoltán Anouk Björn Carmen Dmitri Esra Farid Greta Hugo Ines Jonas
  Katja`.split(/\s+/);
const SURNAMES = ["Example", "Sample", "Specimen", "Placeholder", "Fictive"];
const HOMES: Country[] = ["DE", "FR", "DE", "LU", "NL", "CH", "DE", "ES", "FR", "GB"];

/** The made-up cast: first those with a story, then ordinary investors. */
export function castPeople(): Person[] {
  const stories = Object.keys(STORIES) as Story[];
  return GIVEN_NAMES.map((givenName, index) => {
    const story = stories[index];
    const traits: Traits = story ? STORIES[story] : {};
    const name = `${givenName} ${SURNAMES[index % SURNAMES.length]}`;
    const accredited = index % 2 === 0;
    const holds: SecurityName[] = ["fund"];
    if (index % 3 !== 2) holds.push("bond");
    if (accredited) holds.push("shares");
    const others = Array.from({ length: (traits.walletCount ?? 1) - 1 }, (_, n) =>
      wallet(`${name} ${n + 2}`),
    );
    return {
      story,
      name,
      wallet: wallet(name),
      wallets: [wallet(name), ...others],
      country: HOMES[index % HOMES.length] ?? "DE",
      accredited,
      holds,
      trades: true,
      ...traits,
    };
  });
}

export function storyWallets(people: Person[]): Record<Story, Address> {
  return Object.fromEntries(
    people.filter(({ story }) => story).map((person) => [person.story, person.wallet]),
  );
}

export function kycRows(people: Person[], timeline: Timeline): DemoInvestor[] {
  function date(daysAgo: number): string {
    return new Date(timeline.timestamp(daysAgo) * 1000).toISOString();
  }

  return people.flatMap((person, index) => {
    const { status = "APPROVED", expiresInDays = 90 + index * 6, name, accredited } = person;
    if (status === null) return [];
    const everApproved = person.holds.length > 0;
    const mailbox = name.normalize("NFD").replace(/\p{M}/gu, "").replace(" ", ".").toLowerCase();
    return {
      externalId: `demo-${String(index + 1).padStart(3, "0")}`,
      wallets: person.wallets,
      status,
      tier: everApproved ? 1 + Number(accredited) + Number(index % 6 === 0) : 0,
      accredited: accredited && everApproved,
      country: person.movedTo ?? person.country,
      verifiedAt: everApproved ? date(365 - expiresInDays) : null,
      expiresAt: everApproved ? date(-expiresInDays) : null,
      name,
      email: `${mailbox}@example.com`,
    };
  });
}

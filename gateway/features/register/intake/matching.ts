// Whom a result is about. Where the evidence points two ways, or rests on what an applicant typed, an officer decides.
import { sql } from "kysely";
import { isUuid, type Reader } from "../../../auth/index.ts";
import type { Database } from "../../../core/database/index.ts";
import {
  type Candidate,
  canBeSamePerson,
  type InvestorInput,
  isSameSpelledOut,
  lockCandidates,
} from "../kyc/index.ts";
import type { Reason } from "./applicants.ts";
import type { Delivery } from "./delivery.ts";
import type { Digests } from "./digests.ts";

export type Match = { investor: Candidate; doubt?: undefined } | { investor?: Candidate; doubt: Reason };

interface Link {
  investor_id: string;
  /** By an officer, and not only by an earlier match. */
  confirmed: boolean;
  /** Whether that officer saw this delivery's name. */
  knows_name: boolean;
}

function judge({ reference, wallets, name }: Delivery, links: Link[], candidates: Candidate[]): Match {
  const confirmed = links.some((link) => link.confirmed);
  const isLinked = ({ id }: Candidate): boolean => links.some((link) => link.investor_id === id);
  const isReferred = (one: Candidate): boolean =>
    reference !== undefined &&
    (one.externalId === reference || [one.id, ...one.wallets].includes(reference.toLowerCase()));
  const named = candidates.filter((one) => isLinked(one) || isReferred(one));
  const [investor, another] = confirmed ? named : [...new Set([...named, ...candidates])];
  if (!investor) return { doubt: "NO_RECORD" };
  if (another) return { investor, doubt: "IDS_DIFFER" };

  const referenceIsId = reference !== undefined && reference !== wallets[0];
  if (!confirmed && referenceIsId && investor.externalId && !isReferred(investor)) {
    return { investor, doubt: "IDS_DIFFER" };
  }
  if (name && investor.name) {
    // A wallet that the applicant typed may be a relative's, whose name differs only by a middle name.
    const agree = named.length > 0 ? canBeSamePerson : isSameSpelledOut;
    const same = agree(name, investor.name) || links.some((link) => link.knows_name);
    return same ? { investor } : { investor, doubt: "NAME_DIFFERS" };
  }
  return named.length > 0 ? { investor } : { investor, doubt: "WALLET_ONLY" };
}

export function namedBy({ reference, wallets }: Delivery): InvestorInput {
  return { id: reference && isUuid(reference) ? reference : null, externalId: reference, wallets };
}

export async function findMatch(
  db: Database,
  reader: Reader,
  digests: Digests,
  delivery: Delivery,
): Promise<Match> {
  const { name } = delivery;
  const { rows: links } = await sql<Link>`
    select investor_id, confirmed, coalesce(name_digest = ${digests.of("name", name)}, false) as knows_name
    from cadastre.kyc_applicant_link where organization_id = ${digests.organizationId}
      and digest = any(${[digests.applicant(delivery), digests.person(delivery)]}::bytea[])`.execute(db);
  const candidates = await lockCandidates(db, reader, [
    namedBy(delivery),
    ...links.map((link) => ({ id: link.investor_id })),
  ]);
  return judge(delivery, links, candidates);
}

/** So that a result with no reference finds the investor, and one under another's reference is noticed. */
export async function rememberMatch(
  db: Database,
  digests: Digests,
  delivery: Delivery,
  id: string,
): Promise<void> {
  await sql`insert into cadastre.kyc_applicant_link (organization_id, digest, investor_id, confirmed)
    values (${digests.organizationId}, ${digests.applicant(delivery)}, ${id}, false) on conflict do nothing`.execute(
    db,
  );
}

/** An officer's word that the applicant, under this name, is that investor. */
export async function confirmMatch(
  db: Database,
  digests: Digests,
  delivery: Delivery,
  id: string,
): Promise<void> {
  await sql`
    insert into cadastre.kyc_applicant_link (organization_id, digest, investor_id, confirmed, name_digest)
    select distinct ${digests.organizationId}::uuid, digest, ${id}::uuid, true, ${digests.of("name", delivery.name)}::bytea
    from unnest(${[digests.applicant(delivery), digests.person(delivery)]}::bytea[]) as digest
    on conflict (organization_id, digest) do update
    set investor_id = excluded.investor_id, confirmed = true, name_digest = excluded.name_digest`.execute(db);
}

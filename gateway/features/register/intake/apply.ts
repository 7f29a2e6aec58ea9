// Writes a result to its investor's record, unless something newer is already there.
import { sql } from "kysely";
import type { Reader } from "../../../auth/index.ts";
import type { Database } from "../../../core/database/index.ts";
import type { Services } from "../../../core/services.ts";
import { type Candidate, type InvestorInput, supersedes, upsert, vendorNames } from "../kyc/index.ts";
import { findKept, keep, outranks, removeKept } from "./applicants.ts";
import type { Delivery } from "./delivery.ts";
import type { Digests } from "./digests.ts";
import { findMatch, rememberMatch } from "./matching.ts";

/** For the audit log. */
export interface Origin {
  requestId: string;
  address: string;
}

/** A write is audited under the name of its delivery's webhook. */
export function webhookReader(
  services: Services,
  organizationId: string,
  { requestId, address }: Origin,
  delivery?: Delivery,
): Reader {
  return {
    services,
    requestId,
    caller: {
      keyId: null,
      name: delivery ? `${vendorNames[delivery.vendor]} webhook (${delivery.webhookId})` : "KYC webhooks",
      organizationId,
      investorId: null,
      roles: new Set(["KYC_READ", "KYC_WRITE"]),
      address,
    },
  };
}

export interface LastResult {
  occurred_at: Date;
  /** If the record is still at this version, nobody has written to it since. */
  version: number | null;
}

export async function lastResultOf(
  db: Database,
  digests: Digests,
  id: string,
): Promise<LastResult | undefined> {
  const { rows } = await sql<LastResult>`select occurred_at, version from cadastre.kyc_last_result
    where organization_id = ${digests.organizationId} and investor_id = ${id}`.execute(db);
  return rows[0];
}

async function noteResult(
  db: Database,
  { organizationId }: Digests,
  { at }: Delivery,
  id: string,
  version: number | null,
): Promise<void> {
  await sql`insert into cadastre.kyc_last_result values (${organizationId}, ${id}, ${new Date(at)}, ${version})
    on conflict (organization_id, investor_id) do update
    set occurred_at = excluded.occurred_at, version = excluded.version`.execute(db);
}

/** Whether an approval would read as EXPIRED at once, by the expiry of the approval before it. */
export function needsExpiry({ verdict, expiresAt }: Delivery, investor: Candidate): boolean {
  return (
    verdict === "APPROVED" && !expiresAt && investor.expiresAt !== null && investor.expiresAt <= new Date()
  );
}

/** Never a name, an email, an id or a wallet: those say who the investor is. */
export async function writeResult(
  db: Database,
  reader: Reader,
  digests: Digests,
  delivery: Delivery,
  { id }: Candidate,
): Promise<void> {
  const { verdict: status, at, expiresAt, country } = delivery;
  if (!status || status === "UNDECIDED") return;
  const approval: InvestorInput = {
    verifiedAt: new Date(at),
    expiresAt: expiresAt ? new Date(expiresAt) : undefined,
    country,
  };
  const [saved] = await upsert(db, reader, [{ id, status, ...(status === "APPROVED" && approval) }]);
  await noteResult(db, digests, delivery, id, saved?.version ?? null);
}

/** Of two results of one instant, the more cautious counts, whichever came first. */
function isRepeatOrOlder({ verdict, at }: Delivery, investor: Candidate, last: LastResult): boolean {
  const lastAt = last.occurred_at.getTime();
  if (at !== lastAt || last.version !== investor.version || investor.status === "EXPIRED")
    return at <= lastAt;
  return !supersedes({ verdict, at: undefined }, { verdict: investor.status, at: undefined });
}

/** For a transaction that holds the organization's KYC write lock. */
export async function applyDelivery(
  db: Database,
  reader: Reader,
  digests: Digests,
  delivery: Delivery,
): Promise<void> {
  const { investor, doubt } = await findMatch(db, reader, digests, delivery);
  if (doubt) return keep(db, reader, digests, delivery, doubt, investor?.id);
  await rememberMatch(db, digests, delivery, investor.id);
  if (delivery.verdict === "UNDECIDED") return;

  const last = await lastResultOf(db, digests, investor.id);
  if (last && isRepeatOrOlder(delivery, investor, last)) return;
  if (!delivery.verdict) return keep(db, reader, digests, delivery, "UNKNOWN_STATUS", investor.id);
  const kept = await findKept(db, reader.services, digests, delivery);
  const isNewest = !kept || outranks(delivery, kept);
  if (!isNewest && delivery.verdict === "APPROVED") return;
  if (kept && isNewest) await removeKept(db, digests, delivery);

  // A version that a result wrote is as old as that result, however long its delivery took.
  if (last?.version !== investor.version && delivery.at <= investor.writtenAsOf.getTime()) {
    await noteResult(db, digests, delivery, investor.id, null);
    if (delivery.verdict === investor.status) return;
    return keep(db, reader, digests, delivery, "RECORD_IS_NEWER", investor.id);
  }
  if (needsExpiry(delivery, investor)) {
    await noteResult(db, digests, delivery, investor.id, null);
    return keep(db, reader, digests, delivery, "NEEDS_EXPIRY", investor.id);
  }
  await writeResult(db, reader, digests, delivery, investor);
}

// An answer at a record date must not change. So a reader first settles that date, after which no KYC change can be
// given it or an earlier one, and a writer holds readers off from taking its time until it commits.
import { setTimeout as sleep } from "node:timers/promises";
import { sql } from "kysely";
import type { Database } from "../../../../core/database/index.ts";
import { CodedError, snapshotOvertaken } from "../../../../core/errors.ts";
import type { View } from "../../../../graph-node/index.ts";

const lockSpace = 3644;
const waitMs = 5000;

/**
 * The time for this transaction's changes: later than the organization's last, and than any settled date.
 * Later dates cannot be read until the transaction ends.
 *
 * @param position of the last change that is committed
 * @param since dates the changes back, as far as those two rules allow
 */
export async function takeKycTime(
  db: Database,
  organizationId: string,
  position: number,
  since?: Date,
): Promise<Date> {
  await sql`select pg_advisory_xact_lock(${lockSpace}, hashtext(${organizationId}))`.execute(db);
  const { rows } = await sql<{ at: Date }>`select greatest(
    date_trunc('milliseconds', coalesce(${since ?? null}, clock_timestamp())),
    (select at from kyc.change where organization_id = ${organizationId} and position = ${position}) + '1 ms',
    (select until from kyc.settled where organization_id = ${organizationId}) + '1 ms') as at`.execute(db);
  return rows[0]?.at as Date;
}

/** Settles every date up to now, or to `time` if that is later. Does nothing while a writer has taken a time. */
export async function trySettleKyc(db: Database, organizationId: string, time?: Date): Promise<void> {
  await sql`
    insert into kyc.settled as settled
    select ${organizationId}::uuid, greatest(date_trunc('milliseconds', clock_timestamp()), ${time ?? null})
    where pg_try_advisory_xact_lock_shared(${lockSpace}, hashtext(${organizationId}))
    on conflict (organization_id) do update set until = greatest(settled.until, excluded.until)`.execute(db);
}

interface History {
  /** Of the last change. */
  position: string;
  settled: boolean;
}

async function readHistory(
  db: Pick<Database, "getExecutor">,
  organizationId: string,
  time: Date,
): Promise<History> {
  const { rows } = await sql<History>`
    select coalesce(last.position, 0) as position, coalesce(${time} <= greatest(
      last.at, (select until from kyc.settled where organization_id = ${organizationId})), false) as settled
    from (select) as always left join (
      select position, at from kyc.change where organization_id = ${organizationId} order by position desc limit 1
    ) as last on true`.execute(db);
  return rows[0] as History;
}

/** Makes sure that the snapshot holds every KYC change that will ever bear this time or an earlier one. */
export async function requireSettledKyc({ db, caller, services }: View, time: Date): Promise<void> {
  const { organizationId } = caller;
  if (organizationId === null || !caller.roles.has("KYC_READ")) return;
  const seen = await readHistory(db, organizationId, time);
  if (seen.settled) return;

  const message = "KYC records of that record date are being written. Try again shortly.";
  // Polled, because a reader that waited for the lock would keep a connection from other requests.
  for (const deadline = Date.now() + waitMs; ; await sleep(25)) {
    await trySettleKyc(services.db, organizationId, time);
    if ((await readHistory(services.db, organizationId, time)).settled) break;
    if (Date.now() > deadline) throw new CodedError("TIMEOUT", message);
  }
  const { rows: missed } = await sql`select from kyc.change
    where organization_id = ${organizationId} and position = ${seen.position}::bigint + 1 and at <= ${time}`.execute(
    services.db,
  );
  if (missed.length > 0) throw new CodedError("TIMEOUT", message, { reason: snapshotOvertaken });
}

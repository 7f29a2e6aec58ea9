// A sender's statements. Every time is the database's, so gateways' clocks need not agree.
import { randomUUID } from "node:crypto";
import { type SqlBool, sql } from "kysely";
import type { Database } from "../../../core/database/index.ts";
import { webhookLimits as limits } from "./limits.ts";
import type { Attempt } from "./post.ts";
import { type DeliveryRow, hasLiveKey, isRunning, type WebhookRow, waitingDeliveries } from "./rows.ts";

export interface Lease {
  id: string;
  lease: string;
  /** The organization and the endpoint's origin. */
  host: string;
}

export interface Job {
  webhook: WebhookRow;
  delivery: DeliveryRow;
}

const leaseEnd = sql`now() + ${sql.lit(limits.leaseSeconds)} * interval '1 second'`;
const host = sql`(hook.organization_id || ' ' || hook.origin)`;
const isDue = sql<SqlBool>`hook.leased_until < now() and hook.next_attempt_at <= now() and ${isRunning}`;

/** Doubles from a second up to the cap. Half of it is random, so that retries to one server spread out. */
export function backoffSeconds(failures: number, retryAfter = 0, random = Math.random()): number {
  const ceiling = Math.min(2 ** (failures - 1), limits.maxBackoffSeconds);
  return Math.max((ceiling * (1 + random)) / 2, Math.min(retryAfter, limits.maxBackoffSeconds));
}

/** Leases webhooks that have something to send, as many as there is room for beside those that are held. */
export async function claim(db: Database, failing: boolean, held: Lease[]): Promise<Lease[]> {
  const { rows } = await sql<Lease>`
    update cadastre.webhook as hook set lease = ${randomUUID()}, leased_until = ${leaseEnd}
    where id in (select id from cadastre.webhook as hook where ${isDue} and id in (
        select id from (
          select id, next_attempt_at, row_number() over (partition by ${host} order by next_attempt_at)
            + cardinality(array_positions(${held.map((lease) => lease.host)}::text[], ${host})) as place
          from cadastre.webhook as hook
          where ${isDue} and (failures > 0) = ${failing} and exists (select from ${waitingDeliveries})) as due
        where place <= ${limits.sendersPerHost} order by place, next_attempt_at
        limit ${limits.senders - held.length})
      for no key update skip locked)
    returning id, lease, ${host} as host`.execute(db);
  return rows;
}

/** Renews the lease and gives the oldest waiting delivery. Null if there is none, or the webhook has stopped. */
export async function nextJob(db: Database, { id, lease }: Lease): Promise<Job | null> {
  const { rows: webhooks } =
    await sql<WebhookRow>`update cadastre.webhook as hook set leased_until = ${leaseEnd}
    where id = ${id} and lease = ${lease} and ${isRunning} returning *`.execute(db);
  const [webhook] = webhooks;
  if (!webhook) return null;
  const { rows } = await sql<DeliveryRow>`select * from cadastre.webhook_delivery
    where webhook_id = ${id} and delivered_at is null order by sequence limit 1`.execute(db);
  return rows[0] ? { webhook, delivery: rows[0] } : null;
}

async function recordSuccess(db: Database, { webhook, delivery }: Job): Promise<void> {
  await sql`update cadastre.webhook set failures = 0, failing_since = null
    where id = ${webhook.id} and failures > 0`.execute(db);
  // If a replay of earlier messages was asked for meanwhile, this one has to follow them once more.
  await sql`update cadastre.webhook_delivery set delivered_at = now() where id = ${delivery.id} and not exists (
    select from cadastre.webhook_delivery
    where webhook_id = ${webhook.id} and delivered_at is null and sequence < ${delivery.sequence})`.execute(
    db,
  );
}

async function recordFailure(db: Database, { webhook }: Job, attempt: Attempt): Promise<void> {
  const delay = backoffSeconds(webhook.failures + 1, attempt.retryAfterSeconds);
  // An endpoint that was replaced meanwhile is not held against its successor.
  await sql`update cadastre.webhook set failures = failures + 1, failing_since = coalesce(failing_since, now()),
      next_attempt_at = now() + ${delay} * interval '1 second',
      suspended_at = case when ${attempt.status_code === 410}
        or failing_since < now() - ${sql.lit(limits.patienceHours)} * interval '1 hour' then now() end
    where id = ${webhook.id} and sealed_endpoint = ${webhook.sealed_endpoint}`.execute(db);
}

export function record(db: Database, { id, lease }: Lease, job: Job, attempt: Attempt): Promise<void> {
  return db.transaction().execute(async (tx) => {
    const { rows } = await sql`select from cadastre.webhook
      where id = ${id} and lease = ${lease} for no key update`.execute(tx);
    if (rows.length === 0) return;
    const { at, outcome, status_code, milliseconds } = attempt;
    await sql`insert into cadastre.webhook_attempt (delivery_id, at, outcome, status_code, milliseconds)
      values (${job.delivery.id}, ${at}, ${outcome}, ${status_code}, ${milliseconds})`.execute(tx);
    await (outcome === "DELIVERED" ? recordSuccess(tx, job) : recordFailure(tx, job, attempt));
  });
}

/** Also sends it to the back of the line. */
export async function release(db: Database, { id, lease }: Lease): Promise<void> {
  await sql`update cadastre.webhook
    set lease = null, leased_until = '-infinity', next_attempt_at = greatest(next_attempt_at, now())
    where id = ${id} and lease = ${lease}`.execute(db);
}

const rowsPerDeletion = 5000;

/** An investor's webhook goes as soon as its key does, since it ties the investor to a wallet. */
export async function sweep(db: Database): Promise<void> {
  const longAgo = sql`now() - ${sql.lit(limits.logDays)} * interval '1 day'`;
  await sql`delete from cadastre.webhook_challenge where expires_at < now()`.execute(db);
  const removals = [
    sql`delete from cadastre.webhook_delivery where id in (select id from cadastre.webhook_delivery
      where delivered_at < ${longAgo} limit ${sql.lit(rowsPerDeletion)} for update skip locked) returning true`,
    sql`delete from cadastre.webhook where id = (select id from cadastre.webhook as hook
      where not ${hasLiveKey} and key_id in (select id from cadastre.api_key
        where investor_id is not null or least(revoked_at, expires_at) < ${longAgo})
      limit 1 for update skip locked) returning true`,
  ];
  for (const removal of removals) while ((await removal.execute(db)).rows.length > 0);
}

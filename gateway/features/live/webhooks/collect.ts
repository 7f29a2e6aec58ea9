// Copies the journal into each webhook's queue. Any gateway may: a cursor moves only from where it was read.
import { type SqlBool, sql } from "kysely";
import type { Hex } from "viem";
import type { Database } from "../../../core/database/index.ts";
import { CodedError } from "../../../core/errors.ts";
import type { Services } from "../../../core/services.ts";
import {
  type Batch,
  cursorsOf,
  endOf,
  followerOf,
  formatPosition,
  type JournalPosition,
  parsePosition,
  readBatch,
} from "../feeds/index.ts";
import { webhookLimits } from "./limits.ts";
import { type Message, messageOf } from "./messages.ts";
import { isRunning, waitingDeliveries } from "./rows.ts";

interface Addressed extends Message {
  /** For the OFFERS webhooks of this token. */
  token?: Hex | null;
  wallets?: Hex[];
  everyone?: true;
}

interface Stride {
  messages: Addressed[];
  next: JournalPosition;
  more: boolean;
}

const hasRoom = sql<SqlBool>`${isRunning}
  and not exists (select from ${waitingDeliveries} offset ${sql.lit(webhookLimits.queued - 1)})`;

/** Without an organization, the journal gives none of the entries that KYC changes make. */
export function readEvents(
  services: Services,
  position: JournalPosition,
): Promise<Batch<"offer" | "transfer">> {
  return readBatch(services, { topics: ["offer", "transfer"] }, position);
}

async function strideFrom(services: Services, position: JournalPosition): Promise<Stride | null> {
  try {
    const { items, next, awaits } = await readEvents(services, position);
    const messages = items.map(({ entry }) => ({
      ...messageOf(entry, (seq) => cursorsOf(services).eventId(position.epoch, seq)),
      token: entry.topic === "offer" ? entry.token : null,
      wallets: entry.wallets,
    }));
    return { messages, next, more: awaits === null };
  } catch (error) {
    if (!(error instanceof CodedError && error.code === "RESYNC_REQUIRED")) throw error;
    // Events are lost, which the endpoint must hear in their place.
    const journal = await followerOf(services).catchUp();
    const data = { reason: error.extensions.reason };
    const reset = { type: "feed.reset", data, occurred_at: null, everyone: true } as const;
    const { confirmations } = position;
    return journal && { messages: [reset], next: { ...endOf(journal), confirmations }, more: false };
  }
}

/** One statement, so that a crash leaves neither a gap nor a message twice. */
async function enqueue(db: Database, from: string, { messages, next }: Stride): Promise<void> {
  const concerns = sql`(message.everyone or case hook.kind
    when 'OFFERS' then message.token = '0x' || encode(hook.address, 'hex')
    else '0x' || encode(hook.address, 'hex') = any(message.wallets) end)`;
  await sql`
    with message as (
      select * from rows from (json_to_recordset(${JSON.stringify(messages)})
        as (type text, data json, occurred_at timestamptz, token text, wallets text[], everyone boolean))
        with ordinality
    ), moved as (
      update cadastre.webhook as hook set cursor = ${formatPosition(next)},
        last_sequence = last_sequence + (select count(*) from message where ${concerns})
      where id in (
        select id from cadastre.webhook as hook where cursor = ${from} and ${hasRoom} order by id for no key update)
      returning id, kind, address, last_sequence
    )
    insert into cadastre.webhook_delivery (webhook_id, sequence, type, data, occurred_at)
    select hook.id, hook.last_sequence + 1 - row_number() over (partition by hook.id order by ordinality desc),
      type, data, occurred_at
    from moved as hook join message on ${concerns}`.execute(db);
}

/**
 * Moves every webhook on by one batch. Those that have caught up share a cursor, and so one read and one write.
 *
 * @returns whether more is waiting
 */
export async function collect(services: Services, db: Database): Promise<boolean> {
  const { rows } = await sql<{ cursor: string }>`
    select distinct cursor from cadastre.webhook as hook where ${hasRoom}`.execute(db);
  let more = false;
  for (const { cursor } of rows) {
    const stride = await strideFrom(services, parsePosition(cursor));
    if (!stride || formatPosition(stride.next) === cursor) continue;
    await enqueue(db, cursor, stride);
    more ||= stride.more;
  }
  return more;
}

import { type Kysely, sql } from "kysely";

export async function up(db: Kysely<unknown>): Promise<void> {
  // Left null in messages that are already queued, because a repeat must have the body of the first attempt.
  await sql`alter table cadastre.webhook_delivery add column occurred_at timestamptz`.execute(db);
}

import { type Kysely, sql } from "kysely";

export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    -- No KYC change of the organization will be dated at or before this time any more.
    create table kyc.settled (
      organization_id uuid primary key,
      until timestamptz not null
    ) with (fillfactor = 50)`.execute(db);
}

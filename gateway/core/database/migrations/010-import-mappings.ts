import { type Kysely, sql } from "kysely";

export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    -- How to read one kind of KYC file. Not jsonb, which would reorder the headers.
    create table kyc.import_mapping (
      organization_id uuid not null references cadastre.organization,
      name text not null,
      mapping json not null,
      primary key (organization_id, name)
    )`.execute(db);
}

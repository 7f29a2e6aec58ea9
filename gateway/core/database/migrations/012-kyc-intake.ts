import { type Kysely, sql } from "kysely";

export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    -- An import's rows bear the time of its end, but its file is no newer than its beginning.
    create table kyc.import (
      organization_id uuid not null,
      at timestamptz not null,
      began_at timestamptz not null,
      primary key (organization_id, at)
    );

    create table cadastre.kyc_webhook (
      id uuid primary key,
      organization_id uuid not null references cadastre.organization,
      vendor text not null,
      flows text[] not null,
      valid_days int,
      sealed text,
      created_at timestamptz not null default clock_timestamp(),
      last_delivery_at timestamptz
    );

    -- The key of an organization's digests. It is sealed, so that they outlive a rotation of the encryption keys.
    create table cadastre.kyc_digest_key (
      id uuid primary key references cadastre.organization,
      sealed text not null
    );

    -- Results that were acknowledged, and wait for their turn to write.
    create table cadastre.kyc_delivery (
      id uuid primary key,
      organization_id uuid not null references cadastre.organization,
      digest bytea not null,
      sealed text not null,
      received_at timestamptz not null default clock_timestamp(),
      attempt_at timestamptz not null default clock_timestamp(),
      unique (organization_id, digest)
    );
    create index kyc_delivery_by_attempt on cadastre.kyc_delivery (organization_id, attempt_at);

    -- Results that wait for an officer.
    create table cadastre.kyc_applicant (
      id uuid primary key,
      organization_id uuid not null references cadastre.organization,
      person bytea not null,
      traces bytea[] not null,
      vendor text not null,
      reason text not null,
      status text,
      decided boolean not null,
      investor_id uuid,
      sealed text not null,
      occurred_at timestamptz not null,
      received_at timestamptz not null,
      unique (organization_id, person)
    );
    create index kyc_applicant_by_age on cadastre.kyc_applicant (organization_id, decided, received_at);

    -- Whom a vendor's id means.
    create table cadastre.kyc_applicant_link (
      organization_id uuid not null,
      digest bytea not null,
      investor_id uuid not null,
      confirmed boolean not null,
      name_digest bytea,
      primary key (organization_id, digest)
    );
    create index kyc_applicant_link_by_investor on cadastre.kyc_applicant_link (investor_id);

    -- Ids that were dismissed or erased, whose results up to a time are not to be kept again.
    create table cadastre.kyc_applicant_closed (
      organization_id uuid not null,
      digest bytea not null,
      through timestamptz not null,
      closed_at timestamptz not null default now(),
      primary key (organization_id, digest)
    );

    -- The vendor's time of an investor's newest result, and the version of the record that a result last settled.
    create table cadastre.kyc_last_result (
      organization_id uuid not null,
      investor_id uuid not null,
      occurred_at timestamptz not null,
      version int,
      primary key (organization_id, investor_id)
    )`.execute(db);
}

import { type Kysely, sql } from "kysely";

export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    create table cadastre.organization (
      id uuid primary key default gen_random_uuid(),
      name text not null,
      base_currency text,
      target_currencies text[] not null default '{}',
      is_default boolean not null default false,
      created_at timestamptz not null default now()
    );
    create unique index organization_default on cadastre.organization (is_default) where is_default;

    create table cadastre.api_key (
      id uuid primary key default gen_random_uuid(),
      organization_id uuid not null references cadastre.organization,
      name text not null,
      secret_hash bytea not null unique,
      roles text[] not null,
      investor_id uuid,
      networks cidr[] not null default '{}',
      rate_limit int check (rate_limit > 0),
      created_at timestamptz not null default now(),
      created_by uuid references cadastre.api_key,
      expires_at timestamptz,
      revoked_at timestamptz,
      check (investor_id is null or not roles && '{KYC_WRITE,ADMIN}')
    );
    create unique index api_key_name on cadastre.api_key (organization_id, name) where revoked_at is null;
    create index api_key_by_age on cadastre.api_key (organization_id, created_at, id);
    create index api_key_by_investor on cadastre.api_key (investor_id) where investor_id is not null;

    -- Unlogged, so that counting a request never waits for the disk. A crash forgets half a minute of counts.
    create unlogged table cadastre.rate_window (
      bucket text primary key,
      used bigint not null,
      ends_at timestamptz not null
    ) with (fillfactor = 50);

    create table cadastre.idempotent_write (
      key_hash bytea primary key,
      request_digest bytea not null,
      reply jsonb,
      created_at timestamptz not null default now()
    );
    create index idempotent_write_by_age on cadastre.idempotent_write (created_at);

    create table cadastre.encryption_key (
      id text primary key,
      fingerprint bytea not null
    )`.execute(db);
}

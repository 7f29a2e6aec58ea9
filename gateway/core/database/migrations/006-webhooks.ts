import { type Kysely, sql } from "kysely";

export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    create table cadastre.webhook (
      id uuid primary key,
      organization_id uuid not null references cadastre.organization,
      key_id uuid not null references cadastre.api_key,
      kind text not null check (kind in ('OFFERS', 'WALLET')),
      address bytea not null check (length(address) = 20),
      -- The URL, whose path often holds a credential, and the signing secrets.
      sealed_endpoint text not null,
      origin text not null,
      -- How far the journal has been copied into its deliveries.
      cursor text not null,
      last_sequence bigint not null default 0,
      failures int not null default 0,
      failing_since timestamptz,
      next_attempt_at timestamptz not null default now(),
      suspended_at timestamptz,
      -- Whoever holds the lease is the only sender. A sender that dies just stops renewing it.
      lease uuid,
      leased_until timestamptz not null default '-infinity',
      pinged_at timestamptz,
      created_at timestamptz not null default now(),
      unique (key_id, kind, address)
    ) with (fillfactor = 50);
    create index webhook_by_organization on cadastre.webhook (organization_id, created_at, id);

    create table cadastre.webhook_delivery (
      id uuid primary key default gen_random_uuid(),
      webhook_id uuid not null references cadastre.webhook on delete cascade,
      sequence bigint not null,
      type text not null,
      -- Not jsonb, which would reorder its keys.
      data json not null,
      created_at timestamptz not null default now(),
      delivered_at timestamptz,
      unique (webhook_id, sequence)
    );
    create index webhook_delivery_queue on cadastre.webhook_delivery (webhook_id, sequence)
      where delivered_at is null;
    create index webhook_delivery_by_age on cadastre.webhook_delivery (delivered_at)
      where delivered_at is not null;

    create table cadastre.webhook_attempt (
      id uuid primary key default gen_random_uuid(),
      delivery_id uuid not null references cadastre.webhook_delivery on delete cascade,
      at timestamptz not null,
      outcome text not null,
      status_code int,
      milliseconds int not null
    );
    create index webhook_attempt_by_delivery on cadastre.webhook_attempt (delivery_id, at);

    create table cadastre.webhook_challenge (
      key_id uuid not null references cadastre.api_key,
      wallet bytea not null,
      nonce uuid not null default gen_random_uuid(),
      expires_at timestamptz not null,
      primary key (key_id, wallet)
    )`.execute(db);
}

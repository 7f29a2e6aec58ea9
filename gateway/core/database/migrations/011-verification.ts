import { type Kysely, sql } from "kysely";

export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    -- What comparing a token with its contracts found. It can be found again, so backups leave these tables out.
    create table cadastre.verification (
      id uuid primary key,
      token bytea not null,
      index_version text not null,
      block int not null,
      block_hash bytea not null,
      reorg_count int not null,
      -- Made for a past block, and so not replaced by the check of a later one.
      historical boolean not null,
      status text not null check (status in ('MATCHES', 'DIFFERS', 'UNCHECKED')),
      holders int not null,
      offers int not null,
      difference_count int not null,
      notes text[] not null,
      checked_at timestamptz not null,
      -- Of the latest attempt, which may have left this result in place.
      attempted_at timestamptz not null,
      interrupted boolean not null,
      unique (token, block)
    );

    create table cadastre.verification_difference (
      verification uuid not null references cadastre.verification on delete cascade,
      position int not null,
      field text not null,
      account bytea,
      offer bytea,
      indexed text,
      on_chain text,
      primary key (verification, position)
    );

    -- The RPC requests that background checks have made in the current hour.
    create table cadastre.verification_budget (
      single boolean primary key default true check (single),
      hour timestamptz not null,
      spent int not null
    )`.execute(db);
}

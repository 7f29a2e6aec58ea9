import { type Kysely, sql } from "kysely";

export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    create schema feed;

    -- One row: how far the entries have come. Every write compares and raises its version.
    create table feed.journal (
      only_row boolean primary key default true check (only_row),
      version bigint not null default 0,
      epoch text not null default '',
      source text,
      seq bigint not null default 0,
      oldest bigint not null default 0,
      block int not null default 0,
      hash text,
      reorg_count int not null default 0,
      base_block int not null default 0,
      base_mark text not null default '',
      clock bigint not null default 0,
      wall_clock bigint not null default 0
    );
    insert into feed.journal default values;

    create table feed.entry (
      seq bigint primary key,
      topic text not null,
      kind text not null,
      block int not null,
      token bytea,
      subject bytea,
      wallets bytea[] not null,
      organization_id uuid,
      position bytea,
      depends_on int not null,
      fingerprint text,
      before jsonb,
      after jsonb,
      detail jsonb,
      undoes bigint,
      undone_by bigint,
      final_depth int,
      recorded_at timestamptz not null default now()
    );
    create index entry_by_topic on feed.entry (topic, seq);
    create index entry_by_token on feed.entry (token, topic, seq);
    create index entry_in_force on feed.entry (position) where undoes is null and undone_by is null;
    create index entry_expiry on feed.entry (subject) where topic = 'offer' and kind = 'EXPIRED';

    -- KYC changes wait here, so that a KYC write never waits for the journal's row.
    create table feed.kyc_inbox (
      id bigint generated always as identity primary key,
      organization_id uuid not null,
      investor_id uuid not null,
      version int not null,
      kind text not null,
      wallets bytea[] not null,
      at timestamptz not null
    );

    create function feed.note_kyc_changes() returns trigger language plpgsql as $$
    begin
      insert into feed.kyc_inbox (organization_id, investor_id, version, kind, wallets, at)
      select organization_id, investor_id, version, kind, case kind
        when 'ERASED' then wallets_before || array(
          select address from kyc.past_wallet as past
          where (past.organization_id, past.investor_id) = (added.organization_id, added.investor_id))
        else wallets_before || wallets_after end, at
      from added order by position;
      return null;
    end $$;
    create trigger feed_inbox after insert on kyc.change referencing new table as added
      for each statement execute function feed.note_kyc_changes();

    create index revision_by_expiry on kyc.revision (expires_at) where status = 'APPROVED'`.execute(db);
}

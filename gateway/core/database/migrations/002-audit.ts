import { type Kysely, sql } from "kysely";

export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    -- The id is random: a serial number would tell one organization how busy the others are.
    create table cadastre.audit_entry (
      id uuid primary key default gen_random_uuid(),
      organization_id uuid not null,
      at timestamptz not null default clock_timestamp(),
      action text not null,
      key_id uuid,
      actor text not null,
      address text,
      request_id text not null,
      subjects text[] not null,
      details jsonb not null
    );
    create index audit_entry_by_time on cadastre.audit_entry (organization_id, at, id);
    create index audit_entry_by_request on cadastre.audit_entry (organization_id, request_id);

    create function cadastre.refuse_audit_change() returns trigger language plpgsql as $$
    begin
      raise exception 'The audit log is append-only';
    end $$;
    create trigger append_only before update or delete or truncate on cadastre.audit_entry
      for each statement execute function cadastre.refuse_audit_change();
    -- Ordinary triggers are skipped by a session that declares itself a replica.
    alter table cadastre.audit_entry enable always trigger append_only`.execute(db);
}

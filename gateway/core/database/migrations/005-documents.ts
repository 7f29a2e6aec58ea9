import { type Kysely, sql } from "kysely";

export async function up(db: Kysely<unknown>): Promise<void> {
  await sql`
    -- An upload until it has a version. A deleted one keeps its row, so that no version number is used twice.
    create table cadastre.document (
      id uuid primary key,
      organization_id uuid not null references cadastre.organization,
      token bytea not null check (length(token) = 20),
      group_id uuid not null,
      version int,
      is_latest boolean not null default false,
      type text not null,
      visibility text not null check (visibility in ('PUBLIC', 'HOLDERS', 'RESTRICTED')),
      title text,
      description text,
      file_name text not null,
      media_type text not null,
      size int not null check (size > 0),
      file_id uuid unique,
      sha256 bytea,
      uploaded_by text,
      requested_at timestamptz not null default now(),
      uploaded_at timestamptz,
      deleted_at timestamptz,
      unique (group_id, version),
      check (version is null or sha256 is not null)
    );
    create index document_by_token on cadastre.document (token, organization_id, uploaded_at, id);
    create unique index document_latest on cadastre.document (group_id) where is_latest;
    create index document_unconfirmed on cadastre.document (requested_at) where version is null;

    -- Each attempt at an upload has a file id of its own, so that two attempts can never mix their bytes.
    create table cadastre.document_chunk (
      file_id uuid not null references cadastre.document (file_id) on delete cascade,
      position int not null,
      data bytea not null,
      primary key (file_id, position)
    );
    -- These formats are compressed already.
    alter table cadastre.document_chunk alter data set storage external`.execute(db);
}

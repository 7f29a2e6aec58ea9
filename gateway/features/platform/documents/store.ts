import { randomUUID } from "node:crypto";
import { type SqlBool, sql } from "kysely";
import type { Hex } from "viem";
import { audit, organizationFor, parseId, type Reader } from "../../../auth/index.ts";
import { bytes, type Database } from "../../../core/database/index.ts";
import { CodedError } from "../../../core/errors.ts";
import { withView } from "../../../graph-node/index.ts";
import { tokens } from "../../register/tokens/index.ts";
import { deleteFiles } from "./chunks.ts";
import { checkInput, type DocumentInput } from "./input.ts";
import { documentLimits as limits } from "./limits.ts";
import type { UploadRow } from "./rows.ts";

const lapsed = sql<SqlBool>`version is null
  and requested_at < now() - ${sql.lit(limits.confirmMinutes)} * interval '1 minute'`;
const published = sql<SqlBool>`version is not null and deleted_at is null`;

export function noSuchUpload(): CodedError {
  const message = `There is no such upload. One that is not confirmed in ${limits.confirmMinutes} minutes is removed.`;
  return new CodedError("NOT_FOUND", message);
}

export function noSuchDocument(): CodedError {
  return new CodedError("NOT_FOUND", "There is no document with that id.");
}

/** An organization's changes to documents take turns, which keeps versions and limits exact. Bytes do not wait. */
async function lockDocuments(db: Database, { caller }: Reader): Promise<string> {
  const organizationId = organizationFor(caller, "ADMIN");
  await sql`select pg_advisory_xact_lock(hashtextextended(${`documents ${organizationId}`}, 0))`.execute(db);
  return organizationId;
}

/** Catches a mistyped address, under which nobody would ever find the document. */
export async function requireIndexed(reader: Reader, token: Hex): Promise<void> {
  if (await withView(reader, (view) => tokens.load(view, token))) return;
  throw new CodedError("NOT_FOUND", "No indexed token has that address.");
}

export async function insertUpload(db: Database, reader: Reader, input: DocumentInput): Promise<string> {
  const { row, replaces } = checkInput(input);
  const organizationId = await lockDocuments(db, reader);
  const { rows } = await sql<{ unconfirmed: number; kept: number; replaced: number }>`
    select (select count(*)::int from cadastre.document
        where organization_id = ${organizationId} and version is null and not (${lapsed})) as unconfirmed,
      count(*)::int as kept, count(*) filter (where group_id = ${replaces} and ${published})::int as replaced
    from cadastre.document
    where token = ${bytes(input.token)} and organization_id = ${organizationId} and deleted_at is null`.execute(
    db,
  );
  const [{ unconfirmed, kept, replaced }] = rows as [(typeof rows)[number]];
  if (replaces && replaced === 0) {
    throw new CodedError("NOT_FOUND", "This token has no document in the group `replaceGroupId`.");
  }
  if (unconfirmed >= limits.unconfirmed) {
    const message = `${limits.unconfirmed} uploads await confirmation. Confirm or delete some, or let them expire.`;
    throw new CodedError("LIMIT_EXCEEDED", message);
  }
  if (kept >= limits.perToken) {
    throw new CodedError(
      "LIMIT_EXCEEDED",
      `A token may have ${limits.perToken} documents, versions included.`,
    );
  }
  const id = randomUUID();
  await db
    .insertInto("cadastre.document")
    .values({
      ...row,
      id,
      organization_id: organizationId,
      token: bytes(input.token),
      group_id: replaces ?? id,
    })
    .execute();
  const details = { token: input.token, size: row.size };
  await audit(db, reader, { action: "DOCUMENT_UPLOAD_REQUESTED", subjects: [id], details });
  return id;
}

async function lockRow(db: Database, reader: Reader, id: string): Promise<UploadRow | undefined> {
  return db
    .selectFrom("cadastre.document")
    .selectAll()
    .where("organization_id", "=", await lockDocuments(db, reader))
    .where("id", "=", parseId(id))
    .where(sql<SqlBool>`deleted_at is null and not (${lapsed})`)
    .forUpdate()
    .executeTakeFirst();
}

async function markLatest(db: Database, groupId: string): Promise<void> {
  await sql`update cadastre.document set is_latest = false where group_id = ${groupId} and is_latest`.execute(
    db,
  );
  await sql`update cadastre.document set is_latest = true where id = (
    select id from cadastre.document where group_id = ${groupId} and ${published}
    order by version desc limit 1)`.execute(db);
}

/** Makes an upload the latest version of its group, and returns its id. A repeat changes nothing. */
export async function confirmUpload(
  db: Database,
  reader: Reader,
  id: string,
  expectedHash?: Hex | null,
): Promise<string> {
  const upload = await lockRow(db, reader, id);
  if (!upload) throw noSuchUpload();
  const { sha256, group_id: groupId, token, type, visibility } = upload;
  if (!sha256) throw new CodedError("CONFLICT", "The file has not arrived. Send it to the upload URL first.");
  if (expectedHash && expectedHash !== sha256) {
    throw new CodedError("CONFLICT", `The file that arrived has another SHA-256: ${sha256}.`);
  }
  if (upload.version !== null) return upload.id;
  const { rows } = await sql<{ version: number }>`update cadastre.document
    set uploaded_at = clock_timestamp(), uploaded_by = ${reader.caller.name ?? null},
      version = (select coalesce(max(version), 0) + 1 from cadastre.document where group_id = ${groupId})
    where id = ${upload.id} returning version`.execute(db);
  await markLatest(db, groupId);
  const details = { token, groupId, version: rows[0]?.version, type, visibility, sha256 };
  await audit(db, reader, { action: "DOCUMENT_ADDED", subjects: [upload.id], details });
  return upload.id;
}

/** Removes a version, its whole group, or an upload that is not confirmed. Returns the ids. */
export async function deleteDocument(
  db: Database,
  reader: Reader,
  id: string,
  allVersions: boolean,
): Promise<string[]> {
  const found = await lockRow(db, reader, id);
  if (!found) throw noSuchDocument();
  const { group_id: groupId, token } = found;
  const { rows } = await sql<UploadRow>`select * from cadastre.document
    where id = ${found.id} or (${allVersions} and group_id = ${groupId} and deleted_at is null)
    order by version for update`.execute(db);
  const ids = rows.map((row) => row.id);
  const fileIds = rows.map((row) => row.file_id);
  await deleteFiles(db, fileIds);
  await sql`delete from cadastre.document where id = any(${ids}::uuid[]) and version is null`.execute(db);
  await sql`update cadastre.document
    set deleted_at = now(), is_latest = false, file_id = null, file_name = '', title = null, description = null
    where id = any(${ids}::uuid[])`.execute(db);
  await markLatest(db, groupId);
  await audit(db, reader, { action: "DOCUMENT_DELETED", subjects: ids, details: { token, groupId } });
  return ids;
}

/** One at a time, since each may take 50 MiB with it. */
export async function removeLapsedUploads(db: Database): Promise<void> {
  const removal = sql`delete from cadastre.document where id = (
    select id from cadastre.document where ${lapsed} limit 1 for update skip locked) returning id`;
  while ((await removal.execute(db)).rows.length > 0);
}

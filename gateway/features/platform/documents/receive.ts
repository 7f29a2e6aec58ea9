import { createHash, randomUUID } from "node:crypto";
import { sql } from "kysely";
import type { Hex } from "viem";
import { bytes, type Database } from "../../../core/database/index.ts";
import { CodedError } from "../../../core/errors.ts";
import { deleteFiles, inChunks, superseded, writeChunk } from "./chunks.ts";
import { tooLarge } from "./input.ts";
import { documentLimits } from "./limits.ts";
import { checkSignature, formats, notOfType } from "./media-types.ts";
import { hasMainPart } from "./office.ts";
import type { UploadRow } from "./rows.ts";
import { noSuchUpload } from "./store.ts";

export interface Content {
  bytes: AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
  /** If it is known beforehand, a wrong one is refused before a byte is read. */
  length?: number;
}

function checkLength(length: number, { size }: UploadRow): void {
  if (length === size) return;
  if (length > documentLimits.bytes) throw tooLarge();
  throw length > size
    ? new CodedError("PAYLOAD_TOO_LARGE", `The file has more than the ${size} bytes that were declared.`)
    : new CodedError("BAD_USER_INPUT", `The file has ${length} bytes, but ${size} were declared.`);
}

/** Takes over from any earlier attempt, whose next chunk then finds no file to join. */
function beginAttempt(db: Database, id: string, length?: number): Promise<UploadRow & { file_id: string }> {
  return db.transaction().execute(async (tx) => {
    const upload = await tx
      .selectFrom("cadastre.document")
      .selectAll()
      .where("id", "=", id)
      .forUpdate()
      .executeTakeFirst();
    if (!upload) throw noSuchUpload();
    if (upload.sha256) {
      throw new CodedError("CONFLICT", "This upload has its file. Confirm it, or request another upload.");
    }
    if (length !== undefined) checkLength(length, upload);
    await deleteFiles(tx, [upload.file_id]);
    const attempt = { file_id: randomUUID() };
    await tx.updateTable("cadastre.document").set(attempt).where("id", "=", id).execute();
    return { ...upload, ...attempt };
  });
}

async function* measured(content: Content, upload: UploadRow): AsyncGenerator<Uint8Array> {
  let length = 0;
  for await (const piece of content.bytes) {
    length += piece.length;
    if (length > upload.size) checkLength(length, upload);
    yield piece;
  }
  checkLength(length, upload);
}

/** Stores and checks an upload's bytes, and returns their SHA-256. After a failure it can be tried again. */
export async function receiveFile(db: Database, uploadId: string, content: Content): Promise<Hex> {
  const upload = await beginAttempt(db, uploadId, content.length);
  const { file_id: fileId, media_type: type } = upload;
  try {
    const hash = createHash("sha256");
    let position = 0;
    for await (const chunk of inChunks(measured(content, upload))) {
      if (position === 0) checkSignature(type, chunk);
      hash.update(chunk);
      await writeChunk(db, fileId, position++, chunk);
    }
    const { mainPart } = formats[type];
    if (mainPart && !(await hasMainPart(db, upload, mainPart))) throw notOfType(type);

    const sha256: Hex = `0x${hash.digest("hex")}`;
    const { rows } = await sql`update cadastre.document set sha256 = ${bytes(sha256)}
      where file_id = ${fileId} returning id`.execute(db);
    if (rows.length === 0) throw superseded();
    return sha256;
  } catch (error) {
    // Not if the last statement took effect and only its answer was lost. What stays expires with the upload.
    await sql`delete from cadastre.document_chunk where file_id = (
      select file_id from cadastre.document where file_id = ${fileId} and sha256 is null for update)`
      .execute(db)
      .catch(() => {});
    throw error;
  }
}

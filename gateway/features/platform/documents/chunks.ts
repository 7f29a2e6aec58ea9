// A file is rows of equal size. Each is read or written by a statement of its own, so a slow client holds
// one chunk of memory and no connection.
import { sql } from "kysely";
import { type Database, sqlState } from "../../../core/database/index.ts";
import { CodedError } from "../../../core/errors.ts";

export const chunkBytes = 256 * 1024;

export interface StoredFile {
  file_id: string;
  size: number;
}

export function superseded(): CodedError {
  return new CodedError("CONFLICT", "Another attempt has taken over this upload, or it has expired.");
}

/** Cuts a stream into chunks, of which only the last may be short. */
export async function* inChunks(
  source: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
): AsyncGenerator<Buffer> {
  let chunk = Buffer.allocUnsafe(chunkBytes);
  let filled = 0;
  for await (const piece of source) {
    for (let offset = 0; offset < piece.length; ) {
      const part = piece.subarray(offset, offset + chunkBytes - filled);
      chunk.set(part, filled);
      offset += part.length;
      filled += part.length;
      if (filled < chunkBytes) continue;
      yield chunk;
      chunk = Buffer.allocUnsafe(chunkBytes);
      filled = 0;
    }
  }
  if (filled > 0) yield chunk.subarray(0, filled);
}

export async function writeChunk(
  db: Database,
  fileId: string,
  position: number,
  data: Buffer,
): Promise<void> {
  try {
    await sql`insert into cadastre.document_chunk values (${fileId}, ${position}, ${data})`.execute(db);
  } catch (error) {
    throw sqlState(error) === "23503" ? superseded() : error;
  }
}

export async function readChunk(db: Database, fileId: string, position: number): Promise<Buffer> {
  const { rows } = await sql<{ data: string }>`select data from cadastre.document_chunk
    where file_id = ${fileId} and position = ${position}`.execute(db);
  if (!rows[0]) throw new CodedError("NOT_FOUND", "The file was removed while it was being read.");
  return Buffer.from(rows[0].data.slice(2), "hex");
}

export async function* readFile(db: Database, { file_id, size }: StoredFile): AsyncGenerator<Buffer> {
  for (let position = 0; position * chunkBytes < size; position++) yield readChunk(db, file_id, position);
}

export async function deleteFiles(db: Database, fileIds: (string | null)[]): Promise<void> {
  await sql`delete from cadastre.document_chunk where file_id = any(${fileIds}::uuid[])`.execute(db);
}

import { Readable } from "node:stream";
import { text } from "node:stream/consumers";
import yauzl from "yauzl";
import type { Database } from "../../../core/database/index.ts";
import { chunkBytes, readChunk, type StoredFile } from "./chunks.ts";

const maxEntries = 20_000;
const maxListBytes = 4 * 2 ** 20;

/** Reads an archive where it is stored. Its directory is read entry by entry, so the last chunk is kept. */
class StoredArchive extends yauzl.RandomAccessReader {
  /** The database's, which is no verdict on the file. */
  failure: unknown;
  readonly #db: Database;
  readonly #file: StoredFile;
  #last: { position: number; data: Buffer } | undefined;

  constructor(db: Database, file: StoredFile) {
    super();
    this.#db = db;
    this.#file = file;
  }

  override _readStreamForRange(start: number, end: number): Readable {
    return Readable.from(this.#range(start, end), { objectMode: false });
  }

  async *#range(start: number, end: number): AsyncGenerator<Buffer> {
    if (start < 0 || end > this.#file.size) throw new RangeError("The archive points outside itself");
    for (let position = Math.floor(start / chunkBytes); position * chunkBytes < end; position++) {
      const offset = position * chunkBytes;
      yield (await this.#chunk(position)).subarray(Math.max(0, start - offset), end - offset);
    }
  }

  async #chunk(position: number): Promise<Buffer> {
    try {
      if (this.#last?.position !== position) {
        this.#last = { position, data: await readChunk(this.#db, this.#file.file_id, position) };
      }
      return this.#last.data;
    } catch (error) {
      this.failure = error;
      throw error;
    }
  }
}

async function readContentTypes(zip: yauzl.ZipFile): Promise<string> {
  if (zip.entryCount > maxEntries) return "";
  for await (const entry of zip.eachEntry()) {
    if (entry.fileName.toLowerCase() !== "[content_types].xml") continue;
    // yauzl holds an entry to its stated size.
    if (entry.uncompressedSize > maxListBytes) break;
    // The list may be in UTF-16.
    return (await text(await zip.openReadStreamPromise(entry))).replaceAll("\0", "");
  }
  return "";
}

/** Every Office file begins as a ZIP archive does. Only its list of content types tells which it is. */
export async function hasMainPart(db: Database, file: StoredFile, mainPart: string): Promise<boolean> {
  const archive = new StoredArchive(db, file);
  try {
    const types = await readContentTypes(await yauzl.fromRandomAccessReaderPromise(archive, file.size));
    return types.includes(mainPart) && !types.includes("vbaProject");
  } catch {
    if (archive.failure) throw archive.failure;
    return false;
  }
}

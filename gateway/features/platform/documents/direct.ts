// For commands, which have the database at hand and need no URL.
import type { Hex } from "viem";
import type { Reader } from "../../../auth/index.ts";
import { withView } from "../../../graph-node/index.ts";
import { documents } from "./document.ts";
import type { DocumentInput } from "./input.ts";
import { type Content, receiveFile } from "./receive.ts";
import type { DocumentRow } from "./rows.ts";
import { confirmUpload, deleteDocument, insertUpload, requireIndexed } from "./store.ts";

export function removeDocument(reader: Reader, id: string, allVersions = false): Promise<string[]> {
  return reader.services.db.transaction().execute((db) => deleteDocument(db, reader, id, allVersions));
}

/** Requests, uploads and confirms in one go. */
export async function addDocument(
  reader: Reader,
  input: DocumentInput,
  bytes: Content["bytes"],
): Promise<DocumentRow> {
  const { db } = reader.services;
  await requireIndexed(reader, input.token);
  const id = await db.transaction().execute((tx) => insertUpload(tx, reader, input));
  try {
    await receiveFile(db, id, { bytes });
  } catch (error) {
    await removeDocument(reader, id).catch(() => {});
    throw error;
  }
  await db.transaction().execute((tx) => confirmUpload(tx, reader, id));
  return withView(reader, (view) => documents.require(view, id));
}

export function listDocuments(reader: Reader, token?: Hex, allVersions = false): Promise<DocumentRow[]> {
  return withView(reader, async (view) => {
    const where = { token: token && [token], isLatest: allVersions ? null : true };
    const rows: DocumentRow[] = [];
    for await (const page of documents.scan(view, { where })) rows.push(...page);
    return rows;
  });
}

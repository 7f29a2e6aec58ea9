import { createHash, randomBytes } from "node:crypto";
import type { Json } from "../../../../../test/support/index.ts";

interface Client {
  query(document: string, variables?: object): Promise<Json>;
}

export const requestUpload = `mutation ($input: DocumentUploadInput!) {
  requestDocumentUpload(input: $input) { id url method expiresAt } }`;

export const confirmUpload = `mutation ($id: ID!, $sha256: Bytes) { confirmDocumentUpload(id: $id, sha256: $sha256) {
  id groupId version isLatest type visibility title description fileName mediaType size sha256 uploadedBy
  anchored downloadUrl } }`;

export const hashOf = (bytes: Uint8Array) => `0x${createHash("sha256").update(bytes).digest("hex")}` as const;

/** Begins as a PDF does, and is like no other. */
export function pdf(size = 100): Buffer {
  return Buffer.concat([Buffer.from("%PDF-1.7\n"), randomBytes(size - 9)]);
}

export function inputFor(token: string, size: number, input: object = {}) {
  return { token, type: "PROSPECTUS", visibility: "PUBLIC", fileName: "prospectus.pdf", size, ...input };
}

/** Sends a body, and returns the status with the answer or its error. */
export async function put(url: string, body: Uint8Array | AsyncIterable<Uint8Array>): Promise<Json> {
  const response = await fetch(url, { method: "PUT", body, duplex: "half" } as RequestInit);
  const { errors, ...answer }: Json = await response.json();
  return { status: response.status, ...answer, ...errors?.[0] };
}

/** Requests, uploads and confirms. */
export async function publish(
  client: Client,
  token: string,
  file: Buffer,
  input: object = {},
): Promise<Json> {
  const requested = await client.query(requestUpload, { input: inputFor(token, file.length, input) });
  const { id, url } = requested.requestDocumentUpload;
  const { status, message } = await put(url, file);
  if (status !== 200) throw new Error(`${status}: ${message}`);
  return (await client.query(confirmUpload, { id })).confirmDocumentUpload;
}

import { once } from "node:events";
import { get, request as httpRequest } from "node:http";
import pLimit from "p-limit";
import { describe, expect, onTestFinished, test } from "vitest";
import {
  inputFor,
  pdf,
  publish,
  put,
  requestUpload,
} from "../../gateway/features/platform/documents/test-support/index.ts";
import { capped, expectBound, slow, tenant, times } from "./capped.ts";

const MiB = 2 ** 20;
const request = (org, input = {}) => org.raw(requestUpload, { input: inputFor(capped.token, 100, input) });
const urlOf = async (org) => (await request(org)).data.requestDocumentUpload.url;

/** Uploads that send their headers and no more. */
async function stalledUploads(org, count) {
  const uploads = [];
  onTestFinished(() => {
    for (const upload of uploads) upload.destroy();
  });
  while (uploads.length < count) {
    const upload = httpRequest(await urlOf(org), {
      method: "PUT",
      agent: false,
      headers: { "content-length": 100 },
    });
    upload.on("error", () => {}).flushHeaders();
    uploads.push(upload);
  }
  const begun =
    "select from cadastre.document where organization_id = $1 and file_id is not null and sha256 is null";
  await expect
    .poll(async () => (await capped.demo.sql(begun, [org.id])).length)
    .toBeGreaterThanOrEqual(count);
  return uploads;
}

describe("a document", () => {
  test.each([
    ["fileName", 255, (n) => ".pdf".padStart(n, "a"), /^LIMIT_EXCEEDED.*255/],
    ["title", 200, (n) => "a".repeat(n), /^LIMIT_EXCEEDED.*200/],
    ["description", 2000, (n) => "a".repeat(n), /^LIMIT_EXCEEDED.*2000/],
    ["size", 50 * MiB, (n) => n, /^PAYLOAD_TOO_LARGE.*50 MiB/],
  ])("%s", async (field, bound, make, refusal) => {
    const org = await tenant();
    await expectBound(bound, (n) => request(org, { [field]: make(n) }), refusal);
  });
});

describe("documents", () => {
  const fill = (org, count, confirmed) =>
    capped.demo.sql(
      `insert into cadastre.document
         (id, organization_id, token, group_id, type, visibility, file_name, media_type, size, version, sha256)
       select gen_random_uuid(), $1, decode($2, 'hex'), gen_random_uuid(), 'OTHER', 'RESTRICTED', 'a.pdf', 'application/pdf', 1,
         case when $4 then 1 end, case when $4 then sha256('') end
       from generate_series(1, $3)`,
      [org.id, capped.token.slice(2), count, confirmed],
    );

  test("that await confirmation", async () => {
    const org = await tenant();
    await fill(org, 99, false);
    await expectBound(100, () => request(org), /^LIMIT_EXCEEDED: 100 uploads/);
  });

  test("of one token", async () => {
    const org = await tenant();
    await fill(org, 9999, true);
    await expectBound(10_000, () => request(org), /^LIMIT_EXCEEDED.*10000 documents/);
  });

  test("uploaded at once", async () => {
    const org = await tenant();
    const [first] = await stalledUploads(org, 32);
    const url = await urlOf(org);
    expect(await put(url, pdf())).toMatchObject({
      status: 429,
      message: expect.stringContaining("32 uploads"),
    });
    first.destroy();
    await expect.poll(async () => (await put(url, pdf())).status).toBe(200);
  });

  test.runIf(slow)("downloaded at once, with a key and without, until the stalled are cut", async () => {
    const org = await tenant();
    // Only the default organization's documents are shown without a key.
    const { id, downloadUrl } = await publish(capped, capped.token, pdf(50 * MiB));
    onTestFinished(async () => void (await capped.query(`mutation { deleteDocument(id: "${id}") }`)));
    const { document } = await capped.query(`{ document(id: "${id}") { downloadUrl } }`, {}, { key: null });
    const open = async (url) => (await once(get(url, { agent: false }), "response"))[0].on("error", () => {});
    const [upload] = await stalledUploads(org, 1);
    const uploadCut = new Promise((resolve) => upload.once("close", resolve));
    const urls = [downloadUrl, document.downloadUrl];
    // A few at a time, so that none has to queue for a database connection.
    const few = pLimit(8);
    const readers = await Promise.all(urls.map((url) => Promise.all(times(129, () => few(open, url)))));
    for (const responses of readers) {
      expect(responses.map(({ statusCode }) => statusCode).sort()).toEqual([...times(128, () => 200), 429]);
    }
    await uploadCut;
    for (const url of urls)
      await expect.poll(async () => (await fetch(url, { method: "HEAD" })).status).toBe(200);
    for (const response of readers.flat()) response.destroy();
  });
});

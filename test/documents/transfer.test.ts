import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { get, request as httpRequest, type IncomingMessage } from "node:http";
import { PassThrough } from "node:stream";
import { buffer } from "node:stream/consumers";
import contentDisposition from "content-disposition";
import fc from "fast-check";
import { afterAll, afterEach, beforeAll, describe, expect, test, vi } from "vitest";
import { revokeKey } from "../../gateway/auth/index.ts";
import { chunkBytes, inChunks } from "../../gateway/features/platform/documents/chunks.ts";
import {
  confirmUpload,
  hashOf,
  inputFor,
  pdf,
  publish,
  put,
  requestUpload,
} from "../../gateway/features/platform/documents/test-support/index.ts";
import { zip } from "../../gateway/features/register/kyc/test-support/files.ts";
import { newOrganization } from "../../gateway/features/register/kyc/test-support/organizations.ts";
import { type DemoStack, demoStack, type TestGateway } from "../support/index.ts";

const MiB = 2 ** 20;
let demo: DemoStack;
let gateway: TestGateway;
let org: Awaited<ReturnType<typeof newOrganization>>;
let token: string;

beforeAll(async () => {
  demo = await demoStack();
  gateway = await demo.startGateway({ CADASTRE_POOL_SIZE: "2" });
  org = await newOrganization(gateway);
  token = demo.demo.markets[0].token;
});
afterEach(() => void vi.useRealTimers());
afterAll(() => demo?.stop());

const begin = async (size, input = {}, client = org) =>
  (await client.query(requestUpload, { input: inputFor(token, size, input) })).requestDocumentUpload;
const download = async (url) => Buffer.from(await (await fetch(url)).arrayBuffer());
const storedChunks = async (id) =>
  (
    await demo.sql(
      "select from cadastre.document_chunk join cadastre.document using (file_id) where id = $1",
      [id],
    )
  ).length;

test("chunks add up to the stream, however it is cut", async () => {
  const whole = randomBytes(2 * chunkBytes + 17);
  const edge = fc.constantFrom(0, 1, chunkBytes - 1, chunkBytes, 2 * chunkBytes);
  await fc.assert(
    fc.asyncProperty(fc.array(fc.oneof(edge, fc.nat(whole.length)), { minLength: 1 }), async (cuts) => {
      cuts.sort((a, b) => a - b);
      const chunks = [];
      for await (const chunk of inChunks(cuts.map((cut, i) => whole.subarray(cuts[i - 1] ?? 0, cut)))) {
        chunks.push(chunk);
      }
      expect(Buffer.concat(chunks).equals(whole.subarray(0, cuts.at(-1)))).toBe(true);
      expect(chunks.length).toBe(Math.ceil(cuts.at(-1) / chunkBytes));
    }),
    { seed: 22, numRuns: 50 },
  );
});

test("a file of 50 MiB goes in through one gateway and out through another, past stalled readers", async () => {
  const file = pdf(50 * MiB);
  const { id, sha256, downloadUrl } = await publish(org, token, file);
  expect(sha256).toBe(hashOf(file));

  // More of them than the gateway has connections.
  const stalled = await Promise.all(
    [1, 2, 3].map(async () => (await once(get(downloadUrl), "response"))[0] as IncomingMessage),
  );
  expect(hashOf(await download(downloadUrl.replace(gateway.url, demo.url)))).toBe(sha256);
  expect((await publish(org, token, pdf())).version).toBe(1);
  const { writes, snapshots } = gateway.services.pools;
  await expect
    .poll(() => [writes, snapshots].map((pool) => pool.totalCount - pool.idleCount))
    .toEqual([0, 0]);

  // Nothing was read ahead for them, so they are cut short, and cannot pass for whole.
  await org.query("mutation ($id: ID!) { deleteDocument(id: $id) }", { id });
  for (const response of stalled) await expect(buffer(response)).rejects.toThrow("aborted");
});

describe("size", () => {
  test("a declared size past the limit, or of nothing, is refused", async () => {
    expect(await org.code(requestUpload, { input: inputFor(token, 50 * MiB + 1) })).toBe("PAYLOAD_TOO_LARGE");
    expect(await org.code(requestUpload, { input: inputFor(token, 0) })).toBe("BAD_USER_INPUT");
  });

  test("a Content-Length past it is refused before any byte is sent", async () => {
    const request = httpRequest((await begin(50 * MiB)).url, {
      method: "PUT",
      headers: { "content-length": 50 * MiB + 1 },
    });
    request.flushHeaders();
    const [response] = await once(request, "response");
    expect(response.statusCode).toBe(413);
    expect(String(await buffer(response))).toContain("at most 50 MiB");
    request.destroy();
  });

  test("a client that goes on sending still reads why it was refused", async () => {
    // To a gateway in another process, which can close while this one writes.
    const url = (await begin(100)).url.replace(gateway.url, demo.url);
    const oversized = Buffer.alloc(16 * MiB);
    for (let attempt = 0; attempt < 10; attempt++) expect((await put(url, oversized)).status).toBe(413);
  });

  test("a stream is refused at its first byte too many, and the upload can be tried again", async () => {
    const file = pdf(chunkBytes + 10);
    const { id, url } = await begin(file.length);
    const endless = new PassThrough();
    endless.write(Buffer.concat([file, Buffer.from("!")]));
    expect(await put(url, endless)).toMatchObject({ status: 413 });
    expect(await put(url, new PassThrough().end(file.subarray(0, -1)))).toMatchObject({
      status: 400,
      message: `The file has ${file.length - 1} bytes, but ${file.length} were declared.`,
    });
    expect(await storedChunks(id)).toBe(0);
    expect(await org.code(confirmUpload, { id })).toBe("CONFLICT");
    expect(await put(url, file)).toEqual({ status: 200, id, sha256: hashOf(file) });
  });
});

describe("content", () => {
  const office = (main, padding = "") =>
    zip({
      "a.bin": padding,
      "[Content_Types].xml": `<Types><Override ContentType="application/vnd.${main}"/></Types>`,
    });
  const word = "openxmlformats-officedocument.wordprocessingml.document.main+xml";
  const samples = {
    pdf: pdf(),
    jpg: Buffer.from("ffd8ffe000104a464946", "hex"),
    png: Buffer.from("89504e470d0a1a0a0000000d49484452", "hex"),
    webp: Buffer.from("RIFF\n\0\0\0WEBPVP8L"),
    // The list of types lies in a later chunk than the signature.
    docx: office(word, randomBytes(chunkBytes + 999).toString("base64")),
    xlsx: office("openxmlformats-officedocument.spreadsheetml.sheet.main+xml"),
  };
  const impostors = [
    Buffer.from("<html>%PDF-1.7</html>"),
    office("ms-word.document.macroEnabled.main+xml"),
    zip({ "notes.txt": word }),
    office(word).subarray(0, -30),
  ];

  test.each(Object.keys(samples))(
    "a .%s file takes its own kind of bytes and no other",
    async (extension) => {
      const fileName = `file.${extension.toUpperCase()}`;
      const others = Object.values(samples).filter((file) => file !== samples[extension]);
      for (const file of [...others, ...impostors]) {
        const { id, url } = await begin(file.length, { fileName });
        expect(await put(url, file)).toMatchObject({
          status: 400,
          message: expect.stringMatching(/is not that of/),
        });
        await org.query("mutation ($id: ID!) { deleteDocument(id: $id) }", { id });
      }
      const { downloadUrl, mediaType } = await publish(org, token, samples[extension], { fileName });
      expect((await fetch(downloadUrl, { method: "HEAD" })).headers.get("content-type")).toBe(mediaType);
    },
  );

  test.each([
    [{ fileName: "page.html", mediaType: "application/pdf" }, /must end in/],
    [{ mediaType: "image/png" }, /is application\/pdf/],
    [{ fileName: "a\r\nset-cookie: b.pdf" }, /control characters/],
    [{ fileName: "a\u202eb.pdf" }, /control characters/],
    [{ fileName: "../a.pdf" }, /folder/],
    [{ fileName: `${"a".repeat(252)}.pdf` }, /at most 255/],
    [{ title: "a".repeat(201) }, /at most 200/],
    [{ description: "a".repeat(2001) }, /at most 2000/],
    [{ token: `0x${"1".repeat(40)}` }, /No indexed token/],
  ])("refuses bad input, case %#", async (input, message) => {
    const { errors } = await org.raw(requestUpload, { input: inputFor(token, 10, input) });
    expect(errors[0].message).toMatch(message);
  });

  test.each(['a"; filename="b.html;.pdf', "Übersicht 目論見書 🏠.pdf", "100%25 <b>'.pdf"])(
    "%s is downloaded under its name, and never shown",
    async (fileName) => {
      const { headers } = await fetch((await publish(org, token, pdf(), { fileName })).downloadUrl);
      const { type, parameters } = contentDisposition.parse(headers.get("content-disposition"));
      expect([type, parameters]).toEqual(["attachment", { filename: fileName }]);
      expect(headers.get("x-content-type-options")).toBe("nosniff");
      expect(headers.get("content-security-policy")).toMatch(/^sandbox;/);
    },
  );
});

describe("attempts", () => {
  test("a second attempt takes over from one under way, and nothing replaces a whole file", async () => {
    const [first, second] = [pdf(3 * chunkBytes), pdf(3 * chunkBytes)];
    const { id, url } = await begin(first.length);
    const slow = new PassThrough();
    slow.write(first.subarray(0, chunkBytes));
    const overtaken = put(url, slow);
    await expect.poll(() => storedChunks(id)).toBe(1);
    expect(await put(url, second)).toMatchObject({ status: 200 });
    slow.write(first.subarray(chunkBytes, 2 * chunkBytes));
    expect(await overtaken).toMatchObject({ status: 409 });

    expect(await org.code(confirmUpload, { id, sha256: hashOf(first) })).toBe("CONFLICT");
    const { confirmDocumentUpload: document } = await org.query(confirmUpload, {
      id,
      sha256: hashOf(second),
    });
    expect(hashOf(await download(document.downloadUrl))).toBe(hashOf(second));
    const small = await begin(100);
    await put(small.url, pdf());
    expect(await put(small.url, pdf())).toMatchObject({ status: 409 });
  });

  test("a client that leaves midway leaves no bytes", async () => {
    const { id, url } = await begin(2 * chunkBytes);
    const request = httpRequest(url, { method: "PUT" }).on("error", () => {});
    request.write(pdf(chunkBytes));
    await expect.poll(() => storedChunks(id)).toBe(1);
    request.destroy();
    await expect.poll(() => storedChunks(id)).toBe(0);
  });

  test("an unconfirmed upload is removed after an hour, with its bytes, and a confirmed one stays", async () => {
    const [kept, young, old] = [await publish(org, token, pdf()), await begin(100), await begin(100)];
    for (const { url } of [young, old]) await put(url, pdf());
    const [{ file_id }] = await demo.sql("select file_id from cadastre.document where id = $1", [old.id]);
    await demo.sql(
      "update cadastre.document set requested_at = now() - interval '61 minutes' where id = any($1)",
      [[kept.id, old.id]],
    );
    expect(await org.code(confirmUpload, { id: old.id })).toBe("NOT_FOUND");
    await demo.startGateway();
    await expect
      .poll(() => demo.sql("select from cadastre.document_chunk where file_id = $1", [file_id]))
      .toEqual([]);
    expect([await storedChunks(kept.id), await storedChunks(young.id)]).toEqual([1, 1]);
  });

  test("an organization may have 100 uploads waiting", async () => {
    const busy = await newOrganization(gateway);
    const request = () => busy.code(requestUpload, { input: inputFor(token, 10) });
    const codes = [];
    while (codes.length < 90) codes.push(await request());
    codes.push(...(await Promise.all(Array.from({ length: 12 }, request))));
    expect(codes.filter(Boolean)).toEqual(["LIMIT_EXCEEDED", "LIMIT_EXCEEDED"]);
  });
});

describe("signed URLs", () => {
  test("one serves its own action and document, as it was given", async () => {
    const [one, other] = [await publish(org, token, pdf()), await publish(org, token, pdf())];
    const upload = await begin(100);
    const altered = [
      one.downloadUrl.replace(one.id, other.id),
      one.downloadUrl.replace("expires=", "expires=9"),
      one.downloadUrl.replace(org.key.id, ""),
      one.downloadUrl.slice(0, -4),
      one.downloadUrl.split("?")[0],
      upload.url,
    ];
    for (const url of altered) expect((await fetch(url)).status, url).toBe(403);
    expect(await put(one.downloadUrl, pdf())).toMatchObject({ status: 403 });
  });

  test("they expire", async () => {
    const [{ downloadUrl }, { url, expiresAt }] = [await publish(org, token, pdf()), await begin(100)];
    vi.useFakeTimers({ toFake: ["Date"], now: new Date(expiresAt) });
    expect(await put(url, pdf())).toMatchObject({ status: 403, message: expect.stringMatching(/expired/) });
    expect((await fetch(downloadUrl)).status).toBe(403);
  });

  test("they end with their key", async () => {
    const admin = await org.client(["ADMIN", "CHAIN_READ"]);
    const [{ downloadUrl }, { url }] = [await publish(admin, token, pdf()), await begin(100, {}, admin)];
    await revokeKey(org.operator, admin.key.id);
    expect([(await fetch(downloadUrl)).status, (await put(url, pdf())).status]).toEqual([403, 403]);
  });
});

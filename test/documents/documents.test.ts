import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import {
  confirmUpload,
  hashOf,
  inputFor,
  pdf,
  publish,
  requestUpload,
} from "../../gateway/features/platform/documents/test-support/index.ts";
import {
  newOrganization,
  randomWallet,
} from "../../gateway/features/register/kyc/test-support/organizations.ts";
import { register } from "../../stack/commands/documents.ts";
import { runCommand } from "../platform/command.ts";
import { type DemoStack, demoStack, scratchDir, type TestGateway } from "../support/index.ts";

let demo: DemoStack;
let gateway: TestGateway;
let fund: string;
let bond: string;

beforeAll(async () => {
  demo = await demoStack();
  gateway = await demo.startGateway();
  [fund, bond] = ["AQPF", "NLSB"].map(
    (name) => demo.demo.markets.find(({ symbol }) => symbol === name).token,
  );
});
afterAll(() => demo?.stop());

const remove = "mutation ($id: ID!, $all: Boolean) { deleteDocument(id: $id, allVersions: $all) }";
const listing = `query ($token: Address!, $block: Int, $where: DocumentFilter, $orderBy: DocumentOrder = FILE_NAME_ASC) {
  token(address: $token, block: $block) { documents(where: $where, orderBy: $orderBy) {
    totalCount nodes { id fileName version downloadUrl uploadedBy } } } }`;

async function listed(client, variables = {}, options?) {
  const { documents } = (await client.query(listing, { token: fund, ...variables }, options)).token;
  expect(documents.totalCount).toBe(documents.nodes.length);
  return documents.nodes;
}
const names = async (...args: Parameters<typeof listed>) =>
  (await listed(...args)).map((row) => row.fileName);

test("the demo's public documents are open to all, and the anchored ones say so", async () => {
  const { documents } = await demo.query(
    `{ documents(orderBy: FILE_NAME_ASC) { nodes { fileName version anchored sha256 downloadUrl uploadedBy
      anchor { data identity { address } } token { onchainId } versions(orderBy: UPLOADED_AT_ASC) { nodes { anchored } } } } }`,
    {},
    { key: null },
  );
  expect(documents.nodes).toMatchObject([
    {
      fileName: "aqpf-prospectus.pdf",
      version: 2,
      versions: { nodes: [{ anchored: false }, { anchored: true }] },
    },
    { fileName: "nlsb-term-sheet.pdf", anchored: true, uploadedBy: null },
    { fileName: "tsrs-shareholder-agreement.pdf", anchored: false, anchor: null },
  ]);
  const [{ anchor, sha256, token, downloadUrl }] = documents.nodes;
  expect(anchor).toEqual({ data: sha256, identity: { address: token.onchainId } });
  expect(hashOf(Buffer.from(await (await fetch(downloadUrl)).arrayBuffer()))).toBe(sha256);
});

describe("who sees what", () => {
  const all = ["holders.pdf", "public.pdf", "restricted.pdf"];
  let org: Awaited<ReturnType<typeof newOrganization>>;
  const ids: Record<string, string> = {};

  beforeAll(async () => {
    org = await newOrganization(gateway);
    for (const fileName of all) {
      const visibility = fileName.slice(0, -4).toUpperCase();
      ids[visibility] = (await publish(org, fund, pdf(), { fileName, visibility })).id;
    }
  });

  async function investorWith(...wallets) {
    const { id } = await org.upsert({ wallets, status: "APPROVED" });
    return { id, ...(await org.client(["CHAIN_READ"], { investorId: id })) };
  }

  test("an administrator sees all, and other staff what is public", async () => {
    expect(await names(org)).toEqual(all);
    const staff = await org.client(["CHAIN_READ", "KYC_READ", "KYC_WRITE"]);
    expect(await listed(staff)).toMatchObject([{ fileName: "public.pdf", uploadedBy: null }]);
    expect(await staff.query("query ($id: ID!) { document(id: $id) { id } }", { id: ids.HOLDERS })).toEqual({
      document: null,
    });
    expect(await staff.code(requestUpload, { input: inputFor(fund, 10) })).toBe("FORBIDDEN");
    expect(await staff.code(confirmUpload, { id: ids.PUBLIC })).toBe("FORBIDDEN");
    expect(await staff.code(remove, { id: ids.PUBLIC })).toBe("FORBIDDEN");
  });

  test("an investor sees holders' documents while any of their wallets holds the token", async () => {
    const wallet = demo.demo.stories.partlyFrozen;
    const investor = await investorWith(randomWallet(), wallet);
    const [forHolders, ...rest] = await listed(investor);
    expect([forHolders, ...rest].map((row) => row.fileName)).toEqual(["holders.pdf", "public.pdf"]);
    expect((await fetch(forHolders.downloadUrl)).status).toBe(200);
    const { auditLog } = await org.query(
      '{ auditLog(where: { action: "DOCUMENT_DOWNLOADED" }) { nodes { keyId subjects } } }',
    );
    expect(auditLog.nodes).toEqual([{ keyId: investor.key.id, subjects: [ids.HOLDERS] }]);

    const unlink =
      "mutation ($id: ID!, $wallet: Address!) { unlinkWallet(investorId: $id, wallet: $wallet) { id } }";
    await org.query(unlink, { id: investor.id, wallet });
    expect(await names(investor)).toEqual(["public.pdf"]);
    expect((await fetch(forHolders.downloadUrl)).status).toBe(404);
  });

  test("having held it at a past block opens nothing", async () => {
    const lost = demo.demo.stories.recovered;
    const { transfers } = await org.query(
      "query ($where: TransferFilter) { transfers(first: 1, where: $where, orderBy: TIME_DESC) { nodes { blockNumber amount } } }",
      { where: { token: fund, from: { address: lost } } },
    );
    const block = transfers.nodes[0].blockNumber - 1;
    expect(await names(await investorWith(lost), { block })).toEqual(["public.pdf"]);
    const successor = await investorWith(demo.demo.stories.recoveredTo);
    expect(await names(successor, { block })).toEqual(["holders.pdf", "public.pdf"]);
  });

  test("another organization, and a caller without a key, can neither see nor touch them", async () => {
    const other = await newOrganization(gateway);
    expect(await names(other)).toEqual([]);
    expect(await names(gateway, {}, { key: null })).toEqual(["aqpf-prospectus.pdf"]);
    const id = ids.PUBLIC;
    expect(await other.code(remove, { id })).toBe("NOT_FOUND");
    expect(await other.code(confirmUpload, { id })).toBe("NOT_FOUND");
    expect(await other.code(requestUpload, { input: inputFor(fund, 10, { replaceGroupId: id }) })).toBe(
      "NOT_FOUND",
    );
  });
});

describe("versions", () => {
  test("replacements made at once get a number each, and one is the latest", async () => {
    const org = await newOrganization(gateway);
    const { groupId } = await publish(org, fund, pdf());
    const later = await Promise.all(
      [1, 2, 3, 4].map(() => publish(org, fund, pdf(), { replaceGroupId: groupId })),
    );
    expect(later.map(({ version }) => version).sort()).toEqual([2, 3, 4, 5]);
    expect(await listed(org)).toMatchObject([{ version: 5 }]);
    expect(await listed(org, { where: { isLatest: false } })).toHaveLength(4);
    const elsewhere = inputFor(bond, 10, { replaceGroupId: groupId });
    expect(await org.code(requestUpload, { input: elsewhere })).toBe("NOT_FOUND");
  });

  test("a narrower version hides the older ones, until it is deleted; its number is not used again", async () => {
    const org = await newOrganization(gateway);
    const reader = await org.client(["CHAIN_READ"]);
    const { groupId: replaceGroupId, id: first } = await publish(org, fund, pdf());
    const second = await publish(org, fund, pdf(), { replaceGroupId, visibility: "RESTRICTED" });
    expect([await listed(reader), await listed(reader, { where: { isLatest: false } })]).toEqual([[], []]);

    expect(await org.query(remove, { id: second.id })).toEqual({ deleteDocument: [second.id] });
    expect((await fetch(second.downloadUrl)).status).toBe(404);
    expect(await listed(reader)).toMatchObject([{ version: 1 }]);
    const third = await publish(org, fund, pdf(), { replaceGroupId });
    expect(third.version).toBe(3);

    expect(await org.query(remove, { id: first, all: true })).toEqual({ deleteDocument: [first, third.id] });
    expect(await listed(org)).toEqual([]);
    const { auditLog } = await org.query(
      "query ($id: ID!) { auditLog(where: { subject: [$id] }) { nodes { action } } }",
      {
        id: first,
      },
    );
    expect(auditLog.nodes.map(({ action }) => action)).toEqual([
      "DOCUMENT_DELETED",
      "DOCUMENT_ADDED",
      "DOCUMENT_UPLOAD_REQUESTED",
    ]);
  });

  test("a repeated request or confirmation makes nothing twice", async () => {
    const org = await newOrganization(gateway);
    const request = async () =>
      (
        await org.query(
          requestUpload,
          { input: inputFor(fund, 100) },
          { headers: { "idempotency-key": "a" } },
        )
      ).requestDocumentUpload.id;
    expect(await request()).toBe(await request());
    const { id } = await publish(org, fund, pdf());
    expect((await org.query(confirmUpload, { id })).confirmDocumentUpload.version).toBe(1);
    expect(await listed(org)).toHaveLength(1);
  });
});

test("filters and orders", async () => {
  const org = await newOrganization(gateway);
  const png = Buffer.from("89504e470d0a1a0a", "hex");
  await publish(org, fund, pdf(300), { fileName: "b.pdf", title: "Up 5%_" });
  const between = new Date().toISOString();
  await publish(org, fund, pdf(200), { fileName: "A.pdf", type: "TERM_SHEET", visibility: "HOLDERS" });
  await publish(org, fund, png, { fileName: "c.png", type: "APPRAISAL", visibility: "RESTRICTED" });
  await publish(org, bond, pdf(), { fileName: "d.pdf" });
  const cases = [
    [{ where: { type: ["TERM_SHEET", "APPRAISAL"] } }, "Ac"],
    [{ where: { visibility: "PUBLIC" } }, "b"],
    [{ where: { mediaType: "image/png" } }, "c"],
    [{ where: { fileName: "A.pdf" } }, "A"],
    [{ where: { search: "%_" } }, "b"],
    [{ where: { sha256: hashOf(png) } }, "c"],
    [{ where: { size: { gte: 200 } } }, "Ab"],
    [{ where: { uploadedAt: { gt: between } } }, "Ac"],
    [{ orderBy: "UPLOADED_AT_DESC" }, "cAb"],
    [{ orderBy: "SIZE_DESC" }, "bAc"],
    [{ orderBy: "TYPE_ASC" }, "cbA"],
    [{ orderBy: "VISIBILITY_ASC" }, "Abc"],
  ];
  for (const [variables, expected] of cases) {
    expect((await names(org, variables)).map((name) => name[0]).join(""), JSON.stringify(variables)).toBe(
      expected,
    );
  }
});

test("cadastre documents adds, lists, downloads and deletes", async () => {
  const org = await newOrganization(gateway);
  const run = (...args) => runCommand(register, ["documents", ...args, "--organization", org.id], demo.env);
  const [input, output] = ["in.pdf", "out.pdf"].map((name) => join(scratchDir(), name));
  const file = pdf(600_000);
  writeFileSync(input, file);
  const flags = ["--type", "term-sheet", "--visibility", "holders", "--json"];
  const added = JSON.parse(await run("add", fund, input, ...flags));
  expect(added).toMatchObject({ type: "TERM_SHEET", fileName: "in.pdf", sha256: hashOf(file) });
  await expect(run("add", fund, output, ...flags)).rejects.toThrow("Cannot read");
  await expect(run("add", fund, input, ...flags, "--name", "in.png")).rejects.toThrow("not that of a PNG");
  expect(await run("list", fund)).toMatch(new RegExp(`${added.id} .* in.pdf$`));

  await run("download", added.id, output);
  expect(hashOf(readFileSync(output))).toBe(hashOf(file));
  await expect(run("download", added.id, input)).rejects.toThrow("Cannot write");

  expect(await run("delete", added.id)).toBe(`Deleted ${added.id}`);
  expect(await listed(org)).toEqual([]);
});

import { describe, expect, test } from "vitest";
import { fileOf, xlsx } from "../../gateway/features/register/kyc/test-support/files.ts";
import { randomWallet } from "../../gateway/features/register/kyc/test-support/organizations.ts";
import { capped, runCapped, slow, times } from "./capped.ts";

const MiB = 2 ** 20;
const header = "wallet,status,note";
const row = (bytes = 0) => `${randomWallet()},pending,`.padEnd(bytes, "x");

const dryRun = (content) => runCapped(["kyc", "import", "--dry-run", fileOf(content)], capped.demo.env);

async function expectRefusal(content, words: RegExp) {
  expect(await dryRun(content)).toMatchObject({ code: 2, stderr: expect.stringMatching(words) });
}

describe("an import", () => {
  test("takes 100 rows above the header and a row of 1 MiB", async () => {
    const result = await dryRun(`${"Title\n".repeat(100)}${header}\n${row(MiB)}\n`);
    expect(result).toMatchObject({ code: 0, stdout: expect.stringContaining("Read 1 row.") });
  });

  test.each([
    ["101 rows above the header", () => `${"Title\n".repeat(101)}${header}\n${row()}\n`, /header/],
    ["a longer row", () => `${header}\n${row(MiB + 8)}\n`, /Row 2: The row is longer/],
    [
      "a row of nothing but separators",
      () => `${header}\n${",".repeat(64 * MiB)}\n`,
      /Row 2: The row is longer/,
    ],
    ["a JSON record that nests without end", () => "[".repeat(64 * MiB), /nests more than 1000/],
    [
      "a sheet that nests without end",
      () => xlsx({ KYC: [[{ type: "n", xml: "<a><b/>".repeat(4 * MiB) }]] }),
      /damaged/,
    ],
  ])("refuses %s", (_, content, words) => expectRefusal(content(), words));

  test.runIf(slow)("holds 192 MiB of a workbook's texts, and no more", { timeout: 600_000 }, async () => {
    const book = (notes) =>
      xlsx({
        KYC: [
          header.split(","),
          ...times(notes, () => [randomWallet(), "pending", "x".repeat(MiB / 2 - 60)]),
        ],
      });
    expect(await dryRun(book(384))).toMatchObject({ code: 0, stdout: expect.stringContaining("384 rows") });
    await expectRefusal(book(385), /too large to read/);
  });
});

test.each([
  ["1 MiB", "#".repeat(MiB + 1), /1 MB|larger/],
  [
    "1,000 sources",
    `network: made-up\nsources:\n${times(1001, () => `  - { kind: erc20, address: "${randomWallet()}" }\n`).join("")}`,
    /at most 1000 contracts/,
  ],
])("a configuration of more than %s is refused", async (_, text, words) => {
  const result = await runCapped(["deploy", "--config", fileOf(text)], {
    ...capped.demo.env,
    CADASTRE_ADMIN_DATABASE_URL: capped.demo.databaseUrl,
    CADASTRE_GRAPH_ADMIN_URL: capped.demo.ready.graphNodeAdmin,
    CADASTRE_IPFS_URL: capped.demo.ready.ipfs,
  });
  expect(result).toMatchObject({ code: 2, stderr: expect.stringMatching(words) });
});

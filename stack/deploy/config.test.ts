import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { scratchDir } from "../../test/support/shared.ts";
import { CommandError } from "../errors.ts";
import { parseConfig, readConfig } from "./config.ts";

const kinds = ["erc20", "token"];
const address = "0x5FbDB2315678afecb367f032d93F642f64180aa3";
const withSources = (...sources: string[]) =>
  `network: mainnet\nsources:\n${sources.map((source) => `  - ${source}\n`).join("")}`;

test("an unquoted address stays an address, whatever its digits", () => {
  const digits = fc.stringMatching(/^(0{20}|[0-9]{20}|[0-9a-f]{20})[0-9a-f]{19}[1-9a-f]$/);
  fc.assert(
    fc.property(digits, fc.nat(2 ** 31 - 1), (hex, startBlock) => {
      const yaml = withSources(`{ kind: token, address: 0x${hex}, startBlock: ${startBlock} }`);
      expect(parseConfig(yaml, kinds).sources).toEqual([{ kind: "token", address: `0x${hex}`, startBlock }]);
    }),
    { seed: 1 },
  );
});

test("takes a checksummed address, digit separators, and a missing start block", () => {
  const yaml = withSources(
    `{ kind: token, address: "${address}", startBlock: 19_000_000 }`,
    `{ kind: erc20, address: ${address} }`,
  );
  expect(parseConfig(yaml, kinds).sources).toEqual([
    { kind: "token", address: address.toLowerCase(), startBlock: 19_000_000 },
    { kind: "erc20", address: address.toLowerCase() },
  ]);
});

const token = `{ kind: token, address: ${address} }`;

test.each([
  ["", /:1: network is missing\n.*:1: sources is missing/],
  ["- a", /:1: the file must be a mapping/],
  ["network: [", /:1: invalid YAML/],
  ["network: a\nnetwork: b", /:2: invalid YAML: Map keys must be unique/],
  ["network: &a [*a]", /invalid YAML/],
  ["network: main:net\nsources: []", /:1: network must be a name.*\n.*:2: sources must list at least one/],
  [
    withSources(token, `{ kind: tokn, address: ${address} }`),
    /:4: sources\[1\].kind must be one of erc20, token, not "tokn"/,
  ],
  [
    withSources("{ kind: token, address: 0x12 }"),
    /:3: sources\[0\].address must be 0x and 40 hexadecimal digits, not "0x12"$/,
  ],
  [withSources(token.replace("FbDB", "fbDB")), /:3: .*wrong checksum/],
  [withSources(`{ kind: token, address: 0x${"0".repeat(40)} }`), /:3: .*zero address/],
  [
    withSources("kind: token\n    startBlock: -1"),
    /:3: .*address is missing\n.*:4: .*must be a block number, not "-1"/,
  ],
  [withSources(`{ kind: token, address: ${address}, startBlock: 99999999999 }`), /at most 2147483647/],
  [withSources(`kind: token\n    address: ${address}\n    startblock: 5`), /:5: unknown key "startblock"/],
  [withSources(token, token.toLowerCase()), /:4: sources\[1\] repeats token/],
  [withSources(...Array(1001).fill(token)), /at most 1000 contracts/],
  [withSources(...Array(30).fill(token)), /and 9 more problems$/],
])("names the line and the cause: case %#", (yaml, message) => {
  expect(() => parseConfig(yaml, kinds)).toThrow(CommandError);
  expect(() => parseConfig(yaml, kinds)).toThrow(message);
});

test("refuses a missing file and a huge one", () => {
  const path = join(scratchDir(), "cadastre.yaml");
  expect(() => readConfig(path, kinds)).toThrow(`Cannot read the config ${path}: no such file`);
  writeFileSync(path, "#".repeat(2 ** 20 + 1));
  expect(() => readConfig(path, kinds)).toThrow("larger than 1048576 bytes");
});

const plain = `network: mainnet\nsources:\n  - kind: token\n    address: ${address}\n    startBlock: 0\n`;
const utf16 = (text: string) => Buffer.from(text.replaceAll("\n", "\r\n"), "utf16le");

test.each([
  ["UTF-16", utf16(`\ufeff${plain}`)],
  ["UTF-16 without a byte-order mark", utf16(plain)],
  ["big-endian UTF-16", utf16(`\ufeff${plain}`).swap16()],
  ["big-endian UTF-16 without a byte-order mark", utf16(plain).swap16()],
  ["UTF-8 with a byte-order mark", `\ufeff${plain}`],
  ["carriage returns for line ends", `# A comment\n${plain}`.replaceAll("\n", "\r")],
  ["no-break spaces", plain.replaceAll(" ", "\u00a0")],
  ["narrow no-break spaces", plain.replaceAll(" ", "\u202f")],
  ["an invisible mark after an address", plain.replace(address, `${address}\u200b`)],
])("reads a file with %s", (_, content) => {
  const path = join(scratchDir(), "cadastre.yaml");
  writeFileSync(path, content);
  expect(readConfig(path, kinds)).toEqual({
    network: "mainnet",
    sources: [{ kind: "token", address: address.toLowerCase(), startBlock: 0 }],
  });
});

import { readFileSync } from "node:fs";
import solc from "solc";
import { expect, test } from "vitest";
import { decodeBatch, readerCode } from "./batch.ts";

test("the reader's bytecode is that of its source", () => {
  const input = {
    language: "Yul",
    sources: { reader: { content: readFileSync(new URL("batch-reader.yul", import.meta.url), "utf8") } },
    // London, for chains that lack PUSH0.
    settings: {
      evmVersion: "london",
      optimizer: { enabled: true },
      outputSelection: { "*": { "*": ["evm.bytecode.object"] } },
    },
  };
  const { contracts } = JSON.parse(solc.compile(JSON.stringify(input)));
  expect(readerCode).toBe(`0x${contracts.reader.BatchReader.evm.bytecode.object}`);
});

test("a result is read whole, or not at all", () => {
  const result = "0x01" + "0000201f07" + "01000000" + "02000000";
  expect(decodeBatch(result)).toEqual([`0x${"7".padStart(64, "0")}`, "reverted", "ran out of gas"]);
  for (const other of [
    null,
    "0x",
    "0x00",
    result.slice(0, -2),
    result.slice(0, 12),
    "0x0109000000",
    `${result}0`,
  ]) {
    expect(decodeBatch(other), String(other)).toEqual([]);
  }
});

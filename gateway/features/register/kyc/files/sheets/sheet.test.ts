import { expect, it } from "vitest";
import { shownRows } from "./sheet.ts";

async function countRows(count: number, column: number): Promise<number> {
  async function* rows() {
    for (let row = 1; row <= count; row++) yield { row, cells: new Map([[column, "1"]]), ranges: [] };
  }
  let shown = 0;
  for await (const _ of shownRows({ name: "KYC", hidden: false, rows })) shown++;
  return shown;
}

it("reads a wide and sparse sheet, but not thousands of rows that each end in the last column", async () => {
  expect(await countRows(20_000, 999)).toBe(20_000);
  expect(await countRows(600, 16_383)).toBe(600);
  await expect(countRows(5000, 16_383)).rejects.toThrow(/By row 651, the sheet is nearly all blank/);
});

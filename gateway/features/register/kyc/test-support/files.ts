import { randomUUID } from "node:crypto";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { crc32, deflateRawSync } from "node:zlib";
import { scratchDir } from "../../../../../test/support/shared.ts";

let dir: string | undefined;

export function fileOf(content: string | Buffer): string {
  dir ??= scratchDir();
  const path = join(dir, randomUUID());
  writeFileSync(path, content);
  return path;
}

function littleEndian(...fields: [bytes: number, value: number][]): Buffer {
  return Buffer.concat(
    fields.map(([bytes, value]) =>
      Buffer.from(Array.from({ length: bytes }, (_, index) => (value >>> (8 * index)) & 255)),
    ),
  );
}

export function zip(parts: Record<string, string>): Buffer {
  const entries: Buffer[] = [];
  const directory: Buffer[] = [];
  for (const [path, text] of Object.entries(parts)) {
    const [name, data] = [Buffer.from(path), Buffer.from(text)];
    const packed = deflateRawSync(data);
    const offset = Buffer.concat(entries).length;
    const facts = littleEndian(
      [2, 20],
      [2, 0],
      [2, 8],
      [4, 0],
      [4, crc32(data)],
      [4, packed.length],
      [4, data.length],
      [2, name.length],
      [2, 0],
    );
    entries.push(littleEndian([4, 0x04034b50]), facts, name, packed);
    directory.push(
      littleEndian([4, 0x02014b50], [2, 20]),
      facts,
      Buffer.alloc(10),
      littleEndian([4, offset]),
      name,
    );
  }
  const [body, index, count] = [Buffer.concat(entries), Buffer.concat(directory), Object.keys(parts).length];
  const end = littleEndian(
    [4, 0x06054b50],
    [4, 0],
    [2, count],
    [2, count],
    [4, index.length],
    [4, body.length],
    [2, 0],
  );
  return Buffer.concat([body, index, end]);
}

/** An object is a cell's own attributes and content. */
export type SheetCell = string | number | boolean | { type: string; xml: string };

/** A workbook laid out as Excel does it: shared strings, and no element for an empty cell. */
export function xlsx(sheets: Record<string, SheetCell[][]>, { date1904 = false } = {}): Buffer {
  const strings: string[] = [];
  function cell(value: SheetCell, at: string): string {
    if (value === "") return "";
    if (typeof value === "object") return `<c r="${at}" t="${value.type}">${value.xml}</c>`;
    if (typeof value !== "string")
      return `<c r="${at}" t="${typeof value === "number" ? "n" : "b"}"><v>${Number(value)}</v></c>`;
    return `<c r="${at}" t="s"><v>${strings.push(value.replace(/[&<>]/g, (sign) => `&#${sign.charCodeAt(0)};`)) - 1}</v></c>`;
  }
  const row = (cells: SheetCell[], index: number) =>
    `<row r="${index + 1}">${cells.map((value, column) => cell(value, `${String.fromCharCode(65 + column)}${index + 1}`)).join("")}</row>`;
  const names = Object.keys(sheets);
  const parts = names.map((name, index) => [
    `xl/worksheets/${index}.xml`,
    `<worksheet><sheetData>${sheets[name].map(row).join("")}</sheetData></worksheet>`,
  ]);
  const links = names.map(
    (_, index) => `<Relationship Id="r${index}" Type="x/worksheet" Target="worksheets/${index}.xml"/>`,
  );
  const listed = names.map((name, index) => `<sheet name="${name}" r:id="r${index}"/>`);
  return zip({
    ...Object.fromEntries(parts),
    "xl/workbook.xml": `<workbook><workbookPr date1904="${Number(date1904)}"/><sheets>${listed.join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${links.join("")}<Relationship Id="s" Type="x/sharedStrings" Target="/xl/sharedStrings.xml"/></Relationships>`,
    "xl/sharedStrings.xml": `<sst>${strings.map((text) => `<si><t>${text}</t></si>`).join("")}</sst>`,
  });
}

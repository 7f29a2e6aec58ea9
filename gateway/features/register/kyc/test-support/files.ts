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

/** An object is a cell's own attributes and content. Style 1 is a built-in date, 2 a date of the user's, 3 an amount. */
export type SheetCell = string | number | boolean | { type: string; xml: string; style?: number };

export const escapeXml = (text: string) => text.replace(/[&<>]/g, (sign) => `&#${sign.charCodeAt(0)};`);

/** A workbook laid out as Excel does it: shared strings, and no element for an empty cell. */
export function xlsxParts(
  sheets: Record<string, SheetCell[][]>,
  { date1904 = false, merged = [] as string[], folder = "xl/" } = {},
): Record<string, string> {
  const strings: string[] = [];
  function cell(value: SheetCell, at: string): string {
    if (value === "") return "";
    if (typeof value === "object")
      return `<c r="${at}" t="${value.type}" s="${value.style ?? 0}">${value.xml}</c>`;
    if (typeof value !== "string")
      return `<c r="${at}" t="${typeof value === "number" ? "n" : "b"}"><v>${Number(value)}</v></c>`;
    return `<c r="${at}" t="s"><v>${strings.push(escapeXml(value)) - 1}</v></c>`;
  }
  const row = (cells: SheetCell[], index: number) =>
    `<row r="${index + 1}">${cells.map((value, column) => cell(value, `${String.fromCharCode(65 + column)}${index + 1}`)).join("")}</row>`;
  const names = Object.keys(sheets);
  const parts = names.map((name, index) => [
    `${folder}worksheets/${index}.xml`,
    `<worksheet><sheetData>${sheets[name].map(row).join("")}</sheetData><mergeCells>${merged.map((range) => `<mergeCell ref="${range}"/>`).join("")}</mergeCells></worksheet>`,
  ]);
  const links = names.map(
    (_, index) => `<Relationship Id="r${index}" Type="x/worksheet" Target="worksheets/${index}.xml"/>`,
  );
  const listed = names.map((name, index) => `<sheet name="${name}" r:id="r${index}"/>`);
  const extension = '<extLst><ext><x15:workbookPr chartTrackingRefBase="1"/></ext></extLst>';
  const formats = String.raw`<numFmt numFmtId="164" formatCode="[$-407]d\.mm\.yy"/><numFmt numFmtId="165" formatCode='0 "days"'/>`;
  const styles = [0, 14, 164, 165].map((id) => `<xf numFmtId="${id}"/>`).join("");
  return {
    ...Object.fromEntries(parts),
    "_rels/.rels": `<Relationships><Relationship Id="w" Type="x/officeDocument" Target="${folder}workbook.xml"/></Relationships>`,
    [`${folder}workbook.xml`]: `<workbook><workbookPr date1904="${Number(date1904)}"/><sheets>${listed.join("")}</sheets>${extension}</workbook>`,
    [`${folder}_rels/workbook.xml.rels`]: `<Relationships>${links.join("")}<Relationship Id="s" Type="x/sharedStrings" Target="/${folder}sharedStrings.xml"/><Relationship Id="y" Type="x/styles" Target="styles.xml"/></Relationships>`,
    [`${folder}sharedStrings.xml`]: `<sst>${strings.map((text) => `<si><t>${text}</t></si>`).join("")}</sst>`,
    [`${folder}styles.xml`]: `<styleSheet><numFmts>${formats}</numFmts><cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs>${styles}</cellXfs></styleSheet>`,
  };
}

export const xlsx = (...args: Parameters<typeof xlsxParts>): Buffer => zip(xlsxParts(...args));

/** An object is a cell's own attributes and content. */
export type OdsCell = string | number | boolean | { attributes: string; xml?: string };

/** An OpenDocument workbook, padded with empty cells and rows as Calc does it. A sheet named "Hidden" is. */
export function odsParts(sheets: Record<string, OdsCell[][]>): Record<string, string> {
  function cell(value: OdsCell): string {
    const { attributes, xml = "" } =
      typeof value === "object"
        ? value
        : typeof value === "string"
          ? { attributes: 'office:value-type="string"', xml: `<text:p>${escapeXml(value)}</text:p>` }
          : typeof value === "number"
            ? { attributes: `office:value-type="float" office:value="${value}"`, xml: "<text:p>###</text:p>" }
            : { attributes: `office:value-type="boolean" office:boolean-value="${value}"` };
    return `<table:table-cell ${attributes}>${xml}</table:table-cell>`;
  }
  const padding = '<table:table-cell table:number-columns-repeated="16000"/>';
  const tables = Object.entries(sheets).map(([name, rows]) => {
    const filled = rows.map(
      (cells) => `<table:table-row>${cells.map(cell).join("")}${padding}</table:table-row>`,
    );
    return `<table:table table:name="${name}" table:style-name="${name}">${filled.join("")}<table:table-row table:number-rows-repeated="1048000">${padding}</table:table-row></table:table>`;
  });
  const hidden =
    '<style:style style:name="Hidden"><style:table-properties table:display="false"/></style:style>';
  return {
    mimetype: "application/vnd.oasis.opendocument.spreadsheet",
    "content.xml": `<office:document-content>${hidden}<office:spreadsheet>${tables.join("")}</office:spreadsheet></office:document-content>`,
  };
}

export const ods = (sheets: Record<string, OdsCell[][]>): Buffer => zip(odsParts(sheets));

import { posix } from "node:path";
import { lastSerial, serialAsText } from "../dates.ts";
import { fileLimits } from "../source.ts";
import { type Archive, damaged, maxParts, tooLarge, type XmlListener } from "./archive.ts";
import type { Range, Sheet, StoredRow } from "./sheet.ts";
import { RichText, readSharedStrings, type SharedStrings } from "./xlsx-strings.ts";

/** What all the sheets of a workbook need. */
interface Workbook {
  archive: Archive;
  strings: SharedStrings;
  /** The numbers of the styles that show a date. */
  dateStyles: Set<number>;
  date1904: boolean;
}

/** Excel allows 65,490. */
const maxStyles = 1_000_000;
/** The built-in number formats that show a day, those for East Asia included. */
const builtInDate = /^(1[4-7]|22|2[7-9]|3[016]|5[0-478])$/;

function columnOf(reference: string): number {
  const letters = /^[A-Z]{1,3}(?![A-Z])/.exec(reference.toUpperCase())?.[0] ?? "";
  return [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) - 1;
}

/** The parts that a part refers to, by their ids and by the last word of their types. */
async function relationsOf(archive: Archive, part: string): Promise<Map<string | undefined, string>> {
  const { dir, base } = posix.parse(part);
  const targets = new Map<string | undefined, string>();
  const listing = posix.join(dir, "_rels", `${base}.rels`);
  if (archive.sizeOf(listing) === undefined) return targets;
  await archive.readWhole(listing, {
    open(_, { Id = "", Type = "", Target = "" }) {
      if (targets.size > maxParts || Id.length + Type.length + Target.length > 2000) throw tooLarge();
      const given = posix.resolve(dir, Target.replaceAll("\\", "/"));
      const target = archive.sizeOf(given) === undefined ? given.replaceAll("%20", " ") : given;
      targets.set(Id, target).set(`/${posix.basename(Type)}`, target);
    },
  });
  return targets;
}

async function readDateStyles(archive: Archive, part: string | undefined): Promise<Set<number>> {
  const [styles, formats] = [new Set<number>(), new Map<number, boolean>()];
  if (!part || archive.sizeOf(part) === undefined) return styles;
  let section = "";
  let count = 0;
  await archive.readWhole(part, {
    open(name, { numFmtId = "", formatCode = "" }) {
      if (count + formats.size > maxStyles) throw tooLarge();
      if (/^(numFmts|cellXfs|cellStyleXfs|dxfs)$/.test(name)) section = name;
      if (name === "numFmt" && section === "numFmts") {
        const code = formatCode.slice(0, 255).replace(/"[^"]*"|\[[^\]]*\]|[\\_*]./g, "");
        formats.set(Number(numFmtId), /[dy]/i.test(code) && !/[#?]|general/i.test(code));
      }
      if (name !== "xf" || section !== "cellXfs") return;
      if (formats.get(Number(numFmtId)) ?? builtInDate.test(numFmtId)) styles.add(count);
      count += 1;
    },
  });
  return styles;
}

/** They are listed after the rows, so the sheet is searched for them first. That is far quicker than parsing it. */
async function readMergedRanges(archive: Archive, part: string): Promise<Range[]> {
  const ranges: Range[] = [];
  const tag =
    /<(?:\w{1,20}:)?mergeCell\s[^<>]{0,200}?ref\s?=\s?["']([A-Z]{1,3})(\d{1,9}):([A-Z]{1,3})(\d{1,9})["']/g;
  let rest = "";
  for await (const chunk of archive.text(part)) {
    const text = rest + chunk;
    let end = Math.max(0, text.length - 300);
    for (const match of text.includes("mergeCell") ? text.matchAll(tag) : []) {
      const [whole, from = "", top, to = "", bottom] = match;
      const range = { top: Number(top), bottom: Number(bottom), left: columnOf(from), right: columnOf(to) };
      if (range.left > range.right || range.top > range.bottom) throw damaged();
      if (ranges.push(range) > fileLimits.mergedRanges) throw tooLarge();
      end = Math.max(end, match.index + whole.length);
    }
    rest = text.slice(end);
  }
  return ranges.sort((a, b) => b.top - a.top);
}

async function* rowsOf(
  { archive, strings, dateStyles, date1904 }: Workbook,
  part: string,
): AsyncGenerator<StoredRow> {
  const pending = await readMergedRanges(archive, part);
  const ready: StoredRow[] = [];
  const rich = new RichText();
  let [row, column, size] = [0, 0, 0];
  let cells = new Map<number, string>();
  let [type, isDate] = ["n", false];
  let value: string | undefined;

  function textOf(text: string): string {
    if (type === "s") return strings.get(Number(text));
    // A date is spelled out, so that it is known for one in any column and is never taken for digits such as 310325.
    const serial = isDate && type === "n" ? Number(text) : 0;
    return serial >= 10_000 && serial < lastSerial + 1 ? serialAsText(serial, date1904) : text;
  }

  function endRow(): void {
    const ranges: Range[] = [];
    for (let next = pending.at(-1); next && next.top <= row; next = pending.at(-1)) {
      pending.pop();
      if (next.top === row) ranges.push(next);
    }
    ready.push({ row, cells, ranges });
    cells = new Map();
  }

  const listener: XmlListener = {
    open(name, { r, t = "n", s }) {
      rich.open(name);
      if (name === "row") [row, column, size] = [r ? Number(r) : row + 1, -1, 0];
      if (!Number.isInteger(row)) throw damaged();
      if (name === "c")
        [column, type, isDate, value] = [
          r ? columnOf(r) : column + 1,
          t,
          dateStyles.has(Number(s ?? 0)),
          undefined,
        ];
      // A formula's result follows it, unless the workbook was never calculated.
      if (name === "f") value = "#CALC!";
    },
    close(name, text) {
      rich.close(name, text);
      if (name === "v" && (text || type === "str")) value = textOf(text);
      if (name === "row") endRow();
      if (name !== "c") return;
      // Some programs write a value beside an inline string. A spreadsheet shows the string.
      const inline = rich.take();
      const cell = type === "inlineStr" && inline !== undefined ? inline : (value ?? inline ?? "");
      size += cell.length;
      if (!(column >= 0 && column < fileLimits.sheetColumns) || size > fileLimits.rowBytes) throw damaged();
      if (cell) cells.set(column, cell);
    },
  };
  // In small pieces, since a few bytes can stand for a shared text of a megabyte.
  for await (const _ of archive.read(part, listener, 2048)) yield* ready.splice(0);
}

export async function* xlsxSheets(archive: Archive): AsyncGenerator<Sheet> {
  const main = (await relationsOf(archive, "/")).get("/officeDocument") ?? "/xl/workbook.xml";
  const targets = await relationsOf(archive, main);
  const sheets: { name: string; hidden: boolean; part: string }[] = [];
  let date1904 = false;
  await archive.readWhole(main, {
    open(name, attributes) {
      // Excel adds a second `workbookPr`, of another namespace, which says nothing of dates.
      if (name === "workbookPr") date1904 ||= /^(1|true|on)$/i.test(attributes.date1904 ?? "");
      if (name !== "sheet") return;
      const part = targets.get(Object.entries(attributes).find(([key]) => key.endsWith(":id"))?.[1]) ?? "";
      const sheet = { name: attributes.name ?? "", hidden: /hidden/i.test(attributes.state ?? ""), part };
      if (sheets.push(sheet) > maxParts || sheet.name.length > 1000) throw tooLarge();
    },
  });
  // Each sheet is read through, so a part that many share would be read as many times.
  const parts = sheets.flatMap(({ part }) => (archive.sizeOf(part) === undefined ? [] : part.toLowerCase()));
  if (parts.length === 0 || new Set(parts).size < parts.length) throw damaged();
  const strings = await readSharedStrings(archive, targets.get("/sharedStrings"));
  const workbook = {
    archive,
    strings,
    date1904,
    dateStyles: await readDateStyles(archive, targets.get("/styles")),
  };
  for (const { name, hidden, part } of sheets)
    yield { name, hidden, date1904, rows: () => rowsOf(workbook, part) };
}

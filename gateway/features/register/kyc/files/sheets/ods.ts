import { fileLimits } from "../source.ts";
import {
  type Archive,
  type Attributes,
  damaged,
  localName,
  maxParts,
  tooLarge,
  type XmlListener,
} from "./archive.ts";
import type { Sheet, StoredRow } from "./sheet.ts";

type Heading = Pick<Sheet, "name" | "hidden">;

/** What is drawn or noted on a cell is not its value. */
const asides = new Set([
  "annotation",
  "frame",
  "custom-shape",
  "shapes",
  "tracked-changes",
  "dde-links",
  "ruby-text",
]);
const spaces = new Map(Object.entries({ s: " ", tab: "\t", "line-break": "\n" }));

function attribute(attributes: Attributes, name: string): string | undefined {
  for (const key in attributes) if (localName(key) === name) return attributes[key];
  return undefined;
}

function countOf(attributes: Attributes, name: string): number {
  const text = attribute(attributes, name) ?? "1";
  if (!/^\d{1,9}$/.test(text)) throw damaged();
  return Math.max(1, Number(text));
}

/** The value itself where there is one, since what is shown depends on the locale and may be rounded. */
function cellText(attributes: Attributes, shown: string): string {
  if (attributes["calcext:value-type"] === "error") return "#VALUE!";
  const type = attribute(attributes, "value-type");
  const isNumber = type === "float" || type === "percentage" || type === "currency";
  const value = attribute(attributes, isNumber ? "value" : `${type}-value`);
  // A formula has no result if the workbook was never calculated.
  const isPending = !type && attribute(attributes, "formula") !== undefined;
  return value || shown || (isPending ? "#CALC!" : "");
}

/** Gathers each sheet's heading, and then its rows. */
class Content implements XmlListener {
  readonly ready: (Heading | StoredRow)[] = [];
  readonly #hiddenStyles = new Set<string | undefined>();
  #style: string | undefined;
  #row: StoredRow = { row: 1, cells: new Map(), ranges: [] };
  #cell: { attributes: Attributes; text: string; paragraphs: number } | undefined;
  #inParagraph = false;
  #asideDepth = 0;
  #sheets = 0;
  #repeats = 1;
  #column = 0;
  #bytes = 0;

  open(name: string, attributes: Attributes): void {
    if (this.#asideDepth > 0 || asides.has(name) || (this.#cell && name === "table")) {
      this.#asideDepth += 1;
    } else if (this.#cell) {
      if (name === "p") this.#inParagraph = true;
      this.text(name === "p" && this.#cell.paragraphs++ > 0 ? "\n" : (spaces.get(name) ?? ""));
    } else if (name === "table-cell" || name === "covered-table-cell") {
      this.#cell = { attributes, text: "", paragraphs: 0 };
    } else if (name === "table-row") {
      this.#repeats = countOf(attributes, "number-rows-repeated");
    } else if (name === "table") {
      const title = attribute(attributes, "name") ?? "";
      if (++this.#sheets > maxParts || title.length > 1000) throw tooLarge();
      const hidden = this.#hiddenStyles.has(attribute(attributes, "style-name") ?? "");
      this.ready.push({ name: title, hidden });
      this.#begin(1);
    } else if (name === "style") {
      this.#style = attribute(attributes, "name");
    } else if (name === "table-properties" && attribute(attributes, "display") === "false") {
      if (this.#hiddenStyles.add(this.#style?.slice(0, 100)).size > maxParts) throw tooLarge();
    }
  }

  text(text: string): void {
    if (!this.#cell || !this.#inParagraph || this.#asideDepth > 0) return;
    this.#cell.text += text;
    if (this.#cell.text.length > fileLimits.rowBytes) throw tooLarge();
  }

  close(name: string): void {
    if (this.#asideDepth > 0) {
      this.#asideDepth -= 1;
    } else if (name === "p") {
      this.#inParagraph = false;
    } else if (this.#cell && (name === "table-cell" || name === "covered-table-cell")) {
      this.#add(this.#cell.attributes, cellText(this.#cell.attributes, this.#cell.text));
      this.#cell = undefined;
    } else if (name === "table-row") {
      // A repeated row says nothing new, and the last is often repeated a million times.
      this.ready.push(this.#row);
      this.#begin(this.#row.row + this.#repeats);
    }
  }

  #begin(row: number): void {
    [this.#row, this.#column, this.#bytes] = [{ row, cells: new Map(), ranges: [] }, 0, 0];
  }

  #add(attributes: Attributes, text: string): void {
    const { row, cells, ranges } = this.#row;
    const left = this.#column;
    this.#column += countOf(attributes, "number-columns-repeated");
    const height = countOf(attributes, "number-rows-spanned");
    const width = countOf(attributes, "number-columns-spanned");
    if (!text && height * width === 1) return;
    this.#bytes += text.length * (this.#column - left);
    if (this.#column > fileLimits.sheetColumns || this.#bytes > fileLimits.rowBytes) throw tooLarge();
    for (let column = left; column < this.#column; column++) {
      if (text) cells.set(column, text);
      if (height * width > 1)
        ranges.push({ top: row, bottom: row + height - 1, left: column, right: column + width - 1 });
    }
  }
}

/** All sheets lie in one part, so a sheet's rows can be read only until the next sheet is asked for. */
export async function* odsSheets(archive: Archive): AsyncGenerator<Sheet> {
  const content = new Content();
  async function* gather(): AsyncGenerator<Heading | StoredRow> {
    // In small pieces, since a hundred bytes can stand for a row of 16,384 cells.
    for await (const _ of archive.read("/content.xml", content, 2048)) yield* content.ready.splice(0);
  }
  const stream = gather();
  try {
    let next = await stream.next();
    async function* rows(): AsyncGenerator<StoredRow> {
      for (; !next.done && "row" in next.value; next = await stream.next()) yield next.value;
    }
    if (next.done) throw damaged();
    while (!next.done) {
      const { value } = next;
      next = await stream.next();
      if ("name" in value) yield { ...value, rows };
    }
  } finally {
    await stream.return(undefined);
  }
}

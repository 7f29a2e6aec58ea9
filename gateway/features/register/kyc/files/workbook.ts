// Reads the values of an xlsx file as a stream. The libraries that do this load a whole sheet into memory.
import { posix } from "node:path";
import { SaxesParser } from "saxes";
import { type Entry, openPromise, type ZipFile } from "yauzl";
import { fileLimits, ImportError } from "./source.ts";

type Attributes = Record<string, string>;

interface XmlListener {
  open?(name: string, attributes: Attributes): void;
  /** @param text what the element holds after its last child */
  close?(name: string, text: string): void;
}

export interface Sheet {
  name: string;
  hidden: boolean;
  rows(): AsyncGenerator<[row: number, cells: string[]]>;
}

const maxColumns = 16_384;
const maxParts = 10_000;

/** Kept as bytes, since millions of strings would take several times their size. */
class SharedStrings {
  readonly #bytes: Buffer;
  readonly #ends: Uint32Array;
  #count = 0;

  /** Reserves for the most that so much XML could hold. Memory is committed only as it is written. */
  constructor(xmlBytes: number) {
    const capacity = Math.min(xmlBytes, fileLimits.workbookTextBytes);
    this.#bytes = Buffer.allocUnsafeSlow(capacity);
    this.#ends = new Uint32Array(Math.ceil(capacity / 16));
  }

  add(text: string): void {
    const start = this.#ends[this.#count - 1] ?? 0;
    if (this.#count === this.#ends.length || start + Buffer.byteLength(text) > this.#bytes.length)
      throw tooLarge();
    this.#ends[this.#count++] = start + this.#bytes.write(text, start);
  }

  get(index: number): string {
    if (!(index >= 0 && index < this.#count)) throw damaged();
    return this.#bytes.toString("utf8", this.#ends[index - 1] ?? 0, this.#ends[index]);
  }
}

function damaged(): ImportError {
  return new ImportError("The file is damaged, or is not an xlsx workbook. Save it again as xlsx or CSV.");
}

function tooLarge(): ImportError {
  return new ImportError("The workbook is too large to read. Save it as CSV, which has no such limit.");
}

/** Gathers a text from its runs, without its phonetic guide. */
class RichText {
  #text = "";
  #phonetic = false;

  open(name: string): void {
    if (name === "rPh") this.#phonetic = true;
  }

  close(name: string, text: string): void {
    if (name === "rPh") this.#phonetic = false;
    if (name === "t" && !this.#phonetic) this.#text += text;
    if (this.#text.length > fileLimits.rowBytes) throw tooLarge();
  }

  take(): string {
    const text = this.#text.replace(/_x([\da-f]{4})_/gi, (_, code) =>
      String.fromCharCode(Number.parseInt(code, 16)),
    );
    this.#text = "";
    return text;
  }
}

function columnOf(reference: string): number {
  return (
    [...reference.replace(/\d+$/, "")].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) - 1
  );
}

export class Workbook {
  readonly sheets: Sheet[] = [];
  date1904 = false;
  readonly #zip: ZipFile;
  readonly #parts = new Map<string, Entry>();
  #strings = new SharedStrings(0);

  private constructor(zip: ZipFile) {
    this.#zip = zip;
  }

  static async open(path: string): Promise<Workbook> {
    const zip = await openPromise(path, { autoClose: false }).catch(() => Promise.reject(damaged()));
    const workbook = new Workbook(zip);
    try {
      await workbook.#readContents();
      return workbook;
    } catch (error) {
      zip.close();
      throw error instanceof ImportError ? error : damaged();
    }
  }

  close(): void {
    this.#zip.close();
  }

  async #readContents(): Promise<void> {
    if (this.#zip.entryCount > maxParts) throw tooLarge();
    for await (const entry of this.#zip.eachEntry())
      this.#parts.set(`/${entry.fileName}`.toLowerCase(), entry);

    const targets = new Map<string | undefined, string>();
    await this.#readWhole("/xl/_rels/workbook.xml.rels", {
      open(_, { Id, Type = "", Target = "" }) {
        if (targets.size > maxParts) throw tooLarge();
        targets.set(Type.endsWith("/sharedStrings") ? "strings" : Id, posix.resolve("/xl", Target));
      },
    });
    await this.#readWhole("/xl/workbook.xml", {
      open: (name, attributes) => {
        if (name === "workbookPr") this.date1904 = /^(1|true)$/.test(attributes.date1904 ?? "");
        if (name !== "sheet") return;
        const part = targets.get(Object.entries(attributes).find(([key]) => key.endsWith(":id"))?.[1]) ?? "";
        const hidden = /hidden/i.test(attributes.state ?? "");
        if (
          this.sheets.push({ name: attributes.name ?? "", hidden, rows: () => this.#rows(part) }) > maxParts
        )
          throw tooLarge();
      },
    });
    const strings = targets.get("strings");
    if (!strings) return;
    this.#strings = new SharedStrings(this.#parts.get(strings.toLowerCase())?.uncompressedSize ?? 0);
    const rich = new RichText();
    await this.#readWhole(strings, {
      open: (name) => rich.open(name),
      close: (name, text) => (name === "si" ? this.#strings.add(rich.take()) : rich.close(name, text)),
    });
  }

  async *#rows(part: string): AsyncGenerator<[number, string[]]> {
    const ready: [number, string[]][] = [];
    const rich = new RichText();
    let [row, column, size] = [0, 0, 0];
    let cells: string[] = [];
    let type: string | undefined;
    let value: string | undefined;
    const listener: XmlListener = {
      open(name, { r, t }) {
        rich.open(name);
        if (name === "row") [row, column, size, cells] = [r ? Number(r) : row + 1, -1, 0, []];
        if (name === "c") [column, type, value] = [r ? columnOf(r) : column + 1, t, undefined];
        // A formula's result follows it, unless the workbook was never calculated.
        if (name === "f") value = "#CALC!";
      },
      close: (name, text) => {
        rich.close(name, text);
        if (name === "v" && (text || type === "str"))
          value = type === "s" ? this.#strings.get(Number(text)) : text;
        if (name === "row") ready.push([row, cells]);
        if (name !== "c") return;
        const cell = value ?? rich.take();
        size += cell.length;
        if (!(column >= 0 && column < maxColumns) || size > fileLimits.rowBytes) throw damaged();
        if (cell) cells[column] = cell;
      },
    };
    for await (const _ of this.#read(part, listener)) {
      for (const [number, sparse] of ready.splice(0))
        yield [number, Array.from(sparse, (cell) => cell ?? "")];
    }
  }

  async #readWhole(part: string, listener: XmlListener): Promise<void> {
    for await (const _ of this.#read(part, listener));
  }

  /** Yields after each chunk, so that what the listener has gathered can be passed on. */
  async *#read(part: string, listener: XmlListener): AsyncGenerator<void> {
    const entry = this.#parts.get(part.toLowerCase());
    if (!entry) throw damaged();
    // yauzl stops an entry that inflates past its stated size.
    if (entry.uncompressedSize > fileLimits.sheetBytes) throw tooLarge();
    const parser = new SaxesParser();
    const local = (name: string): string => name.slice(name.indexOf(":") + 1);
    let [text, sinceClose, nesting] = ["", 0, 0];
    const gather = (more: string): void => {
      text += more;
    };
    parser.on("text", gather);
    parser.on("cdata", gather);
    parser.on("opentag", ({ name, attributes }) => {
      if (++nesting > fileLimits.nesting) throw damaged();
      text = "";
      listener.open?.(local(name), attributes);
    });
    parser.on("closetag", ({ name }) => {
      nesting -= 1;
      listener.close?.(local(name), text);
      [text, sinceClose] = ["", 0];
    });
    try {
      for await (const chunk of (await this.#zip.openReadStreamPromise(entry)).setEncoding("utf8")) {
        sinceClose += chunk.length;
        if (sinceClose > fileLimits.rowBytes) throw tooLarge();
        parser.write(chunk);
        yield;
      }
      parser.close();
    } catch (error) {
      throw error instanceof ImportError ? error : damaged();
    }
  }
}

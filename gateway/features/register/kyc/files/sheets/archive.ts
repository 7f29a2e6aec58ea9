// A workbook is a zip of XML parts. They are read as streams: the libraries for workbooks load a whole sheet.
import { SaxesParser } from "saxes";
import { type Entry, openPromise, type ZipFile } from "yauzl";
import { fileLimits, ImportError } from "../source.ts";

export type Attributes = Record<string, string>;

/** Elements are named without their prefix. */
export interface XmlListener {
  open?(name: string, attributes: Attributes): void;
  text?(text: string): void;
  /** @param text what the element holds after its last child */
  close?(name: string, text: string): void;
}

export const maxParts = 10_000;

export function damaged(): ImportError {
  return new ImportError(
    "The file is damaged, has a password, or is not an xlsx or ods workbook. Save it again as xlsx or CSV.",
  );
}

export function tooLarge(): ImportError {
  return new ImportError("The workbook is too large to read. Save it as CSV, which has no such limit.");
}

export function localName(name: string): string {
  return name.slice(name.indexOf(":") + 1);
}

/** Parts are named from the root, as in "/xl/workbook.xml", in any letter case. */
export class Archive {
  readonly #zip: ZipFile;
  readonly #parts = new Map<string, Entry>();

  private constructor(zip: ZipFile) {
    this.#zip = zip;
  }

  static async open(path: string): Promise<Archive> {
    const zip = await openPromise(path, { autoClose: false }).catch(() => Promise.reject(damaged()));
    const archive = new Archive(zip);
    try {
      if (zip.entryCount > maxParts) throw tooLarge();
      for await (const entry of zip.eachEntry())
        archive.#parts.set(`/${entry.fileName}`.toLowerCase(), entry);
      return archive;
    } catch (error) {
      zip.close();
      throw error instanceof ImportError ? error : damaged();
    }
  }

  close(): void {
    this.#zip.close();
  }

  get names(): string[] {
    return [...this.#parts.keys()];
  }

  /** Undefined if there is no such part. */
  sizeOf(part: string): number | undefined {
    return this.#parts.get(part.toLowerCase())?.uncompressedSize;
  }

  async *text(part: string): AsyncGenerator<string> {
    const entry = this.#parts.get(part.toLowerCase());
    if (!entry) throw damaged();
    // yauzl stops an entry that inflates past its stated size.
    if (entry.uncompressedSize > fileLimits.sheetBytes) throw tooLarge();
    try {
      yield* (await this.#zip.openReadStreamPromise(entry)).setEncoding("utf8");
    } catch {
      throw damaged();
    }
  }

  async readWhole(part: string, listener: XmlListener): Promise<void> {
    for await (const _ of this.read(part, listener));
  }

  /** Yields after each piece, so that what the listener has gathered can be passed on. */
  async *read(part: string, listener: XmlListener, pieceLength = 65_536): AsyncGenerator<void> {
    const parser = new SaxesParser();
    let [text, sinceClose, nesting] = ["", 0, 0];
    const gather = (more: string): void => {
      text += more;
      listener.text?.(more);
    };
    parser.on("text", gather);
    parser.on("cdata", gather);
    parser.on("opentag", ({ name, attributes }) => {
      if (++nesting > fileLimits.nesting) throw damaged();
      text = "";
      listener.open?.(localName(name), attributes);
    });
    parser.on("closetag", ({ name }) => {
      nesting -= 1;
      listener.close?.(localName(name), text);
      [text, sinceClose] = ["", 0];
    });
    try {
      for await (const chunk of this.text(part)) {
        sinceClose += chunk.length;
        if (sinceClose > fileLimits.rowBytes) throw tooLarge();
        for (let at = 0; at < chunk.length; at += pieceLength) {
          parser.write(chunk.slice(at, at + pieceLength));
          yield;
        }
      }
      parser.close();
    } catch (error) {
      throw error instanceof ImportError ? error : damaged();
    }
  }
}

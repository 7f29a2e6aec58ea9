import { fileLimits } from "../source.ts";
import { type Archive, damaged, tooLarge } from "./archive.ts";

/** Kept as bytes, since millions of strings would take several times their size. */
export class SharedStrings {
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

/** Gathers a text from its runs, without its phonetic guide. */
export class RichText {
  #text: string | undefined;
  #phonetic = false;

  open(name: string): void {
    if (name === "rPh") this.#phonetic = true;
  }

  close(name: string, text: string): void {
    if (name === "rPh") this.#phonetic = false;
    if (name !== "t" || this.#phonetic) return;
    this.#text = (this.#text ?? "") + text;
    if (this.#text.length > fileLimits.rowBytes) throw tooLarge();
  }

  /** Undefined if there was no run. */
  take(): string | undefined {
    const text = this.#text?.replace(/_x([\da-f]{4})_/gi, (_, code) =>
      String.fromCharCode(Number.parseInt(code, 16)),
    );
    this.#text = undefined;
    return text;
  }
}

export async function readSharedStrings(archive: Archive, part: string | undefined): Promise<SharedStrings> {
  if (!part) return new SharedStrings(0);
  const [strings, rich] = [new SharedStrings(archive.sizeOf(part) ?? 0), new RichText()];
  await archive.readWhole(part, {
    open: (name) => rich.open(name),
    close: (name, text) => (name === "si" ? strings.add(rich.take() ?? "") : rich.close(name, text)),
  });
  return strings;
}

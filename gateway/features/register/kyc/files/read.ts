import { open, stat } from "node:fs/promises";
import { Headers, noHeader, printable } from "./columns.ts";
import { readDelimited } from "./delimited.ts";
import { readJson } from "./json.ts";
import { fileLimits, ImportError, type ReadOptions, type SourceRow } from "./source.ts";
import { tableRows } from "./table.ts";
import { beginningOf, detectEncoding, textOf } from "./text.ts";
import { Workbook } from "./workbook.ts";

async function* readWorkbook(
  path: string,
  headers: Headers,
  options: ReadOptions,
): AsyncGenerator<SourceRow> {
  const workbook = await Workbook.open(path);
  try {
    const sheets = workbook.sheets.filter(({ name, hidden }) =>
      options.sheet ? name === options.sheet : !hidden,
    );
    if (sheets.length === 0) {
      const names = workbook.sheets.map(({ name }) => `"${printable(name)}"`);
      throw new ImportError(`Pass --sheet with one of the workbook's sheets: ${names.join(", ")}.`);
    }
    let found: string | undefined;
    for (const sheet of sheets) {
      const name = printable(sheet.name);
      let toRow: ReturnType<typeof tableRows> | undefined;
      for await (const [row, cells] of sheet.rows()) {
        if (!toRow && headers.isHeaderRow(cells)) {
          if (found)
            throw new ImportError(
              `The sheets "${found}" and "${name}" both hold investors. Choose one with --sheet.`,
            );
          found = name;
          toRow = tableRows(headers, cells);
        }
        if (!toRow && row > fileLimits.titleRows) break;
        const source = toRow?.(row, cells);
        // A cell beside the table is a note: unlike in CSV, it cannot have pushed the others along.
        if (source) yield { ...source, problem: undefined, date1904: workbook.date1904 };
      }
      if (!toRow && sheets.length > 1)
        options.onNotice?.(`Not imported: the sheet "${name}", which has no wallet and status columns.`);
    }
    if (found === undefined) throw noHeader();
  } finally {
    workbook.close();
  }
}

async function firstBytes(path: string): Promise<Buffer> {
  try {
    // A pipe cannot be read twice, and copying it would leave personal data in a temporary file.
    if (!(await stat(path)).isFile()) throw new ImportError(`${path} is not a regular file.`);
    const file = await open(path);
    const { buffer, bytesRead } = await file.read(Buffer.alloc(8)).finally(() => file.close());
    return buffer.subarray(0, bytesRead);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (!code) throw error;
    throw new ImportError(
      code === "ENOENT" ? `${path} does not exist.` : `${path} cannot be read (${code}).`,
    );
  }
}

const foreignFormats: [hex: string, message: string][] = [
  ["d0cf11e0", "The file is an old xls workbook, or has a password. Save it as xlsx or CSV, without one."],
  ["1f8b", "The file is compressed with gzip. Unpack it first."],
  ["25504446", "The file is a PDF. Export CSV, JSON or xlsx instead."],
];

/** The rows of a file, whose format is told from its bytes and not its name. */
export async function* readRows(path: string, options: ReadOptions): AsyncGenerator<SourceRow> {
  const start = await firstBytes(path);
  const hex = start.toString("hex");
  const foreign = foreignFormats.find(([mark]) => hex.startsWith(mark));
  if (foreign) throw new ImportError(foreign[1]);
  const headers = new Headers(options);
  if (hex.startsWith("504b0304")) {
    yield* readWorkbook(path, headers, options);
  } else {
    const text = textOf(path, await detectEncoding(path, start, options));
    const beginning = (await beginningOf(text, 1024)).trimStart();
    if (beginning === "") throw new ImportError("The file is empty.");
    // JSON behind a comment or a code fence is still JSON, if only for the right error.
    const isJson = /^(?:(?:\/\/|\/\*|#|```).*\n\s*)*(\{|\[\s*([{[\]]|$))/.test(beginning);
    yield* (isJson ? readJson : readDelimited)(text, headers);
  }
  headers.checkAllMapped();
}

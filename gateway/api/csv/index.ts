import { pipeline } from "node:stream/promises";
import { stringify } from "csv-stringify/sync";
import { CodedError } from "../../core/errors.ts";
import { perGateway } from "../../core/services.ts";
import type { Exchange } from "../route.ts";
import { type Cell, formatCell } from "./cells.ts";

export { type Cell, unguardCell } from "./cells.ts";

export interface CsvTable {
  columns: readonly string[];
  /** The rows, a page at a time. The next page is not asked for until the reader has taken this one. */
  pages: AsyncIterable<readonly (readonly Cell[])[]>;
}

function lines(rows: readonly (readonly Cell[])[]): string {
  // Some spreadsheets split at semicolons and tabs, which would let a formula begin in mid-cell.
  const options = { record_delimiter: "windows", quoted_match: /[;\t\r\n]/ } as const;
  return stringify(
    rows.map((row) => row.map(formatCell)),
    options,
  );
}

/** The text of a CSV file. Nothing is yielded before the first page is in hand, so a refusal leaves no file begun. */
export async function* csvChunks({ columns, pages }: CsvTable): AsyncGenerator<string> {
  // Without the byte-order mark, Excel reads UTF-8 as the system's code page.
  let header = `\uFEFF${lines([columns])}`;
  for await (const page of pages) {
    yield header + lines(page);
    header = "";
  }
  if (header) yield header;
}

const stalledMs = 30_000;
const running = perGateway(() => ({ downloads: 0 }));

/**
 * Streams a table as a download. A failure before the first page is an ordinary error response, and a later one
 * cuts the connection. Each download holds a database connection, so only a few run at once.
 */
export async function sendCsv(
  { services, request, response }: Exchange,
  fileName: string,
  table: CsvTable,
): Promise<void> {
  const state = running(services);
  const limit = Math.ceil(services.settings.poolSize / 3);
  if (state.downloads >= limit) {
    response.setHeader("retry-after", "5");
    throw new CodedError(
      "RATE_LIMITED",
      `This gateway is already sending ${limit} exports. Try again shortly.`,
    );
  }
  state.downloads += 1;
  const chunks = csvChunks(table);
  try {
    const first = await chunks.next();
    response.setTimeout(stalledMs, () => response.destroy());
    response.writeHead(200, {
      "content-type": "text/csv; charset=utf-8",
      "content-disposition": `attachment; filename="${fileName.replace(/[^\w.-]+/g, "_").slice(-120)}"`,
    });
    if (request.method === "HEAD") return void response.end();
    response.write(first.value);
    await pipeline(chunks, response);
  } catch (error) {
    // A reader who leaves is no failure of ours.
    if ((error as NodeJS.ErrnoException).code !== "ERR_STREAM_PREMATURE_CLOSE") throw error;
  } finally {
    state.downloads -= 1;
    await chunks.return(undefined);
  }
}

import { unguardCell } from "../../../../api/csv/index.ts";
import type { Headers } from "./columns.ts";
import type { SourceRow } from "./source.ts";

/** Reads the rows under a header. An empty row is none, and neither is the header, which joined files repeat. */
export function tableRows(
  headers: Headers,
  header: string[],
): (row: number, cells: string[]) => SourceRow | undefined {
  const columns = headers.columnsOf(header);
  const isFilled = (cell: string): boolean => cell.trim() !== "";
  const width = header.findLastIndex(isFilled) + 1;
  return (row, cells) => {
    const last = cells.findLastIndex((cell = "") => isFilled(cell));
    if (last < 0 || columns.every(({ index }) => cells[index]?.trim() === header[index]?.trim()))
      return undefined;
    const problem =
      last >= width
        ? "The row has more cells than the header. A cell that holds the separator needs quotes."
        : undefined;
    return { row, columns, cells: cells.map(unguardCell), problem };
  };
}

export type Cell = string | number | bigint | boolean | Date | null | undefined;

/** What a spreadsheet takes for the start of a formula, in half or full width, after any quotes of ours. */
const formula = /^'*\s*[=+\-@＝＋－＠\t\r]/;
const plainNumber = /^-\d+(\.\d+)?$/;

/** A leading apostrophe makes a spreadsheet show as text what it would otherwise run. */
export function formatCell(cell: Cell): string {
  if (cell instanceof Date) return cell.toISOString();
  const text = String(cell ?? "");
  return formula.test(text) && !plainNumber.test(text) ? `'${text}` : text;
}

/** Undoes `formatCell`'s apostrophe. */
export function unguardCell(text: string): string {
  return text.startsWith("'") && formula.test(text) ? text.slice(1) : text;
}

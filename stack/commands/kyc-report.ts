import { describeProblem, type ImportReport } from "../../gateway/features/register/kyc/index.ts";

const headings: Record<keyof ImportReport["changes"], string> = {
  approved: "newly approved",
  rejected: "newly rejected",
  expired: "newly expired",
  pending: "newly pending",
  relinked: "relinked, with a further wallet",
  renamed: "renamed",
};

const rowCount = (count: number): string => (count === 1 ? "1 row" : `${count} rows`);

function changeLines({ changes }: ImportReport): string[] {
  return Object.entries(changes).flatMap(([kind, { count, examples }]) => {
    if (count === 0) return [];
    const lines = examples.map(({ row, externalId, wallet, previousStatus }) => {
      const past = previousStatus ? `was ${previousStatus}` : "new";
      const status = kind === "relinked" || kind === "renamed" ? "" : ` (${past})`;
      return `  row ${row}: ${externalId ? `${externalId}, ` : ""}${wallet}${status}`;
    });
    const more = count > examples.length ? [`  and ${count - examples.length} more`] : [];
    return [`${count} ${headings[kind as keyof typeof headings]}:`, ...lines, ...more];
  });
}

function skippedLines({ skipped }: ImportReport, file: string | undefined): string[] {
  const { count, problems, stillApproved } = skipped;
  if (count === 0) return [];
  const lines = [
    `${rowCount(count)} skipped:`,
    ...problems.map((problem) => `  ${describeProblem(problem)}`),
  ];
  if (count > problems.length) lines.push(`  and ${count - problems.length} more`);
  if (stillApproved.length > 0) {
    const rows = stillApproved.slice(0, 20).join(", ") + (stillApproved.length > 20 ? " and more" : "");
    lines.push(`Still APPROVED, though a skipped row does not say so: the investor of row ${rows}.`);
  }
  if (file)
    lines.push(
      `The skipped rows are in ${file}, which holds personal data. Mend it, and import it with the same flags.`,
    );
  return lines;
}

/** What an import changes, in a compliance officer's terms. It may go to a log, so it names nobody. */
export function describeReport(
  report: ImportReport,
  dryRun: boolean,
  skippedFile: string | undefined,
): string {
  const { rows, created, updated, unchanged, skipped } = report;
  const read = dryRun
    ? `Dry run, nothing written. Read ${rowCount(rows)}`
    : `Imported ${skipped.count > 0 ? `${rows - skipped.count} of ` : ""}${rowCount(rows)}`;
  const counts = `${read}. Investors: ${created} new, ${updated} updated, ${unchanged} unchanged.`;
  const recognised = report.formats ? [`Recognised as ${report.formats.join(" and ")}.`] : [];
  return [counts, ...recognised, ...changeLines(report), ...skippedLines(report, skippedFile)].join("\n");
}

/** Rewrites one line on a terminal, and prints a line now and then to a log. */
export function progressLine(): { show(rows: number): void; clear(): void } {
  const { stderr } = process;
  let last = performance.now();
  return {
    show(rows) {
      if (performance.now() - last < (stderr.isTTY ? 100 : 3000)) return;
      last = performance.now();
      stderr.write(`Read ${rows.toLocaleString("en")} rows${stderr.isTTY ? "\r" : "\n"}`);
    },
    clear: () => void (stderr.isTTY && stderr.clearLine(0)),
  };
}

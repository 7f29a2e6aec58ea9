import { existsSync, realpathSync } from "node:fs";
import { join, parse } from "node:path";
import { type Command, InvalidArgumentError, Option } from "commander";
import { csvChunks } from "../../gateway/api/csv/index.ts";
import type { Reader } from "../../gateway/auth/index.ts";
import {
  checkMappingName,
  dateOrders,
  deleteMapping,
  ImportError,
  type ImportField,
  type ImportListeners,
  type ImportOptions,
  importFields,
  importKyc,
  type KycStatus,
  kycStatuses,
  listMappings,
  type Mapping,
  mappingOf,
  saveMapping,
} from "../../gateway/features/register/kyc/index.ts";
import { CommandError } from "../errors.ts";
import { asOperator, type OperatorOptions, operatorCommand, printTable } from "./kyc-operator.ts";
import { describeReport, progressLine } from "./kyc-report.ts";
import { writePrivately } from "./private-file.ts";

interface ImportFlags extends OperatorOptions, Omit<ImportOptions, "columns" | "statuses" | "lists"> {
  map?: Record<string, ImportField | "ignore">;
  status?: Record<string, KycStatus>;
  list?: string[];
  saveMapping?: string;
  skippedFile?: string;
  json?: boolean;
}

/** Parses a repeatable `TEXT=CHOICE`. */
function pairs(choices: readonly string[]): (text: string, earlier?: object) => object {
  const plain = (word: string): string => word.toLowerCase().replace(/[\s_-]/g, "");
  return (text, earlier) => {
    const [, left = "", right = ""] = /^(.+)=(.+)$/.exec(text) ?? [];
    const choice = choices.find((known) => plain(known) === plain(right));
    if (!choice) throw new InvalidArgumentError(`After the = comes one of ${choices.join(", ")}.`);
    return { ...earlier, [left]: choice };
  };
}

function optionsOf({ map = {}, status, list, ...flags }: ImportFlags): ImportOptions {
  const columns = Object.entries(map).map(([header, field]) => [header, field === "ignore" ? null : field]);
  return { ...flags, columns: Object.fromEntries(columns), statuses: status, lists: list };
}

function flagsOf({ columns = {}, statuses = {}, lists = [], dateOrder, encoding, sheet }: Mapping): string {
  const flags = [
    ...Object.entries(columns).map(([header, field]) => ["map", `${header}=${field ?? "ignore"}`]),
    ...Object.entries(statuses).map(([word, status]) => ["status", `${word}=${status}`]),
    ...lists.map((list) => ["list", list]),
    ...Object.entries({ "date-order": dateOrder, encoding, sheet }),
  ];
  return flags.flatMap(([flag, value]) => (value ? `--${flag} ${JSON.stringify(value)}` : [])).join(" ");
}

/** Beside the file. An earlier one is never replaced, since someone may be mending it. */
function freeSkippedFile(file: string): string {
  const { dir, name } = parse(file);
  for (let number = 1; ; number++) {
    const path = join(
      dir,
      `${name.replace(/\.skipped(-\d+)?$/, "")}.skipped${number > 1 ? `-${number}` : ""}.csv`,
    );
    if (!existsSync(path)) return path;
  }
}

function checkFlags(file: string, { saveMapping, skippedFile }: ImportFlags): void {
  if (saveMapping !== undefined) checkMappingName(saveMapping);
  if (
    skippedFile &&
    [file, skippedFile].every(existsSync) &&
    realpathSync(file) === realpathSync(skippedFile)
  )
    throw new CommandError("usage", "--skipped-file may not be the file that is imported.");
}

async function importFile(operator: Reader, file: string, flags: ImportFlags): Promise<void> {
  checkFlags(file, flags);
  const [options, progress, dryRun] = [optionsOf(flags), progressLine(), flags.dryRun ?? false];
  let skippedFile: string | undefined;
  const listeners: ImportListeners = {
    onNotice: (message) => console.error(`note: ${message}`),
    onProgress: progress.show,
    async onSkipped(table) {
      skippedFile = flags.skippedFile ?? (dryRun ? undefined : freeSkippedFile(file));
      if (skippedFile) await writePrivately(skippedFile, csvChunks(table));
    },
  };
  const report = await importKyc(operator, file, { ...options, ...listeners })
    .finally(progress.clear)
    .catch((error: unknown) => {
      if (!(error instanceof ImportError || error instanceof CommandError)) throw error;
      const advice =
        error instanceof CommandError
          ? "\nName another place for the skipped rows with --skipped-file."
          : error.problems.length > 0 && !flags.skipInvalid
            ? "\nTo import the valid rows and get the rest in a file to mend, pass --skip-invalid."
            : "";
      throw new CommandError("usage", `Nothing was imported.\n${error.message}${advice}`);
    });
  console.log(
    flags.json
      ? JSON.stringify({ ...report, dryRun, skippedFile })
      : describeReport(report, dryRun, skippedFile),
  );
  if (flags.saveMapping === undefined) return;
  await saveMapping(operator, flags.saveMapping, await mappingOf(operator, options));
  console.error(`note: The mapping is saved. To use it again, pass --mapping "${flags.saveMapping}".`);
}

async function showMappings(operator: Reader): Promise<void> {
  const saved = await listMappings(operator);
  if (saved.length === 0) console.log("No mapping is saved. To save one, import with --save-mapping.");
  else printTable(saved.map(({ name, mapping }) => ({ name, flags: flagsOf(mapping) })));
}

export function addImportCommands(kyc: Command): void {
  operatorCommand(kyc, "import", "add and update investors from a file, all or nothing")
    .argument(
      "<file>",
      "CSV, TSV, JSON, JSON Lines, xlsx or ods, with a status and a wallet or an id for each row",
    )
    .option("--dry-run", "check the file against the register and show the changes, but write nothing")
    .option(
      "--map <header=field>",
      "read a column or a JSON path as a field, or ignore it; repeatable",
      pairs([...importFields, "ignore"]),
    )
    .option("--status <word=status>", "read a word of yours as a status; repeatable", pairs(kycStatuses))
    .addOption(new Option("--date-order <order>", "how to read 03/04/2026 and 030426").choices(dateOrders))
    .option("--encoding <name>", "for text that is not UTF-8, UTF-16 or Windows-1252")
    .option("--sheet <name>", "the sheet of a workbook")
    .option(
      "--list <path>",
      "the JSON list that holds the investors, or . for the top level; repeatable",
      (path: string, earlier: string[] = []) => [...earlier, path],
    )
    .option("--mapping <name>", "read the file as a saved mapping says; other flags add to it")
    .option("--save-mapping <name>", "if the file is accepted, save the flags that say how to read it")
    .option("--skip-invalid", "import the valid rows, and write the rest with reasons to FILE.skipped.csv")
    .addOption(
      new Option("--skipped-file <file>", "like --skip-invalid, but write the rest here").implies({
        skipInvalid: true,
      }),
    )
    .option("--allow-name-changes", "accept a known id or wallet under another name")
    .option("--json", "print the report as JSON")
    .addHelpText(
      "after",
      `\nFields: ${importFields.join(", ")}\nJSON paths: kyc.status, metadata.1.value, accounts.*.address, and metadata.wallet in a list of keys and values`,
    )
    .action((file: string, flags: ImportFlags) =>
      asOperator(flags, (operator) => importFile(operator, file, flags)),
    );

  operatorCommand(kyc, "mappings", "list the saved mappings of imports")
    .option("--delete <name>", "delete this one first")
    .action((flags: OperatorOptions & { delete?: string }) =>
      asOperator(flags, async (operator) => {
        if (flags.delete !== undefined) await deleteMapping(operator, flags.delete);
        await showMappings(operator);
      }),
    );
}

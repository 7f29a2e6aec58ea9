import { randomBytes } from "node:crypto";
import { createWriteStream, existsSync, statSync } from "node:fs";
import { rename, rm } from "node:fs/promises";
import { pipeline } from "node:stream/promises";
import { type Command, InvalidArgumentError, Option } from "commander";
import { csvChunks } from "../../gateway/api/csv/index.ts";
import type { Reader } from "../../gateway/auth/index.ts";
import { audit } from "../../gateway/auth/index.ts";
import { keyringOf, keysInUse, newEncryptionKey, resealAll } from "../../gateway/core/encryption/index.ts";
import {
  ImportError,
  type ImportField,
  type ImportOptions,
  importFields,
  importKyc,
  type KycStatus,
  kycStatuses,
  kycTable,
} from "../../gateway/features/register/kyc/index.ts";
import { CommandError } from "../errors.ts";
import { dataDirOption } from "../gateway-env.ts";
import { asOperator, type OperatorOptions, operatorCommand } from "./kyc-operator.ts";

interface ImportFlags
  extends OperatorOptions,
    Pick<ImportOptions, "dryRun" | "dateOrder" | "encoding" | "sheet"> {
  map?: Record<string, ImportField | "ignore">;
  status?: Record<string, KycStatus>;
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

/** Rewrites one line on a terminal, and prints a line now and then to a log. */
function progressLine(): { show(rows: number): void; clear(): void } {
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

async function importFile(operator: Reader, file: string, flags: ImportFlags): Promise<void> {
  const progress = progressLine();
  const mapped = Object.entries(flags.map ?? {}).map(([header, field]) => [
    header,
    field === "ignore" ? null : field,
  ]);
  const options: ImportOptions = {
    ...flags,
    columns: Object.fromEntries(mapped),
    statuses: flags.status,
    onNotice: (message) => console.error(`note: ${message}`),
    onProgress: progress.show,
  };
  const report = await importKyc(operator, file, options)
    .finally(progress.clear)
    .catch((error: unknown) => {
      throw error instanceof ImportError
        ? new CommandError("usage", `Nothing was imported.\n${error.message}`)
        : error;
    });
  if (flags.json) return console.log(JSON.stringify({ ...report, dryRun: flags.dryRun ?? false }));
  const rows = report.rows === 1 ? "1 row" : `${report.rows} rows`;
  const counts = `${rows}. Investors: ${report.created} new, ${report.updated} updated, ${report.unchanged} unchanged.`;
  console.log(flags.dryRun ? `Dry run, nothing written. Read ${counts}` : `Imported ${counts}`);
}

/** The file appears only once it is whole, and only its owner can read it. */
async function exportTo(file: string | undefined, chunks: AsyncIterable<string>): Promise<void> {
  if (file && existsSync(file) && !statSync(file).isFile()) {
    throw new CommandError("usage", `${file} is not a regular file. To write to a pipe, leave the file out.`);
  }
  const partial = file && `${file}.${randomBytes(4).toString("hex")}.partial`;
  try {
    if (!partial) return await pipeline(chunks, process.stdout, { end: false });
    await pipeline(chunks, createWriteStream(partial, { flags: "wx", mode: 0o600 }));
    await rename(partial, file);
  } catch (error) {
    if (partial) await rm(partial, { force: true });
    const { code, syscall } = error as NodeJS.ErrnoException;
    if (code === "EPIPE" && !file) return;
    if (!["open", "write", "rename"].includes(syscall ?? "")) throw error;
    throw new CommandError("usage", `Cannot write ${file ?? "the export"} (${code}).`);
  }
}

async function rotate(operator: Reader): Promise<void> {
  const { services } = operator;
  const { currentId, ids } = keyringOf(services);
  const count = await resealAll(services);
  await audit(services.db, operator, { action: "ENCRYPTION_KEY_ROTATED", details: { key: currentId } });
  console.log(`Encrypted ${count} records anew under the key ${currentId}.`);
  const older = (await keysInUse(services)).filter((id) => id !== currentId);
  if (older.length > 0) {
    const message = `A gateway still writes under ${older.join(", ")}. Restart it with the new key first, and run this again.`;
    throw new CommandError("failed", message);
  }
  console.log(
    ids.length > 1
      ? `Nothing is stored under ${ids.slice(1).join(", ")} now. Keep a copy for as long as you keep older backups.`
      : "That is the only key. To change it, put one from `cadastre kyc new-key` before it, and run this again.",
  );
}

export function register(program: Command): void {
  const kyc = program
    .command("kyc")
    .description("import and export KYC records, and rotate their encryption key");

  operatorCommand(kyc, "import", "add and update investors from a file, all or nothing")
    .argument(
      "<file>",
      "CSV, TSV, JSON, JSON Lines or xlsx, with at least a wallet and a status for each row",
    )
    .option("--dry-run", "check the file against the register and count the changes, but write nothing")
    .option(
      "--map <header=field>",
      "read a column as a field, or ignore it; repeatable",
      pairs([...importFields, "ignore"]),
    )
    .option("--status <word=status>", "read a word of yours as a status; repeatable", pairs(kycStatuses))
    .addOption(new Option("--date-order <order>", "how to read 03/04/2026").choices(["dmy", "mdy"]))
    .option("--encoding <name>", "for text that is not UTF-8, UTF-16 or Windows-1252")
    .option("--sheet <name>", "the sheet of a workbook")
    .option("--json", "print the counts as JSON")
    .addHelpText("after", `\nFields: ${importFields.join(", ")}`)
    .action((file: string, flags: ImportFlags) =>
      asOperator(flags, (operator) => importFile(operator, file, flags)),
    );

  operatorCommand(kyc, "export", "write every investor as CSV that imports back unchanged")
    .argument("[file]", "the file to write (default: standard output)")
    .option("--no-personal", "leave out names and emails")
    .action((file: string | undefined, flags: OperatorOptions & { personal: boolean }) =>
      asOperator(flags, (operator) => exportTo(file, csvChunks(kycTable(operator, flags.personal)))),
    );

  kyc
    .command("new-key")
    .description("print a new entry for CADASTRE_ENCRYPTION_KEYS")
    .action(() => console.log(newEncryptionKey()));

  kyc
    .command("rotate")
    .description("encrypt every organization's data anew under the first of the encryption keys")
    .addOption(dataDirOption())
    .addHelpText(
      "after",
      "\nThe keys are CADASTRE_ENCRYPTION_KEYS, or encryptionKeys in a data folder's secrets.json.",
    )
    .action((flags: OperatorOptions) => asOperator(flags, rotate));
}

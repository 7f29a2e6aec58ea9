import { type Command, Option } from "commander";
import type { Reader } from "../../gateway/auth/index.ts";
import { operatorOf } from "../../gateway/auth/index.ts";
import { migrate } from "../../gateway/core/database/index.ts";
import { checkEncryptionKeys } from "../../gateway/core/encryption/index.ts";
import { CodedError } from "../../gateway/core/errors.ts";
import { createLogger } from "../../gateway/core/log.ts";
import { closeServices, createServices } from "../../gateway/core/services.ts";
import { readSettings } from "../../gateway/core/settings.ts";
import { CommandError } from "../errors.ts";
import { dataDirOption, withGatewayEnv } from "../gateway-env.ts";

export interface OperatorOptions {
  dataDir?: string;
  organization?: string;
}

/** A subcommand that works on one organization's off-chain rows. */
export function operatorCommand(parent: Command, name: string, description: string): Command {
  return parent
    .command(name)
    .description(description)
    .addOption(dataDirOption())
    .addOption(new Option("--organization <id-or-name>", "the organization (default: the default one)"));
}

export function asOperator<T>(options: OperatorOptions, work: (operator: Reader) => Promise<T>): Promise<T> {
  return withGatewayEnv(options, async (env) => {
    // These commands never call the chain, and their statements are not a client's to wait for.
    const settings = readSettings({
      CADASTRE_RPC_URL: "http://127.0.0.1:0",
      ...env,
      CADASTRE_STATEMENT_TIMEOUT_MS: "600000",
    });
    await migrate(settings.databaseUrl);
    const services = createServices(settings, createLogger("warn", process.stderr));
    try {
      await checkEncryptionKeys(services);
      return await work(await operatorOf(services, options.organization));
    } catch (error) {
      if (!(error instanceof CodedError)) throw error;
      throw new CommandError(error.extensions.retryable ? "unavailable" : "usage", error.message);
    } finally {
      await closeServices(services);
    }
  });
}

export function printTable(records: Record<string, unknown>[]): void {
  const header = Object.keys(records[0] ?? {});
  const rows = [
    header,
    ...records.map((record) => Object.values(record).map((value) => String(value ?? "") || "-")),
  ];
  const widths = header.map((_, index) =>
    rows.reduce((width, row) => Math.max(width, row[index]?.length ?? 0), 0),
  );
  for (const row of rows)
    console.log(
      row
        .map((cell, index) => cell.padEnd(widths[index] ?? 0))
        .join("  ")
        .trimEnd(),
    );
}

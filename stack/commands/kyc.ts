import type { Command } from "commander";
import { csvChunks } from "../../gateway/api/csv/index.ts";
import type { Reader } from "../../gateway/auth/index.ts";
import { audit } from "../../gateway/auth/index.ts";
import { keyringOf, keysInUse, newEncryptionKey, resealAll } from "../../gateway/core/encryption/index.ts";
import { kycTable } from "../../gateway/features/register/kyc/index.ts";
import { CommandError } from "../errors.ts";
import { dataDirOption } from "../gateway-env.ts";
import { addImportCommands } from "./kyc-import.ts";
import { asOperator, type OperatorOptions, operatorCommand } from "./kyc-operator.ts";
import { addWebhookCommands } from "./kyc-webhooks.ts";
import { writePrivately } from "./private-file.ts";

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

  addImportCommands(kyc);

  operatorCommand(kyc, "export", "write every investor as CSV that imports back unchanged")
    .argument("[file]", "the file to write (default: standard output)")
    .option("--no-personal", "leave out names and emails")
    .action((file: string | undefined, flags: OperatorOptions & { personal: boolean }) =>
      asOperator(flags, (operator) => writePrivately(file, csvChunks(kycTable(operator, flags.personal)))),
    );

  addWebhookCommands(kyc);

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
    .action(async (flags: OperatorOptions) => {
      // Features declare their encrypted columns as they load. The other commands save the memory of loading them all.
      await import("../../gateway/index.ts");
      await asOperator(flags, rotate);
    });
}

import type { Command } from "commander";
import { readSettings } from "../../gateway/index.ts";
import { backUp, restore } from "../backup/index.ts";
import { dataDirOption, withGatewayEnv } from "../gateway-env.ts";

export function register(program: Command): void {
  program
    .command("backup")
    .description("write all off-chain data to a file: KYC records, keys, audit log and the rest")
    .argument("<file>", "the file to write")
    .addOption(dataDirOption())
    .addHelpText(
      "after",
      "\nPersonal data stays encrypted: back up the encryption keys too, in another place.",
    )
    .action((file: string, options: { dataDir?: string }) =>
      withGatewayEnv(options, async (env) => {
        console.log(`Wrote ${await backUp(readSettings(env).databaseUrl, file)} rows to ${file}`);
      }),
    );

  program
    .command("restore")
    .description("replace all off-chain data with a backup's; the index is rebuilt from the chain")
    .argument("<file>", "a file written by `cadastre backup`, of this version or an earlier one")
    .option(
      "--replace",
      "go ahead although the database already holds investors, keys or other data of yours",
    )
    .addOption(dataDirOption())
    .addHelpText("after", "\nFor a new data folder, copy the old one's secrets.json into it first.")
    .action((file: string, options: { dataDir?: string; replace?: boolean }) =>
      withGatewayEnv(options, async (env) => {
        console.log(
          `Restored ${await restore(readSettings(env).databaseUrl, file, options)} rows from ${file}`,
        );
      }),
    );
}

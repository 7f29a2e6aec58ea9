import { type Command, InvalidArgumentError } from "commander";
import { dataDirOption } from "../gateway-env.ts";
import { type VerifyOptions, verify } from "../verify/index.ts";

const notes = `
It compares names, supplies, every holder and the open offers with the contracts' view functions, and stores the result.
It exits with 0 if all matches, 1 if anything differs, and otherwise 3 if anything could not be checked.
A data folder's \`cadastre up\` has to be running. In production it needs CADASTRE_DATABASE_URL and CADASTRE_RPC_URL.`;

function blockNumber(text: string): number {
  if (/^\d{1,10}$/.test(text) && Number(text) < 2 ** 31) return Number(text);
  throw new InvalidArgumentError("It must be a block number.");
}

export function register(program: Command): void {
  const dataDir = dataDirOption();
  dataDir.description = dataDir.description.replace(", running or not", "");
  program
    .command("verify")
    .description("compare the index with the contracts, and list each difference")
    .argument("[token...]", "the tokens' addresses (default: every indexed token)")
    .option("--block <number>", "the block to compare (default: the indexed head)", blockNumber)
    .option("--json", "print the result as JSON")
    .addOption(dataDir)
    .addHelpText("after", notes)
    .action(async (tokens: string[], options: VerifyOptions) => {
      process.exitCode = await verify(tokens, options);
    });
}

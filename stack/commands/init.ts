import { type Command, InvalidArgumentError } from "commander";
import { rpcOption, rpcUrlsOf } from "../rpc-urls.ts";

interface Flags {
  rpc?: string[];
  config: string;
  maxLogQueries?: number;
}

function parseCount(text: string): number {
  if (!/^[1-9]\d{0,8}$/.test(text)) throw new InvalidArgumentError("It must be from 1 to 999999999.");
  return Number(text);
}

const examples = `
Example:
  cadastre init 0xYourToken --rpc URL

A token's address is enough: its factories, registries, issuers and identities are found from it.
The RPC must be an archive node. Its URL is neither written nor printed.`;

export function register(program: Command): void {
  program
    .command("init")
    .description("write a cadastre.yaml for contracts that are already deployed")
    .argument("<address...>", "tokens, factories and other contracts to index")
    .addOption(rpcOption("the chain; may repeat, and CADASTRE_RPC_URL can stand in"))
    .option("--config <file>", "the file to write, which must not exist", "cadastre.yaml")
    .option(
      "--max-log-queries <count>",
      "for one pass over the history; past it, calls find what they can (default: 250)",
      parseCount,
    )
    .addHelpText("after", examples)
    .action(async (addresses: string[], flags: Flags) => {
      const rpcUrls = rpcUrlsOf(flags.rpc);
      const { init } = await import("../init/init.ts");
      await init({ addresses, rpcUrls, config: flags.config, maxLogQueries: flags.maxLogQueries });
    });
}

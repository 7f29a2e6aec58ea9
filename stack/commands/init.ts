import { type Command, InvalidArgumentError } from "commander";
import { CommandError } from "../errors.ts";

interface Flags {
  rpc?: string[];
  config: string;
  maxLogQueries?: number;
}

function parseCount(text: string): number {
  if (!/^[1-9]\d{0,8}$/.test(text)) throw new InvalidArgumentError("It must be from 1 to 999999999.");
  return Number(text);
}

function rpcUrlsOf({ rpc }: Flags): string[] {
  const urls = rpc ?? process.env.CADASTRE_RPC_URL?.split(/\s+/).filter(Boolean) ?? [];
  if (urls.length === 0)
    throw new CommandError("usage", "Name the chain with --rpc URL or CADASTRE_RPC_URL.");
  if (!urls.every((url) => /^(http|ws)s?:\/\//.test(url) && URL.canParse(url))) {
    const name = rpc ? "--rpc" : "CADASTRE_RPC_URL";
    throw new CommandError("usage", `${name} must be an http(s) or ws(s) URL, such as http://127.0.0.1:8545`);
  }
  return urls;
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
    .option(
      "--rpc <url>",
      "the chain; may repeat, and CADASTRE_RPC_URL can stand in",
      (url: string, urls: string[] = []) => [...urls, url],
    )
    .option("--config <file>", "the file to write, which must not exist", "cadastre.yaml")
    .option(
      "--max-log-queries <count>",
      "for one pass over the history; past it, calls find what they can (default: 250)",
      parseCount,
    )
    .addHelpText("after", examples)
    .action(async (addresses: string[], flags: Flags) => {
      const rpcUrls = rpcUrlsOf(flags);
      const { init } = await import("../init/init.ts");
      await init({ addresses, rpcUrls, config: flags.config, maxLogQueries: flags.maxLogQueries });
    });
}

import { type Command, InvalidArgumentError } from "commander";
import { defaultDataDir } from "../data-dir/index.ts";
import { CommandError } from "../errors.ts";
import { rpcOption, rpcUrlsOf } from "../rpc-urls.ts";
import { shutdownSignal } from "../shutdown.ts";
import { type UpOptions, up } from "../up/up.ts";

function parsePort(text: string): number {
  if (!/^\d{1,5}$/.test(text) || Number(text) > 65_535) {
    throw new InvalidArgumentError("A port is a whole number from 0 to 65535.");
  }
  return Number(text);
}

function parseText(text: string): string {
  if (text.trim() === "") throw new InvalidArgumentError("It cannot be empty.");
  return text;
}

type Flags = Omit<UpOptions, "own"> & { rpc?: string[]; config?: string; reindex?: boolean };

function ownChainOf({ rpc, config, reindex = false }: Flags): UpOptions["own"] {
  if (!rpc && !config) return undefined;
  if (!config || !(rpc || process.env.CADASTRE_RPC_URL)) {
    throw new CommandError(
      "usage",
      "--rpc and --config go together: the chain, and the contracts to index on it.",
    );
  }
  return { rpcUrls: rpcUrlsOf(rpc), configPath: config, reindex };
}

const examples = `
Examples:
  cadastre up                                        a made-up market on a chain of its own
  cadastre up --rpc URL --config cadastre.yaml       your contracts on your chain

Once it serves, DATA_DIR/ready.json has the URLs and the admin key. The gateway's
optional CADASTRE_* variables apply here too (see \`cadastre serve --help\`).`;

export function register(program: Command): void {
  program
    .command("up")
    .description(
      "run everything on this machine: PostgreSQL, graph-node, the relay, the gateway and a demo chain",
    )
    .option("--port <port>", "the gateway's port (default: 4000 if free, else any)", parsePort)
    .option("--host <address>", "the address that the gateway listens on (default: 127.0.0.1)", parseText)
    .option("--data-dir <dir>", "where the database, secrets and logs are kept", parseText, defaultDataDir)
    .option("--no-traffic", "keep the demo chain still once it is seeded")
    .addOption(
      rpcOption("index this chain, not the demo; needs --config. Later URLs take over when one fails"),
    )
    .option(
      "--config <file>",
      "the network and contracts to index; needs --rpc or CADASTRE_RPC_URL",
      parseText,
    )
    .option("--reindex", "discard the index and build it again; KYC records and keys are kept")
    .addHelpText("after", examples)
    .action((flags: Flags) => up({ ...flags, own: ownChainOf(flags) }, shutdownSignal()));
}

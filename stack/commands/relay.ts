import type { Command } from "commander";
import { relayVariables } from "../relay/settings.ts";
import { rpcOption, rpcUrlsOf } from "../rpc-urls.ts";

const variables = `
Variables:
  ${"CADASTRE_RPC_URL".padEnd(26)}the providers, separated by spaces, if there is no --rpc
${Object.entries(relayVariables)
  .map(([name, [fallback, description]]) => `  ${name.padEnd(26)}${description} (default: ${fallback})`)
  .join("\n")}

Point graph-node at the relay's URL, and the gateway at its /direct. \`cadastre up\` runs one by itself.`;

export function register(program: Command): void {
  program
    .command("relay")
    .description("run the relay between your own graph-node and the RPC providers")
    .addOption(rpcOption("a provider; later ones take over when one fails"))
    .addHelpText("after", variables)
    .action(async ({ rpc }: { rpc?: string[] }) => {
      const urls = rpcUrlsOf(rpc);
      const { runRelay } = await import("../relay/run.ts");
      await runRelay(urls);
    });
}

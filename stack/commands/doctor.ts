import type { Command } from "commander";
import { doctor } from "../doctor/index.ts";
import { rpcOption, rpcUrlsOf } from "../rpc-urls.ts";

const notes = `
It tries archive state, log limits, filters without an address, receipts and the rate, in about 100 requests.
It exits with 2 where a sync cannot be right. \`up\` and \`deploy\` make the same checks when they start.`;

export function register(program: Command): void {
  program
    .command("doctor")
    .description("say what an RPC provider allows, and what a sync will cost")
    .addOption(rpcOption("the provider; may repeat, and CADASTRE_RPC_URL can stand in"))
    .option("--config <file>", "the contracts to index (default: a sync from block 0)")
    .addHelpText("after", notes)
    .action(({ rpc, config }: { rpc?: string[]; config?: string }) => doctor(rpcUrlsOf(rpc), config));
}

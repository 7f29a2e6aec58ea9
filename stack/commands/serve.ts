import type { Command } from "commander";
import { createLogger, readSettings, settingVariables, startGateway } from "../../gateway/index.ts";
import { repeatHeadNotifications, requireAddress } from "../services/index.ts";
import { rejectOnAbort, runUntil, shutdownSignal } from "../shutdown.ts";

async function serve(): Promise<void> {
  const settings = readSettings(process.env);
  const log = createLogger(settings.logLevel);
  const signal = shutdownSignal();
  await requireAddress(settings.host, settings.port);
  const gateway = await Promise.race([startGateway(settings, { log }), rejectOnAbort(signal)]);
  const notifications = repeatHeadNotifications(settings.databaseUrl);
  log.info({ url: gateway.url }, "Listening");
  await runUntil(signal);
  log.info("Draining");
  await Promise.all([gateway.close(), notifications.stop()]);
  log.info("Stopped");
}

const required = ["CADASTRE_DATABASE_URL", "CADASTRE_RPC_URL", "CADASTRE_ENCRYPTION_KEYS"];

const variables = `
Required variables:
  CADASTRE_DATABASE_URL     graph-node's PostgreSQL database, as the gateway's role
  CADASTRE_RPC_URL          the chain's JSON-RPC endpoint
  CADASTRE_ENCRYPTION_KEYS  the keys that protect personal data at rest

Optional variables, described in docs/cli.md:
${settingVariables
  .filter((name) => !required.includes(name))
  .map((name) => `  ${name}`)
  .join("\n")}

It migrates, logs JSON lines to standard output, and drains on SIGTERM.`;

export function register(program: Command): void {
  program
    .command("serve")
    .description("run the gateway against your own graph-node and PostgreSQL")
    .addHelpText("after", variables)
    .action(serve);
}

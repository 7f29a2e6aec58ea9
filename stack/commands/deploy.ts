import type { Command } from "commander";
import { catalog } from "../../gateway/graph-node/index.ts";
import { connect } from "../chain-reader.ts";
import {
  checkSources,
  deployVariables,
  grantGatewayRole,
  readConfig,
  readDeploySettings,
  readProgress,
  release,
  sourceKinds,
  uploadSubgraph,
} from "../deploy/index.ts";
import { checkProvider, examine, needsOf } from "../doctor/index.ts";
import { CommandError } from "../errors.ts";
import { Reporter } from "../reporter.ts";
import { withClient } from "../services/index.ts";
import { rejectOnAbort, shutdownSignal } from "../shutdown.ts";

interface DeployOptions {
  config: string;
  wait?: boolean;
}

async function requireGraphNodeTables(databaseUrl: string): Promise<void> {
  if (await withClient(databaseUrl, catalog.exists)) return;
  const message = "CADASTRE_ADMIN_DATABASE_URL: this database does not hold the tables of graph-node 0.45";
  throw new CommandError("usage", message);
}

async function deploy(options: DeployOptions, signal: AbortSignal): Promise<void> {
  const {
    CADASTRE_GRAPH_ADMIN_URL: adminUrl,
    CADASTRE_IPFS_URL: ipfsUrl,
    CADASTRE_RPC_URL: rpcUrl,
    CADASTRE_RELAY_URL: relayUrl,
    CADASTRE_ADMIN_DATABASE_URL: databaseUrl,
    CADASTRE_DATABASE_URL: gatewayUrl,
    CADASTRE_SUBGRAPH: name,
  } = readDeploySettings(process.env);
  const written = readConfig(options.config, sourceKinds());
  const reporter = new Reporter();

  const chain = connect([rpcUrl]);
  const config = await reporter.step("Check the config against the chain", () =>
    checkSources(chain, written, reporter.warn),
  );
  await requireGraphNodeTables(databaseUrl);
  // Before deploying, so that the new version is readable from its first moment.
  if (gatewayUrl) {
    await reporter.step("Let the gateway's role read the index", () =>
      grantGatewayRole(databaseUrl, gatewayUrl),
    );
  }
  const hash = await reporter.step("Upload the subgraph", () => uploadSubgraph(ipfsUrl, config));
  const resumeAt = (await readProgress({ databaseUrl, name, hash }))?.block ?? undefined;
  await checkProvider(examine(chain, needsOf(config, resumeAt)), reporter);
  await release({
    target: { adminUrl, name },
    relayUrl,
    databaseUrl,
    hash,
    wait: options.wait ?? false,
    reporter,
    signal,
  });
}

const variables = `
Variables:
${deployVariables.map(({ name, description }) => `  ${name.padEnd(29)}${description}`).join("\n")}

A new version goes into service once it has caught up, and the command waits for that.
It is safe to interrupt and to repeat: indexing goes on meanwhile.`;

export function register(program: Command): void {
  program
    .command("deploy")
    .description("deploy the subgraph to your own graph-node, and add the gateway's indexes")
    .option("--config <file>", "the network and contracts to index", "cadastre.yaml")
    .option("--wait", "at a first deploy too, return only once the index has caught up")
    .addHelpText("after", variables)
    .action((options: DeployOptions) => {
      const signal = shutdownSignal();
      return Promise.race([deploy(options, signal), rejectOnAbort(signal)]);
    });
}

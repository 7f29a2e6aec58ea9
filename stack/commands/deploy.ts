import type { Command } from "commander";
import { createIndexes } from "../../gateway/index.ts";
import {
  checkSources,
  deploySubgraph,
  deployVariables,
  describeProgress,
  grantGatewayRole,
  readConfig,
  readDeploySettings,
  readProgress,
  sourceKinds,
  uploadSubgraph,
  waitForIndex,
} from "../deploy/index.ts";
import { CommandError } from "../errors.ts";
import { Reporter } from "../reporter.ts";
import { withClient } from "../services/index.ts";
import { rejectOnAbort, shutdownSignal } from "../shutdown.ts";

interface DeployOptions {
  config: string;
  wait?: boolean;
}

async function requireGraphNodeTables(databaseUrl: string): Promise<void> {
  const { rows } = await withClient(databaseUrl, (client) =>
    client.query("select to_regclass('subgraphs.head') as head"),
  );
  if (rows[0].head) return;
  const message = "CADASTRE_ADMIN_DATABASE_URL: this database does not hold the tables of graph-node 0.45";
  throw new CommandError("usage", message);
}

async function deploy(options: DeployOptions, signal: AbortSignal): Promise<void> {
  const {
    CADASTRE_GRAPH_ADMIN_URL: adminUrl,
    CADASTRE_IPFS_URL: ipfsUrl,
    CADASTRE_RPC_URL: rpcUrl,
    CADASTRE_ADMIN_DATABASE_URL: databaseUrl,
    CADASTRE_DATABASE_URL: gatewayUrl,
    CADASTRE_SUBGRAPH: name,
  } = readDeploySettings(process.env);
  const written = readConfig(options.config, sourceKinds());
  const reporter = new Reporter();

  const config = await reporter.step("Check the config against the chain", () =>
    checkSources(rpcUrl, written, reporter.warn),
  );
  await requireGraphNodeTables(databaseUrl);
  // Before deploying, so that the new version is readable from its first moment.
  if (gatewayUrl) {
    await reporter.step("Let the gateway's role read the index", () =>
      grantGatewayRole(databaseUrl, gatewayUrl),
    );
  }
  const hash = await reporter.step("Upload the subgraph", () => uploadSubgraph(ipfsUrl, config));
  await reporter.step(`Deploy ${hash} as ${name}`, () =>
    deploySubgraph({ adminUrl, ipfsUrl, name }, hash, signal),
  );
  const deployment = { databaseUrl, name, hash };
  if (!(await readProgress(deployment))) {
    throw new CommandError(
      "usage",
      "CADASTRE_ADMIN_DATABASE_URL: this is the database of another graph-node",
    );
  }
  await reporter.step("Create the gateway's indexes", () => createIndexes(databaseUrl, name));

  if (options.wait) {
    await reporter.step("Index the chain", (progress) =>
      waitForIndex(
        deployment,
        (state) => {
          progress(describeProgress(state));
          return state.current && state.synced;
        },
        { signal, timeoutMs: Number.POSITIVE_INFINITY, intervalMs: 1000 },
      ),
    );
  } else if (!(await readProgress(deployment))?.current) {
    reporter.line("The previous version stays in service until this one has synced.");
  }
}

const variables = `
Variables:
${deployVariables.map(({ name, description }) => `  ${name.padEnd(29)}${description}`).join("\n")}

It is safe to repeat: an unchanged config and version keep their index.`;

export function register(program: Command): void {
  program
    .command("deploy")
    .description("deploy the subgraph to your own graph-node, and add the gateway's indexes")
    .option("--config <file>", "the network and contracts to index", "cadastre.yaml")
    .option("--wait", "return only once this version has synced and is in service")
    .addHelpText("after", variables)
    .action((options: DeployOptions) => {
      const signal = shutdownSignal();
      return Promise.race([deploy(options, signal), rejectOnAbort(signal)]);
    });
}

import { rmSync } from "node:fs";
import type { Hex } from "viem";
import { createIndexes, readSettings, type Settings } from "../../gateway/index.ts";
import { connect } from "../chain-reader.ts";
import { DataDir } from "../data-dir/index.ts";
import {
  callAdmin,
  currentHash,
  type Deployment,
  deploySubgraph,
  describeProgress,
  uploadSubgraph,
  waitForIndex,
} from "../deploy/index.ts";
import { CommandError } from "../errors.ts";
import { embeddedEnv, embeddedSubgraph } from "../gateway-env.ts";
import { Reporter } from "../reporter.ts";
import {
  type GraphNode,
  graphNodeBinary,
  type Ipfs,
  requireAddress,
  Supervisor,
  startGraphNode,
  startIpfs,
  startWatchdog,
} from "../services/index.ts";
import { runUntil } from "../shutdown.ts";
import { type ChainSetup, ownChain, rememberChain, startDemoChain } from "./chain.ts";
import { ensureAdminKey, serveGateway } from "./gateway.ts";
import { type Ready, welcome } from "./ready.ts";
import { dropIndex, findStaleness, graphNodeDatabaseUrl, isOnChain } from "./stale-index.ts";

export interface UpOptions {
  port?: number;
  host?: string;
  dataDir: string;
  traffic: boolean;
  rpc?: string;
  config?: string;
}

const usualPorts = {
  postgres: 5432,
  ipfs: 5001,
  graphNode: { query: 8000, admin: 8020, status: 8030, metrics: 8040 },
};
/** A real chain may take hours to index. After this long the gateway opens, and `status` shows the lag. */
const syncPatienceMs = 15_000;

interface Run {
  dataDir: DataDir;
  services: Supervisor;
  reporter: Reporter;
}

async function startIndexer(
  { dataDir, services, reporter }: Run,
  databaseUrl: string,
  { rpcUrl, config: { network }, demo }: ChainSetup,
): Promise<{ graphNode: GraphNode; ipfs: Ipfs }> {
  const graphDatabaseUrl = await graphNodeDatabaseUrl(databaseUrl);
  const staleness = demo ? null : await findStaleness(databaseUrl, network, rpcUrl);
  if (staleness) reporter.warn(`Rebuilding the index, because ${staleness}. KYC records and keys are kept.`);
  // The demo's chain lives in memory, so its index never outlasts a run.
  if (demo || staleness) await dropIndex(databaseUrl);

  const ipfs = services.add(await startIpfs({ dir: dataDir.path, port: usualPorts.ipfs }));
  const graphNode = await startGraphNode({
    dir: dataDir.path,
    databaseUrl: graphDatabaseUrl,
    network,
    rpcUrl,
    ipfs,
    ports: usualPorts.graphNode,
    signal: services.signal,
  });
  return { graphNode: services.add(graphNode), ipfs };
}

async function deploy(
  { services }: Run,
  databaseUrl: string,
  { config }: ChainSetup,
  { graphNode, ipfs }: { graphNode: GraphNode; ipfs: Ipfs },
): Promise<Deployment> {
  const name = embeddedSubgraph;
  const deployment = { databaseUrl, name, hash: await uploadSubgraph(ipfs.url, config) };
  const inService = await currentHash(databaseUrl, name);
  if (inService !== deployment.hash) {
    // The index of another config would go on answering until the new one has synced.
    if (inService) await callAdmin(graphNode.adminUrl, "subgraph_remove", { name });
    await deploySubgraph(
      { adminUrl: graphNode.adminUrl, ipfsUrl: ipfs.url, name },
      deployment.hash,
      services.signal,
    );
  }
  await createIndexes(databaseUrl, name);
  return deployment;
}

/** Resolves to whether the index caught up, which for the demo it must. */
function catchUp({ services, reporter }: Run, deployment: Deployment, chain: ChainSetup): Promise<boolean> {
  return reporter.step("Index the chain", async (progress) => {
    const target = Number(await connect([chain.rpcUrl]).request<Hex>("eth_blockNumber"));
    const patientUntil = chain.demo ? Number.POSITIVE_INFINITY : Date.now() + syncPatienceMs;
    let caughtUp = false;
    await waitForIndex(
      deployment,
      async (state) => {
        progress(describeProgress(state));
        const { block: number, blockHash: hash } = state;
        caughtUp = number !== null && number >= target;
        if (!state.current || (!caughtUp && Date.now() < patientUntil)) return false;
        // Blocks that the chain dropped while the stack was down have to be undone first.
        return number === null || hash === null || isOnChain(chain.rpcUrl, { number, hash });
      },
      { signal: services.signal, timeoutMs: 900_000, intervalMs: 250 },
    );
    return caughtUp;
  });
}

/** Goes on reporting a long sync while the gateway serves. */
function followSync({ services: { signal }, reporter }: Run, deployment: Deployment): void {
  waitForIndex(
    deployment,
    (state) => {
      const done = state.block !== null && state.block >= (state.chainHead ?? Number.POSITIVE_INFINITY) - 1;
      reporter.line(done ? "✓ The index has caught up" : `… Still indexing: ${describeProgress(state)}`);
      return done;
    },
    { signal, timeoutMs: Number.POSITIVE_INFINITY, intervalMs: 10_000 },
  ).catch((error) => error instanceof CommandError && reporter.warn(error.message));
}

async function start(options: UpOptions, run: Run): Promise<void> {
  const { dataDir, services, reporter } = run;
  const { signal } = services;
  // Whatever can be refused is refused before any service starts.
  graphNodeBinary();
  const given = options.rpc && options.config && (await ownChain(options.rpc, options.config, reporter));
  services.add(await dataDir.claim(signal));
  const forgetReady = (): void => rmSync(dataDir.file("ready.json"), { force: true });
  forgetReady();
  const settingsFor = (databaseUrl: string, rpcUrl: string): Settings =>
    readSettings({
      ...embeddedEnv(dataDir, databaseUrl, rpcUrl),
      ...(options.host === undefined ? {} : { CADASTRE_HOST: options.host }),
    });
  // Reads the settings with stand-in URLs, so that a wrong variable is refused now and not after the sync.
  await requireAddress(settingsFor("postgresql://127.0.0.1", "http://127.0.0.1").host, options.port);
  const { network, demoInvestorsAdded } = dataDir.state;
  if (!given && network) {
    const message = `${dataDir.path} holds the register of ${network}, and the demo would replace its index and add made-up investors. Pass --rpc and --config, or another --data-dir.`;
    throw new CommandError("usage", message);
  }
  if (given && demoInvestorsAdded) {
    reporter.warn(
      "This data folder also holds the demo's made-up investors and key. Use a new one for real records.",
    );
  }

  const database = await reporter.step("Start PostgreSQL", async () =>
    services.add(await dataDir.startDatabase({ port: usualPorts.postgres, signal })),
  );
  const chain = given || (await startDemoChain(dataDir, services, reporter));
  if (given) rememberChain(dataDir, given);

  const indexer = await reporter.step("Start graph-node", () => startIndexer(run, database.url, chain));
  const { graphNode, ipfs } = indexer;
  if (graphNode.exposed) {
    reporter.warn(
      `graph-node listens on every interface (ports ${graphNode.exposedPorts.join(", ")}), and its admin port has no password: keep this machine behind a firewall. docs/network.md says why.`,
    );
  }
  const deployment = await reporter.step("Deploy the subgraph", () =>
    deploy(run, database.url, chain, indexer),
  );
  const caughtUp = await catchUp(run, deployment, chain);

  const subgraph = graphNode.subgraphUrl(embeddedSubgraph);
  const ready = await reporter.step("Migrate and start the gateway", async (): Promise<Ready> => {
    const settings = { ...settingsFor(database.url, chain.rpcUrl), graphNodeUrl: new URL(subgraph).origin };
    const gateway = await serveGateway(settings, options.port, dataDir, services);
    await chain.demo?.addInvestors(gateway.services);
    return {
      graphql: `${gateway.url.replace(/0\.0\.0\.0|\[::\]/, "127.0.0.1")}/graphql`,
      rpc: chain.rpcUrl,
      subgraph,
      graphNodeAdmin: graphNode.adminUrl,
      ipfs: ipfs.url,
      database: database.url,
      adminKey: await ensureAdminKey(gateway.services, dataDir),
    };
  });
  signal.throwIfAborted();
  if (options.traffic) chain.demo?.startTraffic();
  services.add(startWatchdog({ path: dataDir.file("ready.json") }));
  services.add({ stop: forgetReady });
  dataDir.write("ready.json", ready);
  reporter.line(welcome(ready, dataDir, chain.demo !== undefined));
  if (!caughtUp) followSync(run, deployment);
}

/** Runs the whole stack until `shutdown` aborts or a service dies, and leaves no process behind. */
export async function up(options: UpOptions, shutdown: AbortSignal): Promise<void> {
  const services = new Supervisor(shutdown);
  const reporter = new Reporter();
  try {
    await start(options, { dataDir: new DataDir(options.dataDir), services, reporter });
    await runUntil(services.signal);
    reporter.line("Stopping");
  } catch (error) {
    // A step that fails because a service died under it should name that service.
    throw services.signal.aborted ? services.signal.reason : error;
  } finally {
    await services.stop();
  }
}

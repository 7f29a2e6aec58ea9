import { createIndexes } from "../../gateway/index.ts";
import { type Config, callAdmin, currentHash, type Deployment, deploySubgraph } from "../deploy/index.ts";
import { checkProvider, examine, type Findings, logBlocksOf, needsOf } from "../doctor/index.ts";
import { embeddedSubgraph } from "../gateway-env.ts";
import { jsonRpc } from "../http.ts";
import { readRelaySettings } from "../relay/settings.ts";
import {
  type GraphNode,
  type Ipfs,
  type RelayService,
  repeatHeadNotifications,
  settingsBehindRelay,
  startGraphNode,
} from "../services/index.ts";
import { dropIndex, graphNodeDatabaseUrl, readStoredIndex } from "./index-database.ts";
import type { OwnChain } from "./own-chain.ts";
import { reasonToRebuild } from "./resume.ts";
import { type Run, usualPorts } from "./run.ts";

export interface Indexing {
  databaseUrl: string;
  config: Config;
  /** Of the uploaded subgraph. */
  hash: string;
  ipfs: Ipfs;
  relay: RelayService;
  /** Absent for the demo. `examined` is for a sync from the start. */
  own?: OwnChain & { reindex: boolean; examined?: Promise<Findings> };
}

/** Decides whether the stored index goes on, and checks the provider for what is left to do. Changes nothing. */
async function plan(
  { dataDir, services, reporter }: Run,
  { databaseUrl, config, hash, relay }: Indexing,
  own: NonNullable<Indexing["own"]>,
): Promise<{ rebuild: string | null; findings: Findings }> {
  const index = await readStoredIndex(databaseUrl, embeddedSubgraph);
  const evidence = {
    chain: own.chain,
    network: config.network,
    anchor: dataDir.state.anchors?.first,
    reorgDepth: readRelaySettings(process.env).reorgDepth,
    parentOf: (hash: string) =>
      jsonRpc<{ parentHash: string } | null>(relay.url, "eth_getBlockByHash", [hash, false]).then(
        (block) => block?.parentHash,
        () => undefined,
      ),
  };
  const rebuild = !index
    ? null
    : own.reindex
      ? "of --reindex"
      : await reasonToRebuild(index, evidence, reporter, services.signal);
  const indexed = !rebuild && index?.deployment === hash ? index.head?.number : undefined;
  const examined = (indexed === undefined && own.examined) || examine(own.chain, needsOf(config, indexed));
  return { rebuild, findings: await checkProvider(examined, reporter) };
}

/** About what a provider reads in a second or two, so that little is lost when a new contract ends a range early. */
const rangeBlocksFor = (findings: Findings): number =>
  Math.min(Math.max(logBlocksOf(findings) * 200, 2000), 250_000);

/** Starts graph-node, with the subgraph deployed. */
export async function startIndexer(
  run: Run,
  indexing: Indexing,
): Promise<{ graphNode: GraphNode; deployment: Deployment }> {
  const { dataDir, services, reporter } = run;
  const { databaseUrl, config, hash, ipfs, relay, own } = indexing;
  const graphDatabaseUrl = await graphNodeDatabaseUrl(databaseUrl);
  const { rebuild, findings } = own ? await plan(run, indexing, own) : {};
  if (rebuild) reporter.warn(`Rebuilding the index, because ${rebuild}. KYC records and keys are kept.`);
  // The demo's chain lives in memory, so its index never outlasts a run.
  if (!own || rebuild) await dropIndex(databaseUrl);
  if (own) dataDir.write("state.json", { ...dataDir.state, ...(await own.facts()) });

  services.add(repeatHeadNotifications(databaseUrl));
  const graphNode = await reporter.step("Start graph-node", async () =>
    services.add(
      await startGraphNode({
        dir: dataDir.path,
        databaseUrl: graphDatabaseUrl,
        network: config.network,
        rpcUrl: relay.url,
        ipfs,
        ports: usualPorts.graphNode,
        env: settingsBehindRelay(findings && rangeBlocksFor(findings)),
        signal: services.signal,
      }),
    ),
  );
  if (graphNode.exposed) {
    reporter.warn(
      `graph-node listens on every interface (ports ${graphNode.exposedPorts.join(", ")}), and its admin port has no password: keep this machine behind a firewall. docs/network.md says why.`,
    );
  }

  const name = embeddedSubgraph;
  const { adminUrl } = graphNode;
  await reporter.step("Deploy the subgraph", async () => {
    const inService = await currentHash(databaseUrl, name);
    // The index of another config would go on answering until the new one has synced.
    if (inService && inService !== hash) await callAdmin(adminUrl, "subgraph_remove", { name });
    if (inService !== hash) await deploySubgraph({ adminUrl, name }, hash);
    await createIndexes(databaseUrl, name);
  });
  return { graphNode, deployment: { databaseUrl, name, hash } };
}

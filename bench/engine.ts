import { rmSync } from "node:fs";
import { join } from "node:path";
import { createIndexes } from "../gateway/index.ts";
import { Chain } from "../stack/chain/index.ts";
import { connect } from "../stack/chain-reader.ts";
import { callAdmin, dateSources, readProgress, type Source, uploadSubgraph } from "../stack/deploy/index.ts";
import type { Manifest } from "../stack/deploy/manifest.ts";
import {
  type GraphNode,
  type GraphNodeOptions,
  type Postgres,
  repeatHeadNotifications,
  type Service,
  type Supervisor,
  settingsBehindRelay,
  startAnvil,
  startGraphNode,
  startIpfs,
  startPostgres,
  startRelay,
  withClient,
} from "../stack/services/index.ts";
import { waitFor } from "../stack/wait.ts";
import { releasedSettings } from "./baseline/released-settings.ts";
import { anvilArgs } from "./miner.ts";

const network = "bench";
/** graph-node knows a chain by its first block, so a kept database needs the same one again. */
export const genesisTime = 1_750_000_000;

/** A chain, PostgreSQL, the relay and graph-node, started as `cadastre up` starts them. */
export interface Engine {
  dir: string;
  services: Supervisor;
  chain: Chain;
  postgres: Postgres;
  databaseUrl: string;
  graphNode: GraphNode;
  /** Deploys our subgraph, with the gateway's indexes, or another that is `built`. */
  deploy(name: string, sources: Omit<Source, "startBlock">[], built?: Manifest): Promise<Deployed>;
}

export interface Deployed {
  hash: string;
  /** Resolves once a block is indexed. */
  reach(block: number): Promise<void>;
  /**
   * The seconds that graph-node takes to reach the block that `mine` returns. It and the relay are held still until then.
   * @param follow runs from its release, and must end by that block
   */
  time(mine: () => Promise<number>, follow?: (last: number) => Promise<void>): Promise<number>;
}

/** The feed's latency is counted from the commit, whose time PostgreSQL records only on request. */
async function startRecordingPostgres(dir: string): Promise<Postgres> {
  const options = { dir, password: "bench" };
  const first = await startPostgres(options);
  await withClient(first.url(), (client) =>
    client.query("alter system set track_commit_timestamp = on"),
  ).finally(first.stop);
  return startPostgres(options);
}

/** graph-node, and the processes that read the chain for it. */
type Indexer = { graphNode: GraphNode; readers: Service[] };

async function startReleased(options: GraphNodeOptions, services: Supervisor): Promise<Indexer> {
  // A child process is not given a variable that is undefined.
  const env = releasedSettings as Record<string, string>;
  const graphNode = services.add(await startGraphNode({ ...options, env }));
  return { graphNode, readers: [graphNode] };
}

async function startBehindRelay(options: GraphNodeOptions, services: Supervisor): Promise<Indexer> {
  const { dir, databaseUrl, rpcUrl } = options;
  // A kept folder's cache is of a chain that is gone.
  rmSync(join(dir, "relay"), { recursive: true, force: true });
  const relay = services.add(await startRelay({ dir, rpcUrls: [rpcUrl] }));
  services.add(repeatHeadNotifications(databaseUrl));
  const graphNode = services.add(
    await startGraphNode({ ...options, rpcUrl: relay.url, env: settingsBehindRelay() }),
  );
  return { graphNode, readers: [relay, graphNode] };
}

/**
 * @param historyBlocks how far graph-node may fall behind the chain, where mappings call contracts
 * @param released runs graph-node as version 0.1.0 did: with its settings, and straight on the chain
 */
export async function startEngine(
  dir: string,
  services: Supervisor,
  historyBlocks: number,
  { released = false } = {},
): Promise<Engine> {
  const postgres = services.add(await startRecordingPostgres(dir));
  const databaseUrl = await postgres.createDatabase("cadastre");
  const anvil = services.add(await startAnvil({ dir, genesisTime, historyBlocks, args: anvilArgs }));
  const chain = await Chain.connect(anvil.url);
  const ipfs = services.add(await startIpfs({ dir }));
  const start = released ? startReleased : startBehindRelay;
  const { graphNode, readers } = await start(
    { dir, databaseUrl, network, rpcUrl: chain.url, ipfs },
    services,
  );
  const { adminUrl } = graphNode;
  const signalReaders = (signal: NodeJS.Signals): void => {
    for (const { pid } of readers) process.kill(pid, signal);
  };

  async function deploy(...[name, given, built]: Parameters<Engine["deploy"]>): Promise<Deployed> {
    const fromGenesis = given.map((source) => ({ ...source, startBlock: 0 }));
    // Dating can add a second data source for a token, and another subgraph would then handle each log twice.
    const sources = built ? fromGenesis : await dateSources(connect([chain.url]), fromGenesis);
    const hash = await uploadSubgraph(ipfs.url, { network, sources }, built);
    await callAdmin(adminUrl, "subgraph_create", { name });
    await callAdmin(adminUrl, "subgraph_deploy", { name, ipfs_hash: hash });
    if (!built) await createIndexes(databaseUrl, name);
    return {
      hash,
      reach: (block) => reach(name, hash, block),
      async time(mine, follow) {
        signalReaders("SIGSTOP");
        const block = await mine().finally(() => signalReaders("SIGCONT"));
        const started = performance.now();
        await follow?.(block);
        await reach(name, hash, block);
        return (performance.now() - started) / 1000;
      },
    };
  }

  /** Polls on one connection: opening one each time would take processor time from what is measured. */
  function reach(name: string, hash: string, block: number): Promise<void> {
    const query = `select from subgraphs.head h join subgraphs.deployment d using (id)
      where d.subgraph = $1 and (h.block_number >= $2 or d.failed)`;
    const options = { intervalMs: 25, timeoutMs: 3_600_000, signal: services.signal };
    return withClient(databaseUrl, async (client) => {
      await waitFor(
        `block ${block}`,
        async () => (await client.query(query, [hash, block])).rowCount,
        options,
      );
      const failure = (await readProgress({ databaseUrl, name, hash }))?.failure;
      if (failure) throw new Error(`The subgraph ${name} failed: ${failure}`);
    });
  }

  return { dir, services, chain, postgres, databaseUrl, graphNode, deploy };
}

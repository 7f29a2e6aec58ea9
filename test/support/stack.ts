import { readFileSync } from "node:fs";
import { join } from "node:path";
import {
  createIndexes,
  createKey,
  newEncryptionKey,
  operatorOf,
  readSettings,
  roles,
  startGateway,
} from "../../gateway/index.ts";
import { connect } from "../../stack/chain-reader.ts";
import {
  dateSources,
  deploySubgraph,
  type Source,
  uploadSubgraph,
  waitForIndex,
} from "../../stack/deploy/index.ts";
import type { Env } from "../../stack/gateway-env.ts";
import {
  type AnvilOptions,
  Supervisor,
  startAnvil,
  startGraphNode,
  startIpfs,
  withClient,
} from "../../stack/services/index.ts";
import { chainHead, gatewayClient, indexClient, type Json, type QueryOptions } from "./clients.ts";
import { patient } from "./command.ts";
import { freshDatabase, scratchDir } from "./shared.ts";

export interface TestStackOptions {
  anvil?: Pick<AnvilOptions, "genesisTime" | "historyBlocks" | "args">;
  graphNodeEnv?: Record<string, string>;
  /** CADASTRE_* variables for every gateway of the stack. */
  env?: Env;
}

const network = "test";
const name = "cadastre";

/** Starts gateways in this process, for `services` to stop. */
export function gatewayStarter(services: Supervisor, baseEnv: Env, adminKey: () => string) {
  return async (env: Env = {}, options?: Parameters<typeof startGateway>[1]) => {
    // Tests count RPC requests and damage rows, so only those that ask get the background checks.
    const quiet = { CADASTRE_VERIFY_REQUESTS_PER_HOUR: "0" };
    const defaults = { CADASTRE_PORT: "0", CADASTRE_LOG_LEVEL: "error", CADASTRE_RATE_LIMIT: "100000000" };
    const gateway = await startGateway(
      readSettings({ ...defaults, ...quiet, ...patient, ...baseEnv, ...env }),
      options,
    );
    services.add({ stop: gateway.close });
    return { ...gateway, ...gatewayClient(gateway.url, adminKey()) };
  };
}

export type TestGateway = Awaited<ReturnType<ReturnType<typeof gatewayStarter>>>;
export type TestStack = Awaited<ReturnType<typeof startTestStack>>;

/**
 * An empty chain, a graph-node and a database of the test's own. Deploy contracts, then `index` them.
 * graph-node starts only then, so that it does not follow the set-up block by block.
 */
export async function startTestStack(options: TestStackOptions = {}) {
  const dir = scratchDir();
  const services = new Supervisor();
  const databaseUrl = await freshDatabase();
  const anvil = services.add(await startAnvil({ dir, ...options.anvil }));
  const ipfs = services.add(await startIpfs({ dir }));
  const rpcUrl = anvil.url;
  const env: Env = {
    CADASTRE_DATABASE_URL: databaseUrl,
    CADASTRE_RPC_URL: rpcUrl,
    CADASTRE_ENCRYPTION_KEYS: newEncryptionKey(),
    ...options.env,
  };

  let adminKey = "";
  let hash = "";
  let graphNode: Awaited<ReturnType<typeof startGraphNode>> | undefined;
  let gateway: TestGateway | undefined;
  const start = gatewayStarter(services, env, () => adminKey);
  function started<T>(value: T | undefined): T {
    if (!value) throw new Error("Call index(sources) first");
    return value;
  }

  /** Waits until the newest version is in service and at the chain's head, by hash. Returns its number. */
  async function synced(): Promise<number> {
    let head = await chainHead(rpcUrl);
    await waitForIndex(
      { databaseUrl, name, hash: started(hash) },
      async ({ current, blockHash }) => {
        head = await chainHead(rpcUrl);
        return current && blockHash === head.hash;
      },
      { signal: services.signal, timeoutMs: 300_000, intervalMs: 100 },
    ).catch((error) => {
      // graph-node stores only a headline, and its log goes with the scratch folder.
      const log = readFileSync(join(dir, "logs/graph-node.log"), "utf8").trimEnd().split("\n");
      throw new Error([error.message, ...log.slice(-10)].join("\n"), { cause: error });
    });
    return head.number;
  }

  /**
   * Keeps the index at its block while `use` runs, by locking the row that graph-node has to move. Its own pause
   * takes effect later, and a resume close behind it can leave two writers on one block, which stops the subgraph.
   */
  function holdingIndex<T>(use: () => Promise<T>): Promise<T> {
    return withClient(databaseUrl, async (client) => {
      await client.query("begin; select from subgraphs.head for update");
      return use();
    });
  }

  /** Deploys a version of the subgraph, without waiting for it. Returns its hash. */
  async function deploy(sources: (Omit<Source, "startBlock"> & { startBlock?: number })[]): Promise<string> {
    graphNode ??= services.add(
      await startGraphNode({ dir, databaseUrl, network, rpcUrl, ipfs, env: options.graphNodeEnv }),
    );
    env.CADASTRE_GRAPH_NODE_URL = new URL(graphNode.subgraphUrl(name)).origin;
    hash = await uploadSubgraph(ipfs.url, {
      network,
      sources: await dateSources(
        connect([rpcUrl]),
        sources.map((source) => ({ startBlock: 0, ...source })),
      ),
    });
    await deploySubgraph({ adminUrl: graphNode.adminUrl, name }, hash);
    await createIndexes(databaseUrl, name);
    return hash;
  }

  const readers = () => indexClient({ rpcUrl, databaseUrl, subgraphUrl: graphNode?.subgraphUrl(name) ?? "" });

  return {
    dir,
    rpcUrl,
    databaseUrl,
    env,
    anvil,
    ipfs,
    deploy,
    synced,
    holdingIndex,
    /** Deploys the subgraph and waits for it; the first call also starts a gateway and makes the admin key. */
    async index(sources: Parameters<typeof deploy>[0]): Promise<void> {
      await deploy(sources);
      await synced();
      if (gateway) return;
      const first = await start();
      adminKey = (await createKey(await operatorOf(first.services), { name: "test-admin", roles })).secret;
      gateway = { ...first, ...gatewayClient(first.url, adminKey) };
    },
    /** One more gateway on the same database. It stops with the stack. */
    startGateway: start,
    get gateway() {
      return started(gateway);
    },
    get graphNode() {
      return started(graphNode);
    },
    get adminKey() {
      return adminKey;
    },
    query: <T = Json>(document: string, variables?: object, options?: QueryOptions) =>
      started(gateway).query<T>(document, variables, options),
    rawQuery: (document: string, variables?: object, options?: QueryOptions) =>
      started(gateway).rawQuery(document, variables, options),
    subgraphQuery: <T = Json>(document: string, variables?: object) =>
      readers().subgraphQuery<T>(document, variables),
    sql: (text: string, values?: unknown[]) => readers().sql(text, values),
    stop: () => services.stop(),
  };
}

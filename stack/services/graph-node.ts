import { mkdirSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { stringify } from "yaml";
import { graphqlRequest } from "../http.ts";
import { graphNodeBinary } from "./binaries.ts";
import { graphNodeSettings } from "./graph-node-settings.ts";
import { corsOrigins, socketBehind } from "./guard.ts";
import { startGuarded } from "./guarded-process.ts";
import { isLoopback } from "./hosts.ts";
import { removeIdleSubgraph } from "./idle-subgraph.ts";
import type { Ipfs } from "./ipfs.ts";
import type { Service } from "./process.ts";

export interface GraphNodePorts {
  query: number;
  admin: number;
  status: number;
  metrics: number;
}

export interface GraphNodeOptions {
  /** The log goes in `dir`/logs. */
  dir: string;
  databaseUrl: string;
  network: string;
  rpcUrl: string;
  ipfs: Pick<Ipfs, "url" | "storeDir">;
  ports?: Partial<GraphNodePorts>;
  /** Settings, which the user's own GRAPH_* and ETHEREUM_* variables override. */
  env?: Record<string, string>;
  signal?: AbortSignal;
}

export interface GraphNode extends Service {
  /** On loopback, and closed to web pages. */
  ports: GraphNodePorts;
  /** Whether this machine allowed no way to close graph-node's own ports. */
  exposed: boolean;
  /** Those ports, open on every interface. Empty unless `exposed`. */
  exposedPorts: number[];
  adminUrl: string;
  statusUrl: string;
  metricsUrl: string;
  subgraphUrl(name: string): string;
}

/** What graph-node inherits: its own settings, and what it needs to reach an RPC provider. */
const inherited = /^(GRAPH_|ETHEREUM_|SSL_CERT_|(https?|all|no)_proxy$)/i;

/**
 * gnd insists on a manifest, and indexes it anew at every start. This one reads no logs; real
 * subgraphs arrive through the admin port and survive restarts.
 */
function writeIdleSubgraph(storeDir: string, network: string): string {
  const mapping = {
    kind: "ethereum/events",
    apiVersion: "0.0.9",
    language: "wasm/assemblyscript",
    file: "idle.wasm",
    entities: ["Idle"],
    abis: [{ name: "Idle", file: "idle.json" }],
    eventHandlers: [],
  };
  const source = { abi: "Idle", address: `0x${"0".repeat(40)}`, startBlock: 0, endBlock: 1 };
  const files = {
    "idle.graphql": "type Idle @entity(immutable: true) { id: Bytes! }",
    "idle.json": "[]",
    "idle.wasm": Buffer.from("\0asm\x01\0\0\0"),
    "idle.yaml": stringify(
      {
        specVersion: "1.2.0",
        schema: { file: "idle.graphql" },
        dataSources: [{ kind: "ethereum", name: "Idle", network, source, mapping }],
      },
      { version: "1.1" },
    ),
  };
  mkdirSync(join(storeDir, "build"), { recursive: true });
  writeFileSync(join(storeDir, "idle.yaml"), files["idle.yaml"]);
  for (const [name, content] of Object.entries(files)) writeFileSync(join(storeDir, "build", name), content);
  return "idle.yaml";
}

/** A proxy is for the way out, and could not reach the services of this machine. */
function withoutProxyOnLoopback(): Record<string, string> {
  const hosts = [process.env.NO_PROXY ?? process.env.no_proxy, "127.0.0.1"].filter(Boolean).join();
  return { NO_PROXY: hosts, no_proxy: hosts };
}

const origin = (port: number): string => `http://127.0.0.1:${port}`;

export async function startGraphNode(options: GraphNodeOptions): Promise<GraphNode> {
  const { dir, databaseUrl, network, rpcUrl, ipfs, signal } = options;
  const command = graphNodeBinary();
  const manifest = writeIdleSubgraph(ipfs.storeDir, network);
  const { hostname, port } = new URL(rpcUrl);
  const chainSocket = socketBehind(rpcUrl);
  const listed = corsOrigins();
  const allowsOrigin = (page: string): boolean => listed.includes("*") || listed.includes(page);

  const startedAt = Math.floor(Date.now() / 1000);
  const guarded = await startGuarded({
    name: "graph-node",
    command,
    guards: {
      query: { port: options.ports?.query, allowsOrigin },
      admin: { port: options.ports?.admin },
      status: { port: options.ports?.status, allowsOrigin },
      metrics: { port: options.ports?.metrics },
    },
    // gnd binds every interface, and no flag changes that.
    host: "0.0.0.0",
    args: ({ query, admin, status, metrics }) => [
      ...["dev", "--manifests", manifest, "--sources", `idle:${manifest}`, "--ipfs", ipfs.url],
      ...["--http-port", `${query}`, "--admin-port", `${admin}`],
      ...["--index-node-port", `${status}`, "--metrics-port", `${metrics}`],
    ],
    connects: chainSocket ? [{ host: hostname, port: Number(port), path: chainSocket }] : [],
    logFile: resolve(dir, "logs/graph-node.log"),
    // It resolves /ipfs/CID as a file in its working directory.
    cwd: ipfs.storeDir,
    env: {
      ...graphNodeSettings,
      ETHEREUM_POLLING_INTERVAL: isLoopback(hostname) ? "100" : "1000",
      ...options.env,
      ...Object.fromEntries(Object.entries(process.env).filter(([name]) => inherited.test(name))),
      ...withoutProxyOnLoopback(),
      // In the environment because both hold secrets, and arguments are visible to every user.
      POSTGRES_URL: databaseUrl,
      ETHEREUM_RPC: `${network}:${rpcUrl}`,
    },
    // It ignores SIGTERM, and all its state is in PostgreSQL transactions.
    stopSignal: "SIGKILL",
    answers: ({ status }) => graphqlRequest(`${origin(status)}/graphql`, "{ version { version } }"),
    signal,
  });
  const { ports, exposedPorts } = guarded;
  const adminUrl = origin(ports.admin);
  const stopping = new AbortController();
  // Nothing waits for this: a failure costs only disk space, until the next start.
  const removal = removeIdleSubgraph({ databaseUrl, adminUrl, startedAt }, stopping.signal).catch(() => {});
  return {
    ...guarded,
    async stop() {
      stopping.abort();
      await guarded.stop();
      await removal;
    },
    exposed: exposedPorts.length > 0,
    adminUrl,
    statusUrl: `${origin(ports.status)}/graphql`,
    metricsUrl: `${origin(ports.metrics)}/metrics`,
    subgraphUrl: (name) => `${origin(ports.query)}/subgraphs/name/${name}`,
  };
}

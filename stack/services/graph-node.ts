import { mkdirSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { stringify } from "yaml";
import { graphqlRequest } from "../http.ts";
import { graphNodeBinary } from "./binaries.ts";
import { graphNodeSettings } from "./graph-node-settings.ts";
import type { Ipfs } from "./ipfs.ts";
import { claimPort, retryLostPort } from "./ports.ts";
import { type Service, startProcess } from "./process.ts";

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
  env?: Record<string, string>;
  signal?: AbortSignal;
}

export interface GraphNode extends Service {
  ports: GraphNodePorts;
  adminUrl: string;
  statusUrl: string;
  metricsUrl: string;
  subgraphUrl(name: string): string;
}

/** What graph-node inherits: its own settings, and what it needs to reach an RPC provider. */
const inherited = /^(GRAPH_|ETHEREUM_|SSL_CERT_|(https?|all|no)_proxy$)/i;

/**
 * gnd insists on a manifest, and indexes it anew at every start. This one ends at block 1; real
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
    eventHandlers: [{ event: "Idle()", handler: "handleIdle" }],
  };
  const source = { abi: "Idle", address: `0x${"0".repeat(40)}`, startBlock: 0, endBlock: 1 };
  const files = {
    "idle.graphql": "type Idle @entity(immutable: true) { id: Bytes! }",
    "idle.json": JSON.stringify([{ type: "event", name: "Idle", inputs: [], anonymous: false }]),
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

export function startGraphNode(options: GraphNodeOptions): Promise<GraphNode> {
  const { dir, databaseUrl, network, rpcUrl, ipfs, signal } = options;
  const command = graphNodeBinary();
  const manifest = writeIdleSubgraph(ipfs.storeDir, network);
  const local = ["127.0.0.1", "localhost", "[::1]"].includes(new URL(rpcUrl).hostname);

  return retryLostPort(async () => {
    // gnd binds every interface, and no flag changes that.
    const query = await claimPort(options.ports?.query, "0.0.0.0");
    const admin = await claimPort(options.ports?.admin, "0.0.0.0");
    const status = await claimPort(options.ports?.status, "0.0.0.0");
    const metrics = await claimPort(options.ports?.metrics, "0.0.0.0");
    const child = startProcess({
      name: "graph-node",
      command,
      args: [
        ...["dev", "--manifests", manifest, "--sources", `idle:${manifest}`, "--ipfs", ipfs.url],
        ...["--http-port", `${query.port}`, "--admin-port", `${admin.port}`],
        ...["--index-node-port", `${status.port}`, "--metrics-port", `${metrics.port}`],
      ],
      logFile: resolve(dir, "logs/graph-node.log"),
      // It resolves /ipfs/CID as a file in its working directory.
      cwd: ipfs.storeDir,
      env: {
        ...graphNodeSettings,
        ETHEREUM_POLLING_INTERVAL: local ? "100" : "1000",
        ...Object.fromEntries(Object.entries(process.env).filter(([name]) => inherited.test(name))),
        ...options.env,
        // In the environment because both hold secrets, and arguments are visible to every user.
        POSTGRES_URL: databaseUrl,
        ETHEREUM_RPC: `${network}:${rpcUrl}`,
      },
      // It ignores SIGTERM, and all its state is in PostgreSQL transactions.
      stopSignal: "SIGKILL",
      ports: [query, admin, status, metrics],
    });
    const origin = (port: number): string => `http://127.0.0.1:${port}`;
    const statusUrl = `${origin(status.port)}/graphql`;
    await child.ready(async () => {
      for (const { port } of [query, admin, metrics]) {
        await (await fetch(origin(port), { signal: AbortSignal.timeout(5000) })).arrayBuffer();
      }
      return graphqlRequest(statusUrl, "{ version { version } }");
    }, signal);
    return {
      ports: { query: query.port, admin: admin.port, status: status.port, metrics: metrics.port },
      adminUrl: origin(admin.port),
      statusUrl,
      metricsUrl: `${origin(metrics.port)}/metrics`,
      subgraphUrl: (name) => `${origin(query.port)}/subgraphs/name/${name}`,
      pid: child.pid,
      died: child.died,
      stop: child.stop,
    };
  });
}

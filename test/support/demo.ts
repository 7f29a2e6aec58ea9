import { readFileSync } from "node:fs";
import { join } from "node:path";
import { DataDir } from "../../stack/data-dir/index.ts";
import type { Demo } from "../../stack/demo/index.ts";
import { Supervisor } from "../../stack/services/index.ts";
import type { Ready } from "../../stack/up/ready.ts";
import { gatewayClient, indexClient } from "./clients.ts";
import { shared } from "./shared.ts";
import { gatewayStarter } from "./stack.ts";

export type DemoStack = Awaited<ReturnType<typeof demoStack>>;

/**
 * The run's one `cadastre up --no-traffic`. Other files read it at the same time, so leave its chain and
 * its investors as they are, and give any row that you add a name of your own.
 */
export async function demoStack() {
  const { dataDir, ready } = await shared<{ dataDir: string; ready: Ready }>("demo");
  const env = {
    CADASTRE_DATABASE_URL: ready.database,
    CADASTRE_RPC_URL: ready.rpc,
    CADASTRE_GRAPH_NODE_URL: new URL(ready.subgraph).origin,
    CADASTRE_ENCRYPTION_KEYS: new DataDir(dataDir).secrets.encryptionKeys,
  };
  const gateways = new Supervisor();
  return {
    dataDir,
    ready,
    env,
    adminKey: ready.adminKey,
    demo: JSON.parse(readFileSync(join(dataDir, "demo.json"), "utf8")) as Demo,
    ...gatewayClient(new URL(ready.graphql).origin, ready.adminKey),
    ...indexClient({ rpcUrl: ready.rpc, databaseUrl: ready.database, subgraphUrl: ready.subgraph }),
    /** A gateway in this process, on the demo's database. */
    startGateway: gatewayStarter(gateways, env, () => ready.adminKey),
    /** Stops the gateways of `startGateway`. The demo itself stops with the run. */
    stop: () => gateways.stop(),
  };
}

import { newEncryptionKey } from "../../gateway/index.ts";
import {
  type Ipfs,
  Supervisor,
  startGraphNode,
  startIpfs,
  startPostgres,
  withClient,
} from "../../stack/services/index.ts";
import { gatewayClient, indexClient } from "./clients.ts";
import { runCadastre, spawnCadastre } from "./command.ts";
import { composeService } from "./compose.ts";
import { scratchDir } from "./shared.ts";

export type Production = Awaited<ReturnType<typeof startProduction>>;

/**
 * What docker-compose.yml runs, as processes of this machine: PostgreSQL and graph-node on their own, and
 * the `deploy` and `gateway` services with the file's own commands and variables.
 */
export async function startProduction(
  rpcUrl: string,
  configPath: string,
  encryptionKeys = newEncryptionKey(),
) {
  const dir = scratchDir();
  const services = new Supervisor();
  const dotEnv = {
    NETWORK: "private",
    RPC_URL: rpcUrl,
    POSTGRES_PASSWORD: "graphsecret",
    GATEWAY_PASSWORD: "gatewaysecret",
    ENCRYPTION_KEYS: encryptionKeys,
  };

  let postgres = services.add(await startPostgres({ dir, durable: false }));
  await withClient(postgres.url(), (client) =>
    client.query(`create role graph_node superuser login password '${dotEnv.POSTGRES_PASSWORD}'`),
  );
  await postgres.createDatabase("cadastre");
  const databaseUrl = `postgresql://graph_node:${dotEnv.POSTGRES_PASSWORD}@127.0.0.1:${postgres.port}/cadastre`;
  const ipfs: Ipfs = services.add(await startIpfs({ dir }));
  const graphNodeOptions = { dir, databaseUrl, network: dotEnv.NETWORK, rpcUrl, ipfs };
  let graphNode = services.add(await startGraphNode(graphNodeOptions));

  const places = {
    "postgres:5432": `127.0.0.1:${postgres.port}`,
    "graph-node:8000": `127.0.0.1:${graphNode.ports.query}`,
    "graph-node:8020": `127.0.0.1:${graphNode.ports.admin}`,
    "ipfs:5001": `127.0.0.1:${ipfs.port}`,
    "/etc/cadastre.yaml": configPath,
  };
  const deploy = composeService("deploy", dotEnv, places);
  const gateway = composeService("gateway", dotEnv, places);
  Object.assign(gateway.env, { CADASTRE_HOST: "127.0.0.1", CADASTRE_PORT: "0" });

  return {
    dir,
    encryptionKeys,
    gatewayEnv: gateway.env,
    ...indexClient({ rpcUrl, databaseUrl, subgraphUrl: graphNode.subgraphUrl("cadastre") }),
    /** `docker compose run deploy`, with more flags if any. */
    deploy: (...flags: string[]) => runCadastre([...deploy.args, ...flags], deploy),
    /** `docker compose run gateway ARGS`. */
    run: (...args: string[]) => runCadastre(args, gateway),
    async serve(env: Record<string, string> = {}) {
      const command = services.add(spawnCadastre(gateway.args, { env: { ...gateway.env, ...env } }));
      const url = await command.until(
        "the gateway",
        () => /"url":"([^"]+)"/.exec(command.output.stdout)?.[1],
      );
      return { ...command, url, as: (key: string) => gatewayClient(url, key) };
    },
    stopPostgres: () => postgres.stop(),
    async startPostgres() {
      postgres = services.add(
        await startPostgres({ dir, durable: false, port: postgres.port, password: postgres.password }),
      );
    },
    stopGraphNode: () => graphNode.stop(),
    async startGraphNode() {
      graphNode = services.add(await startGraphNode({ ...graphNodeOptions, ports: graphNode.ports }));
    },
    stop: () => services.stop(),
  };
}

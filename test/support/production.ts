import { newEncryptionKey } from "../../gateway/index.ts";
import {
  type Ipfs,
  Supervisor,
  settingsBehindRelay,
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

const listening = (command: ReturnType<typeof spawnCadastre>, name: string) =>
  command.until(name, () => /"url":"([^"]+)"/.exec(command.output.stdout)?.[1]);

/**
 * What docker-compose.yml runs, as processes of this machine: PostgreSQL and graph-node on their own, and
 * the `relay`, `deploy` and `gateway` services with the file's own commands and variables.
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
  const relayService = composeService("relay", dotEnv, {
    "/var/cache/cadastre": dir,
    "0.0.0.0": "127.0.0.1",
    "8546": "0",
  });
  const relay = services.add(spawnCadastre(relayService.args, relayService));
  const relayUrl = await listening(relay, "the relay");
  const graphNodeOptions = {
    dir,
    databaseUrl,
    network: dotEnv.NETWORK,
    rpcUrl: relayUrl,
    ipfs,
    env: settingsBehindRelay(),
  };
  let graphNode = services.add(await startGraphNode(graphNodeOptions));

  const places = {
    "postgres:5432": `127.0.0.1:${postgres.port}`,
    "graph-node:8000": `127.0.0.1:${graphNode.ports.query}`,
    "graph-node:8020": `127.0.0.1:${graphNode.ports.admin}`,
    "http://relay:8546": relayUrl,
    "ipfs:5001": `127.0.0.1:${ipfs.port}`,
    "/etc/cadastre.yaml": configPath,
  };
  const deploy = composeService("deploy", dotEnv, places);
  const gateway = composeService("gateway", dotEnv, places);
  Object.assign(gateway.env, { CADASTRE_HOST: "127.0.0.1", CADASTRE_PORT: "0" });

  return {
    dir,
    encryptionKeys,
    relay,
    gatewayEnv: gateway.env,
    ...indexClient({ rpcUrl, databaseUrl, subgraphUrl: graphNode.subgraphUrl("cadastre") }),
    /** `docker compose run deploy`, with more flags if any. */
    deploy: (...flags: string[]) => runCadastre([...deploy.args, ...flags], deploy),
    /** `docker compose run gateway ARGS`. */
    run: (...args: string[]) => runCadastre(args, gateway),
    async serve(env: Record<string, string> = {}) {
      const command = services.add(spawnCadastre(gateway.args, { env: { ...gateway.env, ...env } }));
      const url = await listening(command, "the gateway");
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

import { appendFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import {
  closeServices,
  createIndexes,
  createKey,
  createServices,
  migrate,
  newEncryptionKey,
  operatorOf,
  readSettings,
  roles,
} from "../../gateway/index.ts";
import { connect } from "../../stack/chain-reader.ts";
import {
  callAdmin,
  dateSources,
  readProgress,
  type Source,
  uploadSubgraph,
} from "../../stack/deploy/index.ts";
import {
  claimPort,
  repeatHeadNotifications,
  type Supervisor,
  settingsBehindRelay,
  startGraphNode,
  startIpfs,
  startPostgres,
  startRelay,
} from "../../stack/services/index.ts";
import { graphNodeDatabaseUrl } from "../../stack/up/index-database.ts";
import { spawnCadastre } from "../support/index.ts";
import { descendants } from "../support/processes.ts";

interface Running {
  pid: number;
  died: Promise<unknown>;
  stop(): Promise<unknown>;
}

export type Victim = "postgres" | "relay" | "graph-node" | "gateway 1" | "gateway 2";

/** Starts a service again whenever it ends, for whatever reason, as an init system would. */
async function keepAlive(start: () => Promise<Running>) {
  let running = await start();
  let up = true;
  let stopping = false;
  let restarting: Promise<void> = Promise.resolve();
  const watch = () =>
    running.died.then(() => {
      up = false;
      restarting = restart();
    });
  async function restart() {
    await running.stop();
    while (!stopping && !up) {
      await sleep(300);
      try {
        running = await start();
        up = true;
        watch();
      } catch {
        // What it depends on may be down too.
      }
    }
  }
  watch();
  return {
    /** SIGKILL for the process and all beneath it. Returns false if it was already down. */
    kill(): boolean {
      if (!up) return false;
      for (const { pid } of [running, ...descendants(running.pid)]) {
        try {
          process.kill(pid, "SIGKILL");
        } catch {
          // It ended by itself since it was listed.
        }
      }
      return true;
    },
    isUp: () => up,
    async stop() {
      stopping = true;
      await restarting;
      await running.stop();
    },
  };
}

/** For a service that takes another port when the one that it is given is not free. */
async function keepOnOnePort<Service extends Running & { url: string }>(
  start: (port?: number) => Promise<Service>,
) {
  let first: Service | undefined;
  const portOf = ({ url }: Service) => Number(new URL(url).port);
  const kept = await keepAlive(async () => {
    const service = await start(first && portOf(first));
    first ??= service;
    if (portOf(service) === portOf(first)) return service;
    await service.stop();
    throw new Error("The port is not free yet");
  });
  return { ...kept, first: first as Service };
}

/** PostgreSQL with real durability, the relay, graph-node and two gateways, each its own process on a port that it keeps. */
export async function startWorld(dir: string, rpcUrl: string, sources: Source[], services: Supervisor) {
  const [network, name, password] = ["simulation", "cadastre", "made-up"];
  let databaseUrl = "";
  const postgres = services.add(
    await keepOnOnePort(async (port) => {
      const server = await startPostgres({ dir, password, port });
      databaseUrl ||= await server.createDatabase(name);
      return { ...server, url: server.url() };
    }),
  );
  const relay = services.add(await keepOnOnePort((port) => startRelay({ dir, rpcUrls: [rpcUrl], port })));
  services.add(repeatHeadNotifications(databaseUrl));

  const ipfs = services.add(await startIpfs({ dir }));
  const graphDatabaseUrl = await graphNodeDatabaseUrl(databaseUrl);
  let adminUrl = "";
  const graphNode = services.add(
    await keepAlive(async () => {
      const node = await startGraphNode({
        dir,
        databaseUrl: graphDatabaseUrl,
        network,
        rpcUrl: relay.first.url,
        env: settingsBehindRelay(),
        ipfs,
        signal: AbortSignal.timeout(120_000),
      });
      adminUrl = node.adminUrl;
      return node;
    }),
  );
  const hash = await uploadSubgraph(ipfs.url, {
    network,
    sources: await dateSources(connect([rpcUrl]), sources),
  });
  await callAdmin(adminUrl, "subgraph_create", { name });
  await callAdmin(adminUrl, "subgraph_deploy", { name, ipfs_hash: hash });
  await createIndexes(databaseUrl, name);

  const env = {
    CADASTRE_DATABASE_URL: databaseUrl,
    CADASTRE_RPC_URL: relay.first.directUrl,
    CADASTRE_RELAY_URL: relay.first.url,
    CADASTRE_ENCRYPTION_KEYS: newEncryptionKey(),
    CADASTRE_RATE_LIMIT: "1000000",
    CADASTRE_LOG_LEVEL: "error",
    // Nothing is under way when a run ends, and a connection that is still open is not worth the wait.
    CADASTRE_DRAIN_SECONDS: "1",
  };
  await migrate(databaseUrl);
  const operator = createServices(readSettings(env));
  const key = (await createKey(await operatorOf(operator), { roles })).secret;
  await closeServices(operator);

  /** What the gateways logged as faults of their own, and any exit that was not our doing. */
  const complaints: string[] = [];
  async function startGateway() {
    // Held throughout, or another run could take the port while this gateway is down.
    const { port, release } = await claimPort();
    services.add({ stop: release });
    const origin = `http://127.0.0.1:${port}`;
    const process = await keepAlive(async () => {
      const serve = spawnCadastre(["serve"], { env: { ...env, CADASTRE_PORT: `${port}` } });
      const died = serve.exited.then(({ code, stdout, stderr }) => {
        appendFileSync(join(dir, "logs/gateways.log"), stdout + stderr);
        complaints.push(...stdout.split("\n").filter((line) => line.includes('"level":"error"')));
        // 3 is a start while PostgreSQL is away.
        if (code !== null && code !== 0 && code !== 3) complaints.push(`Exit ${code}: ${stderr}`);
      });
      await serve.until("the gateway", () =>
        fetch(`${origin}/healthz`).then(
          ({ ok }) => ok,
          () => false,
        ),
      );
      return { pid: serve.pid, died, stop: () => serve.stop() };
    });
    return { origin, process: services.add(process) };
  }
  const [first, second] = [await startGateway(), await startGateway()];

  const victims = {
    postgres,
    relay,
    "graph-node": graphNode,
    "gateway 1": first.process,
    "gateway 2": second.process,
  };
  return {
    key,
    complaints,
    origins: [first.origin, second.origin],
    relayStatus: () => fetch(`${relay.first.url}/status`).then((response) => response.json()),
    progress: () => readProgress({ databaseUrl, name, hash }),
    kill: (victim: Victim) => victims[victim].kill(),
    allUp: () => Object.values(victims).every((victim) => victim.isUp()),
  };
}

export type World = Awaited<ReturnType<typeof startWorld>>;

import { deepStrictEqual } from "node:assert";
import { execFile } from "node:child_process";
import { cpSync, existsSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { packageRoot } from "../../stack/package-root.ts";
import {
  claimPort,
  Supervisor,
  startPostgres,
  startProcess,
  withClient,
} from "../../stack/services/index.ts";
import { say } from "../report.ts";
import type { Task } from "./cadastre.ts";
import type { FundFacts } from "./chain.ts";
import { type Sync, startTiming, waitForRow } from "./timing.ts";

export const envioVersion = "3.14.0";

/** Installs Envio and the Node that it needs, outside the project, once. Returns their node_modules. */
export async function installEnvio(): Promise<string> {
  const dir = join(
    process.env.XDG_CACHE_HOME || join(homedir(), ".cache"),
    `cadastre-bench/envio-${envioVersion}`,
  );
  const installed = join(dir, "installed");
  if (!existsSync(installed)) {
    say(`Installing Envio ${envioVersion} and Node 24 into ${dir}`);
    mkdirSync(dir, { recursive: true });
    writeFileSync(join(dir, "package.json"), JSON.stringify({ private: true }));
    const args = ["install", "--prefix", dir, "--no-audit", "--no-fund", `envio@${envioVersion}`, "node@24"];
    await promisify(execFile)("npm", args, { cwd: dir }).catch((cause) => {
      throw new Error("Envio could not be installed. --no-peer measures without it.", { cause });
    });
    writeFileSync(installed, "");
  }
  return join(dir, "node_modules");
}

/** Each investor of the fund has one claim. */
async function checkRows(databaseUrl: string, { register }: FundFacts): Promise<void> {
  const { rows } = await withClient(databaseUrl, (client) =>
    client.query(`select (select count(*)::int from "Transfer") as transfers,
      (select json_object_agg(id, json_build_array(balance::text, country, valid))
        from "Holding" join "Registration" using (id) join (select identity, valid from "Claim") c using (identity)
        where balance > 0) as holders`),
  );
  const holders = Object.entries(register.holders).map(([id, { balance, country, verified }]) => [
    id,
    [balance, country, verified],
  ]);
  deepStrictEqual(rows[0], { transfers: register.transfers, holders: Object.fromEntries(holders) });
}

/**
 * Times `envio start`, with its PostgreSQL already running. Throws unless its rows equal the contracts.
 * @param blocksPerQuery in place of its default for a log query
 */
export async function syncEnvio(task: Task, modules: string, blocksPerQuery?: number): Promise<Sync> {
  const { fund, provider, lastBlock, dir } = task;
  const services = task.services.add(new Supervisor(task.services.signal));
  try {
    const project = join(dir, "envio");
    cpSync(join(packageRoot, "bench/baseline/envio"), project, { recursive: true });
    writeFileSync(join(project, "package.json"), JSON.stringify({ private: true, type: "module" }));
    symlinkSync(modules, join(project, "node_modules"));
    const postgres = services.add(await startPostgres({ dir }));
    const databaseUrl = await postgres.createDatabase("envio");
    const metrics = await claimPort();
    const readTiming = startTiming(provider);
    services.add(
      startProcess({
        name: "Envio",
        command: join(modules, "node/bin/node"),
        args: ["--import", "./loopback.mjs", join(modules, "envio/bin.mjs"), "start"],
        logFile: join(dir, "envio.log"),
        cwd: project,
        // Nothing is inherited, so it has no HyperSync token.
        env: {
          HOME: dir,
          DO_NOT_TRACK: "1",
          ENVIO_HASURA: "false",
          ENVIO_TUI: "false",
          ENVIO_INDEXER_PORT: `${metrics.port}`,
          ENVIO_PG_HOST: "127.0.0.1",
          ENVIO_PG_PORT: `${postgres.port}`,
          ENVIO_PG_USER: new URL(databaseUrl).username,
          ENVIO_PG_PASSWORD: postgres.password,
          ENVIO_PG_DATABASE: "envio",
          ENVIO_RPC_INITIAL_BLOCK_INTERVAL: blocksPerQuery?.toString(),
          ENVIO_RPC_INTERVAL_CEILING: blocksPerQuery?.toString(),
          ENVIO_FUND_RPC_URL: provider.url,
          ENVIO_FUND_TOKEN: fund.token,
          ENVIO_FUND_STORAGE: fund.storage,
        },
        stopSignal: "SIGKILL",
        ports: [metrics],
      }),
    );
    await waitForRow(
      databaseUrl,
      "select from envio_chains where progress_block >= $1",
      [lastBlock],
      services.signal,
    );
    const sync = readTiming();
    await checkRows(databaseUrl, fund);
    return sync;
  } finally {
    await services.stop();
  }
}

import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { stringify } from "yaml";
import { DataDir } from "../stack/data-dir/index.ts";
import type { Source } from "../stack/deploy/index.ts";
import { packageRoot } from "../stack/package-root.ts";
import { findRunningPostgres, type Supervisor, startProcess } from "../stack/services/index.ts";
import type { Ready } from "../stack/up/ready.ts";
import { waitFor } from "../stack/wait.ts";
import { descendants } from "../test/support/processes.ts";
import { peakMegabytesOf } from "./servers.ts";

export interface UpOptions {
  /** Takes the config, the log and the data folder. */
  dir: string;
  rpcUrl: string;
  sources: Pick<Source, "kind" | "address" | "startBlock">[];
  flags?: string[];
}

export interface Up {
  /** Resolves as soon as its PostgreSQL runs. */
  databaseUrl(): Promise<string>;
  ready(): Promise<Ready>;
  /** The peak so far. Null where the system does not say. */
  relayMegabytes(): number | null;
}

/** The built `cadastre up --rpc URL --config FILE`, in a process of its own. */
export function startUp({ dir, rpcUrl, sources, flags = [] }: UpOptions, services: Supervisor): Up {
  const [dataDir, config] = [new DataDir(join(dir, "data")), join(dir, "cadastre.yaml")];
  mkdirSync(dir, { recursive: true });
  writeFileSync(config, stringify({ network: "bench", sources }));
  const { pid } = services.add(
    startProcess({
      name: "cadastre up",
      command: process.execPath,
      args: [
        "dist/stack/cli.js",
        "up",
        "--rpc",
        rpcUrl,
        "--config",
        config,
        "--data-dir",
        dataDir.path,
        ...flags,
      ],
      logFile: join(dir, "up.log"),
      cwd: packageRoot,
      env: process.env,
    }),
  );
  const patience = { signal: services.signal, timeoutMs: 3_600_000 };
  const readyFile = dataDir.file("ready.json");
  return {
    databaseUrl: () =>
      waitFor(
        "PostgreSQL",
        () =>
          dataDir.exists && findRunningPostgres(dataDir.path, dataDir.secrets.databasePassword, "cadastre"),
        patience,
      ),
    async ready() {
      await waitFor("cadastre up", () => existsSync(readyFile), patience);
      return JSON.parse(readFileSync(readyFile, "utf8"));
    },
    relayMegabytes() {
      const relay = descendants(pid).find(({ command }) => command.includes("relay-process.js"));
      return relay ? peakMegabytesOf(relay.pid) : null;
    },
  };
}

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { packageRoot } from "../stack/package-root.ts";
import { claimPort, startProcess } from "../stack/services/index.ts";
import type { Engine } from "./engine.ts";

export interface Server {
  graphqlUrl: string;
  peakMegabytes(): number | null;
  stop(): Promise<void>;
}

/** The most memory that a process has had resident. Null once it has ended, and where the system does not say. */
export function peakMegabytesOf(pid: number): number | null {
  try {
    return Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))?.[1]) / 1024 || null;
  } catch {
    return null;
  }
}

/** Runs a Node program that listens on the port in CADASTRE_PORT, in a process of its own. */
async function startServer(engine: Engine, name: string, args: string[], env: object): Promise<Server> {
  const claim = await claimPort();
  const child = startProcess({
    name,
    command: process.execPath,
    args,
    logFile: join(engine.dir, `logs/${name}.log`),
    cwd: packageRoot,
    env: {
      NODE_ENV: "production",
      NODE_OPTIONS: process.env.NODE_OPTIONS,
      ...env,
      CADASTRE_PORT: `${claim.port}`,
    },
    ports: [claim],
  });
  engine.services.add(child);
  await child.ready(() => child.log().includes("Listening"), engine.services.signal);
  return {
    graphqlUrl: `http://127.0.0.1:${claim.port}/graphql`,
    peakMegabytes: () => peakMegabytesOf(child.pid),
    stop: child.stop,
  };
}

/** The built `cadastre serve`, logging each request as it does by default. It would find rows copied in SQL to differ. */
export function startBuiltGateway(engine: Engine, env: Record<string, string>): Promise<Server> {
  return startServer(engine, "gateway", ["dist/stack/cli.js", "serve"], {
    ...env,
    CADASTRE_VERIFY_REQUESTS_PER_HOUR: "0",
  });
}

export function startBaseline(engine: Engine, key: string): Promise<Server> {
  return startServer(engine, "baseline", ["--import", "tsx", "bench/baseline/server.ts"], {
    BASELINE_KEY: key,
    BASELINE_DATABASE_URL: engine.databaseUrl,
    BASELINE_SUBGRAPH_URL: engine.graphNode.subgraphUrl("cadastre"),
  });
}

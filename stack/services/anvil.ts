import { resolve } from "node:path";
import { jsonRpc } from "../http.ts";
import { anvilBinary } from "./binaries.ts";
import { corsOrigins } from "./guard.ts";
import { startGuarded } from "./guarded-process.ts";
import type { Service } from "./process.ts";

export interface AnvilOptions {
  /** The log goes in `dir`/logs. The chain itself lives in memory. */
  dir: string;
  port?: number;
  /** The time of block 0, in seconds; now by default. */
  genesisTime?: number;
  /** How many blocks keep their state. A mapping's contract call needs the state of its own block. */
  historyBlocks?: number;
  args?: string[];
  signal?: AbortSignal;
}

export interface Anvil extends Service {
  url: string;
  port: number;
}

/** A wallet in the browser calls from its extension's origin, which no web page can have. */
const isExtension = (origin: string): boolean => /^(chrome|moz|safari-web)-extension:\/\//.test(origin);

/** A chain that mines one block per transaction. Its port serves both HTTP and WebSocket. */
export async function startAnvil(options: AnvilOptions): Promise<Anvil> {
  const { dir, genesisTime, historyBlocks = 2000, args = [], signal } = options;
  const host = "127.0.0.1";
  // Whoever may call anvil can rewrite the chain, so `*` does not count here.
  const listed = corsOrigins();
  const allowsOrigin = (origin: string): boolean => listed.includes(origin) || isExtension(origin);
  const { ports, pid, died, stop } = await startGuarded({
    name: "anvil",
    command: anvilBinary(),
    guards: { rpc: { port: options.port, allowsOrigin } },
    host,
    args: ({ rpc }) => [
      // Without --prune-history, older states are written to the home folder.
      ...["--host", host, "--port", `${rpc}`, "--prune-history", `${historyBlocks}`],
      ...(genesisTime === undefined ? [] : ["--timestamp", `${genesisTime}`]),
      ...args,
    ],
    logFile: resolve(dir, "logs/anvil.log"),
    cwd: dir,
    env: { HOME: resolve(dir), NO_COLOR: "1" },
    stopSignal: "SIGKILL",
    // From here on it would log each of graph-node's polls.
    answers: ({ rpc }) =>
      jsonRpc(`http://${host}:${rpc}`, "anvil_setLoggingEnabled", [false]).then(() => true),
    signal,
  });
  return { url: `http://${host}:${ports.rpc}`, port: ports.rpc, pid, died, stop };
}

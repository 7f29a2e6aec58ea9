import { resolve } from "node:path";
import { jsonRpc } from "../http.ts";
import { anvilBinary } from "./binaries.ts";
import { claimPort, retryLostPort } from "./ports.ts";
import { type Service, startProcess } from "./process.ts";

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

/** A chain that mines one block per transaction. */
export function startAnvil(options: AnvilOptions): Promise<Anvil> {
  const { dir, genesisTime, historyBlocks = 2000, args = [], signal } = options;
  return retryLostPort(async () => {
    const claim = await claimPort(options.port);
    const { port } = claim;
    const child = startProcess({
      name: "anvil",
      command: anvilBinary(),
      args: [
        // Without --prune-history, older states are written to the home folder.
        ...["--host", "127.0.0.1", "--port", `${port}`, "--prune-history", `${historyBlocks}`],
        ...(genesisTime === undefined ? [] : ["--timestamp", `${genesisTime}`]),
        ...args,
      ],
      logFile: resolve(dir, "logs/anvil.log"),
      cwd: dir,
      env: { HOME: resolve(dir), NO_COLOR: "1" },
      stopSignal: "SIGKILL",
      ports: [claim],
    });
    const url = `http://127.0.0.1:${port}`;
    await child.ready(async () => {
      if (!child.log().includes("Listening on")) return false;
      // From here on it would log each of graph-node's polls.
      await jsonRpc(url, "anvil_setLoggingEnabled", [false]);
      return true;
    }, signal);
    return { url, port, pid: child.pid, died: child.died, stop: child.stop };
  });
}

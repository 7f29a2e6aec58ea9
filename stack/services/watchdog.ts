import { spawn } from "node:child_process";

export interface Leftovers {
  pid?: number;
  signal?: NodeJS.Signals;
  /** A file or folder to remove. */
  path?: string;
}

/** A line on the pipe means "stand down". Its end without one means that this process was killed. */
const script = 'read line || { [ -z "$2" ] || kill -s "$1" "$2"; [ -z "$3" ] || rm -rf "$3"; }';

/** Clears up after this process should it end without doing so itself, as on SIGKILL. */
export function startWatchdog({ pid, signal = "SIGTERM", path = "" }: Leftovers): {
  stop(): Promise<unknown>;
} {
  const watchdog = spawn(
    "/bin/sh",
    ["-c", script, "cadastre-watchdog", signal.slice(3), `${pid ?? ""}`, path],
    {
      stdio: ["pipe", "ignore", "ignore"],
      detached: true,
    },
  );
  watchdog.stdin.on("error", () => {});
  const ended = new Promise((resolve) => watchdog.once("exit", resolve).once("error", resolve));
  return {
    stop() {
      watchdog.stdin.end("\n");
      return ended;
    },
  };
}

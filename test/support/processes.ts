import { execFileSync } from "node:child_process";

function liveProcesses() {
  return execFileSync("ps", ["-A", "-ww", "-o", "pid=,ppid=,stat=,args="], { encoding: "utf8" })
    .trim()
    .split("\n")
    .map((line) => line.trim().split(/\s+/))
    .filter(([, , state]) => !state?.startsWith("Z"))
    .map(([pid, parent, , ...args]) => ({
      pid: Number(pid),
      parent: Number(parent),
      command: args.join(" "),
    }));
}

/** Every process below `pid`, at this moment. */
export function descendants(pid: number, all = liveProcesses()): typeof all {
  return all
    .filter(({ parent }) => parent === pid)
    .flatMap((child) => [child, ...descendants(child.pid, all)]);
}

/** The commands of those of `processes` that still run. */
export function survivors(processes: { pid: number; command: string }[]): string[] {
  return liveProcesses()
    .filter((live) => processes.some(({ pid, command }) => pid === live.pid && command === live.command))
    .map(({ command }) => command);
}

import { readdirSync, readFileSync, readlinkSync } from "node:fs";

function socketsOf(pid: number): string[] {
  return readdirSync(`/proc/${pid}/fd`).flatMap((fd) => {
    try {
      return /^socket:\[(\d+)\]$/.exec(readlinkSync(`/proc/${pid}/fd/${fd}`))?.[1] ?? [];
    } catch {
      // Closed since the listing.
      return [];
    }
  });
}

/** The TCP sockets of a process, as Linux lists them. */
export function tcpSockets(pid: number) {
  const own = socketsOf(pid);
  const portOf = (address: string) => Number.parseInt(address.slice(-4), 16);
  const rows = ["tcp", "tcp6"].flatMap((table) => readFileSync(`/proc/net/${table}`, "utf8").split("\n"));
  return rows
    .map((row) => row.trim().split(/\s+/))
    .filter((fields) => own.includes(fields[9] ?? ""))
    .map(([, local = "", remote = "", state]) => ({
      listening: state === "0A",
      port: portOf(local),
      remotePort: portOf(remote),
      loopback: /^(0100007F|0{24}01000000):/.test(local),
    }));
}

export const listeners = (pid: number) => tcpSockets(pid).filter(({ listening }) => listening);

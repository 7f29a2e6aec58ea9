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

/** The TCP ports that a process listens on, as Linux lists them. */
export function listeners(pid: number): { port: number; loopback: boolean }[] {
  const own = socketsOf(pid);
  const rows = ["tcp", "tcp6"].flatMap((table) => readFileSync(`/proc/net/${table}`, "utf8").split("\n"));
  return rows
    .map((row) => row.trim().split(/\s+/))
    .filter((fields) => fields[3] === "0A" && own.includes(fields[9] ?? ""))
    .map(([, local = ""]) => ({
      port: Number.parseInt(local.slice(-4), 16),
      loopback: /^(0100007F|0{24}01000000):/.test(local),
    }));
}

import type { DataDir } from "../data-dir/index.ts";
import type { Reporter } from "../reporter.ts";
import type { Supervisor } from "../services/index.ts";

/** What every step of one `up` works with. */
export interface Run {
  dataDir: DataDir;
  services: Supervisor;
  reporter: Reporter;
}

export const usualPorts = {
  postgres: 5432,
  ipfs: 5001,
  relay: 8546,
  graphNode: { query: 8000, admin: 8020, status: 8030, metrics: 8040 },
};

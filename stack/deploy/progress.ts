import { catalog } from "../../gateway/graph-node/index.ts";
import { createPool } from "../../gateway/index.ts";
import { CommandError, redactUrls } from "../errors.ts";
import { withClient } from "../services/index.ts";
import { type WaitOptions, waitFor } from "../wait.ts";

export type Progress = catalog.Progress;

export interface Deployment {
  databaseUrl: string;
  name: string;
  hash: string;
}

/** Undefined until graph-node knows the deployment. */
export function readProgress({ databaseUrl, name, hash }: Deployment): Promise<Progress | undefined> {
  return withClient(databaseUrl, (client) => catalog.readProgress(client, name, hash));
}

/** The deployment that the name points at, if any. */
export function currentHash(databaseUrl: string, name: string): Promise<string | undefined> {
  return withClient(databaseUrl, (client) => catalog.readCurrentHash(client, name));
}

/** Waits until `reached` says so, and fails at once if the subgraph does. */
export async function waitForIndex(
  { databaseUrl, name, hash }: Deployment,
  reached: (progress: Progress) => boolean | Promise<boolean>,
  options: WaitOptions = {},
): Promise<void> {
  // A new connection for each look would take processor time from the sync. A pool replaces one that is lost.
  const pool = createPool(databaseUrl, { max: 1 });
  async function check(): Promise<boolean> {
    const progress = await catalog.readProgress(pool, name, hash);
    if (progress?.failure) {
      const message = `The subgraph failed after block ${progress.block}: ${progress.failure}`;
      throw new CommandError("failed", redactUrls(message));
    }
    return progress !== undefined && reached(progress);
  }
  await waitFor("the index", check, { intervalMs: 200, ...options }).finally(() => pool.end());
}

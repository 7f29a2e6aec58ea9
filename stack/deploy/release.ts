import { createIndexes } from "../../gateway/index.ts";
import { CommandError } from "../errors.ts";
import type { Reporter } from "../reporter.ts";
import { callAdmin, type DeployTarget, deploySubgraph } from "./deploy.ts";
import { currentHash, type Deployment, readProgress, waitForIndex } from "./progress.ts";
import { syncDescriber } from "./sync-report.ts";

export interface Release {
  target: DeployTarget;
  databaseUrl: string;
  hash: string;
  /** Whether to wait for a first version too. One that replaces another is always waited for. */
  wait: boolean;
  /** Knows what holds a sync up. */
  relayUrl?: string;
  reporter: Reporter;
  signal: AbortSignal;
}

async function deployAs(name: string, { target, databaseUrl, hash, reporter }: Release): Promise<Deployment> {
  await reporter.step(`Deploy ${hash} as ${name}`, () => deploySubgraph({ ...target, name }, hash));
  const deployment = { databaseUrl, name, hash };
  if (!(await readProgress(deployment))) {
    throw new CommandError(
      "usage",
      "CADASTRE_ADMIN_DATABASE_URL: this is the database of another graph-node",
    );
  }
  await reporter.step("Create the gateway's indexes", () => createIndexes(databaseUrl, name));
  return deployment;
}

/** graph-node calls a version synced some blocks early, and before those are written, so blocks are compared too. */
async function catchUp(deployment: Deployment, { relayUrl, reporter, signal }: Release): Promise<void> {
  const describe = syncDescriber(relayUrl, reporter.warn);
  await reporter.step("Index the chain", (progress) => {
    let goal: number | null = null;
    return waitForIndex(
      deployment,
      async (state) => {
        progress(await describe(state));
        if (!state.synced || state.block === null) return false;
        // Fixed once, because on a fast chain the head moves on between any two looks.
        goal ??= state.chainHead ?? state.block;
        return state.block >= goal;
      },
      { signal, timeoutMs: Number.POSITIVE_INFINITY, intervalMs: 500 },
    );
  });
}

/**
 * Puts an uploaded subgraph in service. Left to itself, graph-node would switch to a new version while that
 * is up to ten blocks short, or lacks the gateway's indexes. So it syncs under another name first.
 */
export async function release(options: Release): Promise<void> {
  const { target, databaseUrl, hash, reporter } = options;
  const { adminUrl, name } = target;
  const inService = await currentHash(databaseUrl, name);
  const staging = `${name}-next`;

  if (inService === undefined || inService === hash) {
    const deployment = await deployAs(name, options);
    if (options.wait) await catchUp(deployment, options);
  } else {
    reporter.line(`${inService} stays in service until the new version has caught up.`);
    await catchUp(await deployAs(staging, options), options);
    await reporter.step("Switch to the new version", () =>
      callAdmin(adminUrl, "subgraph_deploy", { name, ipfs_hash: hash }),
    );
  }
  // Also after an upgrade that was given up, whose version would otherwise be indexed forever.
  if (await currentHash(databaseUrl, staging))
    await callAdmin(adminUrl, "subgraph_remove", { name: staging });
}

import { catalog } from "../../gateway/graph-node/index.ts";
import { jsonRpc } from "../http.ts";
import { waitFor } from "../wait.ts";
import { withClient } from "./postgres.ts";

/** gnd deploys the idle manifest under two names: once as a manifest, once as a source. */
const names = ["subgraph-0", "subgraph-1"];

/**
 * graph-node drops cached blocks only behind its slowest subgraph, so the idle one would keep them all.
 * gnd deploys it some time after it begins to answer.
 *
 * @param startedAt in seconds, to tell this start's versions from those that an earlier one left
 */
export async function removeIdleSubgraph(
  { databaseUrl, adminUrl, startedAt }: { databaseUrl: string; adminUrl: string; startedAt: number },
  signal: AbortSignal,
): Promise<void> {
  async function remove(): Promise<boolean> {
    const versions = await withClient(databaseUrl, (client) =>
      catalog.countVersionsSince(client, names, startedAt),
    );
    if (versions < names.length) return false;
    for (const name of names) await jsonRpc(adminUrl, "subgraph_remove", { name });
    return true;
  }
  await waitFor("the idle subgraph", remove, { intervalMs: 500, timeoutMs: 600_000, signal });
}

import { createPool } from "../../gateway/index.ts";
import { CommandError, redactUrls } from "../errors.ts";
import { withClient } from "../services/index.ts";
import { type WaitOptions, waitFor } from "../wait.ts";

export interface Progress {
  /** Whether the subgraph's name points at this deployment yet. */
  current: boolean;
  /** Whether it has come close to the head of the chain at least once. */
  synced: boolean;
  block: number | null;
  blockHash: string | null;
  /** The newest block that graph-node has seen. */
  chainHead: number | null;
  failure: string | null;
}

export interface Deployment {
  databaseUrl: string;
  name: string;
  hash: string;
}

const progressQuery = `
  select exists (
           select from subgraphs.subgraph s
           join subgraphs.subgraph_version v on v.id = s.current_version
           where s.name = $1 and v.deployment = d.subgraph
         ) as current,
         d.synced_at is not null as synced,
         h.block_number as block,
         '0x' || encode(h.block_hash, 'hex') as "blockHash",
         n.head_block_number::int as "chainHead",
         case when d.failed then coalesce(e.message, 'no reason given') end as failure
  from subgraphs.deployment d
  join subgraphs.head h on h.id = d.id
  join deployment_schemas s on s.id = d.id
  left join ethereum_networks n on n.name = s.network
  left join subgraphs.subgraph_error e on e.id = d.fatal_error
  where d.subgraph = $2`;

/** Undefined until graph-node knows the deployment. */
export function readProgress({ databaseUrl, name, hash }: Deployment): Promise<Progress | undefined> {
  return withClient(databaseUrl, async (client) => (await client.query(progressQuery, [name, hash])).rows[0]);
}

/** The deployment that the name points at, if any. */
export async function currentHash(databaseUrl: string, name: string): Promise<string | undefined> {
  const query = `select v.deployment from subgraphs.subgraph s
    join subgraphs.subgraph_version v on v.id = s.current_version where s.name = $1`;
  return withClient(databaseUrl, async (client) => (await client.query(query, [name])).rows[0]?.deployment);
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
    const [progress] = (await pool.query<Progress>(progressQuery, [name, hash])).rows;
    if (progress?.failure) {
      const message = `The subgraph failed after block ${progress.block}: ${progress.failure}`;
      throw new CommandError("failed", redactUrls(message));
    }
    return progress !== undefined && reached(progress);
  }
  await waitFor("the index", check, { intervalMs: 200, ...options }).finally(() => pool.end());
}

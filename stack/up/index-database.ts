import pg from "pg";
import { catalog } from "../../gateway/graph-node/index.ts";
import { graphNodeExtensions, withClient } from "../services/index.ts";

/** graph-node has a role of its own so that all it made, and nothing else, can be dropped by owner. */
const graphRole = "graph_node";

/** Prepares the database for graph-node and returns the URL for it to connect with. */
export async function graphNodeDatabaseUrl(databaseUrl: string): Promise<string> {
  const url = new URL(databaseUrl);
  await withClient(databaseUrl, async (client) => {
    for (const name of graphNodeExtensions) await client.query(`create extension if not exists ${name}`);
    const { rowCount } = await client.query("select from pg_roles where rolname = $1", [graphRole]);
    const password = pg.escapeLiteral(decodeURIComponent(url.password));
    if (!rowCount) await client.query(`create role ${graphRole} superuser login password ${password}`);
    // graph-node commits each block that it caches. What a crash takes back of its last moments, it indexes again.
    await client.query(`alter role ${graphRole} set synchronous_commit = off`);
  });
  url.username = graphRole;
  return url.href;
}

export type BlockPointer = catalog.BlockPointer;

export interface StoredIndex extends catalog.IndexedChain {
  /** The parent of a block that graph-node has stored. */
  parentOf(hash: string): Promise<string | undefined>;
}

/** Undefined if there is none. */
export async function readStoredIndex(databaseUrl: string, name: string): Promise<StoredIndex | undefined> {
  const chain = await withClient(databaseUrl, (client) => catalog.readIndexedChain(client, name));
  return (
    chain && {
      ...chain,
      parentOf: (hash) => withClient(databaseUrl, (client) => catalog.readParentHash(client, chain, hash)),
    }
  );
}

/** Removes every table of graph-node's. The gateway's schemas stay. */
export async function dropIndex(databaseUrl: string): Promise<void> {
  await withClient(databaseUrl, (client) => client.query(`drop owned by ${graphRole} cascade`));
}

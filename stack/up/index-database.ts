import pg from "pg";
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

export interface BlockPointer {
  number: number;
  hash: string;
}

export interface StoredIndex {
  network: string;
  netVersion: string;
  genesis: string;
  /** The deployment that is in service, and its last block. */
  deployment: string | null;
  head: BlockPointer | null;
  /** The parent of a block that graph-node has stored. */
  parentOf(hash: string): Promise<string | undefined>;
}

/** Undefined if there is none. */
export async function readStoredIndex(databaseUrl: string, name: string): Promise<StoredIndex | undefined> {
  const row = await withClient(databaseUrl, async (client) => {
    const { rows: catalog } = await client.query("select to_regclass('subgraphs.head') as head");
    if (!catalog[0].head) return undefined;
    const { rows } = await client.query<Omit<StoredIndex, "parentOf"> & { schema: string }>(
      `select n.name as network, n.net_version as "netVersion", '0x' || n.genesis_block_hash as genesis,
              n.namespace as schema, v.deployment,
              case when h.block_hash is not null then
                json_build_object('number', h.block_number, 'hash', '0x' || encode(h.block_hash, 'hex'))
              end as head
       from ethereum_networks n
       left join subgraphs.subgraph s on s.name = $1
       left join subgraphs.subgraph_version v on v.id = s.current_version
       left join subgraphs.deployment d on d.subgraph = v.deployment
       left join subgraphs.head h on h.id = d.id`,
      [name],
    );
    return rows[0];
  });
  if (!row) return undefined;
  const parentQuery = `select '0x' || encode(parent_hash, 'hex') as parent
    from ${pg.escapeIdentifier(row.schema)}.blocks where hash = decode($1, 'hex')`;
  return {
    ...row,
    parentOf: (hash) =>
      withClient(
        databaseUrl,
        async (client) => (await client.query(parentQuery, [hash.slice(2)])).rows[0]?.parent,
      ),
  };
}

/** Removes every table of graph-node's. The gateway's schemas stay. */
export async function dropIndex(databaseUrl: string): Promise<void> {
  await withClient(databaseUrl, (client) => client.query(`drop owned by ${graphRole} cascade`));
}

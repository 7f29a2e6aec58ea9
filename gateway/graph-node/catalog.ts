// What the commands that deploy and start the index read of graph-node's own tables.
import pg from "pg";

type Client = pg.ClientBase | pg.Pool;

/** Matches the name of every schema that graph-node makes or writes to. */
export const schemaPattern = "public|subgraphs|info|primary_public|sharded|shard_.*|(sgd|chain|prune)[0-9]+";

export async function exists(client: Client): Promise<boolean> {
  return (await client.query("select to_regclass('subgraphs.head') as head")).rows[0].head !== null;
}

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
export async function readProgress(
  client: Client,
  name: string,
  hash: string,
): Promise<Progress | undefined> {
  return (await client.query<Progress>(progressQuery, [name, hash])).rows[0];
}

/** The deployment that the name points at, if any. */
export async function readCurrentHash(client: Client, name: string): Promise<string | undefined> {
  const query = `select v.deployment from subgraphs.subgraph s
    join subgraphs.subgraph_version v on v.id = s.current_version where s.name = $1`;
  return (await client.query<{ deployment: string }>(query, [name])).rows[0]?.deployment;
}

/** @param since in seconds */
export async function countVersionsSince(client: Client, names: string[], since: number): Promise<number> {
  const query = `select from subgraphs.subgraph s join subgraphs.subgraph_version v on v.subgraph = s.id
    where s.name = any($1) and v.created_at >= $2`;
  return (await client.query(query, [names, since])).rows.length;
}

export interface BlockPointer {
  number: number;
  hash: string;
}

export interface IndexedChain {
  network: string;
  netVersion: string;
  genesis: string;
  blockSchema: string;
  /** The deployment that is in service, and its last block. */
  deployment: string | null;
  head: BlockPointer | null;
}

/** Undefined if graph-node has not met a chain yet. */
export async function readIndexedChain(client: Client, name: string): Promise<IndexedChain | undefined> {
  if (!(await exists(client))) return undefined;
  const query = `
    select n.name as network, n.net_version as "netVersion", '0x' || n.genesis_block_hash as genesis,
      n.namespace as "blockSchema", v.deployment,
      case when h.block_hash is not null then
        json_build_object('number', h.block_number, 'hash', '0x' || encode(h.block_hash, 'hex'))
      end as head
    from ethereum_networks n
    left join subgraphs.subgraph s on s.name = $1
    left join subgraphs.subgraph_version v on v.id = s.current_version
    left join subgraphs.deployment d on d.subgraph = v.deployment
    left join subgraphs.head h on h.id = d.id`;
  return (await client.query<IndexedChain>(query, [name])).rows[0];
}

/** Undefined for a block that graph-node has not stored. */
export async function readParentHash(
  client: Client,
  { blockSchema }: IndexedChain,
  hash: string,
): Promise<string | undefined> {
  const query = `select '0x' || encode(parent_hash, 'hex') as parent
    from ${pg.escapeIdentifier(blockSchema)}.blocks where hash = decode($1, 'hex')`;
  return (await client.query<{ parent: string }>(query, [hash.slice(2)])).rows[0]?.parent;
}

/** Lets a role read all that the gateway needs of graph-node's tables. */
export async function grantReading(client: Client, roleName: string): Promise<void> {
  const role = pg.escapeIdentifier(roleName);
  const { rows } = await client.query<{ name: string; owner: string }>(
    `select nspname as name, nspowner::regrole::text as owner from pg_namespace
     where nspname ~ '^(subgraphs|sgd[0-9]+|chain[0-9]+)$'`,
  );
  const schemas = rows.map(({ name }) => name).join(", ");
  const owner = rows.find(({ name }) => name === "subgraphs")?.owner;
  // Default privileges cover the schema of a later version from the moment that graph-node creates it.
  await client.query(`
    grant usage on schema public, ${schemas} to ${role};
    grant select on all tables in schema ${schemas} to ${role};
    grant select on deployment_schemas, ethereum_networks, chains to ${role};
    alter default privileges for role ${owner} grant usage on schemas to ${role};
    alter default privileges for role ${owner} grant select on tables to ${role}`);
}

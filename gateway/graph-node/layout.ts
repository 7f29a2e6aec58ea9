// How graph-node lays out a subgraph's tables. Its indexes are in index-hints.ts.
import pg from "pg";
import type { Hex } from "viem";
import { runPrepared } from "../core/database/index.ts";
import { type ChainTables, chainTables } from "./tables.ts";

export type ChainTable = keyof ChainTables;

export interface Deployment {
  /** The IPFS hash of the manifest. */
  hash: string;
  /** The PostgreSQL schema of its tables. Indexing the same manifest again gives a new one. */
  schema: string;
}

/** Where the subgraph's current version stands. */
export interface Head {
  deployment: Deployment;
  network: string;
  /** The schema of graph-node's cache of this network's blocks. */
  blockSchema: string;
  number: number;
  hash: Hex;
  /** Versions older than this block are gone, or were never indexed. */
  earliestBlock: number;
  /** The chain's head as graph-node last saw it. */
  chainHead: number | null;
  failed: boolean;
  /** The block at which it first came within `syncedDistance` of the chain's head. Null until then. */
  syncedAt: number | null;
  reorgCount: number;
}

/** graph-node calls a deployment synced this many blocks early, and may say so before it has written them. */
const syncedDistance = 10;

/** Whether blocks that the chain already had when indexing began are still to come. */
export function isInFirstSync({ number, chainHead, syncedAt }: Head): boolean {
  const far = Number.POSITIVE_INFINITY;
  return number < Math.min(chainHead ?? far, (syncedAt ?? far) + syncedDistance);
}

const versionsOfSubgraph = `
  from subgraphs.subgraph s
  join subgraphs.subgraph_version v on v.id in (s.current_version, s.pending_version)
  join public.deployment_schemas ds on ds.subgraph = v.deployment and ds.active`;

const headQuery = `
  select json_build_object('hash', ds.subgraph, 'schema', ds.name) as deployment, ds.network,
    n.namespace as "blockSchema", n.head_block_number::int as "chainHead",
    h.block_number as number, h.block_hash as hash, d.earliest_block_number as "earliestBlock",
    d.health::text = 'failed' as failed, d.synced_at_block_number as "syncedAt", d.reorg_count as "reorgCount"
  ${versionsOfSubgraph}
  join subgraphs.deployment d on d.id = ds.id
  join subgraphs.head h on h.id = ds.id
  left join public.ethereum_networks n on n.name = ds.network
  where s.name = $1 and v.id = s.current_version and h.block_number is not null`;

/** Null until the subgraph is deployed and has a first block. */
export async function readHead(client: pg.ClientBase, subgraph: string): Promise<Head | null> {
  return (await runPrepared<Head>(client, headQuery, [subgraph])).rows[0] ?? null;
}

/** The block from which the subgraph is indexed, known before its first block is. Null until it is deployed. */
export async function readEarliestBlock(client: pg.ClientBase, subgraph: string): Promise<number | null> {
  const query = `select d.earliest_block_number as block ${versionsOfSubgraph}
    join subgraphs.deployment d on d.id = ds.id where s.name = $1 and v.id = s.current_version`;
  return (await runPrepared<{ block: number }>(client, query, [subgraph])).rows[0]?.block ?? null;
}

/** The version in service, and the one that is syncing to replace it. */
export async function readDeployments(
  client: pg.ClientBase | pg.Pool,
  subgraph: string,
): Promise<Deployment[]> {
  const query = `select ds.subgraph as hash, ds.name as schema ${versionsOfSubgraph} where s.name = $1`;
  return (await client.query<Deployment>(query, [subgraph])).rows;
}

/** Reads a block's time, as hex or decimal text, from graph-node's cache, by `hash` or by `number`. */
export function blockTimeQuery(head: Head, column: "hash" | "number"): string {
  return `select distinct coalesce(data->'block'->>'timestamp', data->>'timestamp') as time
    from ${pg.escapeIdentifier(head.blockSchema)}.blocks where ${column} = $1`;
}

/** Reads the time of a block from one of its transfers. */
export function transferTimeQuery({ deployment }: Head): string {
  return `select timestamp as time from ${qualifiedTable(deployment, "transfer")} where "block$" = $1 limit 1`;
}

export function qualifiedTable(deployment: Deployment, table: ChainTable): string {
  return `${pg.escapeIdentifier(deployment.schema)}.${pg.escapeIdentifier(table)}`;
}

/** The condition on the rows of today, worded as partial indexes word it. Null when every row counts. */
export function currentRows(table: ChainTable): string | null {
  return chainTables[table].immutable ? null : "upper_inf(block_range)";
}

function rowsAt(table: ChainTable, block: string): string {
  return chainTables[table].immutable ? `"block$" <= ${block}` : `block_range @> ${block}`;
}

/**
 * Defines each entity table that a statement selects from or joins as that table's rows at one block, so
 * that no query can forget the block. PostgreSQL inlines the definitions.
 *
 * @param blockParameter the number of the parameter that holds the block, or null for the head
 */
export function scopeToBlock(text: string, deployment: Deployment, blockParameter: number | null): string {
  const definitions = entityTablesIn(text).map((table) => {
    const visible = blockParameter === null ? currentRows(table) : rowsAt(table, `$${blockParameter}::int`);
    const rows = `select * from ${qualifiedTable(deployment, table)}${visible ? ` where ${visible}` : ""}`;
    return `"${table}" as not materialized (${rows})`;
  });
  const own = /^\s*with\s+(recursive\s+)?/i.exec(text);
  const start = `with ${own?.[1] ?? ""}${definitions.join(", ")}`;
  return own ? `${start}, ${text.slice(own[0].length)}` : `${start} ${text}`;
}

/** Marks a statement that names blocks of its own. Its best plan depends on them, so none is kept. */
export const ownBlocksMark = "/* own blocks */";

export function choosesBlocks(text: string): boolean {
  return text.includes(ownBlocksMark);
}

export function entityTablesIn(text: string): ChainTable[] {
  const names = Array.from(text.matchAll(/\b(?:from|join)\s+"?(\w+)\b(?!"?\.)/gi), (match) => match[1] ?? "");
  return [...new Set(names)].filter((name): name is ChainTable => Object.hasOwn(chainTables, name));
}

/** Names what the deployment's tables lack of the columns that this version of the gateway reads. */
export async function missingColumns(client: pg.ClientBase, deployment: Deployment): Promise<string[]> {
  const { rows } = await client.query<{ name: string }>(
    `select c.relname || '.' || a.attname as name from pg_attribute a
     join pg_class c on c.oid = a.attrelid join pg_namespace n on n.oid = c.relnamespace
     where n.nspname = $1 and c.relkind = 'r'`,
    [deployment.schema],
  );
  const present = new Set(rows.map((row) => row.name));
  return Object.entries(chainTables)
    .flatMap(([table, { immutable, columns }]) =>
      [...columns, immutable ? "block$" : "block_range"].map((column) => `${table}.${column}`),
    )
    .filter((name) => !present.has(name));
}

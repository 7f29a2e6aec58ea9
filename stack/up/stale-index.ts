import pg from "pg";
import { type Hex, numberToHex } from "viem";
import { connect } from "../chain-reader.ts";
import { graphNodeExtensions, withClient } from "../services/index.ts";

/** graph-node has a role of its own so that all it made, and nothing else, can be dropped by owner. */
const graphRole = "graph_node";
/** A fork deeper than this is taken for another chain. graph-node undoes shallower ones itself. */
const maxReorgDepth = 64;

interface BlockPointer {
  number: number;
  hash: string;
}

/** Prepares the database for graph-node and returns the URL for it to connect with. */
export async function graphNodeDatabaseUrl(databaseUrl: string): Promise<string> {
  const url = new URL(databaseUrl);
  await withClient(databaseUrl, async (client) => {
    for (const name of graphNodeExtensions) await client.query(`create extension if not exists ${name}`);
    const { rowCount } = await client.query("select from pg_roles where rolname = $1", [graphRole]);
    const password = pg.escapeLiteral(decodeURIComponent(url.password));
    if (!rowCount) await client.query(`create role ${graphRole} superuser login password ${password}`);
  });
  url.username = graphRole;
  return url.href;
}

export async function isOnChain(rpcUrl: string, { number, hash }: BlockPointer): Promise<boolean> {
  const params = [numberToHex(number), false];
  return (
    (await connect([rpcUrl]).request<{ hash: Hex } | null>("eth_getBlockByNumber", params))?.hash === hash
  );
}

/** Why the stored index cannot be continued on this chain, or null if it can or there is none. */
export function findStaleness(databaseUrl: string, network: string, rpcUrl: string): Promise<string | null> {
  return withClient(databaseUrl, async (client) => {
    const { rows: catalog } = await client.query("select to_regclass('subgraphs.head') as head");
    if (!catalog[0].head) return null;
    const { rows: networks } = await client.query<{
      name: string;
      id: string;
      genesis: string;
      schema: string;
    }>(
      `select name, net_version as id, '0x' || genesis_block_hash as genesis, namespace as schema
       from ethereum_networks`,
    );
    const [stored] = networks;
    if (!stored) return null;
    if (stored.name !== network) return `it is of the network ${stored.name}`;

    const replaced = "the chain that it was built from is gone";
    if (stored.id !== (await connect([rpcUrl]).request<string>("net_version"))) return replaced;
    if (!(await isOnChain(rpcUrl, { number: 0, hash: stored.genesis }))) return replaced;

    // Development chains and forks share a genesis block, so the heads have to be on the chain too.
    const chainHead = Number(await connect([rpcUrl]).request<Hex>("eth_blockNumber"));
    const { rows: heads } = await client.query<BlockPointer>(
      `select head_block_number::int as number, '0x' || head_block_hash as hash
       from ethereum_networks where head_block_hash is not null
       union
       select block_number, '0x' || encode(block_hash, 'hex')
       from subgraphs.head join subgraphs.subgraph_deployment_assignment using (id)
       where block_hash is not null`,
    );
    const blocks = `${pg.escapeIdentifier(stored.schema)}.blocks`;
    for (const head of heads) {
      if (await isOnChain(rpcUrl, head)) continue;
      // graph-node notices a reorg only once the new branch is the longer one.
      if (chainHead <= head.number) return replaced;
      // To undo a block graph-node needs its parent's hash. It stores few blocks beyond the newest ten.
      const { rowCount: isStored } = await client.query(
        `select from ${blocks} where hash = decode($1, 'hex')`,
        [head.hash.slice(2)],
      );
      if (
        !isStored &&
        !(await connect([rpcUrl]).request<object | null>("eth_getBlockByHash", [head.hash, false]))
      ) {
        return "it stands at a dropped block that the RPC no longer serves";
      }
      const { rows: anchors } = await client.query<BlockPointer>(
        `select number::int, '0x' || encode(hash, 'hex') as hash
         from ${blocks} where number = $1 and number > 0`,
        [head.number - maxReorgDepth],
      );
      const matches = await Promise.all(anchors.map((anchor) => isOnChain(rpcUrl, anchor)));
      if (!matches.includes(true)) return replaced;
    }
    return null;
  });
}

/** Removes every table of graph-node's. The gateway's schemas stay. */
export async function dropIndex(databaseUrl: string): Promise<void> {
  await withClient(databaseUrl, (client) => client.query(`drop owned by ${graphRole} cascade`));
}

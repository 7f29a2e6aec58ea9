import { createPool } from "../core/database/index.ts";
import { type ChainTable, currentRows, qualifiedTable, readDeployments } from "./layout.ts";

/** An index that the gateway's statements need beyond graph-node's own. */
export interface ChainIndex {
  table: ChainTable;
  /** Unique among the table's indexes. A changed definition needs a new name. */
  name: string;
  /** The column list, as SQL. */
  columns: string;
  /** A condition on rows, as SQL. */
  where?: string;
  /** Covers past versions too, for record dates. By default only the current ones are indexed. */
  history?: boolean;
}

/** Indexes the current and the pending version, without blocking graph-node's writes. Safe to repeat. */
export async function createChainIndexes(
  databaseUrl: string,
  subgraph: string,
  indexes: ChainIndex[],
): Promise<void> {
  const pool = createPool(databaseUrl, { max: 1 });
  try {
    for (const deployment of await readDeployments(pool, subgraph)) {
      // An interrupted build leaves an index that exists but is never used.
      const { rows: invalid } = await pool.query<{ name: string }>(
        `select c.oid::regclass::text as name from pg_index i join pg_class c on c.oid = i.indexrelid
         where not i.indisvalid and c.relname like 'manual\\_%' and c.relnamespace = $1::regnamespace`,
        [deployment.schema],
      );
      for (const { name } of invalid) await pool.query(`drop index concurrently if exists ${name}`);

      for (const { table, name, columns, where, history } of indexes) {
        const conditions = [history ? null : currentRows(table), where].filter(Boolean);
        await pool.query(
          `create index concurrently if not exists manual_${table}_${name}
           on ${qualifiedTable(deployment, table)} (${columns})
           ${conditions.length > 0 ? `where ${conditions.join(" and ")}` : ""}`,
        );
      }
    }
  } finally {
    await pool.end();
  }
}

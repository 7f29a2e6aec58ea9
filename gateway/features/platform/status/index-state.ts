import type pg from "pg";
import { runPrepared } from "../../../core/database/index.ts";
import type { Services } from "../../../core/services.ts";
import { type Head, headTime, readEarliestBlock, readHead } from "../../../graph-node/index.ts";
import { anyUnreadLog } from "../../register/coverage/index.ts";

/** What the database says of the index. */
export interface IndexState {
  /** Null while nothing is indexed. */
  head: Head | null;
  headTime: number | null;
  /** Null until the subgraph is deployed. */
  earliestBlock: number | null;
  hasUnreadLogs?: boolean;
}

/** Needs no snapshot, and gives its connection back before anything else is asked. */
export async function readIndex(
  services: Services,
  pool: pg.Pool = services.pools.snapshots,
): Promise<IndexState> {
  const { subgraph } = services.settings;
  const client = await pool.connect();
  const query = async <Row extends pg.QueryResultRow>(
    text: string,
    values: readonly unknown[],
  ): Promise<Row[]> => (await runPrepared<Row>(client, text, values)).rows;
  try {
    const head = await readHead(client, subgraph);
    if (!head) return { head, headTime: null, earliestBlock: await readEarliestBlock(client, subgraph) };
    return {
      head,
      headTime: (await headTime(services, { query }, head)) ?? null,
      earliestBlock: head.earliestBlock,
      hasUnreadLogs: (await query(anyUnreadLog(head), [])).length > 0,
    };
  } finally {
    client.release();
  }
}

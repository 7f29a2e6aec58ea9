// Where a sync's time went. graph-node's own stopwatch is no help: it stops once a subgraph has first caught up.
import { withClient } from "../../stack/services/index.ts";
import type { Engine } from "../engine.ts";
import { peakMegabytesOf } from "../servers.ts";

export interface Profile {
  /** Loads of a holding that missed graph-node's cache. Each wallet's first load does. */
  cacheMisses: number;
  closingSeconds: number;
  insertSeconds: number;
  graphNodeMegabytes: number | null;
}

/** Of everything that the engine has indexed. */
export async function profileOf({ databaseUrl, graphNode }: Engine): Promise<Profile> {
  const seconds = (pattern: string): string =>
    `sum(total_exec_time / 1000) filter (where query ~* '${pattern}')`;
  const { rows } = await withClient(databaseUrl, (client) =>
    client.query(`select
      (sum(calls) filter (where query ~* '^select .* from "sgd\\d+"."holding"'))::int as "cacheMisses",
      ${seconds("^update .*set block_range")} as "closingSeconds",
      ${seconds('^insert into "sgd')} as "insertSeconds"
      from pg_stat_statements`),
  );
  return { ...rows[0], graphNodeMegabytes: peakMegabytesOf(graphNode.pid) };
}

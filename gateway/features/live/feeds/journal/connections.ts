import type { RawBuilder } from "kysely";
import type pg from "pg";
import type { Reader } from "../../../../auth/index.ts";
import { anonymousCaller } from "../../../../auth/index.ts";
import { createPool, runPrepared } from "../../../../core/database/index.ts";
import { perGateway, type Services } from "../../../../core/services.ts";

/** The journal has connections of its own, so that feeds do not queue behind requests or a long import. */
export const journalPool = perGateway(({ settings, log }) =>
  createPool(settings.databaseUrl, {
    max: 3,
    statementTimeoutMs: settings.statementTimeoutMs,
    pipeline: true,
    log,
  }),
);

export async function withConnection<Result>(
  services: Services,
  work: (client: pg.ClientBase) => Promise<Result>,
): Promise<Result> {
  const client = await journalPool(services).connect();
  try {
    const result = await work(client);
    client.release();
    return result;
  } catch (error) {
    client.release(true);
    throw error;
  }
}

export async function runAlone<Row extends pg.QueryResultRow>(
  services: Services,
  statement: RawBuilder<Row>,
): Promise<Row[]> {
  const { sql, parameters } = statement.compile(services.db);
  return (await withConnection(services, (client) => runPrepared<Row>(client, sql, parameters))).rows;
}

/** The journal is written with the right to read the chain, and no other. */
export function journalReader(services: Services): Reader {
  return { services, caller: anonymousCaller(""), requestId: "journal" };
}

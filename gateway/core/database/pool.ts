import {
  type CompiledQuery,
  type DatabaseConnection,
  DummyDriver,
  Kysely,
  PostgresAdapter,
  PostgresDialect,
  PostgresIntrospector,
  PostgresQueryCompiler,
} from "kysely";
import pg from "pg";
import type { Logger } from "../log.ts";

/** The off-chain tables, by qualified name. Each feature adds its own by augmenting this interface. */
// biome-ignore lint/suspicious/noEmptyInterface: filled by augmentation
export interface Tables {}

export type Database = Kysely<Tables>;

export interface PoolOptions {
  max?: number;
  statementTimeoutMs?: number;
  /** Sends statements without waiting for the one before. Rules out cursors and COPY. */
  pipeline?: boolean;
  log?: Logger;
}

const oid = { bytea: 17, byteaArray: 1001, textArray: 1009, numericArray: 1231 };
const parseTextArray: (text: string) => string[] = pg.types.getTypeParser(oid.textArray);
const toHex = (text: string): string => `0x${text.slice(2)}`;

const types = new pg.TypeOverrides();
types.setTypeParser(oid.bytea, "text", toHex);
types.setTypeParser(oid.byteaArray, "text", (text) =>
  parseTextArray(text).map((item) => item && toHex(item)),
);
// pg's default turns these into floats.
types.setTypeParser(oid.numericArray, "text", parseTextArray);

const sessionSettings = [
  // Compiling a plan to machine code takes longer than any of these statements runs.
  "jit=off",
  // A wallet recurs in every version of its rows, so the planner would cache look-ups that in fact never repeat.
  "enable_memoize=off",
  // Workers repeat part of a statement's work, on cores that other requests and graph-node need.
  "max_parallel_workers_per_gather=0",
  "timezone=UTC",
];

export function createPool(url: string, options: PoolOptions = {}): pg.Pool {
  const pool = new pg.Pool({
    connectionString: url,
    application_name: "cadastre",
    max: options.max ?? 4,
    pipeline: options.pipeline,
    statement_timeout: options.statementTimeoutMs,
    options: sessionSettings.map((setting) => `-c ${setting}`).join(" "),
    connectionTimeoutMillis: 10_000,
    idleTimeoutMillis: 60_000,
    // Renewing connections lets go of the prepared statements of retired deployments.
    maxLifetimeSeconds: 1800,
    keepAlive: true,
    types,
  });
  pool.on("error", (error) => options.log?.warn({ error }, "An idle database connection was lost"));
  // A connection in use reports its loss through the statement that fails. Unheard, it would end the process.
  pool.on("connect", (client) => client.on("error", () => {}));
  return pool;
}

export function createDatabase(pool: pg.Pool): Database {
  return new Kysely<Tables>({ dialect: new PostgresDialect({ pool }) });
}

/** Filters combine in more ways than a connection should remember. Later statements are planned each time. */
const maxPreparedPerConnection = 300;
const preparedNames = new WeakMap<pg.ClientBase, Map<string, string>>();

export function runPrepared<Row extends pg.QueryResultRow>(
  client: pg.ClientBase,
  text: string,
  values: readonly unknown[],
): Promise<pg.QueryResult<Row>> {
  const names = preparedNames.get(client) ?? new Map<string, string>();
  preparedNames.set(client, names);
  if (!names.has(text) && names.size < maxPreparedPerConnection) names.set(text, `s${names.size}`);
  return client.query<Row>({ name: names.get(text), text, values: [...values] });
}

/** Holds a connection's writes until the end of this tick, so that its statements leave in one packet. */
export function gatherWrites(client: pg.PoolClient): void {
  const { stream } = (client as unknown as pg.Client).connection;
  if (stream.writableCorked) return;
  stream.cork();
  process.nextTick(() => stream.uncork());
}

/** Gives up on a connection and on the statements that it has been sent, which PostgreSQL would otherwise finish. */
export function abandonConnection(client: pg.PoolClient, other: pg.Pool): void {
  const { connection, processID } = client as unknown as pg.Client & { processID: number };
  connection.stream.destroy();
  client.release(true);
  // If this fails too, the statement timeout ends them.
  other.query("select pg_cancel_backend($1)", [processID]).catch(() => {});
}

/** A Kysely whose statements all go to one function. */
export function kyselyOver<Schema>(run: (query: CompiledQuery) => Promise<unknown[]>): Kysely<Schema> {
  const connection: DatabaseConnection = {
    executeQuery: async <Row>(query: CompiledQuery) => ({ rows: (await run(query)) as Row[] }),
    streamQuery: () => {
      throw new Error("A snapshot cannot stream: read it in keyset pages");
    },
  };
  const driver = Object.assign(new DummyDriver(), { acquireConnection: async () => connection });
  return new Kysely<Schema>({
    dialect: {
      createDriver: () => driver,
      createAdapter: () => new PostgresAdapter(),
      createQueryCompiler: () => new PostgresQueryCompiler(),
      createIntrospector: (db) => new PostgresIntrospector(db),
    },
  });
}

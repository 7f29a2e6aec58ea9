import { randomBytes } from "node:crypto";
import { chmodSync, existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import pg from "pg";
import { waitFor } from "../wait.ts";
import { claimPort, retryLostPort } from "./ports.ts";
import { installedPostgres } from "./postgres-builds.ts";
import { arrangeAccess, type PostgresAccess } from "./postgres-user.ts";
import { type Service, startProcess } from "./process.ts";

export interface PostgresOptions {
  /** The cluster goes in `dir`/postgres, the log in `dir`/logs. */
  dir: string;
  /** Generated when absent. An existing cluster keeps the password that it was created with. */
  password?: string;
  port?: number;
  /** False gives up crash safety for speed: for databases that are thrown away. */
  durable?: boolean;
  /** Bin folders to prefer to the packaged copy. By default, those found on this machine. */
  installed?: string[];
  signal?: AbortSignal;
}

export interface Postgres extends Service {
  port: number;
  password: string;
  url(database?: string): string;
  /** Creates the database unless it exists, and returns its URL. */
  createDatabase(name: string): Promise<string>;
}

const superuser = "cadastre";

const settings = {
  listen_addresses: "127.0.0.1",
  unix_socket_directories: "",
  shared_preload_libraries: "pg_stat_statements",
  max_connections: 200,
  // Dropping an index locks thousands of relations in one transaction.
  max_locks_per_transaction: 256,
  // Memory and disk that are taken only as they are needed. A sync writes all over its indexes, so with less
  // it keeps reading their pages again, and logging them whole after each checkpoint.
  shared_buffers: "1GB",
  max_wal_size: "4GB",
  work_mem: "16MB",
  random_page_cost: 1.1,
  jit: "off",
  timezone: "UTC",
  // By default a role looks first in the schema of its own name, and the superuser shares one with the gateway.
  search_path: "public",
  // The detail of an error quotes row values, and the statement may: neither belongs in a log.
  log_error_verbosity: "terse",
  log_min_error_statement: "panic",
};

const throwaway = {
  fsync: "off",
  synchronous_commit: "off",
  full_page_writes: "off",
  shared_buffers: "256MB",
  max_wal_size: "1GB",
};

/** Runs `use` on a connection of its own. */
export async function withClient<T>(url: string, use: (client: pg.Client) => Promise<T>): Promise<T> {
  const client = new pg.Client({ connectionString: url, connectionTimeoutMillis: 30_000 });
  // A lost connection also fails the query in flight, which is where it gets reported.
  client.on("error", () => {});
  await client.connect();
  try {
    return await use(client);
  } finally {
    await client.end();
  }
}

export async function createDatabase(serverUrl: string, name: string): Promise<string> {
  await withClient(serverUrl, async (client) => {
    const { rowCount } = await client.query("select from pg_database where datname = $1", [name]);
    if (!rowCount) await client.query(`create database ${pg.escapeIdentifier(name)}`);
  });
  return Object.assign(new URL(serverUrl), { pathname: name }).href;
}

function connectionUrl(password: string, port: number, database: string): string {
  return `postgresql://${superuser}:${encodeURIComponent(password)}@127.0.0.1:${port}/${database}`;
}

/** What the server of `dir` says of itself in its pid file; null if no such process exists. */
function readServerState(dir: string): { port: number; status: string } | null {
  try {
    const lines = readFileSync(resolve(dir, "postgres/data/postmaster.pid"), "utf8").split("\n");
    process.kill(Number(lines[0]), 0);
    return { port: Number(lines[3]), status: lines[7]?.trim() ?? "" };
  } catch {
    return null;
  }
}

/** The URL of a database on the server that another process runs in `dir`, once that is ready. */
export function findRunningPostgres(dir: string, password: string, database: string): string | null {
  const state = readServerState(dir);
  return state?.status === "ready" ? connectionUrl(password, state.port, database) : null;
}

/** Builds the cluster under another name first, so that an interrupted first start leaves no half of one. */
async function initialize(
  dir: string,
  access: PostgresAccess,
  { password, durable, logFile, signal }: PostgresOptions & { password: string; logFile: string },
): Promise<void> {
  rmSync(join(dir, "new"), { recursive: true, force: true });
  const passwordFile = join(dir, "password");
  writeFileSync(passwordFile, password);
  // Readable by PostgreSQL's user; the folder keeps everyone else out.
  chmodSync(passwordFile, 0o644);
  try {
    await startProcess({
      name: "initdb",
      command: join(access.bin, "initdb"),
      args: [
        ...["-D", `${access.dir}/new`, "-E", "UTF8", "--locale=C", "-U", superuser, "--no-instructions"],
        ...["--auth=scram-sha-256", `--pwfile=${access.dir}/password`, ...(durable ? [] : ["--no-sync"])],
      ],
      logFile,
      cwd: "/",
      env: {},
      ...access.spawn,
    }).finished(signal);
  } finally {
    rmSync(passwordFile, { force: true });
  }
  renameSync(join(dir, "new"), join(dir, "data"));
}

export async function startPostgres(options: PostgresOptions): Promise<Postgres> {
  const { password = randomBytes(24).toString("hex"), durable = true, signal } = options;
  const dir = resolve(options.dir, "postgres");
  const logFile = resolve(options.dir, "logs/postgres.log");
  mkdirSync(dir, { recursive: true, mode: 0o700 });
  const access = arrangeAccess(dir, options.installed ?? installedPostgres());

  async function start(): Promise<Postgres> {
    const claim = await claimPort(options.port);
    const { port } = claim;
    const flags = Object.entries({ ...settings, ...(durable ? {} : throwaway), port });
    const child = startProcess({
      name: "PostgreSQL",
      command: join(access.bin, "postgres"),
      args: ["-D", `${access.dir}/data`, ...flags.flatMap(([name, value]) => ["-c", `${name}=${value}`])],
      logFile,
      cwd: "/",
      env: { LC_ALL: "C" },
      // A fast shutdown: SIGTERM would wait for every client to leave.
      stopSignal: "SIGINT",
      ports: [claim],
      ...access.spawn,
    });
    await child.ready(() => child.log().includes("ready to accept connections"), signal);
    const url = (database = "postgres"): string => connectionUrl(password, port, database);
    return {
      pid: child.pid,
      died: child.died,
      port,
      password,
      url,
      createDatabase: (name) => createDatabase(url(), name),
      stop: () => child.stop().finally(access.release),
    };
  }

  try {
    if (!existsSync(join(dir, "data"))) {
      await initialize(dir, access, { ...options, password, durable, logFile });
    }
    // The server of a run that was killed a moment ago may still be writing its last checkpoint.
    await waitFor(
      "the previous PostgreSQL to stop",
      () => readServerState(options.dir)?.status !== "stopping",
      { signal },
    );
    return await retryLostPort(start);
  } catch (error) {
    access.release();
    throw error;
  }
}

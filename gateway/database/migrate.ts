import { readdir } from "node:fs/promises";
import {
  Kysely,
  type Migration,
  Migrator,
  PostgresDialect,
  PostgresIntrospector,
  sql,
  type TableMetadata,
} from "kysely";
import { createPool } from "./pool.ts";

const folder = new URL("./migrations/", import.meta.url);
/** Any fixed number: it only has to be the same in every gateway. */
const migrationLock = 3643_0001;
const schema = "cadastre";

/**
 * To find its own two tables, Kysely would describe every column in the database, and fail if graph-node dropped a
 * schema meanwhile.
 */
class OwnTablesOnly extends PostgresDialect {
  override createIntrospector(db: Kysely<unknown>): PostgresIntrospector {
    async function getTables(): Promise<TableMetadata[]> {
      const { rows } = await sql<{ name: string }>`
        select tablename as name from pg_tables where schemaname = ${schema}`.execute(db);
      return rows.map(({ name }) => ({ name, schema, isView: false, columns: [] }));
    }
    return Object.assign(new PostgresIntrospector(db), { getTables });
  }
}

async function readMigrations(): Promise<Record<string, Migration>> {
  const migrations: Record<string, Migration> = {};
  for (const file of await readdir(folder).catch(() => [])) {
    const name = /^(\d{3}-[a-z-]+)\.[jt]s$/.exec(file)?.[1];
    if (name) migrations[name] = await import(new URL(file, folder).href);
  }
  return migrations;
}

/** Brings the off-chain schemas up to date, in one transaction, and returns the migrations that it ran. */
export async function migrate(databaseUrl: string): Promise<string[]> {
  const db = new Kysely<unknown>({
    dialect: new OwnTablesOnly({ pool: createPool(databaseUrl, { max: 1 }) }),
  });
  try {
    // Kysely locks only once its own tables exist, which two first starts would race to create.
    // The pool has one connection, so the lock is held until it closes.
    await sql`select pg_advisory_lock(${migrationLock})`.execute(db);
    const migrator = new Migrator({
      db,
      provider: { getMigrations: readMigrations },
      migrationTableSchema: schema,
      migrationTableName: "migration",
      migrationLockTableName: "migration_lock",
    });
    const { error, results = [] } = await migrator.migrateToLatest();
    if (error) throw error;
    return results.map((result) => result.migrationName);
  } finally {
    await db.destroy();
  }
}

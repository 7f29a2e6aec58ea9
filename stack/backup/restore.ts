import type pg from "pg";
import {
  changeSchemas,
  knownMigrations,
  type Migrations,
  ownSchemas,
  runMigrations,
} from "../../gateway/core/database/index.ts";
import { readGuards, readSequences, readTables, type Sequence, type Table } from "./catalog.ts";
import { type Header, textSettings } from "./format.ts";
import { load, readLines, refusal, refuseBadRows } from "./load.ts";
import { findUserData } from "./user-data.ts";

export interface RestoreOptions {
  /** Discards what the user has stored in the database. */
  replace?: boolean;
  /** By default, this version's. */
  migrations?: Migrations;
}

/** Fills empty tables, and returns the values that their sequences must take. */
type Fill = (tables: Table[]) => Promise<Sequence[]>;

const namesOf = (tables: Table[]): string => tables.map(({ name }) => name).join(", ");

/** The migrations that made a backup, which have to be the first of today's. */
function migrationsOf(header: Header, today: Migrations): Migrations {
  const first = Object.entries(today).slice(0, header.migrations.length);
  if (first.length > 0 && `${first.map(([name]) => name)}` === `${header.migrations}`) {
    return Object.fromEntries(first);
  }
  throw refusal(
    `The backup is from Cadastre ${header.version}, with tables that this version does not know. Restore it with that version or a later one`,
  );
}

async function refill(client: pg.ClientBase, tables: Table[], fill: Fill): Promise<void> {
  const guards = await readGuards(client);
  for (const guard of guards) await client.query(guard.lift);
  await client.query(`truncate ${namesOf(tables)} restart identity`);
  const sequences = await fill(tables);
  // Adding a foreign key checks every row against it.
  for (const guard of guards) await client.query(guard.restore).catch(refuseBadRows);
  for (const { name, value } of sequences) await client.query("select setval($1, $2)", [name, value]);
}

/**
 * Fills tables of an earlier version, migrates them, and copies their rows into today's. These step aside
 * meanwhile: dropping them would lose their owner, and the grants, views and indexes that the user has added.
 */
function throughMigrations(client: pg.ClientBase, then: Migrations, today: Migrations, fill: Fill): Fill {
  const aside = "restoring_";
  return async (tables) => {
    for (const schema of ownSchemas) await client.query(`alter schema ${schema} rename to ${aside}${schema}`);
    await runMigrations(client, then);
    const earlier = (await readTables(client)).filter(({ name }) => !name.startsWith(aside));
    await refill(client, earlier, fill);
    await runMigrations(client, today);
    const migrated = new Map((await readTables(client)).map((table) => [table.name, table]));
    for (const { name } of tables) {
      const columns = migrated.get(name)?.writable.join(", ");
      if (!columns || !migrated.has(aside + name)) continue;
      await client.query(
        `insert into ${aside}${name} (${columns}) overriding system value select ${columns} from ${name}`,
      );
    }
    const sequences = await readSequences(client);
    for (const schema of ownSchemas) {
      await client.query(`drop schema ${schema} cascade; alter schema ${aside}${schema} rename to ${schema}`);
    }
    return sequences.filter(({ name }) => !name.startsWith(aside));
  };
}

/**
 * Replaces every off-chain row with those of a backup of this version or an earlier one, in one transaction.
 * Returns the number of rows in the backup.
 */
export async function restore(
  databaseUrl: string,
  path: string,
  options: RestoreOptions = {},
): Promise<number> {
  const lines = readLines(path);
  try {
    const header = (await lines.next()).value as Header | undefined;
    if (!header) throw refusal(`${path} is empty`);
    const today = options.migrations ?? (await knownMigrations());
    const then = migrationsOf(header, today);

    return await changeSchemas(databaseUrl, async (client) => {
      await client.query(textSettings);
      const wasEmpty = (await readTables(client)).length === 0;
      await runMigrations(client, today);
      const tables = await readTables(client);
      await client.query(`lock table ${namesOf(tables)}`);
      const held = options.replace || wasEmpty ? [] : await findUserData(client, tables);
      if (held.length > 0) {
        throw refusal(
          `This database already holds ${held.join(", ")}. Pass --replace to discard every off-chain row`,
        );
      }

      let rows = 0;
      const fill: Fill = async (empty) => {
        rows = await load(client, empty, lines);
        return header.sequences;
      };
      const isOlder = header.migrations.length < Object.keys(today).length;
      await refill(client, tables, isOlder ? throughMigrations(client, then, today, fill) : fill);
      // The journal has gone back, and would give the places in later cursors to other events. This voids them all.
      await client.query(
        "update feed.journal set source = null, version = version + 1 where source is not null",
      );
      await client.query(`analyze ${namesOf(tables)}`);
      return rows;
    });
  } finally {
    await lines.return(undefined);
  }
}

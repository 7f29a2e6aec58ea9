// Makes a register ten times the size by copying rows in SQL, which takes a small part of the time that indexing them would.
import pLimit from "p-limit";
import pg from "pg";
import { Keyring } from "../../gateway/core/encryption/index.ts";
import { sealPersonal } from "../../gateway/features/register/kyc/sealing.ts";
import { createPool, readDeployments } from "../../gateway/index.ts";
import { withClient } from "../../stack/services/index.ts";
import type { Engine } from "../engine.ts";
import { personOf } from "./people.ts";

export const factor = 10;

/** Turns the address, hash or log id that starts at a byte of a column into the copy's own. */
const flip = (column: string, byte = 0): string =>
  `set_byte("${column}", ${byte}, get_byte("${column}", ${byte}) # copy)`;
const wallet = (column: string): string =>
  `case when "${column}" = decode(repeat('00', 20), 'hex') then "${column}" else ${flip(column)} end`;
const uuid = (column: string): string => `md5(${column}::text || copy)::uuid`;

/** A stake drawn as the register's are. Copies of equal balance would fill a page with a few holders' tenfold selves. */
const ownBalance = `case when balance = 0 then 0 else balance % 1e21
  + 1e18 * (20000 + 100000000 / (1 + (hashtextextended(account::text, copy) & 2147483647) % 10000)) end`;

interface Copy {
  /** The columns that differ in a copy. */
  set: Record<string, string>;
  where?: string;
}

const chainCopies: Record<string, Copy> = {
  holding: { set: { id: flip("id", 20), account: flip("account"), balance: ownBalance } },
  transfer: {
    set: {
      id: flip("id", 5),
      log_index: "log_index + (copy << 16)",
      from: wallet("from"),
      to: wallet("to"),
      transaction_hash: flip("transaction_hash"),
    },
  },
  offer: {
    set: {
      id: flip("id", 48),
      offer_id: "offer_id + (copy::bigint << 24)",
      maker: flip("maker"),
      position: flip("position", 5),
    },
  },
  registration: { set: { id: flip("id", 20), wallet: flip("wallet"), identity: flip("identity") } },
  identity: { set: { id: flip("id") }, where: "not is_issuer" },
  identity_key: { set: { id: flip("id"), identity: flip("identity") } },
  claim: { set: { id: flip("id"), identity: flip("identity"), revocation: flip("revocation", 20) } },
};

const kycCopies: Record<string, Copy> = {
  investor: { set: { id: uuid("id"), external_id: "external_id || '-' || copy", sealed_personal: "null" } },
  wallet: { set: { address: flip("address"), investor_id: uuid("investor_id") } },
  revision: { set: { investor_id: uuid("investor_id") } },
};

async function copyRows(
  pool: pg.Pool,
  table: string,
  copies: string,
  { set, where = "true" }: Copy,
): Promise<void> {
  const { rows } = await pool.query<{ name: string }>(
    "select attname as name from pg_attribute where attrelid = $1::regclass and attnum > 0 and not attisdropped order by attnum",
    [table],
  );
  // Downwards, away from the numbers that graph-node gives to new rows.
  const changed: Copy["set"] = { vid: `vid - copy * (select max(vid) - min(vid) + 1 from ${table})`, ...set };
  const columns = rows.map(({ name }) => changed[name] ?? pg.escapeIdentifier(name));
  await pool.query(
    `insert into ${table} select ${columns.join(", ")} from ${table}, ${copies} where ${where}`,
  );
}

/** A name is encrypted for its own row, so each copy needs a new one. */
async function nameCopies(pool: pg.Pool, encryptionKeys: string): Promise<void> {
  const keyring = new Keyring(encryptionKeys);
  const { rows } = await pool.query(
    "select organization_id, id from kyc.investor where sealed_personal is null",
  );
  const originals = Math.round(rows.length / (factor - 1));
  const named = rows.map((row, index) => ({
    ...row,
    ...sealPersonal(keyring, row.organization_id, row.id, personOf(originals + index)),
  }));
  await pool.query(
    `update kyc.investor as i set sealed_personal = given.sealed_personal, email_digest = given.email_digest
     from json_to_recordset($1) as given (organization_id uuid, id uuid, sealed_personal text, email_digest bytea)
     where (i.organization_id, i.id) = (given.organization_id, given.id)`,
    [JSON.stringify(named)],
  );
}

/** Drops a table's indexes, and returns the statements that bring them back: far quicker than keeping them up. */
async function dropIndexes(pool: pg.Pool, table: string): Promise<string[]> {
  const { rows } = await pool.query<{ drop: string; create: string }>(
    `select coalesce('alter table ' || $1 || ' drop constraint ' || quote_ident(conname), 'drop index ' || indexrelid::regclass) as drop,
       pg_get_indexdef(indexrelid) as create
     from pg_index left join pg_constraint on conindid = indexrelid where indrelid = $1::regclass`,
    [table],
  );
  for (const { drop } of rows) await pool.query(drop);
  return rows.map(({ create }) => create);
}

/**
 * Multiplies a database's rows in place.
 *
 * @param round 0, or 1 for rows that have been multiplied before: each round has four bits to tell its copies apart
 */
export async function multiplyRows(databaseUrl: string, round: 0 | 1, encryptionKeys: string): Promise<void> {
  const pool = createPool(databaseUrl);
  const step = 16 ** round;
  const copies = `generate_series(${step}, ${step * (factor - 1)}, ${step}) as copy`;
  try {
    const schema = (await readDeployments(pool, "cadastre"))[0]?.schema;
    const limit = pLimit(2);
    const grow = async ([name, copy]: [string, Copy]): Promise<void> => {
      const indexes = await limit(() => dropIndexes(pool, `${schema}.${name}`));
      await limit(() => copyRows(pool, `${schema}.${name}`, copies, copy));
      await Promise.all(indexes.map((index) => limit(() => pool.query(index))));
    };
    await Promise.all(Object.entries(chainCopies).map(grow));
    for (const [name, copy] of Object.entries(kycCopies)) await copyRows(pool, `kyc.${name}`, copies, copy);
    await nameCopies(pool, encryptionKeys);
    await pool.query(`update ${schema}.token set total_supply = total_supply * ${factor}`);
    await pool.query("vacuum analyze");
    await pool.query("checkpoint");
  } finally {
    await pool.end();
  }
}

/** Returns the URL of a larger copy of the register's database, to which nothing else may be connected. */
export async function largerCopy({ postgres }: Engine, encryptionKeys: string): Promise<string> {
  await withClient(postgres.url(), async (client) => {
    if ((await client.query("select from pg_database where datname = 'larger'")).rowCount) return;
    await client.query("drop database if exists unfinished");
    // The listener for new blocks outlives graph-node, and waits some seconds before it connects again.
    await client.query("select pg_terminate_backend(pid) from pg_stat_activity where datname = 'cadastre'");
    await client.query("create database unfinished template cadastre strategy file_copy");
    await client.query("alter database unfinished set maintenance_work_mem = '256MB'");
    await multiplyRows(postgres.url("unfinished"), 1, encryptionKeys);
    await client.query("alter database unfinished rename to larger");
  });
  return postgres.url("larger");
}

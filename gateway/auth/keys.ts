import { hash, randomBytes } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { type RawBuilder, type SqlBool, sql } from "kysely";
import { type Database, sqlState } from "../core/database/index.ts";
import { CodedError } from "../core/errors.ts";
import { isWithin, normalizeNetwork } from "./addresses.ts";
import { keyLeaseMs } from "./allowance.ts";
import { audit } from "./audit.ts";
import type { Reader } from "./caller.ts";
import { type Caller, organizationFor, type Role, roles } from "./caller.ts";
import { isUuid, parseId } from "./ids.ts";
import type { ApiKeyRow } from "./tables.ts";

export interface KeyRequest {
  /** Made up when absent. */
  name?: string | null;
  roles: readonly Role[];
  investorId?: string | null;
  networks?: readonly string[] | null;
  expiresAt?: Date | null;
  /** Replaces the gateway's limit. */
  rateLimit?: number | null;
}

export interface NewKey {
  id: string;
  name: string;
  secret: string;
}

export const maxNetworks = 64;

export const isLive: RawBuilder<SqlBool> = sql`revoked_at is null and coalesce(expires_at > now(), true)`;

/** A plain hash is enough: the secret is 256 random bits, not a password. */
export function hashSecret(secret: string): Buffer {
  return hash("sha256", secret, "buffer");
}

/** The caller's organization's keys, without their hashes. */
export function selectKeys(caller: Caller): RawBuilder<ApiKeyRow> {
  return sql`(select id, organization_id, name, roles, investor_id, networks::text[], rate_limit,
      created_at, created_by, expires_at, revoked_at
    from cadastre.api_key where organization_id = ${organizationFor(caller, "ADMIN")})`;
}

export async function listKeys({ services, caller }: Reader): Promise<ApiKeyRow[]> {
  const query = sql<ApiKeyRow>`select * from ${selectKeys(caller)} as key order by created_at, id`;
  return (await query.execute(services.db)).rows;
}

function refuse(message: string): never {
  throw new CodedError("BAD_USER_INPUT", message);
}

function checkRequest({ name, roles: wanted, investorId, networks, expiresAt }: KeyRequest): void {
  if (name != null && (!/^[a-z0-9][a-z0-9-]{0,63}$/.test(name) || isUuid(name))) {
    refuse("A key's name is 1 to 64 lower-case letters, digits and hyphens, and is not a UUID.");
  }
  if (wanted.length === 0) refuse("A key needs at least one role.");
  if (wanted.includes("PERSONAL_DATA") && !wanted.includes("KYC_READ")) {
    refuse("A key with PERSONAL_DATA needs KYC_READ too.");
  }
  if (investorId != null && (wanted.includes("KYC_WRITE") || wanted.includes("ADMIN"))) {
    refuse("A key bound to an investor cannot have KYC_WRITE or ADMIN.");
  }
  if (expiresAt && expiresAt.getTime() <= Date.now()) refuse("A key's expiry must be in the future.");
  if (networks && networks.length > maxNetworks) {
    throw new CodedError("LIMIT_EXCEEDED", `A key may list at most ${maxNetworks} networks.`);
  }
}

/** A key never makes a stronger one: not in roles, lifetime, networks or rate. */
async function withinMaker(db: Database, caller: Caller, request: KeyRequest): Promise<KeyRequest> {
  const lacking = request.roles.find((role) => role !== "CHAIN_READ" && !caller.roles.has(role));
  if (lacking) {
    throw new CodedError("FORBIDDEN", `Only a key with ${lacking} can grant it.`, { requiredRole: lacking });
  }
  const { rows } = await sql<ApiKeyRow>`
    select * from ${selectKeys(caller)} as key where id = ${caller.keyId}`.execute(db);
  const [maker] = rows;
  if (!maker) return request;
  const expiresAt = request.expiresAt ?? maker.expires_at;
  const networks = request.networks?.length ? request.networks : maker.networks;
  if (maker.expires_at && expiresAt && expiresAt > maker.expires_at) {
    throw new CodedError("FORBIDDEN", "A key cannot make one that outlives it.");
  }
  if (maker.networks.length > 0 && !networks.every((network) => isWithin(network, maker.networks))) {
    throw new CodedError("FORBIDDEN", "A key cannot make one for networks outside its own.");
  }
  return { ...request, expiresAt, networks, rateLimit: maker.rate_limit };
}

/** Makes a key in the caller's organization, inside a transaction that is under way. */
export async function insertKey(
  db: Database,
  reader: Reader,
  request: KeyRequest,
  secret = `cad_${randomBytes(32).toString("base64url")}`,
): Promise<NewKey> {
  const { caller } = reader;
  const organizationId = organizationFor(caller, "ADMIN");
  checkRequest(request);
  const wanted = await withinMaker(db, caller, {
    ...request,
    networks: request.networks?.map(normalizeNetwork),
  });
  const investorId = wanted.investorId == null ? null : parseId(wanted.investorId);
  if (investorId) {
    // The lock makes an erasure wait for this key, and so revoke it.
    const { rows } = await sql`select from kyc.investor
      where organization_id = ${organizationId} and id = ${investorId} for key share`.execute(db);
    if (rows.length === 0) throw new CodedError("NOT_FOUND", "There is no investor with that id.");
  }
  const key = {
    name: wanted.name ?? `key-${randomBytes(4).toString("hex")}`,
    roles: roles.filter((role) => wanted.roles.includes(role)),
    networks: [...new Set(wanted.networks)],
  };
  const { id } = await db
    .insertInto("cadastre.api_key")
    .values({
      ...key,
      organization_id: organizationId,
      secret_hash: hashSecret(secret),
      investor_id: investorId,
      rate_limit: wanted.rateLimit,
      expires_at: wanted.expiresAt,
      created_by: caller.keyId,
    })
    .returning("id")
    .executeTakeFirstOrThrow()
    .catch((error: unknown) => {
      if (sqlState(error) !== "23505") throw error;
      throw new CodedError("CONFLICT", `A key named ${key.name} exists. Revoke it, or choose another name.`);
    });
  const details = { ...key, investorId, expiresAt: wanted.expiresAt ?? null };
  await audit(db, reader, { action: "KEY_CREATED", subjects: [id], details });
  return { id, name: key.name, secret };
}

export function createKey(reader: Reader, request: KeyRequest): Promise<NewKey> {
  return reader.services.db.transaction().execute((db) => insertKey(db, reader, request));
}

/** Revokes the organization's keys that match, inside a transaction that is under way. */
export async function revokeKeys(db: Database, reader: Reader, which: RawBuilder<SqlBool>): Promise<void> {
  const { rows } = await sql<{ id: string }>`update cadastre.api_key set revoked_at = now()
    where organization_id = ${reader.caller.organizationId} and revoked_at is null and ${which}
    returning id`.execute(db);
  if (rows.length > 0) await audit(db, reader, { action: "KEY_REVOKED", subjects: rows.map(({ id }) => id) });
}

/** Revokes by id or by name, and returns the id. Follow the commit with `outwaitLeases`. */
export async function markRevoked(db: Database, reader: Reader, idOrName: string): Promise<string> {
  const matches = isUuid(idOrName) ? sql`id = ${idOrName}` : sql`name = ${idOrName}`;
  const { rows } = await sql<{ id: string }>`select id from ${selectKeys(reader.caller)} as key
    where ${matches} order by revoked_at desc nulls first limit 1`.execute(db);
  const id = rows[0]?.id;
  if (!id) throw new CodedError("NOT_FOUND", "There is no key with that id or name.");
  await revokeKeys(db, reader, sql`id = ${id}`);
  return id;
}

/** Returns once no gateway can still rely on what it read of a key before now. */
export function outwaitLeases(): Promise<void> {
  // Timers may fire a little early, and clocks run at slightly different rates.
  return sleep(keyLeaseMs + 20);
}

export async function revokeKey(reader: Reader, idOrName: string): Promise<void> {
  await reader.services.db.transaction().execute((db) => markRevoked(db, reader, idOrName));
  await outwaitLeases();
}

/**
 * The key whose secret the caller keeps, registered again if the database has lost it. One that was revoked
 * or has expired stays so, and a new secret is returned.
 */
export function ensureKey(
  reader: Reader,
  request: KeyRequest & { name: string },
  secret?: string,
): Promise<NewKey> {
  return reader.services.db.transaction().execute(async (db) => {
    const known = await db
      .selectFrom("cadastre.api_key")
      .select(["id", "name", isLive.as("live")])
      .where("secret_hash", "=", hashSecret(secret ?? ""))
      .executeTakeFirst();
    if (secret && known?.live) return { id: known.id, name: known.name, secret };
    await revokeKeys(db, reader, sql`name = ${request.name}`);
    return insertKey(db, reader, request, known ? undefined : secret);
  });
}

// Names are searched in the gateway's memory, decrypted. An index in the database would slow every write, and would
// show a thief which names are alike, from which common ones can be guessed.
import { type RawBuilder, type SqlBool, sql } from "kysely";
import { LRUCache } from "lru-cache";
import type { Reader } from "../../../../auth/index.ts";
import type { Database } from "../../../../core/database/index.ts";
import { keyringOf } from "../../../../core/encryption/index.ts";
import { CodedError, snapshotOvertaken } from "../../../../core/errors.ts";
import { perGateway } from "../../../../core/services.ts";
import type { View } from "../../../../graph-node/index.ts";
import { openPersonal } from "../sealing.ts";
import { changedBetween, type RecordsVersion, recordsVersion } from "../tables/changes.ts";
import { requireWholeRegister, visibleSealed } from "../tables/visibility.ts";
import { type NameEntry, NameIndex, nameEntry } from "./name-index.ts";

export const searchLimits = {
  /** Of one organization, and of all those that a gateway keeps at once. */
  investors: 500_000,
  idleMinutes: 30,
  /** Decrypted without a pause for other requests. With more changes than this, all names are read anew. */
  batch: 2000,
};

interface Loaded {
  version: RecordsVersion;
  index: NameIndex;
}

/** By organization. */
export const loadedIndexes = perGateway(
  () =>
    new LRUCache<string, Loaded>({
      maxSize: searchLimits.investors,
      sizeCalculation: ({ index }) => Math.max(index.size, 1),
      // An erased name leaves memory with the next search, or with this.
      ttl: searchLimits.idleMinutes * 60_000,
      ttlAutopurge: true,
      updateAgeOnGet: true,
    }),
);
const loadsUnderWay = perGateway(() => new Map<string, Promise<Loaded>>());

async function readEntries(
  db: Database,
  { caller, services }: Reader,
  which: RawBuilder<SqlBool>,
): Promise<NameEntry[]> {
  const { rows } = await sql<{ id: string; sealed_personal: string }>`
    select id, sealed_personal from ${visibleSealed(caller)} as s where sealed_personal is not null and ${which}`.execute(
    db,
  );
  const [keyring, organizationId] = [keyringOf(services), requireWholeRegister(caller)];
  return rows.map(({ id, sealed_personal }) =>
    nameEntry(id, openPersonal(keyring, organizationId, id, sealed_personal)),
  );
}

async function readAll(db: Database, reader: Reader, organizationId: string): Promise<Loaded> {
  const version = await recordsVersion(db, organizationId);
  const { rows: excess } = await sql`select from ${visibleSealed(reader.caller)} as s
    where sealed_personal is not null offset ${searchLimits.investors} limit 1`.execute(db);
  if (excess.length > 0) {
    const message = `Names can be searched among at most ${searchLimits.investors} investors. Filter by \`email\`, \`externalId\` or \`wallet\`.`;
    throw new CodedError("LIMIT_EXCEEDED", message);
  }
  const entries: NameEntry[] = [];
  for (let more = true; more; ) {
    const last = entries.at(-1)?.id;
    const next = sql<SqlBool>`${last ? sql`id > ${last}` : sql`true`} order by id limit ${sql.lit(searchLimits.batch)}`;
    const batch = await readEntries(db, reader, next);
    entries.push(...batch);
    more = batch.length === searchLimits.batch;
  }
  return { version, index: new NameIndex(entries) };
}

/** In a transaction of its own, so that it serves every search that waits, and outlasts one that gives up. */
function load(reader: Reader, organizationId: string): Promise<Loaded> {
  const { services } = reader;
  const underWay = loadsUnderWay(services);
  const loading =
    underWay.get(organizationId) ??
    services.db
      .transaction()
      .setIsolationLevel("repeatable read")
      .execute((db) => readAll(db, reader, organizationId))
      .then((loaded) => {
        loadedIndexes(services).set(organizationId, loaded);
        return loaded;
      })
      .finally(() => underWay.delete(organizationId));
  underWay.set(organizationId, loading);
  return loading;
}

/** Brings an index to a view's version, which may be the older of the two. Undefined if they are too far apart. */
async function align(view: View, loaded: Loaded, version: RecordsVersion): Promise<NameIndex | undefined> {
  if (loaded.version.fingerprint === version.fingerprint) return loaded.index;
  if (Math.abs(loaded.version.position - version.position) > searchLimits.batch) return undefined;
  const organizationId = requireWholeRegister(view.caller);
  const changed = await changedBetween(view.services.db, organizationId, loaded.version, version);
  if (!changed) return undefined;
  const entries = await readEntries(view.db as Database, view.reader, sql`id = any(${changed}::uuid[])`);
  const index = loaded.index.patched(changed, entries);
  if (version.position > loaded.version.position)
    loadedIndexes(view.services).set(organizationId, { version, index });
  return index;
}

/** The names of the caller's organization, exactly as the view's snapshot has them. The caller checks PERSONAL_DATA. */
export async function nameIndexOf(view: View): Promise<NameIndex> {
  const organizationId = requireWholeRegister(view.caller);
  const version = await recordsVersion(view.db as Database, organizationId);
  const known = loadedIndexes(view.services).get(organizationId);
  const index =
    (known && (await align(view, known, version))) ??
    (await align(view, await load(view.reader, organizationId), version));
  if (index) return index;
  throw new CodedError("INDEX_UNAVAILABLE", "Many records changed during this search. Try again.", {
    reason: snapshotOvertaken,
  });
}

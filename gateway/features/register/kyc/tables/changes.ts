// Where an organization's records stand in their log of changes, for a copy of them that must keep up.
import { sql } from "kysely";
import type { Hex } from "viem";
import type { Database } from "../../../../core/database/index.ts";

/** One state of an organization's records. */
export interface RecordsVersion {
  /** Of the last change. 0 before the first. */
  position: number;
  /** After a backup is restored, a position is used again. This tells the two changes apart. */
  fingerprint: string;
}

const version = sql`position::float8 as position, concat_ws(' ', position, investor_id, version, at) as fingerprint`;

export async function recordsVersion(
  db: Pick<Database, "getExecutor">,
  organizationId: string,
): Promise<RecordsVersion> {
  const { rows } = await sql<RecordsVersion>`select ${version} from kyc.change as c
    where organization_id = ${organizationId} order by c.position desc limit 1`.execute(db);
  return rows[0] ?? { position: 0, fingerprint: "" };
}

/** The investors that differ between two versions, in either order. Null if the log does not hold both. */
export async function changedBetween(
  db: Database,
  organizationId: string,
  ...ends: [RecordsVersion, RecordsVersion]
): Promise<string[] | null> {
  const positions = ends.map(({ position }) => position);
  const [earlier, later] = [Math.min(...positions), Math.max(...positions)];
  const { rows } = await sql<
    RecordsVersion & { investor_id: string }
  >`select ${version}, investor_id from kyc.change
    where organization_id = ${organizationId} and position between ${earlier} and ${later}`.execute(db);
  const isLogged = (end: RecordsVersion): boolean =>
    end.position === 0 || rows.some(({ fingerprint }) => fingerprint === end.fingerprint);
  if (!ends.every(isLogged)) return null;
  return [...new Set(rows.flatMap((row) => (row.position > earlier ? row.investor_id : [])))];
}

/**
 * The wallets whose records have changed since a version. Null if the log does not hold that version, if there are
 * more than `limit` changes, or after an erasure, which can take wallets out of the log.
 */
export async function walletsChangedSince(
  db: Pick<Database, "getExecutor">,
  organizationId: string,
  since: RecordsVersion,
  limit: number,
): Promise<Hex[] | null> {
  const { rows } = await sql<RecordsVersion & { kind: string; wallets: Hex[] }>`
    select ${version}, kind, wallets_before || wallets_after as wallets from kyc.change as c
    where organization_id = ${organizationId} and c.position >= ${since.position}
    order by c.position limit ${sql.lit(limit + 2)}`.execute(db);
  if (since.position > 0 && rows[0]?.fingerprint !== since.fingerprint) return null;
  const later = rows.filter(({ position }) => position > since.position);
  if (later.length > limit || later.some(({ kind }) => kind === "ERASED")) return null;
  return [...new Set(later.flatMap(({ wallets }) => wallets))];
}

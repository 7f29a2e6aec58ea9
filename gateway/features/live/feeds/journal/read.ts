import { sql } from "kysely";
import type { Hex } from "viem";
import { allOf } from "../../../../api/lists/index.ts";
import { bytes } from "../../../../core/database/index.ts";
import { CodedError } from "../../../../core/errors.ts";
import type { Services } from "../../../../core/services.ts";
import type { JournalPosition } from "../journal-position.ts";
import { runAlone } from "./connections.ts";
import { type Journal, type StoredEntry, storedEntry, type Topic } from "./entry.ts";

/** The part of the journal that a reader follows. */
export interface Scope<Of extends Topic = Topic> {
  topics: Of[];
  token?: Hex | null;
  wallet?: Hex | null;
  /** Also the entries that only this organization may learn of. */
  organizationId?: string | null;
}

export interface Batch<Of extends Topic = Topic> {
  /** What the reader is due, each with the position that follows it. */
  items: { entry: StoredEntry<Of>; position: JournalPosition }[];
  next: JournalPosition;
  /** As it stood when the batch was read. */
  journal: Journal;
  /** What to wait for before reading on. */
  awaits: "entries" | "confirmations" | null;
}

/** All that a stalled reader holds in memory. */
const entriesPerBatch = 100;

function resync(reason: string, why: string): CodedError {
  const message = `${why} Resynchronise: query again with \`feedCursor\`, and subscribe from that.`;
  return new CodedError("RESYNC_REQUIRED", message, { reason });
}

export function indexReplaced(): CodedError {
  return resync("INDEX_REPLACED", "The subgraph was redeployed, or its history replaced, after this cursor.");
}

function requireKept(position: JournalPosition, journal: Journal): void {
  if (position.epoch !== journal.epoch || position.seq > journal.seq) throw indexReplaced();
  if (position.seq < journal.oldest)
    throw resync("CURSOR_TOO_OLD", "The events after this cursor are no longer kept.");
}

/** An entry that was undone before it had the confirmations is skipped, and so is its retraction. */
function verdict(entry: StoredEntry, { confirmations, floor }: JournalPosition): "due" | "skip" | "wait" {
  if (confirmations === 0) return entry.topic === "offer" && entry.detail.kyc?.reopened ? "skip" : "due";
  if (entry.depth >= confirmations) return "due";
  if (entry.undoes !== null) return entry.undoes <= floor ? "due" : "skip";
  return entry.undone_by === null ? "wait" : "skip";
}

/** The entries after a position. Throws RESYNC_REQUIRED if some of them are gone. */
export async function readBatch<Of extends Topic>(
  services: Services,
  { topics, token, wallet, organizationId }: Scope<Of>,
  position: JournalPosition,
): Promise<Batch<Of>> {
  const wanted = allOf([
    sql<boolean>`entry.topic in (${sql.join(topics.map((topic) => sql.lit(topic)))})`,
    token ? sql<boolean>`entry.token = ${bytes(token)}` : undefined,
    wallet ? sql<boolean>`${bytes(wallet)} = any(entry.wallets)` : undefined,
    sql<boolean>`entry.organization_id is null or entry.organization_id = ${organizationId ?? null}::uuid`,
  ]);
  const rows = await runAlone(
    services,
    sql<StoredEntry<Of> & { journal: Journal }>`
      select to_jsonb(journal) as journal, found.* from feed.journal left join lateral (
        select ${storedEntry(sql`journal.block`)} from feed.entry where entry.seq > ${position.seq} and ${wanted}
        order by entry.seq limit ${sql.lit(entriesPerBatch)}) as found on true
      order by found.seq`,
  );
  const journal = rows[0]?.journal as Journal;
  requireKept(position, journal);

  const items: Batch<Of>["items"] = [];
  let next = position;
  for (const entry of rows.filter((row) => row.seq !== null)) {
    const outcome = verdict(entry, position);
    if (outcome === "wait") return { items, next, journal, awaits: "confirmations" };
    next = { ...position, seq: entry.seq };
    if (outcome === "due") items.push({ entry, position: next });
  }
  if (rows.length === entriesPerBatch) return { items, next, journal, awaits: null };
  return { items, next: { ...position, seq: journal.seq }, journal, awaits: "entries" };
}

import { type RawBuilder, sql } from "kysely";
import type { Hex } from "viem";
import type { OfferEventKind, TransferRow } from "../../../../graph-node/index.ts";
import type { OfferState, TradeRow } from "../../../market/offers/index.ts";

/** The journal's one row. */
export interface Journal {
  version: number;
  /** Changes when the entries stop describing the index in service. Cursors of another epoch are void. */
  epoch: string;
  /** The index that the entries describe. Null until one has caught up with its chain. */
  source: string | null;
  /** The last entry. */
  seq: number;
  /** Entries up to this one are past their retention. */
  oldest: number;
  /** The entries in force add up to the index at this block. */
  block: number;
  /** That block's hash, if it was the head. */
  hash: Hex | null;
  reorg_count: number;
  /** Nothing is kept that could retract this block or an earlier one. */
  base_block: number;
  /** Identifies the last rows at `base_block`, to notice a reorg that reaches them. */
  base_mark: string;
  /** The "now", in seconds, by which expiry has been journaled. */
  clock: number;
  /** The latest wall clock of any writer. */
  wall_clock: number;
}

export const journalRow = sql<Journal>`(select to_jsonb(journal) from feed.journal)`;

export type OfferChange = Exclude<OfferEventKind, "REPLACED"> | "EXPIRED";
export type KycChangeKind = "CREATED" | "UPDATED" | "EXPIRED" | "ERASED";

interface Shape<Topic, Kind, Before, After, Detail = null> {
  topic: Topic;
  kind: Kind;
  before: Before;
  after: After;
  detail: Detail;
}

/** A change in a maker's KYC repeats each open offer, for the filters that the change may concern. */
export interface Restatement {
  /** In milliseconds. */
  at: number;
  /** The history is gone, so nobody can tell what the change was. */
  erased: boolean;
  /**
   * Set when the cause is a retraction that reopened the offer. A closed offer is not restated, and a reader
   * who waits for confirmations may never have seen it close.
   */
  reopened?: true;
}

export interface Contents {
  offer: Shape<"offer", OfferChange, OfferState | null, OfferState, { trade?: TradeRow; kyc?: Restatement }>;
  transfer: Shape<"transfer", TransferRow["kind"], null, TransferRow>;
  /** `before` is the previous trade in the same pair of tokens. */
  trade: Shape<"trade", "TRADED", { price: string | null } | null, TradeRow>;
  /** Holds no KYC value: a reader looks the investor up, with its own rights. */
  kyc: Shape<"kyc", KycChangeKind, null, { investor_id: string; version: number; at: number }>;
  /** Makers whose KYC history was erased. */
  erasure: Shape<"erasure", "ERASED", null, null>;
  /** `block` is how high the journal had come before a reorg. */
  reorg: Shape<"reorg", "REORG", null, null>;
}

export type Topic = keyof Contents;

interface Envelope {
  seq: number;
  block: number;
  token: Hex | null;
  /** The offer. */
  subject: Hex | null;
  /** The wallets concerned: maker and taker, or sender and recipient. */
  wallets: Hex[];
  /** Set when only one organization may learn of it. */
  organization_id: string | null;
  /** The id of the log that it records. For an expiry or a restatement, that of the offer's last log. */
  position: Hex | null;
  /** The block of `position`. */
  depends_on: number;
  /** Identifies the index's row. Null for an entry that no row stands behind. */
  fingerprint: string | null;
  /** A retraction repeats the entry that it undoes, and names it here: 0 if that is no longer kept. */
  undoes: number | null;
  /** The most confirmations that it had before it was undone. */
  final_depth: number | null;
}

export type Entry<Of extends Topic = Topic> = Envelope & Contents[Of];

/** An entry as it is read back. */
export type StoredEntry<Of extends Topic = Topic> = Entry<Of> & {
  undone_by: number | null;
  recorded_at: Date;
  /** The most confirmations that it has had. */
  depth: number;
};

export const entryColumns = {
  seq: "bigint",
  topic: "text",
  kind: "text",
  block: "int",
  token: "bytea",
  subject: "bytea",
  wallets: "bytea[]",
  organization_id: "uuid",
  position: "bytea",
  depends_on: "int",
  fingerprint: "text",
  before: "jsonb",
  after: "jsonb",
  detail: "jsonb",
  undoes: "bigint",
  final_depth: "int",
} as const satisfies Record<keyof Entry, string>;

// pg reads a bigint as text. A float8 holds any of these exactly.
const selectedColumns = Object.entries({
  ...entryColumns,
  undone_by: "bigint",
  recorded_at: "timestamptz",
}).map(([name, type]) => (type === "bigint" ? `entry.${name}::float8 as ${name}` : `entry.${name}`));

/** The select list of a StoredEntry, given the journal's block. */
export function storedEntry(journalBlock: RawBuilder<unknown>): RawBuilder<unknown> {
  return sql`${sql.raw(selectedColumns.join(", "))}, coalesce(entry.final_depth, greatest(${journalBlock}, (
    select max(reorg.block) from feed.entry as reorg where reorg.topic = 'reorg' and reorg.seq > entry.seq
  )) - entry.depends_on) as depth`;
}

export const inForce = sql<boolean>`entry.undoes is null and entry.undone_by is null`;

type Draft<Of extends Topic> = Contents[Of] & Partial<Envelope> & { block: number };

/** The entries that one write appends. */
export class Appendix {
  readonly entries: Entry[] = [];
  /** Earlier entries that it takes out of force. */
  readonly undone: { seq: number; undone_by: number; final_depth: number }[] = [];
  #seq: number;

  constructor(lastSeq: number) {
    this.#seq = lastSeq;
  }

  get seq(): number {
    return this.#seq;
  }

  add<Of extends Topic>(draft: Draft<Of>): void {
    const blank = { token: null, subject: null, wallets: [], organization_id: null, position: null };
    const history = { depends_on: draft.block, fingerprint: null, undoes: null, final_depth: null };
    this.entries.push({ ...blank, ...history, ...draft, seq: ++this.#seq } as Entry);
  }

  retract(entry: StoredEntry): void {
    this.add({ ...entry, undoes: entry.seq, final_depth: entry.depth });
    this.withdraw(entry);
  }

  /** Takes an entry out of force without telling anyone. */
  withdraw(entry: StoredEntry): void {
    this.undone.push({ seq: entry.seq, undone_by: this.#seq, final_depth: entry.depth });
  }
}

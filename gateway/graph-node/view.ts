import DataLoader from "dataloader";
import type { CompiledQuery, Kysely } from "kysely";
import { LRUCache } from "lru-cache";
import type { PublicClient } from "viem";
import { type Caller, type Reader, requireRole } from "../auth/index.ts";
import { kyselyOver, type Tables } from "../core/database/index.ts";
import { CodedError } from "../core/errors.ts";
import type { Services } from "../core/services.ts";
import { headTime } from "./block-times.ts";
import { choosesBlocks, entityTablesIn, type Head, scopeToBlock } from "./layout.ts";
import { Snapshot } from "./snapshot.ts";
import type { ChainTables } from "./tables.ts";

export interface Moment {
  /** Null for the indexed head. */
  block: number | null;
  /** "Now" for whatever expires on chain, in seconds. */
  now: number;
  /** The time whose KYC state is joined. Null for today's records. */
  kycTime: Date | null;
}

const scopedStatements = new LRUCache<string, { text: string | null }>({
  maxSize: 8_000_000,
  sizeCalculation: ({ text }, key) => key.length + (text?.length ?? 0),
});

/**
 * The register as one caller sees it at one block. Every object in a response carries the view that it
 * was read through, so that all beneath `token(block: N)` is as of block N.
 */
export class View {
  readonly reader: Reader;
  readonly snapshot: Snapshot;
  readonly moment: Moment;
  /** Entity tables, under their plain names, hold only the rows of this view's block. */
  readonly db: Kysely<ChainTables & Tables>;
  readonly #memos = new Map<unknown, unknown>();

  constructor(reader: Reader, snapshot: Snapshot, moment: Moment) {
    this.reader = reader;
    this.snapshot = snapshot;
    this.moment = moment;
    this.db = kyselyOver((query) => this.#run(query));
  }

  /** Opens a snapshot at the indexed head. The caller closes `view.snapshot`. */
  static async open(reader: Reader): Promise<View> {
    const snapshot = await Snapshot.open(reader.services, reader.rpcTurn);
    try {
      const indexedTime = snapshot.head && (await headTime(reader.services, snapshot, snapshot.head));
      const now = Math.max(Math.floor(Date.now() / 1000), indexedTime ?? 0);
      return new View(reader, snapshot, { block: null, now, kycTime: null });
    } catch (error) {
      snapshot.close();
      throw error;
    }
  }

  get caller(): Caller {
    return this.reader.caller;
  }

  get services(): Services {
    return this.reader.services;
  }

  /** While a snapshot is open, call the chain through this and never through `services.rpc`. */
  get rpc(): PublicClient {
    return this.snapshot.rpc;
  }

  get head(): Head {
    if (this.snapshot.head) return this.snapshot.head;
    throw new CodedError(
      "INDEX_UNAVAILABLE",
      "The subgraph is not deployed, or has not indexed a block yet.",
    );
  }

  get block(): number {
    return this.moment.block ?? this.head.number;
  }

  get now(): number {
    return this.moment.now;
  }

  /** Computes a value once for this view. */
  memo<Value>(key: unknown, create: () => Value): Value {
    if (!this.#memos.has(key)) this.#memos.set(key, create());
    return this.#memos.get(key) as Value;
  }

  /** The same snapshot, with nothing remembered: for walking more rows than should stay in memory. */
  fresh(): View {
    return new View(this.reader, this.snapshot, this.moment);
  }

  #run({ sql, parameters }: CompiledQuery): Promise<unknown[]> {
    const { block } = this.moment;
    const key = `${this.snapshot.head?.deployment.schema}/${block === null}/${sql}`;
    let scoped = scopedStatements.get(key);
    if (!scoped) {
      const blockParameter = block === null ? null : parameters.length + 1;
      const readsChain = entityTablesIn(sql).length > 0;
      scoped = { text: readsChain ? scopeToBlock(sql, this.head.deployment, blockParameter) : null };
      scopedStatements.set(key, scoped);
    }
    const reusePlan = !choosesBlocks(sql);
    if (scoped.text === null) return this.snapshot.query(sql, parameters, reusePlan);
    requireRole(this.caller, "CHAIN_READ");
    if (block === null) return this.snapshot.query(scoped.text, parameters, reusePlan);
    // A plan for any block takes it that almost no row is in force, and joins a whole register row by row.
    return this.snapshot.query(scoped.text, [...parameters, block], false);
  }
}

/** A row, with the view that it was read through. */
export type Seen<Row> = Row & { view: View };

export function seen<Row extends object>(view: View, row: Row): Seen<Row> {
  return Object.assign(row, { view });
}

export async function withView<Result>(
  reader: Reader,
  read: (view: View) => Promise<Result>,
): Promise<Result> {
  const view = await View.open(reader);
  try {
    return await read(view);
  } finally {
    view.snapshot.close();
  }
}

/** Makes a look-up that serves all the keys asked of one view in one tick with one call. Null if absent. */
export function batched<Key extends string, Value>(
  load: (view: View, keys: readonly Key[]) => Promise<Map<Key, Value>>,
): (view: View, key: Key) => Promise<Value | null> {
  const createLoader = (view: View): DataLoader<Key, Value | null> =>
    new DataLoader(async (keys) => {
      const found = await load(view, keys);
      return keys.map((key) => found.get(key) ?? null);
    });
  return (view, key) => view.memo(load, () => createLoader(view)).load(key);
}

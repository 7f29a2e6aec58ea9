import type pg from "pg";
import { gatherWrites, runPrepared, sqlState } from "../database/index.ts";
import type { Services } from "../services.ts";
import { type Head, readHead } from "./layout.ts";

/** One read-only, repeatable-read transaction: one block of the index, and one state of the off-chain rows. */
export class Snapshot {
  /** Null while the subgraph has no indexed block. */
  readonly head: Head | null;
  statements = 0;
  #client: pg.PoolClient | null;
  #failure: unknown;

  private constructor(client: pg.PoolClient, head: Head | null) {
    this.#client = client;
    this.head = head;
  }

  static async open({ pools, settings }: Services): Promise<Snapshot> {
    const client = await pools.snapshots.connect();
    try {
      gatherWrites(client);
      const [, head] = await Promise.all([
        client.query("begin isolation level repeatable read read only"),
        readHead(client, settings.subgraph),
      ]);
      return new Snapshot(client, head);
    } catch (error) {
      client.release(true);
      throw error;
    }
  }

  /** @param reusePlan false plans the statement for these very values, and keeps nothing */
  async query<Row extends pg.QueryResultRow>(
    text: string,
    values: readonly unknown[] = [],
    reusePlan = true,
  ): Promise<Row[]> {
    // Resolvers can outlive a response that already failed, and the connection may be serving someone else.
    if (!this.#client) throw new SnapshotClosed();
    this.statements += 1;
    gatherWrites(this.#client);
    try {
      const result = reusePlan
        ? runPrepared<Row>(this.#client, text, values)
        : this.#client.query<Row>(text, [...values]);
      return (await result).rows;
    } catch (error) {
      // Once a statement fails the rest fail with "transaction is aborted", which would hide the cause.
      if (sqlState(error) !== "25P02") this.#failure = error;
      throw this.#failure ?? error;
    }
  }

  /** Nothing was written, so nobody waits for the transaction to end, and the response leaves first. */
  close(): void {
    const client = this.#client;
    if (!client) return;
    this.#client = null;
    setImmediate(() =>
      client.query("rollback").then(
        () => client.release(this.#failure !== undefined),
        () => client.release(true),
      ),
    );
  }
}

export class SnapshotClosed extends Error {
  override readonly name = "SnapshotClosed";
}

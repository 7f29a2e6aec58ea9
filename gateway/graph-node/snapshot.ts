import type pg from "pg";
import type { PublicClient } from "viem";
import { abandonConnection, gatherWrites, runPrepared, sqlState } from "../core/database/index.ts";
import { RpcTurn } from "../core/rpc-turn.ts";
import type { Services } from "../core/services.ts";
import { type Head, readHead } from "./layout.ts";

/** One read-only, repeatable-read transaction: one block of the index, and one state of the off-chain rows. */
export class Snapshot {
  /** Null while the subgraph has no indexed block. */
  readonly head: Head | null;
  statements = 0;
  #client: pg.PoolClient | null;
  #failure: unknown;
  #running = 0;
  #abandonedFor: Error | undefined;
  readonly #services: Services;
  readonly #requestsTurn: RpcTurn | undefined;
  #ownTurn: RpcTurn | undefined;

  private constructor(services: Services, client: pg.PoolClient, head: Head | null, turn?: RpcTurn) {
    this.#services = services;
    this.#requestsTurn = turn;
    this.#client = client;
    this.head = head;
  }

  static async open(services: Services, turn?: RpcTurn): Promise<Snapshot> {
    const { pools, settings } = services;
    const client = await pools.snapshots.connect();
    try {
      gatherWrites(client);
      const [, head] = await Promise.all([
        client.query("begin isolation level repeatable read read only"),
        readHead(client, settings.subgraph),
      ]);
      return new Snapshot(services, client, head, turn);
    } catch (error) {
      client.release(true);
      throw error;
    }
  }

  get rpc(): PublicClient {
    if (this.#requestsTurn) return this.#requestsTurn.client;
    if (!this.#client) throw new SnapshotClosed();
    this.#ownTurn ??= new RpcTurn(this.#services, { canStartOver: false });
    return this.#ownTurn.client;
  }

  /** @param reusePlan false plans the statement for these very values, and keeps nothing */
  async query<Row extends pg.QueryResultRow>(
    text: string,
    values: readonly unknown[] = [],
    reusePlan = true,
  ): Promise<Row[]> {
    // Resolvers can outlive a response that already failed, and the connection may be serving someone else.
    if (!this.#client) throw this.#abandonedFor ?? new SnapshotClosed();
    this.statements += 1;
    this.#running += 1;
    gatherWrites(this.#client);
    try {
      const result = reusePlan
        ? runPrepared<Row>(this.#client, text, values)
        : this.#client.query<Row>(text, [...values]);
      return (await result).rows;
    } catch (error) {
      // Once a statement fails the rest fail with "transaction is aborted", which would hide the cause.
      if (sqlState(error) !== "25P02") this.#failure = error;
      throw this.#abandonedFor ?? this.#failure ?? error;
    } finally {
      this.#running -= 1;
    }
  }

  /** Closes without waiting for the statements under way. They, and any later ones, fail with `reason`. */
  abandon(reason: Error): void {
    this.#abandonedFor = reason;
    if (this.#client && this.#running > 0) {
      abandonConnection(this.#client, this.#services.pools.writes);
      this.#client = null;
    }
    this.close();
  }

  /** Nothing was written, so nobody waits for the transaction to end, and the response leaves first. */
  close(): void {
    this.#ownTurn?.end();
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

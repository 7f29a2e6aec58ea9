import type { Caller, Reader } from "../../auth/index.ts";
import { Deadline } from "../../core/deadline.ts";
import { CodedError } from "../../core/errors.ts";
import type { RpcTurn } from "../../core/rpc-turn.ts";
import type { Services } from "../../core/services.ts";
import { SnapshotClosed, View } from "../../graph-node/index.ts";

/** What the transport knows of a request. */
export interface RequestInfo extends Reader {
  idempotencyKey?: string;
  /** Where clients reach this gateway, without a trailing slash. */
  baseUrl: string;
}

const ignore = (): void => {};

/** The context of one execution: a query, a mutation or one subscription payload. */
export class Context implements RequestInfo {
  readonly services: Services;
  readonly caller: Caller;
  readonly requestId: string;
  readonly idempotencyKey: string | undefined;
  readonly baseUrl: string;
  readonly rpcTurn: RpcTurn | undefined;
  /** Set once the response has grown past its limit. */
  overflow: CodedError | undefined;
  /** The mutations that have taken effect, by their names in the response. */
  readonly saved = new Set<string>();
  readonly #maxRows: number;
  readonly #opened: Promise<View>[] = [];
  #current: Promise<View> | undefined;
  readonly #deadline: Deadline | undefined;
  #preparations: Promise<unknown>[] | undefined;
  #unwatch: (() => void) | undefined;
  #mutation: string | undefined;
  #rows = 0;
  #closed = false;

  constructor(request: RequestInfo, maxRows: number, bounds?: { rpcTurn: RpcTurn; deadline: Deadline }) {
    this.services = request.services;
    this.caller = request.caller;
    this.requestId = request.requestId;
    this.idempotencyKey = request.idempotencyKey;
    this.baseUrl = request.baseUrl;
    this.#maxRows = maxRows;
    this.rpcTurn = bounds?.rpcTurn;
    this.#deadline = bounds?.deadline;
  }

  /** The head of this execution's snapshot, opened on first use. */
  view(): Promise<View> {
    if (this.#closed) return Promise.reject(new SnapshotClosed());
    if (!this.#current) {
      this.#current = this.#open();
      this.#opened.push(this.#current);
    }
    return this.#current;
  }

  async #open(): Promise<View> {
    // A query's root resolvers all start in one tick, and any of them may have a preparation.
    await undefined;
    if (this.#preparations) await Promise.allSettled(this.#preparations);
    return View.open(this);
  }

  /** Lets a root resolver, before it awaits anything, wait for other services while no connection is held. */
  beforeSnapshot<Result>(preparation: Promise<Result>): Promise<Result> {
    this.#preparations = [...(this.#preparations ?? []), preparation];
    return preparation;
  }

  /** A write that has begun is never cut short, since its caller has to learn the outcome. None begins late. */
  beginMutation(name: string): void {
    // The last one's result has been read, and this one may wait for other services.
    this.#closeCurrent();
    if (this.#deadline?.passed) throw this.#deadline.error;
    this.#mutation = name;
  }

  noteSaved(): void {
    if (this.#mutation) this.saved.add(this.#mutation);
  }

  /**
   * A mutation reads its result through this, since a snapshot from before its write would not hold it.
   * The reading has a deadline of its own.
   */
  async viewAfterWrite(): Promise<View> {
    this.noteSaved();
    this.#closeCurrent();
    const view = await this.view();
    this.#unwatch = new Deadline(this.services.settings).watch((error) => {
      view.snapshot.abandon(error);
      this.rpcTurn?.end();
    });
    return view;
  }

  #closeCurrent(): void {
    this.#unwatch?.();
    this.#current?.then(({ snapshot }) => snapshot.close(), ignore);
    this.#current = undefined;
  }

  get rowsLeft(): number {
    return Math.max(0, this.#maxRows - this.#rows);
  }

  /** Counts list rows against the size of one response. */
  spendRows(count: number): void {
    this.#rows += count;
    if (this.#rows <= this.#maxRows) return;
    const message = `The response would hold more than ${this.#maxRows} rows. Ask for smaller pages.`;
    this.overflow ??= new CodedError("LIMIT_EXCEEDED", message);
    throw this.overflow;
  }

  /** Ends every snapshot without waiting for it, or for its statements. */
  abandon(reason: Error): void {
    this.#closed = true;
    for (const view of this.#opened) view.then(({ snapshot }) => snapshot.abandon(reason), ignore);
  }

  /** Ends every snapshot, and returns the views that were opened. */
  async close(): Promise<View[]> {
    this.#closed = true;
    this.#unwatch?.();
    const settled = await Promise.allSettled(this.#opened);
    const views = settled.flatMap((result) => (result.status === "fulfilled" ? [result.value] : []));
    for (const view of views) view.snapshot.close();
    return views;
  }
}

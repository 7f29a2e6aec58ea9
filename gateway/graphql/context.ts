import type { Caller } from "../access/caller.ts";
import { type Reader, View } from "../chain/index.ts";
import { CodedError } from "../errors.ts";
import type { Services } from "../services.ts";

/** What the transport knows of a request. */
export interface RequestInfo extends Reader {
  idempotencyKey?: string;
  /** Where clients reach this gateway, without a trailing slash. */
  baseUrl: string;
}

/** The context of one execution: a query, a mutation or one subscription payload. */
export class Context implements RequestInfo {
  readonly services: Services;
  readonly caller: Caller;
  readonly requestId: string;
  readonly idempotencyKey: string | undefined;
  readonly baseUrl: string;
  /** Set once the response has grown past its limit. */
  overflow: CodedError | undefined;
  readonly #maxRows: number;
  readonly #opened: Promise<View>[] = [];
  #current: Promise<View> | undefined;
  #rows = 0;
  #closed = false;

  constructor(request: RequestInfo, maxRows: number) {
    this.services = request.services;
    this.caller = request.caller;
    this.requestId = request.requestId;
    this.idempotencyKey = request.idempotencyKey;
    this.baseUrl = request.baseUrl;
    this.#maxRows = maxRows;
  }

  /** The head of this execution's snapshot, opened on first use. */
  view(): Promise<View> {
    if (this.#closed) return Promise.reject(new Error("The execution has ended"));
    if (!this.#current) {
      this.#current = View.open(this);
      this.#opened.push(this.#current);
    }
    return this.#current;
  }

  /** A mutation reads its result through this, since a snapshot from before its write would not hold it. */
  async viewAfterWrite(): Promise<View> {
    const before = this.#current;
    this.#current = undefined;
    (await before?.catch(() => undefined))?.snapshot.close();
    return this.view();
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

  /** Ends every snapshot, and returns the views that were opened. */
  async close(): Promise<View[]> {
    this.#closed = true;
    const settled = await Promise.allSettled(this.#opened);
    const views = settled.flatMap((result) => (result.status === "fulfilled" ? [result.value] : []));
    for (const view of views) view.snapshot.close();
    return views;
  }
}

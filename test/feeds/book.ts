import { setTimeout as sleep } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import { gatewayClient, type Json, waitFor } from "../support/index.ts";
import { type Subscription, subscribe, type Transport } from "./subscribe.ts";

const fields =
  "id offerId status side amountOut amountIn price expiresAt updatedAt maker { address } taker { address } listed";

const bookQuery = `query ($where: OfferFilter, $after: String) {
  feedCursor
  offers(where: $where, first: 1000, after: $after) { nodes { ${fields} } pageInfo { hasNextPage endCursor } }
}`;

const feed = `subscription ($where: OfferFilter, $after: String, $confirmations: Int) {
  offerFeed(where: $where, after: $after, confirmations: $confirmations) {
    cursor kind retracted matches blockNumber offer { ${fields} } previous { ${fields} }
  }
}`;

export interface BookOptions {
  /** A gateway's origin. Asked again for each connection, so it can rotate among several. */
  origin(): string;
  key?: string;
  transport?: Transport;
  where?: Json;
  confirmations?: number;
}

/** The offers that a query lists now, by id, and the cursor to follow them from. */
export async function queryBook({ origin, key = "", where }: BookOptions) {
  const offers = new Map<string, Json>();
  let cursor = "";
  for (let after = null, more = true; more; ) {
    const page: Json = await gatewayClient(origin(), key).query(bookQuery, { where, after });
    cursor ||= page.feedCursor;
    for (const offer of page.offers.nodes) offers.set(offer.id, offer);
    ({ hasNextPage: more, endCursor: after } = page.offers.pageInfo);
  }
  return { offers, cursor };
}

/** A client as docs/feeds.md describes one: it queries once, applies events, and resumes whatever happens. */
export class ReplayedBook {
  offers = new Map<string, Json>();
  readonly events: Json[] = [];
  /** Events that did not follow from the book before them, and errors that resuming cannot cure. */
  readonly faults: string[] = [];
  resyncs = 0;
  readonly #options: BookOptions;
  #cursor: string | undefined;
  #subscription: Subscription | undefined;
  #following: Promise<void> | undefined;
  #connected = false;

  private constructor(options: BookOptions) {
    this.#options = options;
  }

  static async open(options: BookOptions): Promise<ReplayedBook> {
    const book = new ReplayedBook(options);
    // Right after a reorg the index can move under every attempt, and the gateway then says to try again.
    await waitFor("the first query", () => book.#query().then(() => true));
    book.connect();
    return book;
  }

  connect(): void {
    if (this.#connected) return;
    this.#connected = true;
    this.#following = this.#follow();
  }

  /** Stays away until `connect`. */
  async disconnect(): Promise<void> {
    this.#connected = false;
    this.#subscription?.close();
    await this.#following;
  }

  async queried(): Promise<Map<string, Json>> {
    return (await queryBook(this.#options)).offers;
  }

  async agreesWithQuery(): Promise<boolean> {
    return isDeepStrictEqual(await this.queried(), this.offers);
  }

  async #query(): Promise<void> {
    ({ offers: this.offers, cursor: this.#cursor } = await queryBook(this.#options));
  }

  async #follow(): Promise<void> {
    const { origin, key, transport, where, confirmations } = this.#options;
    while (this.#connected) {
      if (!this.#cursor) await this.#query().catch(() => {});
      if (this.#cursor && this.#connected) {
        const variables = { where, confirmations, after: this.#cursor };
        const onEvent = (event: Json) => this.#apply(event);
        this.#subscription = subscribe(`${origin()}/graphql`, feed, variables, { key, transport, onEvent });
        const failure = await this.#subscription.failure();
        if (failure?.code === "RESYNC_REQUIRED") [this.#cursor, this.resyncs] = [undefined, this.resyncs + 1];
        else if (failure?.retryable === false) this.faults.push(failure.code);
      }
      if (this.#connected) await sleep(100);
    }
  }

  #apply(event: Json): void {
    const held = this.offers.get(event.offer.id) ?? null;
    // A KYC filter skips what happens to an offer while its maker does not match.
    const continuous = !this.#options.where?.maker && (held !== null || !this.#options.where);
    if (continuous && !isDeepStrictEqual(held, event.previous)) {
      this.faults.push(`${JSON.stringify(event)} does not follow from ${JSON.stringify(held)}`);
    }
    if (event.matches) this.offers.set(event.offer.id, event.offer);
    else this.offers.delete(event.offer.id);
    this.events.push(event);
    this.#cursor = event.cursor;
  }
}

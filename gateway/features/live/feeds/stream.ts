import { builder, inTurn, rightsOf, type StreamRoot, throughOutages } from "../../../api/graphql/index.ts";
import { type Reader, requireRole } from "../../../auth/index.ts";
import { CodedError } from "../../../core/errors.ts";
import { perGateway } from "../../../core/services.ts";
import { View, withView } from "../../../graph-node/index.ts";
import { cursorsOf } from "./cursor.ts";
import type { StoredEntry, Topic } from "./journal/entry.ts";
import { followerOf } from "./journal/follower.ts";
import { type Batch, readBatch, type Scope } from "./journal/read.ts";
import { endOf, type JournalPosition, maxConfirmations, withConfirmations } from "./journal-position.ts";

export interface FeedEvent<Of extends Topic> {
  cursor: string;
  entry: StoredEntry<Of>;
}

/** Opens a snapshot with the subscriber's rights. A feed that needs none saves the round trips. */
export type WithView = <Result>(read: (view: View) => Promise<Result>) => Promise<Result>;

export interface Feed<Of extends Topic, Event> {
  scope: Scope<Of>;
  /** Everything that `select` depends on, besides the subscriber's rights. */
  signature: unknown;
  /** Picks the events to deliver. It is called once with none, to refuse a filter before the stream begins. */
  select(events: FeedEvent<Of>[], withView: WithView): Promise<Event[]> | Event[];
}

export const resumeArgs = builder.args((t) => ({
  after: t.string({
    description:
      "Resume just after this: an event's `cursor`, or a query's `feedCursor`. By default, start now.",
  }),
}));

export const confirmationArgs = builder.args((t) => ({
  confirmations: t.int({
    description: `Hold each event back until this many blocks follow its own, ${maxConfirmations} at most. Only a deeper reorg is then retracted.`,
  }),
}));

const readsUnderWay = perGateway(() => new Map<string, Promise<Batch>>());
const selections = new WeakMap<Batch, Map<string, Promise<unknown[]>>>();

/** Readers that have caught up are at one position and wake together, so one statement serves them all. */
function sharedBatch<Of extends Topic>(
  reader: Reader,
  scope: Scope<Of>,
  position: JournalPosition,
): Promise<Batch<Of>> {
  const reads = readsUnderWay(reader.services);
  const { epoch, seq, confirmations, floor } = position;
  const key = `${scope.topics} ${scope.token} ${scope.wallet} ${scope.organizationId} ${epoch} ${seq} ${confirmations} ${floor}`;
  if (!reads.has(key))
    reads.set(
      key,
      readBatch<Topic>(reader.services, scope, position).finally(() => reads.delete(key)),
    );
  return reads.get(key) as Promise<Batch<Of>>;
}

class Subscriber<Of extends Topic, Event> {
  readonly #reader: Reader;
  readonly #feed: Feed<Of, Event>;
  readonly #signature: string;

  constructor(reader: Reader, feed: Feed<Of, Event>) {
    this.#reader = reader;
    this.#feed = feed;
    this.#signature = JSON.stringify([rightsOf(reader.caller), feed.signature]);
  }

  /** @param clock the journal's, which may be ahead of this gateway's: an expiry in it must count as past */
  async select(items: Batch<Of>["items"], clock: number): Promise<Event[]> {
    const byClock = ({ reader, snapshot, moment }: View): View =>
      new View(reader, snapshot, { ...moment, now: Math.max(moment.now, clock) });
    const cursors = cursorsOf(this.#reader.services);
    const events = items.map(({ entry, position }) => ({ entry, cursor: cursors.seal(position) }));
    return this.#feed.select(events, (read) =>
      inTurn(this.#reader.services, () => withView(this.#reader, (view) => read(byClock(view)))),
    );
  }

  /** Subscribers with one filter and one set of rights get the very same events, which lets them share payloads. */
  async read(position: JournalPosition): Promise<{ batch: Batch<Of>; events: Event[] }> {
    const batch = await sharedBatch(this.#reader, this.#feed.scope, position);
    if (batch.items.length === 0) return { batch, events: [] };
    const selected = selections.get(batch) ?? new Map<string, Promise<unknown[]>>();
    selections.set(batch, selected);
    if (!selected.has(this.#signature))
      selected.set(this.#signature, this.select(batch.items, batch.journal.clock));
    return { batch, events: (await selected.get(this.#signature)) as Event[] };
  }

  /** Nothing is pushed: a subscriber reads on only when its transport has taken the last event. */
  async *follow(
    start: JournalPosition | null,
    confirmations: number,
    signal: AbortSignal,
  ): AsyncGenerator<Event> {
    const follower = followerOf(this.#reader.services);
    const stopListening = follower.listen();
    try {
      let position = start ?? (await this.#afterFirstSync(confirmations, signal));
      const floor = new Floor();
      while (position && !signal.aborted) {
        const from: JournalPosition = position;
        const { batch, events } = await throughOutages(() => this.read(from), signal);
        yield* events;
        position = floor.lower(batch);
        if (batch.awaits === null) continue;
        const { version, seq, epoch } = batch.journal;
        const anyChange = batch.awaits === "confirmations";
        await follower.until(
          (now) => now.version > version && (anyChange || now.seq !== seq || now.epoch !== epoch),
          signal,
        );
      }
    } finally {
      stopListening();
    }
  }

  async #afterFirstSync(confirmations: number, signal: AbortSignal): Promise<JournalPosition | null> {
    const follower = followerOf(this.#reader.services);
    while (!signal.aborted) {
      const seen = follower.version;
      const journal = await throughOutages(() => follower.catchUp(), signal);
      if (journal) return withConfirmations(endOf(journal), confirmations);
      await follower.until(({ version }) => version > seen, signal);
    }
    return null;
  }
}

/**
 * A floor makes a reader's cursors its own. Once all that lies under it is confirmed, and the retractions
 * written until then are passed, it says nothing more, and without it the reader can share with others.
 */
class Floor {
  #confirmedAt: number | undefined;
  #lastNeededAt: number | undefined;

  lower({ next, journal }: Batch): JournalPosition {
    if (next.floor === 0) return next;
    this.#confirmedAt ??= journal.block + next.confirmations;
    if (journal.block >= this.#confirmedAt) this.#lastNeededAt ??= journal.seq;
    return next.seq >= (this.#lastNeededAt ?? Number.POSITIVE_INFINITY) ? { ...next, floor: 0 } : next;
  }
}

/** Checks a subscription's arguments, and fixes where it starts before it returns. */
export async function openFeed<Of extends Topic, Event>(
  root: unknown,
  args: { after?: string | null; confirmations?: number | null },
  reader: Reader,
  feed: Feed<Of, Event>,
): Promise<AsyncIterable<Event>> {
  const ofKyc = feed.scope.topics.every((topic) => topic === "kyc");
  if (!ofKyc) requireRole(reader.caller, "CHAIN_READ");
  const confirmations = args.confirmations ?? 0;
  if (confirmations < 0 || confirmations > maxConfirmations) {
    const code = confirmations < 0 ? "BAD_USER_INPUT" : "LIMIT_EXCEEDED";
    throw new CodedError(code, `\`confirmations\` must be between 0 and ${maxConfirmations}.`);
  }
  const { signal, lastEventId } = root as StreamRoot;
  const after = lastEventId ?? args.after;
  let position = after == null ? null : cursorsOf(reader.services).open(after);

  const subscriber = new Subscriber(reader, feed);
  await subscriber.select([], 0);
  if (!position) {
    const journal = await followerOf(reader.services).catchUp(ofKyc);
    position = journal && endOf(journal);
  }
  return subscriber.follow(position && withConfirmations(position, confirmations), confirmations, signal);
}

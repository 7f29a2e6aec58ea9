import { sql } from "kysely";
import type { Hex } from "viem";
import { allOf, columnsOf, type FilterValue } from "../../../api/lists/index.ts";
import { bytesArray } from "../../../core/database/index.ts";
import type { OfferEventRow, View } from "../../../graph-node/index.ts";
import { type OfferState, offerColumns, offers, stateColumns } from "../../market/offers/index.ts";
import type { Entry } from "./journal/entry.ts";
import { MakerFilter } from "./maker-filter.ts";
import { asksAnything, matching } from "./matching.ts";
import type { FeedEvent } from "./stream.ts";

export type OfferEvent = FeedEvent<"offer"> & { matches: boolean };

/** The offer before and after an entry is applied. Null where it does not exist. */
export function transition(entry: Entry<"offer">): { from: OfferState | null; to: OfferState | null } {
  return entry.undoes === null
    ? { from: entry.before, to: entry.after }
    : { from: entry.after, to: entry.before };
}

function closes({ before, after }: Entry<"offer">): boolean {
  return before?.status === "OPEN" && after.status !== "OPEN";
}

/** Parts a filter into what an offer's own state decides, and what its maker's KYC does. */
export function splitFilter(where: FilterValue | null | undefined): {
  terms: FilterValue;
  kyc: FilterValue | null;
} {
  const { address, ...kyc } = (where?.maker ?? {}) as FilterValue;
  return { terms: { ...where, maker: address ? { address } : null }, kyc: asksAnything(kyc) ? kyc : null };
}

export function unfiltered(events: FeedEvent<"offer">[]): OfferEvent[] {
  return events.map((event) => ({ ...event, matches: transition(event.entry).to !== null }));
}

/** The offers that passed the filter in some state before these entries. */
async function passedEarlier(view: View, terms: FilterValue, entries: Entry<"offer">[]): Promise<Set<Hex>> {
  if (entries.length === 0) return new Set();
  const log = columnsOf<OfferEventRow>("offer_event");
  const state = stateColumns(log, {
    id: log.offer,
    updated_at: log.timestamp,
    status: sql`${log.status}::text`,
  });
  const { rows } = await sql<{ id: Hex }>`
    select closed.id from unnest(
      ${bytesArray(entries.map(({ after }) => after.id))}, ${bytesArray(entries.map(({ position }) => position as Hex))}
    ) as closed(id, position)
    where exists (select from (select ${state} from offer_event where ${log.offer} = closed.id and ${log.id} <= closed.position) as "row"
      where ${allOf([offers.filter.where(columnsOf("row"), terms, view)])})`.execute(view.db);
  return new Set(rows.map(({ id }) => id));
}

/**
 * Picks the events that a book under a filter needs: those of offers that match or have just stopped matching,
 * and the closing event of any offer that once did. No subscriber's book is remembered, so a resumed stream
 * decides as the first one would have.
 */
export async function selectOffers(
  view: View,
  where: FilterValue,
  events: FeedEvent<"offer">[],
): Promise<OfferEvent[]> {
  // Building the whole condition checks the caller's roles and the filter's values.
  offers.filter.where(columnsOf("row"), where, view);
  const { terms, kyc } = splitFilter(where);
  const entries = events.map(({ entry }) => entry);
  const states = entries.flatMap(({ before, after }) => (before ? [before, after] : [after]));
  const passing = await matching(view, offers.filter, terms, offerColumns, states);
  const passes = (state: OfferState | null): boolean => state !== null && passing.has(state);
  const unmatched = entries.filter((entry) => closes(entry) && !passes(entry.before) && !passes(entry.after));
  const onceMatched = await passedEarlier(view, terms, unmatched);
  const makerFilter =
    kyc &&
    new MakerFilter(
      view,
      kyc,
      entries.map(({ after }) => after.maker),
    );

  async function judge(event: FeedEvent<"offer">): Promise<OfferEvent[]> {
    const { entry } = event;
    const { from, to } = transition(entry);
    const { id, maker } = entry.after;
    if (!passes(from) && !passes(to) && !(closes(entry) && onceMatched.has(id))) return [];
    if (!makerFilter) return [{ ...event, matches: passes(to) }];
    const eligible = await makerFilter.passes(maker);
    // An offer that stays open is taken out of the book by its restatement. One that leaves has none to come.
    const due = entry.detail.kyc
      ? await makerFilter.wasChangedBy(maker, entry.detail.kyc)
      : eligible || ((closes(entry) || !passes(to)) && (await makerFilter.mayHavePassed(maker)));
    return due ? [{ ...event, matches: eligible && passes(to) }] : [];
  }
  return (await Promise.all(events.map(judge))).flat();
}

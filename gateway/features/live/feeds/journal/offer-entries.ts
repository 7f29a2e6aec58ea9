import { sql } from "kysely";
import type { Hex } from "viem";
import { anyBytes } from "../../../../core/database/index.ts";
import type { View } from "../../../../graph-node/index.ts";
import { type OfferState, offerColumns, type TradeRow } from "../../../market/offers/index.ts";
import { type Appendix, type Entry, inForce, type Journal, type StoredEntry, storedEntry } from "./entry.ts";
import { type OfferLog, offerLogColumns } from "./index-rows.ts";

import { type OrganizationNotice, recordKeepers } from "./kyc-entries.ts";

function stateAfter(log: OfferLog): OfferState {
  const state = { ...log, id: log.offer, updated_at: log.timestamp };
  return Object.fromEntries(
    Object.keys(offerColumns).map((name) => [name, state[name as keyof OfferState]]),
  ) as OfferState;
}

function stateBefore(log: OfferLog): OfferState | null {
  if (log.status_before === null) return null;
  return {
    ...stateAfter(log),
    status: log.status_before,
    amount_out: log.amount_out_before as string,
    amount_in: log.amount_in_before as string,
    price: log.price_before,
    expiry: log.expiry_before as string,
    updated_at: log.updated_at_before as string,
    replaced_by: null,
  };
}

function isPast(state: OfferState, seconds: number | string): boolean {
  return state.status === "OPEN" && BigInt(state.expiry) < BigInt(seconds);
}

function partiesTo(offer: OfferState, trade?: TradeRow): Hex[] {
  const taker = trade?.taker ?? offer.taker;
  return taker ? [offer.maker, taker] : [offer.maker];
}

/** The log that an entry with no row of its own rests on. */
interface Anchor {
  id: Hex;
  block_number: number;
}

type OfferEnvelope = Pick<
  Entry<"offer">,
  "topic" | "token" | "subject" | "wallets" | "position" | "depends_on" | "block"
>;

/**
 * Writes the offer entries of one step, and keeps expiry in line with them. Before and after each step an open
 * offer is EXPIRED in the journal exactly if its expiry is before the journal's clock.
 */
export class OfferEntries {
  readonly #view: View;
  readonly #journal: Journal;
  readonly #appendix: Appendix;
  /** Whether each offer that this step has touched now stands as EXPIRED. */
  readonly #expired = new Map<Hex, boolean>();
  /** Restatements that a reorg took with it. A reader who waits for confirmations never got them. */
  readonly #owed = new Map<Hex, OrganizationNotice[]>();
  readonly #reopened = new Set<Hex>();
  readonly #expiryEntries = new Map<Hex | null, StoredEntry>();

  constructor(view: View, journal: Journal, appendix: Appendix) {
    this.#view = view;
    this.#journal = journal;
    this.#appendix = appendix;
  }

  retract(entry: StoredEntry<"offer">): void {
    const { after, before, detail, organization_id } = entry;
    if (detail.kyc && organization_id) {
      this.#appendix.withdraw(entry);
      this.#owed.set(after.id, [...(this.#owed.get(after.id) ?? []), { ...detail.kyc, organization_id }]);
    } else {
      this.#appendix.retract(entry);
      this.#expired.set(after.id, before?.status === "EXPIRED");
      if (after.status !== "OPEN") this.#reopened.add(after.id);
    }
  }

  /** Must come before `apply`, with the same logs. */
  prepare(logs: OfferLog[]): Promise<void> {
    return this.#loadExpiryEntries(logs.flatMap((log) => stateBefore(log) ?? []));
  }

  apply(log: OfferLog & { fingerprint: string }, trade: TradeRow | undefined): void {
    let before = stateBefore(log);
    if (before) {
      // The index runs behind the clock, so a take can arrive for an offer that has been called expired.
      const lapsed = isPast(before, log.timestamp);
      this.#setExpired(before, lapsed, log, log.block_number);
      if (lapsed) before = { ...before, status: "EXPIRED" };
    }
    this.#expired.set(log.offer, false);
    const after = stateAfter(log);
    this.#appendix.add<"offer">({
      ...this.#envelope(after, log, log.block_number),
      kind: log.kind === "REPLACED" ? "FILLED" : log.kind,
      wallets: partiesTo(after, trade),
      fingerprint: log.fingerprint,
      before,
      after,
      detail: { trade },
    });
  }

  /**
   * Moves the clock, and restates the open offers of makers whose KYC has changed.
   *
   * @param view of the block that the step ends at
   */
  async finish(view: View, clock: number, notices: Map<Hex, OrganizationNotice[]>): Promise<void> {
    const [from, to] = [Math.min(clock, this.#journal.clock), Math.max(clock, this.#journal.clock)];
    const { rows: lastLogs } = await sql<OfferLog>`
      select last.* from (
        select id from offer where status = 'OPEN' and expiry >= ${from}::numeric and expiry < ${to}::numeric
        union select id from offer where status = 'OPEN' and ${anyBytes("id", [...this.#expired.keys()])}
        union select id from offer where status = 'OPEN' and ${anyBytes("maker", [...notices.keys()])}
      ) as concerned cross join lateral (
        select ${offerLogColumns} from offer_event where offer_event.offer = concerned.id
        order by offer_event.id desc limit 1) as last
      order by last.expiry, last.id`.execute(view.db);

    await this.#loadExpiryEntries(lastLogs.map(stateAfter).filter((state) => !isPast(state, clock)));
    for (const log of lastLogs) {
      const state = stateAfter(log);
      this.#setExpired(state, isPast(state, clock), log, view.block);
    }
    const open = lastLogs.filter((log) => !isPast(stateAfter(log), clock));
    const reopened = open.filter((log) => this.#reopened.has(log.offer));
    const keepers = await recordKeepers(
      view,
      reopened.map((log) => log.maker),
    );
    for (const log of open) {
      const state = stateAfter(log);
      const due = [...(this.#owed.get(log.offer) ?? []), ...(notices.get(log.maker) ?? [])];
      for (const { maker, organization_id } of this.#reopened.has(log.offer) ? keepers : []) {
        if (maker === log.maker)
          due.push({ organization_id, at: clock * 1000, erased: false, reopened: true });
      }
      for (const { organization_id, ...kyc } of due) {
        const contents = { kind: "UPDATED", before: state, after: state, detail: { kyc } } as const;
        this.#appendix.add<"offer">({
          ...this.#envelope(state, log, view.block),
          ...contents,
          organization_id,
        });
      }
    }
  }

  #standsExpired(state: OfferState): boolean {
    return this.#expired.get(state.id) ?? isPast(state, this.#journal.clock);
  }

  async #loadExpiryEntries(states: OfferState[]): Promise<void> {
    const ids = states.filter((state) => this.#standsExpired(state)).map((state) => state.id);
    if (ids.length === 0) return;
    const { rows } = await sql<StoredEntry>`
      select ${storedEntry(sql`${this.#journal.block}::int`)} from feed.entry
      where topic = 'offer' and kind = 'EXPIRED' and ${inForce} and ${anyBytes("subject", ids)}`.execute(
      this.#view.db,
    );
    const undone = new Set(this.#appendix.undone.map(({ seq }) => seq));
    for (const entry of rows) if (!undone.has(entry.seq)) this.#expiryEntries.set(entry.subject, entry);
  }

  #setExpired(state: OfferState, expired: boolean, anchor: Anchor, block: number): void {
    if (this.#standsExpired(state) === expired) return;
    this.#expired.set(state.id, expired);
    const recorded = this.#expiryEntries.get(state.id);
    this.#expiryEntries.delete(state.id);
    if (!expired) this.#reopened.add(state.id);
    if (recorded && !expired) this.#appendix.retract(recorded);
    else {
      this.#appendix.add<"offer">({
        ...this.#envelope(state, anchor, block),
        kind: "EXPIRED",
        before: state,
        after: { ...state, status: "EXPIRED" },
        detail: {},
        undoes: expired ? null : 0,
      });
    }
  }

  #envelope(state: OfferState, anchor: Anchor, block: number): OfferEnvelope {
    const about = { token: state.token, subject: state.id, wallets: partiesTo(state) };
    return { topic: "offer", ...about, position: anchor.id, depends_on: anchor.block_number, block };
  }
}

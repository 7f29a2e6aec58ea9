import { randomBytes } from "node:crypto";
import { sql } from "kysely";
import type { Hex } from "viem";
import { isInFirstSync, View } from "../../../../graph-node/index.ts";
import { lapses } from "../../../register/kyc/index.ts";
import { Appendix, type Journal, journalRow } from "./entry.ts";
import { blockAfterRows, markAt, type NewRows, rowsBetween, startOfBlock } from "./index-rows.ts";
import { addKycEntries, readKycInbox } from "./kyc-entries.ts";
import { OfferEntries } from "./offer-entries.ts";
import { entriesFrom, findFork, hasReorged, reachesBase, reorgBlocks } from "./reorg.ts";

/** A write that takes the journal from the state in which a snapshot sees it towards that snapshot's index. */
export interface Step {
  from: Journal;
  to: Journal;
  appendix: Appendix;
  /** The rows of the KYC inbox that it has turned into entries. */
  consumed: string[];
  /** Whether the clock ends approvals in it. */
  lapsing: boolean;
  /** What the journal still lacks after it. */
  lacks: "an index" | "blocks" | "KYC changes" | null;
}

/** Of each kind of row, rounded up to a whole block. */
const rowsPerStep = 1000;
/** Gateways whose clocks differ by up to this many seconds agree on the later one. */
const clockTolerance = 5;

function stepTo(from: Journal, changes: Partial<Journal>, lacks: Step["lacks"]): Step {
  return {
    from,
    to: { ...from, ...changes },
    appendix: new Appendix(from.seq),
    consumed: [],
    lapsing: false,
    lacks,
  };
}

/** For a write that adds no entry. */
export function amendment(from: Journal, changes: Partial<Journal>): Step {
  return stepTo(from, changes, null);
}

export async function readJournal(view: View): Promise<{ journal: Journal; source: string }> {
  const { schema, hash } = view.head.deployment;
  // An index that is dropped and built again, perhaps of another chain, can get the same name and hash.
  const { rows } = await sql<{ journal: Journal; oid: string }>`
    select ${journalRow} as journal, to_regnamespace(${schema})::oid::text as oid`.execute(view.db);
  const [{ journal, oid }] = rows as [(typeof rows)[number]];
  return { journal, source: `${hash}/${schema}/${oid}` };
}

/**
 * Voids every cursor. The new epoch starts some blocks back, so that it can retract what its first readers
 * have in their books; none of them gets a cursor before it has reached the head.
 */
async function startOver(view: View, from: Journal, source: string): Promise<Step> {
  const { number, reorgCount } = view.head;
  const epoch = randomBytes(9).toString("base64url");
  if (isInFirstSync(view.head)) {
    return stepTo(from, from.source === null ? {} : { epoch, source: null }, "an index");
  }
  const block = Math.max(number - reorgBlocks, -1);
  const base = { base_block: block, base_mark: await markAt(view, block), oldest: from.seq };
  const clocks = { clock: view.now, wall_clock: 0 };
  return stepTo(
    from,
    { epoch, source, block, hash: null, reorg_count: reorgCount, ...base, ...clocks },
    "blocks",
  );
}

function addRows(appendix: Appendix, offers: OfferEntries, rows: NewRows): void {
  const trades = new Map(rows.trades.map(({ fingerprint: _, previous: __, ...trade }) => [trade.id, trade]));
  const envelope = (row: NewRows["trades" | "transfers"][number]) => {
    return {
      token: row.token,
      position: row.id,
      block: row.block_number,
      fingerprint: row.fingerprint,
      detail: null,
    };
  };
  const additions: [Hex, () => void][] = [];
  for (const log of rows.offerLogs) {
    additions.push([log.id, () => offers.apply(log, log.fill ? trades.get(log.fill) : undefined)]);
  }
  for (const row of rows.trades) {
    const wallets = row.taker ? [row.maker, row.taker] : [row.maker];
    const contents = {
      topic: "trade",
      kind: "TRADED",
      before: row.previous,
      after: trades.get(row.id) ?? row,
    } as const;
    additions.push([row.id, () => appendix.add<"trade">({ ...envelope(row), ...contents, wallets })]);
  }
  for (const row of rows.transfers) {
    const contents = { topic: "transfer", kind: row.kind, before: null, after: row } as const;
    additions.push([
      row.id,
      () => appendix.add<"transfer">({ ...envelope(row), ...contents, wallets: [row.from, row.to] }),
    ]);
  }
  for (const [, add] of additions.sort(([a], [b]) => (a < b ? -1 : 1))) add();
}

/**
 * Compares the journal with the index in one snapshot, and so depends on nothing that a process remembers.
 *
 * @param recheck look for a fork even without a sign of one
 */
export async function planStep(view: View, recheck: boolean): Promise<Step> {
  const { head } = view;
  const { journal, source } = await readJournal(view);
  const reorged = hasReorged(journal, head);
  if (journal.source !== source || ((reorged || recheck) && (await reachesBase(view, journal)))) {
    return startOver(view, journal, source);
  }

  const appendix = new Appendix(journal.seq);
  const offers = new OfferEntries(view, journal, appendix);
  const fork = reorged || recheck ? await findFork(view, journal) : null;
  if (reorged || fork) {
    const contents = { topic: "reorg", kind: "REORG", before: null, after: null, detail: null } as const;
    appendix.add<"reorg">({ ...contents, block: journal.block });
  }
  for (const entry of fork ? await entriesFrom(view, journal, fork) : []) {
    if (entry.topic === "offer") offers.retract(entry);
    else appendix.retract(entry);
  }

  const start = fork ?? startOfBlock(journal.block + 1);
  const unread = fork !== null || journal.block < head.number;
  const [limit, news] = await Promise.all([
    unread ? blockAfterRows(view, start, rowsPerStep) : undefined,
    readKycInbox(view, rowsPerStep),
  ]);
  const block = limit ?? head.number;
  if (unread) {
    const rows = await rowsBetween(view, start, block);
    await offers.prepare(rows.offerLogs);
    addRows(appendix, offers, rows);
  }

  const atHead = block === head.number;
  const ownClock = Math.min(Math.floor(Date.now() / 1000), view.now);
  const wallClock =
    journal.wall_clock - ownClock <= clockTolerance ? Math.max(journal.wall_clock, ownClock) : ownClock;
  // Short of the head the clock stands still: the blocks to come may fill an offer before its expiry.
  const clock = atHead ? Math.max(view.now, wallClock) : journal.clock;
  const atBlock = atHead ? view : new View(view.reader, view.snapshot, { ...view.moment, block });
  const [, { rows: lapsed }] = await Promise.all([
    offers.finish(atBlock, clock, addKycEntries(appendix, news, block)),
    clock === journal.clock ? { rows: [] } : sql`${lapses(journal.clock, clock)} limit 1`.execute(view.db),
  ]);

  const reached = { seq: appendix.seq, block, hash: atHead ? head.hash : null, reorg_count: head.reorgCount };
  const lapsing = lapsed.length > 0;
  return {
    from: journal,
    to: { ...journal, ...reached, clock, wall_clock: wallClock },
    appendix,
    consumed: news.map(({ id }) => id),
    lapsing,
    lacks: !atHead ? "blocks" : lapsing || news.length === rowsPerStep ? "KYC changes" : null,
  };
}

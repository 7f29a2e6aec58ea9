import type { Branches } from "../chain/branches.ts";
import type { Finality } from "../chain/finality.ts";
import { byBlock, inChainOrder } from "../chain/log-index.ts";
import type { ReadAhead } from "../chain/read-ahead.ts";
import type { Receipts } from "../chain/receipts.ts";
import type { Urgency } from "../providers/provider.ts";
import type { Hex, Log, Range } from "../rpc.ts";
import { type Filter, matcher, streamsOf } from "./filter.ts";
import type { History } from "./history.ts";
import { tooManyLogs } from "./log-cache.ts";
import type { Numbering } from "./numbering.ts";
import type { Scanner } from "./scanner.ts";

/** Leaves out logs that the subgraph would only discard, to spare the request for their block. */
export interface Sieve {
  /** Only a filter with all of these events is taken for the subgraph's own. */
  events: Hex[];
  /** Is given the logs of whole blocks. */
  keep(logs: Log[]): Log[];
}

export interface LogSources {
  sieve?: Sieve;
  receipts: Receipts;
  branches: Branches;
  finality: Finality;
  history: History;
  scanner: Scanner;
  numbering: Numbering;
  readAhead: ReadAhead;
}

const maxUncachedLogs = 25_000;
const receiptsAtOnce = 16;

function sieved({ sieve }: LogSources, { topics: [events] }: Filter, logs: Log[]): Log[] {
  return sieve?.events.every((event) => events?.includes(event)) ? sieve.keep(logs) : logs;
}

/** Exactly the chain's logs, in its order, but for those that the sieve leaves out. */
export async function readLogs(
  sources: LogSources,
  filter: Filter,
  range: Range,
  signal: AbortSignal,
): Promise<Log[]> {
  const urgency = { signal, priority: "needed" } as const;
  const settled = await sources.finality.settledFor(range.to, signal);
  sources.readAhead.noteRange(range, settled);
  const [older, newer] = await Promise.all([
    range.from > settled
      ? []
      : settledLogs(sources, filter, { ...range, to: Math.min(range.to, settled) }, urgency),
    range.to <= settled
      ? []
      : recentLogs(sources, filter, { ...range, from: Math.max(range.from, settled + 1) }, urgency),
  ]);
  const logs = sieved(sources, filter, [...older, ...newer]);
  sources.readAhead.noteLogs(logs);
  return logs;
}

async function settledLogs(
  sources: LogSources,
  filter: Filter,
  range: Range,
  urgency: Urgency,
): Promise<Log[]> {
  const { history, scanner, receipts, numbering } = sources;
  const streams = streamsOf(filter);
  const refuseMany = ({ length }: Log[]): void => {
    if (length > maxUncachedLogs && range.to > range.from) throw tooManyLogs(range);
  };
  const blocks = streams
    ? await history.read(streams, range, urgency.signal)
    : [...byBlock((await scanner.scanAll(filter, range, urgency, refuseMany)).sort(inChainOrder)).values()];

  const matches = matcher(filter);
  async function checked(known: Log[]): Promise<Log[]> {
    const [{ blockHash }] = known as [Log];
    const isSuspect = await numbering.isSuspect(known.sort(inChainOrder), urgency);
    const logs = (isSuspect ? await receipts.logsOf(blockHash, urgency) : known).filter(matches);
    receipts.locate(
      logs.map(({ transactionHash }) => transactionHash),
      blockHash,
      isSuspect,
    );
    return logs;
  }
  const wanted = blocks.filter((known) => sieved(sources, filter, known.filter(matches)).length > 0);
  const logs: Log[][] = [];
  for (let start = 0; start < wanted.length; start += receiptsAtOnce) {
    logs.push(...(await Promise.all(wanted.slice(start, start + receiptsAtOnce).map(checked))));
  }
  return logs.flat();
}

/** From receipts, by hash: asked by number, a node that is a few blocks behind would leave logs out without a word. */
async function recentLogs(
  { branches, receipts }: LogSources,
  filter: Filter,
  range: Range,
  urgency: Urgency,
): Promise<Log[]> {
  const matches = matcher(filter);
  const logs: Log[][] = [];
  for (const hash of await branches.hashes(range, urgency)) {
    const found = (await receipts.logsOf(hash, urgency)).filter(matches);
    receipts.locate(
      found.map(({ transactionHash }) => transactionHash),
      hash,
      true,
    );
    logs.push(found);
  }
  return logs.flat();
}

import type { Reader } from "../auth/index.ts";
import { Deadline } from "../core/deadline.ts";
import { CodedError, snapshotOvertaken } from "../core/errors.ts";
import { RpcTurn } from "../core/rpc-turn.ts";
import { blockTime } from "./block-times.ts";
import { doubtOfHead } from "./newest-block.ts";
import { View } from "./view.ts";

export type KycAsOf = "CURRENT" | "RECORD_DATE";

export interface RecordDate {
  block?: number | null;
  time?: Date | null;
  kycAsOf?: KycAsOf | null;
}

type SettleKyc = (head: View, time: Date) => Promise<void>;
let requireSettledKyc: SettleKyc = () => Promise.reject(new Error("The KYC feature is not loaded"));

/** The KYC tables belong to a higher layer, which says here how a past time's records are made final. */
export function settleKycWith(settle: SettleKyc): void {
  requireSettledKyc = settle;
}

/** The view of a past block or time, in the same snapshot. With neither, the head itself. */
export async function viewAt(head: View, { block, time, kycAsOf }: RecordDate): Promise<View> {
  if (block == null && time == null) return head;
  if (block != null && time != null)
    throw new CodedError("BAD_USER_INPUT", "Give a block or a time, not both.");

  return head.memo(`at/${block}/${time?.getTime()}/${kycAsOf}`, async () => {
    const number = block ?? (await lastBlockBy(head, time as Date));
    requireIndexed(head, number);
    const at = time ?? new Date((await timeOf(head, number)) * 1000);
    const moment = { block: number, now: toSeconds(at), kycTime: kycAsOf === "RECORD_DATE" ? at : null };
    if (moment.kycTime) await requireSettledKyc(head, moment.kycTime);
    return new View(head.reader, head.snapshot, moment);
  });
}

/** For a long read, such as an export. Only the search for its record date has a deadline and a turn at the RPC. */
export async function withViewAt<Result>(
  { services, caller, requestId }: Reader,
  date: RecordDate,
  read: (view: View) => Promise<Result>,
): Promise<Result> {
  const deadline = new Deadline(services.settings);
  const rpcTurn = new RpcTurn(services, { canStartOver: true });
  let head: View | undefined;
  async function open(): Promise<View> {
    head = await View.open({ services, caller, requestId, rpcTurn });
    return deadline.bound(viewAt(head, date));
  }
  async function openInTurn(error: unknown): Promise<View> {
    if (!rpcTurn.missed) throw error;
    head?.snapshot.close();
    await deadline.bound(rpcTurn.wait());
    return open();
  }
  /** The date is settled by now, so one newer snapshot is enough. */
  async function openNewer(error: unknown): Promise<View> {
    if (!(error instanceof CodedError) || error.extensions.reason !== snapshotOvertaken) throw error;
    head?.snapshot.close();
    return open().catch(openInTurn);
  }
  try {
    const view = await open()
      .catch(openInTurn)
      .catch(openNewer)
      .finally(() => rpcTurn.end());
    return await read(view);
  } finally {
    head?.snapshot.close();
  }
}

export function timeOf(view: View, block: number): Promise<number> {
  return blockTime(view.services, view.snapshot, view.head, block);
}

function toSeconds(time: Date): number {
  return Math.floor(time.getTime() / 1000);
}

export function requireIndexed({ head }: View, block: number): void {
  if (block < 0) throw new CodedError("BAD_USER_INPUT", "A block number cannot be negative.");
  if (block > head.number) {
    const message = `Block ${block} is not indexed yet: the index has reached block ${head.number}.`;
    throw new CodedError("BLOCK_NOT_INDEXED", message, { indexedBlock: head.number });
  }
  if (block < head.earliestBlock) throw pruned(`Block ${block}`, head.earliestBlock);
}

function pruned(what: string, earliestBlock: number): CodedError {
  const message = `${what} was pruned or lies before indexing began: history starts at block ${earliestBlock}.`;
  return new CodedError("BLOCK_PRUNED", message, { earliestBlock });
}

async function lastBlockBy(view: View, time: Date): Promise<number> {
  const seconds = toSeconds(time);
  let [low, high] = [view.head.earliestBlock, view.head.number];
  const headTime = await timeOf(view, high);
  if (seconds >= headTime) {
    const why = await doubtOfHead(view, headTime, seconds);
    if (why === null) return high;
    const message = `${time.toISOString()} ${why}: the index has reached block ${high}.`;
    throw new CodedError("BLOCK_NOT_INDEXED", message, { indexedBlock: high });
  }
  if (seconds < (await timeOf(view, low))) throw pruned(time.toISOString(), low);
  while (high - low > 1) {
    const middle = Math.floor((low + high) / 2);
    if ((await timeOf(view, middle)) <= seconds) low = middle;
    else high = middle;
  }
  return low;
}

// An answer at a record time must not change. So a time at or after the indexed head's means the head only once no
// other block can bear that time or an earlier one.
import { setTimeout as sleep } from "node:timers/promises";
import { BlockNotFoundError, type Hex } from "viem";
import { rpcUnavailable } from "../core/rpc.ts";
import { blockTime, noteArrival } from "./block-times.ts";
import type { View } from "./view.ts";

interface Header {
  number: number;
  hash: Hex | null;
  parentHash: Hex;
  time: number;
}

/** How long a block takes to reach us, after which no other is expected in its second. */
const deliveryMs = 2000;
/** The same for a chain that mines on demand, which is near at hand. */
const onDemandMs = 100;
/** A chain keeps a schedule if its last two runs of this many blocks took about as long as each other. */
const run = 200;
const blockSeconds = { least: 0.1, most: 60 };

const notIndexed = "is not indexed yet";
const stillOpen = "may still get a block";

async function headerOf({ rpc }: View, block?: number): Promise<Header | null> {
  try {
    const { number, hash, parentHash, timestamp } = await rpc.getBlock(
      block === undefined ? {} : { blockNumber: BigInt(block) },
    );
    return { number: Number(number), hash, parentHash, time: Number(timestamp) };
  } catch (error) {
    if (error instanceof BlockNotFoundError) return null;
    throw rpcUnavailable("to tell whether the index has reached that time");
  }
}

/** The time of the block after the head. "none" if the chain ends at the head, "unknown" if the RPC lags or has forked. */
async function nextBlockTime(view: View): Promise<number | "none" | "unknown"> {
  const { number, hash, chainHead } = view.head;
  const latest = await headerOf(view);
  if (!latest || latest.number <= number)
    return latest?.hash === hash && (chainHead ?? number) <= number ? "none" : "unknown";
  const next = latest.number === number + 1 ? latest : await headerOf(view, number + 1);
  return next?.parentHash === hash ? next.time : "unknown";
}

/** Whether a chain that keeps a schedule owes a block by this time. Then its silence is the provider's lag. */
async function isBlockDue({ services, snapshot, head }: View, seconds: number): Promise<boolean> {
  if (head.number <= 2 * run) return false;
  const [last, previous, middle, first] = (await Promise.all(
    [0, 1, run, 2 * run].map((back) => blockTime(services, snapshot, head, head.number - back)),
  )) as [number, number, number, number];
  const [pace, earlierPace] = [(last - middle) / run, (middle - first) / run];
  const isSteady =
    pace >= blockSeconds.least && pace <= blockSeconds.most && Math.abs(pace - earlierPace) <= pace / 4;
  return isSteady && seconds >= last + Math.min(Math.floor(pace), last - previous);
}

/** Why the head cannot be called the last block at or before a time that it has reached, or null if it can. */
export async function doubtOfHead(view: View, headTime: number, seconds: number): Promise<string | null> {
  if (seconds > view.now) return "is in the future";
  const verdictOf = (next: number | "unknown"): string | null =>
    next !== "unknown" && next > seconds ? null : notIndexed;
  const next = await nextBlockTime(view);
  if (next !== "none") return verdictOf(next);

  // No later block closes the second, so the clock has to.
  const msLeft = (seconds + 1) * 1000 - Date.now();
  // A chain's clock may run behind ours, and then only the block's arrival says how old its second is.
  const ageMs = performance.now() - noteArrival(view.services, view.head);
  const isFresh = msLeft + deliveryMs > 0 || ageMs < 1000 + deliveryMs;
  if ((seconds === headTime && isFresh) || (await isBlockDue(view, seconds))) return stillOpen;
  if (msLeft + onDemandMs <= 0) return null;

  // "Now", on a chain that stands still. The request has a turn at the RPC, so only some of the pool waits here.
  await sleep(msLeft + onDemandMs);
  const late = await nextBlockTime(view);
  return late === "none" ? null : verdictOf(late);
}

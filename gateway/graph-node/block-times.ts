import { LRUCache } from "lru-cache";
import { toBuffer } from "../core/database/index.ts";
import { rpcUnavailable } from "../core/rpc.ts";
import { perGateway, type Services } from "../core/services.ts";
import { blockTimeQuery, type Head, transferTimeQuery } from "./layout.ts";
import type { Snapshot } from "./snapshot.ts";

const knownTimes = perGateway(() => new LRUCache<string, number>({ max: 10_000 }));

const arrivals = perGateway(() => new LRUCache<string, number>({ max: 100 }));

/** When this gateway first saw a head. The one that it started at may be of any age, and counts as old. */
export function noteArrival(services: Services, { hash }: Head): number {
  const seen = arrivals(services);
  if (!seen.has(hash)) seen.set(hash, seen.size === 0 ? Number.NEGATIVE_INFINITY : performance.now());
  return seen.get(hash) as number;
}

async function storedTime(
  snapshot: Pick<Snapshot, "query">,
  head: Head,
  block?: number,
): Promise<number | undefined> {
  const rows = await (block === undefined
    ? snapshot.query<{ time: string | null }>(blockTimeQuery(head, "hash"), [toBuffer(head.hash)])
    : snapshot.query<{ time: string | null }>(blockTimeQuery(head, "number"), [block]));
  // Blocks that a reorg dropped stay in the cache, so two answers are no answer.
  return rows.length === 1 && rows[0]?.time ? Number(rows[0].time) : undefined;
}

/** graph-node may keep only recent blocks, but the index has the time of every block with a transfer. */
async function timeWithoutRpc(snapshot: Snapshot, head: Head, block: number): Promise<number | undefined> {
  const [transfer] = await snapshot.query<{ time: string }>(transferTimeQuery(head), [block]);
  return transfer ? Number(transfer.time) : storedTime(snapshot, head, block);
}

/** The indexed block's time, in seconds. Needs no RPC. Undefined if graph-node has not kept the block. */
export async function headTime(
  services: Services,
  snapshot: Pick<Snapshot, "query">,
  head: Head,
): Promise<number | undefined> {
  const times = knownTimes(services);
  if (!times.has(head.hash)) {
    noteArrival(services, head);
    times.set(head.hash, await storedTime(snapshot, head));
  }
  return times.get(head.hash);
}

/** The time of an indexed block, in seconds. */
export async function blockTime(
  services: Services,
  snapshot: Snapshot,
  head: Head,
  block: number,
): Promise<number> {
  const times = knownTimes(services);
  const key = `${head.deployment.schema}/${head.reorgCount}/${block}`;
  const time =
    (block === head.number ? await headTime(services, snapshot, head) : undefined) ??
    times.get(key) ??
    (await snapshot.rpc.getBlock({ blockNumber: BigInt(block) }).then(
      ({ timestamp }) => Number(timestamp),
      () => timeWithoutRpc(snapshot, head, block),
    ));
  if (time === undefined) throw rpcUnavailable(`for the time of block ${block}`);
  times.set(key, time);
  return time;
}

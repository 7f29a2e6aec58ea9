import { LRUCache } from "lru-cache";
import { toBuffer } from "../database/index.ts";
import { perGateway, type Services } from "../services.ts";
import { blockTimeQuery, type Head } from "./layout.ts";
import { rpcUnavailable } from "./rpc.ts";
import type { Snapshot } from "./snapshot.ts";

const knownTimes = perGateway(() => new LRUCache<string, number>({ max: 10_000 }));

async function storedTime(snapshot: Snapshot, head: Head, block?: number): Promise<number | undefined> {
  const rows = await (block === undefined
    ? snapshot.query<{ time: string | null }>(blockTimeQuery(head, "hash"), [toBuffer(head.hash)])
    : snapshot.query<{ time: string | null }>(blockTimeQuery(head, "number"), [block]));
  // Blocks that a reorg dropped stay in the cache, so two answers are no answer.
  return rows.length === 1 && rows[0]?.time ? Number(rows[0].time) : undefined;
}

/** The indexed block's time, in seconds. Needs no RPC. Undefined if graph-node has not kept the block. */
export async function headTime(
  services: Services,
  snapshot: Snapshot,
  head: Head,
): Promise<number | undefined> {
  const times = knownTimes(services);
  if (!times.has(head.hash)) times.set(head.hash, await storedTime(snapshot, head));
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
    (block === head.number ? await headTime(services, snapshot, head) : times.get(key)) ??
    (await services.rpc.getBlock({ blockNumber: BigInt(block) }).then(
      ({ timestamp }) => Number(timestamp),
      () => storedTime(snapshot, head, block),
    ));
  if (time === undefined) throw rpcUnavailable(`for the time of block ${block}`);
  times.set(key, time);
  return time;
}

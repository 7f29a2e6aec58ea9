import { type PublicClient, toHex } from "viem";
import type { IndexState } from "./index-state.ts";

/** What the RPC says of the chain, seen from the indexed block. */
export interface ChainState {
  latest: number;
  /** `trailing`: the RPC has not reached the indexed block. `forked`: it has another in its place. */
  relation: "same" | "trailing" | "forked";
  /** By the chain's clock, from the first block that is not indexed to the latest. Null if that is unknown. */
  backlogSeconds: number | null;
}

interface Header {
  number: number;
  hash: string | null;
  parentHash: string;
  time: number;
}

export const probeTimeoutMs = 2000;

async function headerOf(rpc: PublicClient, block: number | "latest"): Promise<Header | null> {
  const found = await rpc.request(
    { method: "eth_getBlockByNumber", params: [block === "latest" ? block : toHex(block), false] },
    { retryCount: 0, signal: AbortSignal.timeout(probeTimeoutMs) },
  );
  if (!found) return null;
  const { number, hash, parentHash, timestamp } = found;
  return { number: Number(number), hash, parentHash, time: Number(timestamp) };
}

/**
 * Asks the RPC, because graph-node's own record of the head stands still when graph-node does.
 * It costs one request, or two when the index is more than a block behind. Null if the RPC does not answer.
 */
export async function askChain(
  rpc: PublicClient,
  { head, headTime }: IndexState,
): Promise<ChainState | null> {
  const latest = await headerOf(rpc, "latest").catch(() => null);
  if (!latest) return null;
  const state = (relation: ChainState["relation"], backlogSeconds: number | null = null): ChainState => ({
    latest: latest.number,
    relation,
    backlogSeconds,
  });
  if (!head) return state("same");
  // A lower block with a later time cannot be an ancestor of the indexed one.
  if (latest.number < head.number)
    return state(latest.time > (headTime ?? latest.time) ? "forked" : "trailing");
  if (latest.number === head.number) return state(latest.hash === head.hash ? "same" : "forked", 0);

  const next =
    latest.number === head.number + 1 ? latest : await headerOf(rpc, head.number + 1).catch(() => null);
  // Behind a load balancer, the second request may reach a node that has less. That proves no fork.
  if (!next) return state("same");
  return state(next.parentHash === head.hash ? "same" : "forked", Math.max(0, latest.time - next.time));
}

import { toHex } from "viem";
import type { Head } from "../chain/index.ts";
import { perGateway, type Services } from "../services.ts";

export type Problem =
  "NOT_INDEXED" | "SUBGRAPH_FAILED" | "BEHIND" | "FORKED" | "RPC_UNREACHABLE" | "INDEXER_UNREACHABLE";

export interface IndexingStatus {
  head: Head | null;
  chainHead: number | null;
  lagBlocks: number | null;
  problems: Problem[];
}

export const maxLagBlocks = 10;
const probeTimeoutMs = 2000;

const underWay = perGateway(() => new Map<string, Promise<unknown>>());

/** Callers that ask the same while a probe is under way share it. One that fails or hangs gives undefined. */
function probe<Result>(
  services: Services,
  question: string,
  ask: () => Promise<Result>,
): Promise<Result | undefined> {
  const probes = underWay(services);
  if (!probes.has(question)) {
    const answer = new Promise((resolve) => {
      const timer = setTimeout(resolve, probeTimeoutMs);
      ask()
        .then(resolve, () => resolve(undefined))
        .finally(() => clearTimeout(timer));
    });
    probes.set(
      question,
      answer.finally(() => probes.delete(question)),
    );
  }
  return probes.get(question) as Promise<Result | undefined>;
}

async function askChain({ rpc }: Services, head: Head | null): Promise<{ latest: number; forked: boolean }> {
  const once = { retryCount: 0 };
  const [latest, indexed] = await Promise.all([
    rpc.request({ method: "eth_blockNumber" }, once),
    head && rpc.request({ method: "eth_getBlockByNumber", params: [toHex(head.number), false] }, once),
  ]);
  return { latest: Number(latest), forked: indexed?.hash !== head?.hash };
}

async function askIndexer({ settings: { graphNodeUrl } }: Services): Promise<true> {
  if (graphNodeUrl)
    await (await fetch(graphNodeUrl, { signal: AbortSignal.timeout(probeTimeoutMs) })).arrayBuffer();
  return true;
}

/** Asks the RPC for the head, because graph-node's own record of it stands still when graph-node does. */
export async function indexingStatus(services: Services, head: Head | null): Promise<IndexingStatus> {
  const [chain, indexerAnswers] = await Promise.all([
    probe(services, `chain ${head?.hash}`, () => askChain(services, head)),
    probe(services, "indexer", () => askIndexer(services)),
  ]);
  const chainHead = chain?.latest ?? head?.chainHead ?? null;
  const lagBlocks = head && chainHead !== null ? Math.max(0, chainHead - head.number) : null;
  const found: Record<Problem, boolean> = {
    NOT_INDEXED: !head,
    SUBGRAPH_FAILED: head?.failed ?? false,
    BEHIND: (lagBlocks ?? 0) > maxLagBlocks,
    FORKED: chain?.forked ?? false,
    RPC_UNREACHABLE: !chain,
    INDEXER_UNREACHABLE: !indexerAnswers,
  };
  const problems = (Object.keys(found) as Problem[]).filter((problem) => found[problem]);
  return { head, chainHead, lagBlocks, problems };
}

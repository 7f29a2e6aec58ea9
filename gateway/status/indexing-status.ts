import type { Head } from "../chain/index.ts";
import { perGateway, type Services } from "../services.ts";

export type Problem =
  "NOT_INDEXED" | "SUBGRAPH_FAILED" | "BEHIND" | "RPC_UNREACHABLE" | "INDEXER_UNREACHABLE";

export interface IndexingStatus {
  head: Head | null;
  chainHead: number | null;
  lagBlocks: number | null;
  problems: Problem[];
}

export const maxLagBlocks = 10;
const probeTimeoutMs = 2000;

/** Callers that arrive while a probe is under way share it. A probe that fails or hangs gives null. */
function sharedProbe<Result>(probe: () => Promise<Result>): () => Promise<Result | null> {
  let running: Promise<Result | null> | undefined;
  return () => {
    running ??= new Promise<Result | null>((resolve) => {
      const timer = setTimeout(resolve, probeTimeoutMs, null);
      probe()
        .then(resolve, () => resolve(null))
        .finally(() => clearTimeout(timer));
    }).finally(() => {
      running = undefined;
    });
    return running;
  };
}

const probes = perGateway(({ rpc, settings: { graphNodeUrl } }) => ({
  chainHead: sharedProbe(async () =>
    Number(await rpc.request({ method: "eth_blockNumber" }, { retryCount: 0 })),
  ),
  indexer: sharedProbe(async () => {
    if (graphNodeUrl)
      await (await fetch(graphNodeUrl, { signal: AbortSignal.timeout(probeTimeoutMs) })).arrayBuffer();
    return true;
  }),
}));

/** Asks the RPC for the head, because graph-node's own record of it stands still when graph-node does. */
export async function indexingStatus(services: Services, head: Head | null): Promise<IndexingStatus> {
  const [rpcHead, indexerAnswers] = await Promise.all([
    probes(services).chainHead(),
    probes(services).indexer(),
  ]);
  const chainHead = rpcHead ?? head?.chainHead ?? null;
  const lagBlocks = head && chainHead !== null ? Math.max(0, chainHead - head.number) : null;
  const found: Record<Problem, boolean> = {
    NOT_INDEXED: !head,
    SUBGRAPH_FAILED: head?.failed ?? false,
    BEHIND: (lagBlocks ?? 0) > maxLagBlocks,
    RPC_UNREACHABLE: rpcHead === null,
    INDEXER_UNREACHABLE: indexerAnswers === null,
  };
  const problems = (Object.keys(found) as Problem[]).filter((problem) => found[problem]);
  return { head, chainHead, lagBlocks, problems };
}

import type { Services } from "../../../core/services.ts";
import { type Head, isInFirstSync } from "../../../graph-node/index.ts";
import type { VerificationTotals } from "../../register/verification/index.ts";
import type { Observation } from "./observe.ts";
import type { SyncProgress } from "./progress.ts";
import type { Holdup } from "./relay-state.ts";
import { historyOf } from "./watch.ts";

export const allProblems = [
  "NOT_INDEXED",
  "SUBGRAPH_FAILED",
  "BEHIND",
  "FORKED",
  "RPC_BEHIND",
  "RPC_UNREACHABLE",
  "INDEXER_UNREACHABLE",
  "DIFFERS",
  "UNREAD_LOGS",
] as const;

export type Problem = (typeof allProblems)[number];

export interface IndexingStatus {
  head: Head | null;
  chainHead: number | null;
  lagBlocks: number | null;
  lagSeconds: number | null;
  sync: SyncProgress | null;
  holdups: Holdup[];
  problems: Problem[];
}

/** Decides where seconds cannot: with no times from the RPC, or in a first sync of blocks that were mined at once. */
const maxLagBlocks = 10;

function chainHeadOf({ chain, relay }: Observation, head: Head | null): number | null {
  if (!chain) return relay?.head ?? head?.chainHead ?? null;
  // The index may have moved on since the RPC was asked.
  return chain.relation === "same" ? Math.max(chain.latest, head?.number ?? 0) : chain.latest;
}

function lagSecondsOf(services: Services, { chain }: Observation, head: Head | null): number | null {
  if (!head || !chain || (chain.latest < head.number && chain.relation !== "same")) return null;
  const { sightings } = historyOf(services);
  if (chain.latest <= head.number) {
    sightings.clear();
    return 0;
  }
  const now = performance.now();
  sightings.note(chain.latest, now);
  if (chain.backlogSeconds === null) return null;
  return Math.max(chain.backlogSeconds, sightings.secondsWaited(head.number, now));
}

/**
 * @param head of the snapshot that the answer describes, which may be later than the one observed
 * @param verified the stored results at that head, if they could be read
 */
export function judge(
  services: Services,
  observed: Observation,
  head: Head | null,
  verified: VerificationTotals | null,
): IndexingStatus {
  const { index, chain, relay } = observed;
  const chainHead = chainHeadOf(observed, head);
  const lagBlocks = head && chainHead !== null ? Math.max(0, chainHead - head.number) : null;
  const lagSeconds = lagSecondsOf(services, observed, head);
  const byBlocks = head !== null && (lagSeconds === null || isInFirstSync(head));
  const found: Record<Problem, boolean> = {
    NOT_INDEXED: !head,
    SUBGRAPH_FAILED: head?.failed ?? false,
    BEHIND:
      (lagSeconds ?? 0) > services.settings.maxLagSeconds || (byBlocks && (lagBlocks ?? 0) > maxLagBlocks),
    FORKED: chain?.relation === "forked",
    RPC_BEHIND: chain?.relation === "trailing",
    RPC_UNREACHABLE: !chain,
    INDEXER_UNREACHABLE: !observed.indexerAnswers,
    DIFFERS: (verified?.DIFFERS ?? 0) > 0,
    UNREAD_LOGS: index.hasUnreadLogs ?? false,
  };

  const startBlock = head?.earliestBlock ?? index.earliestBlock;
  let sync: SyncProgress | null = null;
  if ((found.NOT_INDEXED || found.BEHIND) && startBlock !== null && chainHead !== null) {
    const position = { startBlock, indexed: head?.number ?? null, scanned: relay?.scanned ?? null };
    sync = historyOf(services).meter.measure(position, chainHead, performance.now());
    if (found.SUBGRAPH_FAILED || found.INDEXER_UNREACHABLE) sync.secondsLeft = null;
  }
  const problems = allProblems.filter((problem) => found[problem]);
  return { head, chainHead, lagBlocks, lagSeconds, sync, holdups: relay?.holdups ?? [], problems };
}

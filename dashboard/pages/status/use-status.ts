import type { UseQueryResult } from "@tanstack/react-query";
import { useOperation } from "../../api/hooks.ts";
import {
  IndexStatusDocument,
  type IndexStatusQuery,
  type StatusProblem,
} from "../../generated/operations.ts";

export const problemTexts: Record<StatusProblem, string> = {
  BEHIND: "The index is more than 10 blocks behind the chain.",
  FORKED: "The chain's RPC does not have the indexed block.",
  INDEXER_UNREACHABLE: "graph-node does not answer.",
  NOT_INDEXED: "No block has been indexed yet.",
  RPC_UNREACHABLE: "The chain's RPC does not answer, so the lag is unknown.",
  SUBGRAPH_FAILED: "Indexing has stopped after an error.",
};

/** Polls while the tab is visible. Every caller shares the one query. */
export function useStatus(): UseQueryResult<IndexStatusQuery> {
  return useOperation(IndexStatusDocument, {}, { refetchInterval: 5000 });
}

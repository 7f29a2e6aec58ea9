import { type UseQueryResult, useQueryClient } from "@tanstack/react-query";
import { useEffect, useRef } from "react";
import { useOperation } from "../../api/hooks.ts";
import {
  IndexStatusDocument,
  type IndexStatusQuery,
  type StatusProblem,
} from "../../generated/operations.ts";

export type Status = IndexStatusQuery["status"];

export const problemTexts: Record<StatusProblem, string> = {
  BEHIND: "The index is behind the chain.",
  DIFFERS: "A token's contracts contradict the index.",
  FORKED: "The chain has another block in place of the indexed one.",
  INDEXER_UNREACHABLE: "graph-node does not answer.",
  NOT_INDEXED: "No block has been indexed yet.",
  RPC_BEHIND: "The chain's RPC has not reached the indexed block, so the lag is unknown.",
  RPC_UNREACHABLE: "The chain's RPC does not answer, so the lag is unknown.",
  SUBGRAPH_FAILED: "Indexing has stopped after an error.",
  UNREAD_LOGS: "A contract has logs that the index could not read.",
};

/** Polls while the tab is visible. Every caller shares the one query. */
export function useStatus(): UseQueryResult<IndexStatusQuery> {
  return useOperation(IndexStatusDocument, {}, { refetchInterval: 5000 });
}

/** Reads the open page again when the first block is indexed, and when a sync ends. */
export function useRefreshAfterSync(status: Status | undefined): void {
  const client = useQueryClient();
  const stage = status && (status.indexedBlock === null ? "empty" : status.sync ? "syncing" : "current");
  const last = useRef(stage);
  useEffect(() => {
    if (last.current && last.current !== "current" && stage) void client.invalidateQueries();
    last.current = stage;
  }, [stage, client]);
}

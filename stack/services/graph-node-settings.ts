/** docker-compose.yml sets the same; a test keeps the two alike. */
export const graphNodeSettings = {
  // Backtraces are captured for errors that are then handled, which slows indexing badly.
  RUST_BACKTRACE: "0",
  GRAPH_LOG: "warn",
  // In kB, and taken only as it fills. Every transfer written stays in it, and once it is full they push out the holdings.
  GRAPH_ENTITY_CACHE_SIZE: "2000000",
  GRAPH_ETHEREUM_TARGET_TRIGGERS_PER_BLOCK_RANGE: "5000",
  // A burst of blocks holds back the head notification; this bounds the wait, in seconds.
  GRAPH_CHAIN_HEAD_WATCHER_TIMEOUT: "1",
  // While syncing, progress would otherwise become visible only every five minutes.
  GRAPH_STORE_WRITE_BATCH_DURATION: "10",
  // The head would otherwise be up to two seconds old when a new block is announced.
  GRAPH_STORE_DISABLE_CHAIN_HEAD_PTR_CACHE: "true",
  // geth refuses a filter with more addresses.
  GRAPH_ETH_GET_LOGS_MAX_CONTRACTS: "1000",
  // A call that fails in one of these ways counts as reverted. Otherwise it would be retried forever.
  // They are matched against the message in lower case.
  GRAPH_RPC_ETH_CALL_ERRORS:
    "return data out of bounds;gas uint64 overflow;max call depth exceeded;write protection;evm error",
  // After a passing error, indexing would otherwise pause for two minutes, doubling up to an hour.
  GRAPH_SUBGRAPH_ERROR_RETRY_CEIL_SECS: "5",
  // After a plain `graph deploy`, the old version keeps answering until the new one has nearly caught up.
  EXPERIMENTAL_SUBGRAPH_VERSION_SWITCHING_MODE: "synced",
};

/**
 * For a graph-node whose RPC is the relay, which meets the provider's limits in its place.
 * @param rangeBlocks the widest range to ask for. A new contract makes graph-node drop the rest of its range.
 */
export const settingsBehindRelay = (rangeBlocks = 100_000): Record<string, string> => ({
  // Equal, so that all the filters of a range have the same bounds.
  GRAPH_ETHEREUM_MAX_BLOCK_RANGE_SIZE: `${rangeBlocks}`,
  GRAPH_ETHEREUM_MAX_EVENT_ONLY_RANGE: `${rangeBlocks}`,
  ETHEREUM_BLOCK_BATCH_SIZE: "100",
  // The relay holds a request for as long as the provider fails. Giving up would start a pause of two minutes.
  GRAPH_ETHEREUM_JSON_RPC_TIMEOUT: "604800",
  GRAPH_ETHEREUM_BLOCK_RECEIPTS_CHECK_TIMEOUT: "120",
  // The relay holds a request for the head until there is a new one.
  ETHEREUM_POLLING_INTERVAL: "10",
  // The relay keeps blocks and calls within a size. graph-node's own caches would grow for good.
  GRAPH_ETHEREUM_CLEANUP_BLOCKS: "true",
  GRAPH_STORE_DISABLE_CALL_CACHE: "true",
});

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
  // A call that fails in one of these ways counts as reverted. Otherwise it would be retried forever.
  // They are matched against the message in lower case.
  GRAPH_RPC_ETH_CALL_ERRORS:
    "return data out of bounds;gas uint64 overflow;max call depth exceeded;write protection;evm error",
  // One log can make a handler re-read every holder. The default halts indexing at about 80,000 reads.
  GRAPH_MAX_GAS_PER_HANDLER: "1000000000000000",
  // After a passing error, indexing would otherwise pause for two minutes, doubling up to an hour.
  GRAPH_SUBGRAPH_ERROR_RETRY_CEIL_SECS: "5",
  // After a plain `graph deploy`, the old version keeps answering until the new one has nearly caught up.
  EXPERIMENTAL_SUBGRAPH_VERSION_SWITCHING_MODE: "synced",
};

import { graphNodeSettings } from "../../stack/services/index.ts";

/** graph-node's environment in version 0.1.0, on a local chain. What has been set since is taken out again. */
export const releasedSettings: Record<string, string | undefined> = {
  ...Object.fromEntries(Object.keys(graphNodeSettings).map((name) => [name, undefined])),
  RUST_BACKTRACE: "0",
  GRAPH_LOG: "warn",
  GRAPH_ENTITY_CACHE_SIZE: "2000000",
  GRAPH_ETHEREUM_TARGET_TRIGGERS_PER_BLOCK_RANGE: "5000",
  GRAPH_CHAIN_HEAD_WATCHER_TIMEOUT: "1",
  GRAPH_STORE_WRITE_BATCH_DURATION: "10",
  GRAPH_RPC_ETH_CALL_ERRORS:
    "return data out of bounds;gas uint64 overflow;max call depth exceeded;write protection;evm error",
  GRAPH_MAX_GAS_PER_HANDLER: "1000000000000000",
  GRAPH_SUBGRAPH_ERROR_RETRY_CEIL_SECS: "5",
  EXPERIMENTAL_SUBGRAPH_VERSION_SWITCHING_MODE: "synced",
  ETHEREUM_POLLING_INTERVAL: "100",
};

export { type Anvil, type AnvilOptions, startAnvil } from "./anvil.ts";
export { graphNodeBinary } from "./binaries.ts";
export { type GraphNode, type GraphNodeOptions, graphNodeSettings, startGraphNode } from "./graph-node.ts";
export { type Ipfs, startIpfs } from "./ipfs.ts";
export { claimPort, requireAddress, retryLostPort } from "./ports.ts";
export { createDatabase, findRunningPostgres, type Postgres, startPostgres, withClient } from "./postgres.ts";
export { openLogStream, type Service, startProcess } from "./process.ts";
export { Supervisor } from "./supervisor.ts";
export { startWatchdog } from "./watchdog.ts";

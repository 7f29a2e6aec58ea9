import { Counter, collectDefaultMetrics, Gauge, Histogram, Registry } from "prom-client";
import { perGateway, type Services } from "../../../core/services.ts";
import { allProblems, judge, observe } from "../status/index.ts";
import type { Probe } from "./health.ts";

type Labels = Record<string, string>;

/** Adds a gauge with the given samples. One without a value is left out: absent is truer than zero. */
export function addGauge(
  registry: Registry,
  name: string,
  help: string,
  ...samples: [value: number | boolean | null | undefined, labels?: Labels][]
): void {
  const known = samples.filter(([value]) => value !== null && value !== undefined);
  if (known.length === 0) return;
  const labelNames = Object.keys(known[0]?.[1] ?? {});
  const gauge = new Gauge({ name: `cadastre_${name}`, help, labelNames, registers: [registry] });
  for (const [value, labels = {}] of known) gauge.set(labels, Number(value));
}

let processRegistry: Registry | undefined;

/** Memory, CPU and event-loop delay. Their collectors cannot be stopped, so a process has one set. */
export function processMetrics(): Registry {
  if (!processRegistry) {
    processRegistry = new Registry();
    collectDefaultMetrics({ register: processRegistry });
  }
  return processRegistry;
}

/** What accumulates as the gateway works. Every label's values come from the schema, never from a client. */
export const trafficMetrics = perGateway(({ events }): Registry => {
  const registry = new Registry();
  const registers = [registry];
  const duration = new Histogram({
    name: "cadastre_operation_duration_seconds",
    help: "Time to execute an operation or one subscription payload, by its first root field.",
    labelNames: ["type", "field"],
    buckets: [0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10],
    registers,
  });
  const errors = new Counter({
    name: "cadastre_operation_errors_total",
    help: "Operations that ended with an error, by its code.",
    labelNames: ["type", "code"],
    registers,
  });
  const subscribers = new Gauge({ name: "cadastre_subscribers", help: "Open subscriptions.", registers });

  events.on("operation", ({ type, field, seconds, errorCode }) => {
    duration.observe({ type, field }, seconds);
    if (errorCode) errors.inc({ type, code: errorCode });
  });
  events.on("subscribers", (change) => subscribers.inc(change));
  return registry;
});

/** The state of the pools, the index and the services around it, as of now. */
export async function stateMetrics(services: Services, probe: Probe): Promise<Registry> {
  const { databaseUp, head, verified } = probe;
  const registry = new Registry();
  const pools = Object.entries(services.pools);
  addGauge(
    registry,
    "pool_connections",
    "Database connections, by pool and state.",
    ...pools.flatMap(([pool, { totalCount, idleCount }]): [number, Labels][] => [
      [totalCount - idleCount, { pool, state: "busy" }],
      [idleCount, { pool, state: "idle" }],
    ]),
  );
  addGauge(registry, "pool_max_connections", "The most connections that each pool opens.", [
    services.settings.poolSize,
  ]);
  addGauge(
    registry,
    "pool_waiting_requests",
    "Requests that are waiting for a connection.",
    ...pools.map(([pool, { waitingCount }]): [number, Labels] => [waitingCount, { pool }]),
  );

  const observed = await observe(services, probe);
  const { chainHead, lagBlocks, lagSeconds, sync, problems } = judge(services, observed, head, verified);
  addGauge(
    registry,
    "dependency_up",
    "Whether a service that the gateway depends on answers.",
    [databaseUp, { dependency: "postgres" }],
    [!problems.includes("RPC_UNREACHABLE"), { dependency: "rpc" }],
    [
      services.settings.graphNodeUrl ? !problems.includes("INDEXER_UNREACHABLE") : null,
      { dependency: "graph-node" },
    ],
    [observed.relay?.answers, { dependency: "relay" }],
  );
  addGauge(registry, "subgraph_indexed", "Whether the subgraph has a block.", [
    databaseUp ? head !== null : null,
  ]);
  addGauge(registry, "subgraph_failed", "Whether indexing has stopped after an error.", [head?.failed]);
  addGauge(registry, "subgraph_reorgs", "Reorgs that the version in service has undone.", [head?.reorgCount]);
  addGauge(registry, "indexed_block", "The block that answers describe.", [head?.number]);
  addGauge(registry, "chain_head_block", "The chain's latest known block.", [chainHead]);
  addGauge(registry, "index_lag_blocks", "Blocks by which the index trails the chain.", [lagBlocks]);
  addGauge(registry, "index_lag_seconds", "How long the oldest block that is not indexed has waited.", [
    lagSeconds,
  ]);
  addGauge(registry, "sync_progress_ratio", "The share of the blocks that the sync has passed.", [
    sync && sync.percent / 100,
  ]);
  addGauge(registry, "sync_seconds_left", "An estimate of when the sync will end.", [sync?.secondsLeft]);
  addGauge(
    registry,
    "verification_tokens",
    "Tokens, by the stored result of comparing them with their contracts.",
    ...(["MATCHES", "DIFFERS", "UNCHECKED"] as const).map((status): [number | undefined, Labels] => [
      verified?.[status],
      { status },
    ]),
  );
  addGauge(registry, "verification_differences", "Values on which the contracts contradict the index.", [
    verified?.differences,
  ]);
  addGauge(registry, "verification_age_seconds", "The age of the oldest of the tokens' latest results.", [
    verified?.oldest && Math.max(0, Math.round((Date.now() - verified.oldest.getTime()) / 1000)),
  ]);
  addGauge(
    registry,
    "status_problem",
    "Whether `status` reports the problem.",
    ...allProblems.map((problem): [boolean | null, Labels] => [
      databaseUp ? problems.includes(problem) : null,
      { problem },
    ]),
  );
  return registry;
}

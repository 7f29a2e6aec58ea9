import { EventEmitter } from "node:events";
import type pg from "pg";
import type { PublicClient } from "viem";
import { createDatabase, createPool, type Database } from "./database/index.ts";
import type { ErrorCode } from "./errors.ts";
import { createLogger, type Logger } from "./log.ts";
import { createRpcClient } from "./rpc.ts";
import type { Settings } from "./settings.ts";

export interface OperationReport {
  type: "query" | "mutation" | "subscription";
  /** The first root field. Unlike an operation's name, a client cannot invent one. */
  field: string;
  seconds: number;
  statements: number;
  errorCode: ErrorCode | undefined;
}

export interface GatewayEvents {
  /** A query, a mutation or one subscription payload was executed. */
  operation: [OperationReport];
  /** A subscription opened (1) or closed (-1). */
  subscribers: [change: 1 | -1];
  /** The gateway has stopped accepting work, and streams must end. */
  draining: [];
}

/** What one gateway shares between its requests. */
export interface Services {
  settings: Settings;
  log: Logger;
  events: EventEmitter<GatewayEvents>;
  rpc: PublicClient;
  /** Off-chain tables, outside any snapshot: writes, and reads that must see the latest write. */
  db: Database;
  /** Two pools, so that a request holding a snapshot never waits on its own kind for a write. */
  pools: { snapshots: pg.Pool; writes: pg.Pool };
}

export function createServices(settings: Settings, log: Logger = createLogger(settings.logLevel)): Services {
  const options = { max: settings.poolSize, statementTimeoutMs: settings.statementTimeoutMs, log };
  const pools = {
    snapshots: createPool(settings.databaseUrl, { ...options, pipeline: true }),
    writes: createPool(settings.databaseUrl, options),
  };
  const events = new EventEmitter<GatewayEvents>().setMaxListeners(0);
  return {
    settings,
    log,
    events,
    rpc: createRpcClient(settings.rpcUrl, !settings.relayUrl),
    db: createDatabase(pools.writes),
    pools,
  };
}

export async function closeServices({ pools }: Services): Promise<void> {
  await Promise.all([pools.snapshots.end(), pools.writes.end()]);
}

/** State that a feature keeps for each gateway, made on first use. Several gateways may share a process. */
export function perGateway<State>(create: (services: Services) => State): (services: Services) => State {
  const states = new WeakMap<Services, State>();
  return (services) => {
    if (!states.has(services)) states.set(services, create(services));
    return states.get(services) as State;
  };
}

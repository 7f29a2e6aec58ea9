import type { ObjectRef } from "@pothos/core";
import type { Hex } from "viem";
import { builder, type SchemaTypes } from "../graphql/index.ts";
import type { Columns } from "./columns.ts";
import { bytesIn, inRange, inTimeRange } from "./criteria.ts";
import type { Order } from "./definition.ts";
import type { Criterion } from "./filter.ts";

/** The columns of every entity that records one log. */
export interface LogEntry {
  id: Hex;
  block_number: number;
  log_index: number;
  timestamp: string;
  transaction_hash: Hex;
}

const logTypes = new Set<string>();

export function isLogType({ name }: { name: string }): boolean {
  return logTypes.has(name);
}

/** Adds the fields that say where on the chain a row comes from. */
export function addLogFields<Row extends LogEntry>(node: ObjectRef<SchemaTypes, Row>): void {
  logTypes.add(node.name);
  builder.objectFields(node as unknown as ObjectRef<SchemaTypes, LogEntry>, (t) => ({
    id: t.exposeID("id", { description: "Unique on this chain, and ascending in chain order." }),
    blockNumber: t.exposeInt("block_number", { description: "The block that holds the log." }),
    logIndex: t.exposeInt("log_index", { description: "The log's place in its block." }),
    timestamp: t.expose("timestamp", { type: "DateTime", description: "The block's time." }),
    transactionHash: t.expose("transaction_hash", {
      type: "Bytes",
      description: "The transaction that logged it.",
    }),
  }));
}

export const logOrders: Record<"TIME", Order<LogEntry>> = {
  TIME: { by: "place on the chain", value: (row) => row.id },
};

export const logFilters: Record<string, Criterion<Columns<LogEntry>>> = {
  blockNumber: inRange("Int", (row) => row.block_number, "Logged within these blocks."),
  timestamp: inTimeRange((row) => row.timestamp, "Logged within these times."),
  transactionHash: bytesIn((row) => row.transaction_hash, "Logged by any of these transactions."),
};

import { LRUCache } from "lru-cache";
import pLimit, { type LimitFunction } from "p-limit";
import { BaseError, type Hex } from "viem";
import { perGateway } from "../../../core/services.ts";
import type { TransferRow, View } from "../../../graph-node/index.ts";
import { type Frame, type Instruction, instructionsIn } from "./calls.ts";

/** A trace is among the dearest calls that a provider serves. */
export const tracesPerRequest = 50;
const tracesAtOnce = 4;
const refusalMs = 5 * 60_000;
/** The JSON-RPC codes of a method that a provider lacks, or does not offer on this plan. */
const refusals = [-32600, -32601, -32004];

const stateOf = perGateway(() => ({
  traces: new LRUCache<string, Instruction[]>({
    maxSize: 50_000,
    sizeCalculation: (found) => 1 + found.length,
  }),
  refusedUntil: 0,
}));

interface Allowance {
  asked: Map<string, Promise<Instruction[] | null>>;
  inTurn: LimitFunction;
  /** One failure ends a request's tracing, so that a slow provider delays it only once. */
  failed: boolean;
}

const allowances = new WeakMap<object, Allowance>();

function isRefusal(error: unknown): boolean {
  const hasCode = (cause: unknown): boolean => refusals.includes((cause as { code: number }).code);
  return error instanceof BaseError && error.walk(hasCode) !== null;
}

async function trace(view: View, hash: Hex, allowance: Allowance): Promise<Instruction[] | null> {
  const state = stateOf(view.services);
  if (allowance.failed || Date.now() < state.refusedUntil) return null;
  try {
    const call = { method: "debug_traceTransaction", params: [hash, { tracer: "callTracer" }] };
    const frame: Frame = await view.rpc.request(call as never, { retryCount: 0 });
    return frame.type === undefined ? null : instructionsIn(frame);
  } catch (error) {
    allowance.failed = true;
    if (isRefusal(error)) state.refusedUntil = Date.now() + refusalMs;
    return null;
  }
}

/** The movements that a transfer's transaction asked of any token. Null if no trace is to be had. */
export async function tracedInstructions(view: View, transfer: TransferRow): Promise<Instruction[] | null> {
  const { traces } = stateOf(view.services);
  // After a reorg the same transaction can do something else.
  const key = `${transfer.transaction_hash}/${transfer.block_number}/${transfer.timestamp}`;
  const known = traces.get(key);
  if (known) return known;

  const allowance = allowances.get(view.snapshot) ?? {
    asked: new Map(),
    inTurn: pLimit(tracesAtOnce),
    failed: false,
  };
  allowances.set(view.snapshot, allowance);
  const { asked, inTurn } = allowance;
  if (!asked.has(key) && asked.size < tracesPerRequest) {
    asked.set(key, inTurn(trace, view, transfer.transaction_hash, allowance));
  }
  const found = (await asked.get(key)) ?? null;
  if (found) traces.set(key, found);
  return found;
}

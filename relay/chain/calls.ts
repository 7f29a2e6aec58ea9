import { createHash } from "node:crypto";
import type { Cache } from "../cache/cache.ts";
import { Failure } from "../providers/failure.ts";
import type { Pool } from "../providers/pool.ts";
import type { Urgency } from "../providers/provider.ts";
import { type Hex, RpcError } from "../rpc.ts";
import { backOff, SharedWork } from "../waiting.ts";
import type { Blocks } from "./blocks.ts";

export interface Call {
  to?: Hex;
  data?: Hex;
  input?: Hex;
  gas?: Hex;
}

type Outcome = { result: Hex } | { error: { code: number; message: string; data?: unknown } };

/** The calldata may come as `data`, `input` or both. */
export function keyOf({ data, input, ...rest }: Call, blockHash: Hex): string {
  const fields = Object.entries({ ...rest, data: input ?? data }).sort(([a], [b]) => a.localeCompare(b));
  return createHash("sha256")
    .update(blockHash)
    .update(JSON.stringify(fields).toLowerCase())
    .digest("base64url");
}

/** Contract calls at a block that is named by its hash, whose outcome therefore never changes. */
export class Calls {
  readonly #pool: Pool;
  readonly #cache: Cache;
  readonly #blocks: Blocks;
  readonly #fetches = new SharedWork<Outcome>();

  constructor(pool: Pool, cache: Cache, blocks: Blocks) {
    this.#pool = pool;
    this.#cache = cache;
    this.#blocks = blocks;
  }

  /** Waits while no provider has the state. graph-node would take the error for a reorg, and loop without a word. */
  async answer(call: Call, blockHash: Hex, signal: AbortSignal): Promise<Hex> {
    const urgency = { signal, priority: "needed" } as const;
    for (let attempt = 0; ; attempt++) {
      try {
        const outcome = await this.outcome(call, blockHash, urgency);
        if ("result" in outcome) return outcome.result;
        throw new RpcError(outcome.error.code, outcome.error.message, outcome.error.data);
      } catch (error) {
        if (!(error instanceof Failure)) throw error;
        const number =
          this.#blocks.numbers.get(blockHash) ??
          Number((await this.#blocks.byHash(blockHash, urgency))?.number);
        const isOnChain = number >= 0 && (await this.#blocks.byNumber(number, urgency))?.hash === blockHash;
        if (!isOnChain) throw error;
        if (error.kind !== "no-state" && error.kind !== "unknown-block") {
          const message = `The RPC provider refuses a contract call at block ${number} (${error.message}).`;
          this.#pool.holdups.note("REQUEST_REFUSED", "call", message, 40_000);
          throw error;
        }
        const message = `The RPC provider has no state for block ${number} (${error.message}). Indexing needs an archive node.`;
        if (error.kind === "no-state" || attempt > 0) this.#pool.holdups.note("NO_ARCHIVE", "", message);
        await backOff(attempt + 2, signal);
      }
    }
  }

  async outcome(call: Call, blockHash: Hex, urgency: Urgency): Promise<Outcome> {
    const key = keyOf(call, blockHash);
    const cached = this.#cache.calls.get(key);
    if (cached) return JSON.parse(cached) as Outcome;
    return this.#fetches.run(key, urgency.signal, async (signal) => {
      const options = {
        ...urgency,
        signal,
        block: this.#blocks.numbers.get(blockHash),
        ability: "archive",
        required: true,
      } as const;
      const outcome = await this.#pool.request<Hex>("eth_call", [call, { blockHash }], options).then(
        (result): Outcome => ({ result }),
        (error): Outcome => {
          if (!(error instanceof Failure && error.kind === "reverted")) throw error;
          return { error: { code: error.code, message: error.message, data: error.data } };
        },
      );
      // Running out of gas can be one provider's cap, and an empty result a node without the state.
      const isCertain = "result" in outcome ? outcome.result !== "0x" : /revert/i.test(outcome.error.message);
      if (isCertain) await this.#cache.calls.offer(key, JSON.stringify(outcome));
      return outcome;
    });
  }
}

import { setMaxListeners } from "node:events";
import { type Address, type Hex, numberToHex, type RpcLog } from "viem";
import {
  Failure,
  inChainOrder,
  Pool,
  type Provider,
  parseFilter,
  Scanner,
  WrongChain,
} from "../relay/index.ts";
import { CommandError } from "./errors.ts";

/** The provider answered, and asking again would give the same answer. */
export class RpcRefusal extends CommandError {
  readonly reason: "reverted" | "no-state" | "refused";
  /** In the provider's own words. */
  readonly answer: string;

  /** Whether it did not know the block, as a node that is behind would not. */
  readonly isUnknownBlock: boolean;

  constructor(reason: RpcRefusal["reason"], method: string, answer: string, isUnknownBlock = false) {
    super("unavailable", `The RPC refused ${method}: ${answer}`);
    this.reason = reason;
    this.answer = answer;
    this.isUnknownBlock = isUnknownBlock;
  }
}

export interface LogFilter {
  address?: Address[];
  topics?: (Hex[] | null)[];
}

/** How the commands read a chain. A passing error is waited out, and never taken for an answer. */
export interface ChainReader {
  request<T>(method: string, params?: unknown[]): Promise<T>;
  /** Both bounds are included. */
  logs(filter: LogFilter, from: number, to: number): Promise<RpcLog[]>;
}

export interface Connection extends ChainReader {
  pool: Pool;
  /** As `request`, for a probe: it is turned down only `refusals` times, and given up when the signal aborts. */
  attempt<T>(
    method: string,
    params: unknown[],
    options: { refusals?: number; signal?: AbortSignal },
  ): Promise<T>;
  /** Throws if two providers serve different chains. Warns of those that do not answer. */
  checkProviders(warn: (text: string) => void): Promise<void>;
}

/** Undefined where the RPC does not have that block. */
export async function blockHashAt(chain: ChainReader, number: number): Promise<Hex | undefined> {
  return (await chain.request<{ hash: Hex } | null>("eth_getBlockByNumber", [numberToHex(number), false]))
    ?.hash;
}

/** How long the providers may answer nothing at all. */
const patienceMs = 12_000;
const stateMethods = /^eth_(call|getCode|getStorageAt|getBalance)$/;

/** With the relay's failover, back-off and splitting, and without its cache. */
export function connect(urls: string[], signal = new AbortController().signal): Connection {
  // Every request under way listens to it.
  setMaxListeners(0, signal);
  const pool = new Pool(urls, patienceMs);
  const scanner = new Scanner(pool);

  const explain =
    (method: string) =>
    (error: unknown): never => {
      if (!(error instanceof Failure)) throw error;
      const { kind, message } = error;
      if (error.isOutage || kind === "rate") {
        const hint = kind === "unauthorized" ? ". Check the key in the URL." : "";
        throw new CommandError("unavailable", `Cannot reach the RPC (${method}): ${message}${hint}`);
      }
      const lacksState = kind === "no-state" || (kind === "unknown-block" && stateMethods.test(method));
      throw new RpcRefusal(
        kind === "reverted" ? kind : lacksState ? "no-state" : "refused",
        method,
        message,
        kind === "unknown-block",
      );
    };

  const attempt: Connection["attempt"] = <T>(method: string, params: unknown[], options: object) => {
    const named = method === "eth_getBlockByNumber" ? params[0] : stateMethods.test(method) && params.at(-1);
    const block = typeof named === "string" && /^0x\w{1,12}$/.test(named) ? Number(named) : undefined;
    // A node behind a balancer may lack a block that the one before it had.
    const required = method === "eth_getBlockByNumber" && block !== undefined && block <= pool.head;
    return pool
      .request<T>(method, params, {
        signal,
        priority: "needed",
        block,
        orNearest: true,
        required,
        ...options,
      })
      .catch((error) => (required && error?.kind === "unknown-block" ? (null as T) : explain(method)(error)));
  };

  async function admit(provider: Provider, warn: (text: string) => void): Promise<void> {
    for (let attempt = 0; !pool.admitted.includes(provider); attempt++) {
      const error = await pool.refresh(provider, signal).catch((error: Error) => error);
      if (!error) return;
      if (error instanceof WrongChain)
        throw new CommandError("usage", `${error.message} Every --rpc must serve the same chain.`);
      signal.throwIfAborted();
      if (attempt === 2)
        return warn(
          `${provider.name} does not answer (${error.message}). The relay will use it once it does.`,
        );
    }
  }

  return {
    pool,
    attempt,
    request: (method, params = []) => attempt(method, params, {}),
    logs: async (filter, from, to) => {
      const logs = await scanner
        .scanAll(parseFilter(filter), { from, to }, { signal, priority: "needed" })
        .catch(explain("eth_getLogs"));
      return logs.sort(inChainOrder) as RpcLog[];
    },
    async checkProviders(warn) {
      await pool.choose({}, signal).catch(explain("eth_chainId"));
      await Promise.all(pool.all.map((provider) => admit(provider, warn)));
    },
  };
}

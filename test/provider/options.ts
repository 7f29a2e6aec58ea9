import type { Upstream } from "./rpc.ts";

export type Wording = "alchemy" | "infura" | "quicknode" | "drpc" | "geth" | "reth" | "unfamiliar";

/** A 502, 503 or 500; a closed connection; no answer ever; half an answer; a JSON-RPC error that says nothing. */
export type Loss = "5xx" | "dropped" | "unanswered" | "truncated" | "error";

/** What `set` can change. Each is off by default, and `undefined` turns it off again. */
export interface Behaviour {
  /** Added to every round trip. */
  latencyMs?: number;
  /** Limits of one `eth_getLogs`, refused in the words and with the status of `wording`, by default geth's. */
  logLimits?: { blocks?: number; results?: number; addresses?: number; wording?: Wording };
  /** Past it, HTTP 429. Each item of a batch counts. */
  rate?: { perSecond: number; retryAfterSeconds?: number };
  /** The most items in a batch. */
  batchLimit?: number;
  /** Refuses a log filter that has no address. */
  addressRequired?: boolean;
  /** False keeps the state of the newest `recentStates` blocks alone. */
  archive?: boolean;
  /** 128 by default. */
  recentStates?: number;
  /** False has no `eth_getBlockReceipts`. */
  blockReceipts?: boolean;
  /** Loses this share of the HTTP requests: by default as "5xx" or "dropped". */
  lose?: { share: number; how?: Loss[] };
  /**
   * The head is this many blocks behind: later blocks are null, and their logs are left out without a word.
   * With `share`, only for that share of the requests, as behind a load balancer.
   */
  lag?: { blocks: number; share?: number };
  /**
   * Goes on serving a block and its receipts by hash after a reorg has dropped it, which anvil does not.
   * It holds for blocks that the chain had when somebody last asked for the head, up to 256 deep.
   */
  keepDropped?: boolean;
  /** How `logIndex` is misnumbered, in logs and receipts alike. */
  logIndex?: "per-transaction" | "always-zero";
  /**
   * A stranger's Transfer, Approval and OwnershipTransferred in every block, which only a filter with no
   * address sees. Unless `logLimits` says otherwise, more than 10,000 of them are refused.
   */
  noise?: boolean;
  chainId?: number;
  /** Answers are worked out and then held until this settles, so that they can arrive out of date. */
  hold?: Promise<unknown>;
  /** Sees each call before it is answered. It may wait, or refuse by throwing an `RpcError`. */
  onCall?: (method: string, params: unknown[]) => unknown;
}

export interface Stretch {
  /** The number that the upstream's present head gets. */
  blocks: number;
  /** 2 by default. */
  secondsPerBlock?: number;
  /** How far `finalized` is behind the head: 64 by default. */
  finalityBlocks?: number;
}

export interface ProviderOptions extends Behaviour {
  /** An anvil's URL, or a function that answers as a node does. */
  upstream: string | Upstream;
  /** Spreads the blocks that the upstream has now over a long chain. They must never be reorganized. */
  stretch?: Stretch;
  /** Decides which requests are lost or lag. */
  seed?: number | string;
  port?: number;
}

export interface Counts {
  /** Every call that arrived, answered or not. Each item of a batch is one. */
  total: number;
  byMethod: Record<string, number>;
  /** Calls refused for the rate. */
  throttled: number;
  /** Log queries refused for a limit. */
  refused: number;
  /** HTTP requests lost. */
  lost: number;
  /** Strangers' logs served. */
  noise: number;
}

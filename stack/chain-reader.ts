import { type Address, type Hex, numberToHex, type RpcLog } from "viem";
import { CommandError, redactUrls, rootCause } from "./errors.ts";
import { jsonRpc } from "./http.ts";

/** The provider answered, and asking again would give the same answer. */
export class RpcRefusal extends CommandError {
  readonly reason: "reverted" | "no-state" | "refused";

  constructor(reason: RpcRefusal["reason"], message: string) {
    super("unavailable", message);
    this.reason = reason;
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

export function connect([url = ""]: string[]): ChainReader {
  async function request<T>(method: string, params: unknown[] = []): Promise<T> {
    try {
      return await jsonRpc<T>(url, method, params);
    } catch (error) {
      const cause = rootCause(error);
      const message = redactUrls(`Cannot reach the RPC at ${new URL(url).origin} (${method}): ${cause}`);
      if (/revert|evm error/i.test(cause)) throw new RpcRefusal("reverted", message);
      if (/state|trie node|BlockOutOfRange/i.test(cause)) throw new RpcRefusal("no-state", message);
      throw new CommandError("unavailable", message);
    }
  }
  return {
    request,
    logs: (filter, from, to) =>
      request("eth_getLogs", [{ ...filter, fromBlock: numberToHex(from), toBlock: numberToHex(to) }]),
  };
}

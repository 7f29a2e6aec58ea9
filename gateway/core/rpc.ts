import { createPublicClient, http, type PublicClient } from "viem";
import { CodedError } from "./errors.ts";

export const rpcLimits = { timeoutMs: 5000 };

/** @param retry false for the relay, which has tried again itself before it reports a failure */
export function createRpcClient(url: string, retry = true): PublicClient {
  return createPublicClient({
    transport: http(url, { timeout: rpcLimits.timeoutMs, retryCount: retry ? 1 : 0, retryDelay: 100 }),
    // A contract could otherwise have the gateway fetch a URL of its choosing.
    ccipRead: false,
    cacheTime: 0,
  });
}

/** viem's own errors quote the RPC URL, which often holds a key. */
export function rpcUnavailable(purpose: string): CodedError {
  return new CodedError("RPC_UNAVAILABLE", `The chain's RPC did not answer, and it is needed ${purpose}.`);
}

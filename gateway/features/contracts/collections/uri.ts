import { BaseError, ContractFunctionZeroDataError, type Hex, parseAbi } from "viem";
import { CodedError } from "../../../core/errors.ts";
import { rpcUnavailable } from "../../../core/rpc.ts";
import type { CollectionStandard, Seen } from "../../../graph-node/index.ts";

interface Located {
  collection: Hex;
  standard: CollectionStandard;
  token_id: string;
}

/** Each is a call to the chain's RPC. */
export const maxLiveUris = 100;

const abi = parseAbi([
  "function tokenURI(uint256) view returns (string)",
  "function uri(uint256) view returns (string)",
]);

/** ERC-1155 has clients put the id in as 64 lower-case hexadecimal digits. ERC-721 has no such rule. */
export function expandUri({ standard, token_id }: Located, uri: string | null): string | null {
  if (uri === null || standard !== "ERC1155") return uri;
  return uri.replaceAll("{id}", BigInt(token_id).toString(16).padStart(64, "0"));
}

const spent = new WeakMap<object, number>();

/** Asks the contract, at the view's block. Null when it does not say. */
export async function readUri(row: Seen<Located>): Promise<string | null> {
  const { view } = row;
  // Counted by snapshot, which all the record dates of one request share.
  const count = (spent.get(view.snapshot) ?? 0) + 1;
  spent.set(view.snapshot, count);
  if (count > maxLiveUris) {
    throw new CodedError("LIMIT_EXCEEDED", `A request may ask for \`liveUri\` at most ${maxLiveUris} times.`);
  }
  try {
    const uri = await view.rpc.readContract({
      abi,
      address: row.collection,
      functionName: row.standard === "ERC721" ? "tokenURI" : "uri",
      args: [BigInt(row.token_id)],
      blockNumber: BigInt(view.block),
    });
    return expandUri(row, uri);
  } catch (error) {
    if (isContractsAnswer(error)) return null;
    throw rpcUnavailable("to read a token's URI");
  }
}

/** A revert or an empty return, as against an RPC that is down or no longer has the block's state. */
function isContractsAnswer(error: unknown): boolean {
  if (!(error instanceof BaseError)) return false;
  return error.cause instanceof ContractFunctionZeroDataError || /revert/i.test(error.details ?? "");
}

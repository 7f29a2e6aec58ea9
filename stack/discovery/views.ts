import {
  type AbiFunction,
  type Address,
  decodeAbiParameters,
  encodeFunctionData,
  type Hex,
  numberToHex,
  parseAbiItem,
} from "viem";
import { type ChainReader, RpcRefusal } from "../chain-reader.ts";

/** A view, as in `balanceOf(address) returns (uint256)`, and its arguments. */
export type View = [signature: string, ...args: unknown[]];

const parseView = (signature: string): AbiFunction =>
  parseAbiItem(`function ${signature}` as string) as AbiFunction;

/** The view's first result. Undefined if the contract reverts, or answers in another shape. */
export async function readView<Result = unknown>(
  chain: ChainReader,
  to: Address,
  [signature, ...args]: View,
  block: number,
): Promise<Result | undefined> {
  const view = parseView(signature);
  const call = { to, data: encodeFunctionData({ abi: [view], args }) };
  const answer = await chain.request<Hex>("eth_call", [call, numberToHex(block)]).catch((error): Hex => {
    if (error instanceof RpcRefusal && error.reason === "reverted") return "0x";
    throw error;
  });
  try {
    return decodeAbiParameters(view.outputs, answer)[0] as Result;
  } catch {
    return undefined;
  }
}

export const lowerCase = (address: Address): Address => address.toLowerCase() as Address;

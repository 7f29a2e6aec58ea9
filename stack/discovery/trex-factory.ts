import { type Address, type Hex, slice, toEventSelector } from "viem";
import type { ChainReader } from "../chain-reader.ts";
import { linksIn, topicsOf } from "./links.ts";
import { lowerCase } from "./views.ts";

/** A factory owns its token for a moment. Asking the token first means that no stranger's log can claim it. */
export async function trexFactoryOf(
  chain: ChainReader,
  token: Address,
  deployedAt: number,
): Promise<Address | undefined> {
  const logsOf = (address: Address, topics: Hex[]) =>
    chain.logs({ address: [address], topics: [topics] }, deployedAt, deployedAt);
  const [first] = await logsOf(token, [toEventSelector("OwnershipTransferred(address,address)")]);
  if (!first?.topics[2]) return undefined;
  const owner = lowerCase(slice(first.topics[2], 12));
  const links = linksIn("trexFactory", await logsOf(owner, topicsOf(["trexFactory"])));
  return links.some(({ role, address }) => role === "token" && address === token) ? owner : undefined;
}

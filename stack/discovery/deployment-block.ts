import { type Address, concat, type Hex, numberToHex, pad, size, slice } from "viem";
import { type ChainReader, RpcRefusal } from "../chain-reader.ts";
import { CommandError } from "../errors.ts";
import { inChunks, mapInParallel } from "./parallel.ts";

/** Creation code that returns the code size of each address appended to it. It runs on every fork of the EVM. */
const codeSizes = concat([
  "0x601a380380601a600039", // Copy all that follows these 26 bytes to memory.
  "0x805b6020900380513b815280600b57", // From the last word to the first, replace each with its EXTCODESIZE.
  "0xf3", // Return them.
]);

/** What creation code returns may not pass 24 kB. */
const addressesPerCall = 500;

export async function hasCode(chain: ChainReader, address: Address, block: number): Promise<boolean> {
  return (await chain.request<Hex>("eth_getCode", [address, numberToHex(block)])) !== "0x";
}

/** Null from a node that runs no call without a recipient. */
async function askAtOnce(chain: ChainReader, addresses: Address[], block: number): Promise<boolean[] | null> {
  const data = concat([codeSizes, ...addresses.map((address) => pad(address))]);
  try {
    const sizes = await chain.request<Hex>("eth_call", [{ data }, numberToHex(block)]);
    if (size(sizes) !== addresses.length * 32) return null;
    return addresses.map((_, index) => BigInt(slice(sizes, index * 32, index * 32 + 32)) > 0n);
  } catch (error) {
    if (error instanceof RpcRefusal && error.reason !== "no-state") return null;
    throw error;
  }
}

/** Those of the addresses that have code at the end of the block. */
async function withCode(chain: ChainReader, addresses: Address[], block: number): Promise<Address[]> {
  const found = await mapInParallel(inChunks(addresses, addressesPerCall), async (chunk) => {
    const answers =
      (chunk.length > 1 && (await askAtOnce(chain, chunk, block))) ||
      (await mapInParallel(chunk, (address) => hasCode(chain, address, block)));
    return chunk.filter((_, index) => answers[index]);
  });
  return found.flat();
}

export function noArchive(subject: string, block: number, refusal: RpcRefusal): CommandError {
  return new CommandError(
    "usage",
    `The RPC has no state for block ${block}, so it cannot tell when ${subject} was deployed. ` +
      `Indexing needs an archive node: use an RPC URL, or a plan, that has archive state.\n${refusal.message}`,
  );
}

export interface Deployed {
  address: Address;
  block: number;
}

/**
 * The roundest number between two others. Unlike their middle it does not move with the head, so a contract that
 * was destroyed and deployed again gets the same date at every head.
 */
function roundestBetween(low: number, high: number): number {
  for (let step = 2 ** 40; ; step /= 2) {
    const block = Math.floor((high - 1) / step) * step;
    if (block > low && (block > 0 || high === 1)) return block;
  }
}

/** The blocks 1, 2, 4 and so on before `high`, oldest first. */
function steppingBack(low: number, high: number): number[] {
  const blocks: number[] = [];
  for (let step = 1; high - step > low; step *= 2) blocks.unshift(high - step);
  return blocks;
}

/**
 * The first of the contracts to be deployed, by bisection; undefined if none has code at the block `by`.
 * A node that lacks old state will do, provided that it has the block before that deployment.
 */
export async function firstDeployed(
  chain: ChainReader,
  addresses: Address[],
  by: number,
): Promise<Deployed | undefined> {
  if (by < 0) return undefined;
  let oldest = addresses.toSorted();
  const ask = (block: number): Promise<Address[] | RpcRefusal> =>
    withCode(chain, oldest, block).catch((error) => {
      if (error instanceof RpcRefusal) return error;
      throw error;
    });

  let [absent, present] = [-1, by + 1];
  let refusal: RpcRefusal | undefined;
  for (let blocks = [by]; present - absent > 1; ) {
    // The reader retries each refusal, so one after another they would take long.
    const answers = await Promise.all(blocks.map(async (block) => ({ block, answer: await ask(block) })));
    for (const { block, answer } of answers) {
      if (block > present) break;
      if (answer instanceof RpcRefusal) [absent, refusal] = [block, answer];
      else if (answer.length === 0) [absent, refusal] = [block, undefined];
      else [present, oldest] = [block, answer];
    }
    if (present - absent > 1)
      blocks = refusal ? steppingBack(absent, present) : [roundestBetween(absent, present)];
  }
  const [address] = oldest;
  if (address && refusal) throw noArchive(address, absent, refusal);
  return address && present <= by ? { address, block: present } : undefined;
}

export async function deploymentBlock(chain: ChainReader, address: Address, head: number): Promise<number> {
  const deployed = await firstDeployed(chain, [address], head);
  if (!deployed) throw new CommandError("usage", `${address} has no code at block ${head}.`);
  return deployed.block;
}

import { type Address, zeroAddress } from "viem";
import type { ChainReader } from "../chain-reader.ts";
import { firstDeployed } from "./deployment-block.ts";
import { linksOf, type Role } from "./links.ts";
import { mapInParallel } from "./parallel.ts";
import { trexFactoryOf } from "./trex-factory.ts";
import { lowerCase, readView } from "./views.ts";

/**
 * The contracts that one led to at the end of the block of its deployment, itself and its factories included.
 * No later block is read, so the answer is the same at every head and from every provider.
 */
export async function linkedAtDeployment(
  chain: ChainReader,
  source: { role: Role; address: Address },
  deployedAt: number,
): Promise<Address[]> {
  const seen = new Map<string, Address>();

  async function visit(role: Role, address: Address): Promise<void> {
    if (address === zeroAddress || seen.has(role + address)) return;
    seen.set(role + address, address);
    await mapInParallel(Object.entries(linksOf[role].views), async ([view, linked]) => {
      const answer = await readView<Address | Address[]>(chain, address, [view], deployedAt);
      await mapInParallel([answer ?? []].flat(), (each) => visit(linked, lowerCase(each)));
    });
    if (role !== "token") return;
    const block =
      address === source.address ? deployedAt : (await firstDeployed(chain, [address], deployedAt))?.block;
    const factory = block !== undefined && (await trexFactoryOf(chain, address, block));
    if (factory) await visit("trexFactory", factory);
  }

  await visit(source.role, source.address);
  return [...seen.values()];
}

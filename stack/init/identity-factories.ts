import { type Address, pad, toEventSelector, zeroAddress } from "viem";
import { type ChainReader, RpcRefusal } from "../chain-reader.ts";
import { firstDeployed, lowerCase, mapInParallel, readView } from "../discovery/index.ts";
import { isKind } from "./kinds.ts";

/** A token's identities come from few factories, so a sample of them shows which. */
const sampleSize = 24;
/** Each costs about twenty requests. */
const maxSearches = 4;

async function made(chain: ChainReader, factory: Address, identity: Address, head: number): Promise<boolean> {
  const read = <Result>(view: string) => readView<Result>(chain, factory, [view, identity], head);
  if ((await read<Address[]>("getWallets(address) returns (address[])"))?.length) return true;
  return ((await read<Address>("getToken(address) returns (address)")) ?? zeroAddress) !== zeroAddress;
}

/** An identity does not name its factory, so this takes a log query with no address, for one block. */
async function factoryOf(chain: ChainReader, identity: Address, head: number): Promise<Address | undefined> {
  const block = (await firstDeployed(chain, [identity], head))?.block;
  if (block === undefined) return undefined;
  const topics = [[toEventSelector("Deployed(address)")], [pad(identity)]];
  for (const { address } of await chain.logs({ topics }, block, block)) {
    const isFactory = await isKind(chain, address, "identity-factory", head);
    if (isFactory && (await made(chain, address, identity, head))) return lowerCase(address);
  }
  return undefined;
}

/** The factories, beside the `known` ones, that a sample of the identities came from. */
export async function otherIdentityFactories(
  chain: ChainReader,
  identities: Address[],
  known: Address[],
  head: number,
  warn: (text: string) => void,
): Promise<Address[]> {
  async function without(list: Address[], test: (identity: Address) => Promise<boolean>): Promise<Address[]> {
    const results = await mapInParallel(list, test);
    return list.filter((_, index) => !results[index]);
  }
  const step = Math.ceil(identities.length / sampleSize);
  let rest = identities.filter((_, index) => index % step === 0 || index === identities.length - 1);
  for (const factory of known) rest = await without(rest, (identity) => made(chain, factory, identity, head));
  // A factory makes only proxies.
  const authority = "implementationAuthority() returns (address)";
  rest = await without(rest, async (identity) => !(await readView(chain, identity, [authority], head)));

  const found: Address[] = [];
  try {
    for (let searches = 0; searches < maxSearches; searches++) {
      const identity = rest.shift();
      if (!identity) break;
      const factory = await factoryOf(chain, identity, head);
      if (!factory) continue;
      found.push(factory);
      rest = await without(rest, (other) => made(chain, factory, other, head));
    }
  } catch (error) {
    if (!(error instanceof RpcRefusal)) throw error;
    warn(
      `The RPC refuses a log query with no address, so an identity factory may be missing from the config.`,
    );
  }
  return found;
}

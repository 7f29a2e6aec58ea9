import type { Address, Hex } from "viem";
import type { ChainReader } from "../chain-reader.ts";
import {
  deploymentBlock,
  earliestLinking,
  hasCode,
  idleVenues,
  LinkedContracts,
  mapInParallel,
  ownStartBlock,
  type Role,
  roleOfKind,
  trexFactoryOf,
  venueStartBlock,
} from "../discovery/index.ts";
import { CommandError } from "../errors.ts";
import { otherIdentityFactories } from "./identity-factories.ts";
import { kindsOf, kindTests, limitsOf, partOf } from "./kinds.ts";

export interface FoundSource {
  kind: string;
  address: Address;
  deployedAt: number;
  startBlock: number;
  /** For a T-REX factory, the tokens that it is listed for. */
  tokens: Address[];
  /** The older contract for whose sake it starts early. */
  startsFor?: { role: Role; address: Address };
}

export interface Findings {
  chainId: number;
  head: number;
  sources: FoundSource[];
  /** What may be missing. */
  warnings: string[];
}

export interface FindOptions {
  maxLogQueries?: number;
  progress?: (detail: string) => void;
}

type Named = Pick<FoundSource, "kind" | "address">;

/** The kinds of all the addresses, or an error that lists each address that has none. */
async function identify(
  chain: ChainReader,
  addresses: Address[],
  chainId: number,
  head: number,
): Promise<Named[]> {
  const results = await mapInParallel(addresses, async (address): Promise<Named[] | string> => {
    if (!(await hasCode(chain, address, head))) {
      return `${address} has no code on this chain (id ${chainId}, block ${head}): it is a wallet, or a contract of another network. Check the address and the RPC.`;
    }
    const kinds = await kindsOf(chain, address, head);
    if (kinds.length > 0) return kinds.map((kind) => ({ kind, address }));
    const part = await partOf(chain, address, head);
    return part
      ? `${address} is of no known kind of source: it is ${part}. Give the address of its token, which leads to it.`
      : `${address} is a contract of no known kind. If it is one of these, write it in the config by hand: ${Object.keys(kindTests).sort().join(", ")}.`;
  });
  const problems = results.filter((result) => typeof result === "string");
  if (problems.length > 0) throw new CommandError("usage", problems.join("\n"));
  return results.filter((result) => typeof result !== "string").flat();
}

/** The sources that give these contracts their whole history, with the factories that they came from. */
export async function findSources(
  chain: ChainReader,
  addresses: Address[],
  { maxLogQueries, progress }: FindOptions = {},
): Promise<Findings> {
  const chainId = Number(await chain.request<Hex>("eth_chainId"));
  const head = Number(await chain.request<Hex>("eth_blockNumber"));
  const linked = new LinkedContracts(chain, head, maxLogQueries);
  const sources = new Map<string, FoundSource>();
  const warnings: string[] = [];

  const dates = new Map<Address, Promise<number>>();
  function dateOf(address: Address): Promise<number> {
    const date = dates.get(address) ?? deploymentBlock(chain, address, head);
    dates.set(address, date);
    return date;
  }

  async function list(kind: string, address: Address): Promise<FoundSource> {
    const deployedAt = await dateOf(address);
    const startBlock = await ownStartBlock(chain, { kind, address }, deployedAt);
    const source = sources.get(kind + address) ?? { kind, address, deployedAt, startBlock, tokens: [] };
    sources.set(kind + address, source);
    const role = roleOfKind[kind];
    if (role) linked.add(role, address, deployedAt);
    return source;
  }

  const tokens = new Set<Address>();
  async function listToken(token: Address): Promise<void> {
    tokens.add(token);
    const deployedAt = await dateOf(token);
    linked.add("token", token, deployedAt);
    const factory = await trexFactoryOf(chain, token, deployedAt);
    if (factory) (await list("trex-factory", factory)).tokens.push(token);
    else {
      await list("token", token);
      const limits = await limitsOf(chain, token, head);
      if (limits) warnings.push(limits);
    }
  }

  progress?.("their kinds");
  const named = await identify(chain, addresses, chainId, head);
  progress?.("their deployment blocks");
  await mapInParallel<Named, unknown>(named, ({ kind, address }) =>
    kind === "token" ? listToken(address) : list(kind, address),
  );

  progress?.("the registries, issuers and identities that they lead to");
  // A billboard brings its token, but only from its own deployment on. The token's factory can bring more.
  for (let more = true; more; ) {
    await linked.follow();
    const met = linked
      .withRole("token")
      .filter((token) => !tokens.has(token) && !linked.announced.has(token));
    await mapInParallel(met, listToken);
    more = met.length > 0;
  }
  const known = linked.withRole("identityFactory");
  const others = await otherIdentityFactories(chain, linked.withRole("identity"), known, head, (text) =>
    warnings.push(text),
  );
  await mapInParallel(linked.withRole("trexFactory"), (address) => list("trex-factory", address));
  await mapInParallel([...known, ...others], async (address) => {
    // A T-REX factory takes any address for its identity factory.
    if (await hasCode(chain, address, head)) await list("identity-factory", address);
  });

  const earliest = earliestLinking([...sources.values()]);
  const oldest = earliest && (await linked.oldestBefore(earliest.startBlock));
  if (oldest) {
    earliest.startBlock = oldest.block;
    earliest.startsFor = { role: oldest.role, address: oldest.address };
  }
  if (linked.refusedWidth !== undefined) {
    warnings.push(
      `The RPC refuses a log query of ${linked.refusedWidth} blocks, so the history was searched by contract calls. ` +
        "These can miss an identity factory, and an identity or a former issuer that is older than every startBlock, " +
        "whose earlier keys and claim history the register would then lack. Balances and verification do not depend on it. " +
        "To be certain, run init with an RPC that allows wider queries, or with a higher --max-log-queries.",
    );
  }
  for (const source of sources.values()) source.startBlock = venueStartBlock(source, [...sources.values()]);
  const order = (source: FoundSource): string => source.kind + source.address;
  const sorted = [...sources.values()].sort(
    (a, b) => a.startBlock - b.startBlock || (order(a) < order(b) ? -1 : 1),
  );
  return { chainId, head, sources: sorted, warnings: [...warnings, ...idleVenues(sorted)] };
}

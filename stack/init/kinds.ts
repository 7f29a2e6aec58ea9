import { type Address, zeroAddress, zeroHash } from "viem";
import type { ChainReader } from "../chain-reader.ts";
import { readView, type View } from "../discovery/index.ts";

/** Some contracts revert when asked about the zero address. */
const anyone = "0x0000000000000000000000000000000000000001";

/** Asks a contract about itself. Calls pass through any proxy, which a look at its code would not. */
interface Probe {
  /** Whether it answers each of these views. It stops at the first that it does not. */
  has(...views: (string | View)[]): Promise<boolean>;
  supports(interfaceId: string): Promise<boolean>;
}

type Test = (probe: Probe) => Promise<boolean>;

const has =
  (...views: (string | View)[]): Test =>
  (probe) =>
    probe.has(...views);

const either =
  (...tests: Test[]): Test =>
  async (probe) => {
    for (const test of tests) if (await test(probe)) return true;
    return false;
  };

const supply = "totalSupply() returns (uint256)";
const partitions: View = ["totalSupplyByPartition(bytes32) returns (uint256)", zeroHash];
const answersEverything = has("noContractHasThisView() returns (bytes32)");

/** A diamond often has a collection's facet without ERC-165's. */
const collection = (interfaceId: string, balanceOf: View): Test =>
  either(
    (probe) => probe.supports(interfaceId),
    has(["isApprovedForAll(address, address) returns (bool)", anyone, anyone], balanceOf),
  );

/** How to tell each kind of source. `covers` names the kinds that it also passes for, and makes needless. */
export const kindTests: Record<string, { test: Test; covers?: string[] }> = {
  token: {
    test: either(
      has(supply, "identityRegistry() returns (address)"),
      // The securities of other standards, whose freezes and pauses `erc20` would leave out: CMTAT 3 and 2, ERC-1400.
      has(
        supply,
        ["isFrozen(address) returns (bool)", anyone],
        ["getFrozenTokens(address) returns (uint256)", anyone],
      ),
      has(supply, ["frozen(address) returns (bool)", anyone], "tokenId() returns (string)"),
      has(supply, partitions),
    ),
    covers: ["erc20"],
  },
  "trex-factory": {
    test: has(["getToken(string) returns (address)", ""], "getImplementationAuthority() returns (address)"),
  },
  "trex-gateway": {
    test: has("getPublicDeploymentStatus() returns (bool)", "getFactory() returns (address)"),
  },
  "identity-factory": {
    test: has(
      ["getWallets(address) returns (address[])", anyone],
      ["getIdentity(address) returns (address)", anyone],
    ),
  },
  billboard: { test: has("TREX() returns (address)") },
  "billboard-factory": { test: has(["billboardOf(address) returns (address)", anyone]) },
  "dvd-manager": {
    test: has("txNonce() returns (uint256)", [
      "token1ToDeliver(bytes32) returns (address, address, uint256)",
      zeroHash,
    ]),
  },
  seaport: {
    test: has(
      ["getCounter(address) returns (uint256)", anyone],
      ["getOrderStatus(bytes32) returns (bool, bool, uint256, uint256)", zeroHash],
    ),
  },
  furnace: { test: has("formulaCount() returns (uint256)"), covers: ["erc721"] },
  erc721: {
    test: collection("0x80ac58cd", ["balanceOf(address) returns (uint256)", anyone]),
    covers: ["erc20"],
  },
  erc1155: {
    test: collection("0xd9b67a26", ["balanceOf(address, uint256) returns (uint256)", anyone, 0n]),
    covers: ["erc20", "erc721"],
  },
  erc20: {
    test: has(supply, ["allowance(address, address) returns (uint256)", anyone, anyone]),
  },
  diamond: {
    test: has("facets() returns ((address, bytes4[])[])"),
    covers: ["access-control"],
  },
  "access-control": {
    test: has(["hasRole(bytes32, address) returns (bool)", zeroHash, anyone]),
  },
  verifier: {
    test: has(
      ["isClaimTopicRequired(uint256) returns (bool)", 0n],
      "getTrustedIssuers() returns (address[])",
    ),
    covers: ["issuer-registry"],
  },
  "issuer-registry": { test: has(["isTrustedIssuer(address) returns (bool)", anyone]) },
  "price-feed": {
    // The latest round reverts until there is one.
    test: either(
      has("latestRoundData() returns (uint80, int256, uint256, uint256, uint80)"),
      has("latestRound() returns (uint256)"),
      has("phaseId() returns (uint16)"),
    ),
  },
  "price-directory": {
    test: either(
      has(["resolve(address, bytes32) returns (address)", zeroAddress, zeroHash]),
      has(["isFeedEnabled(address) returns (bool)", anyone]),
    ),
  },
  "smart-wallet": {
    test: has("threshold() returns (uint64)", ["getSigners(uint64, uint64) returns (bytes[])", 0n, 1n]),
  },
  distributor: { test: has("distributionCount() returns (uint256)") },
  governor: { test: has("COUNTING_MODE() returns (string)") },
};

/** Parts of a suite, which are easily mistaken for sources. */
const parts: [name: string, view: string | View][] = [
  ["an identity registry", "identityStorage() returns (address)"],
  ["an identity storage", "linkedIdentityRegistries() returns (address[])"],
  ["a claim topics registry", "getClaimTopics() returns (uint256[])"],
  ["a compliance", "getTokenBound() returns (address)"],
  ["a compliance module", ["isComplianceBound(address) returns (bool)", anyone]],
  ["an identity or a claim issuer", ["getKeysByPurpose(uint256) returns (bytes32[])", 1n]],
];

function probeOf(chain: ChainReader, address: Address, block: number): Probe {
  const answers = new Map<string, Promise<unknown>>();
  function read(view: View): Promise<unknown> {
    const answer = answers.get(view.join()) ?? readView(chain, address, view, block);
    answers.set(view.join(), answer);
    return answer;
  }
  const claims = async (id: string) =>
    (await read(["supportsInterface(bytes4) returns (bool)", id])) === true;
  return {
    async has(...views) {
      for (const view of views) {
        if ((await read(typeof view === "string" ? [view] : view)) === undefined) return false;
      }
      return true;
    },
    supports: async (id) => (await claims(id)) && !(await claims("0xffffffff")),
  };
}

/** Every kind of source that the contract is. None for one that answers whatever it is asked. */
export async function kindsOf(chain: ChainReader, address: Address, block: number): Promise<string[]> {
  const probe = probeOf(chain, address, block);
  if (await answersEverything(probe)) return [];
  const tests = Object.entries(kindTests);
  const results = await Promise.all(tests.map(([, { test }]) => test(probe)));
  const passed = tests.filter((_, index) => results[index]);
  const covered = passed.flatMap(([, { covers = [] }]) => covers);
  return passed.map(([kind]) => kind).filter((kind) => !covered.includes(kind));
}

export async function isKind(
  chain: ChainReader,
  address: Address,
  kind: string,
  block: number,
): Promise<boolean> {
  const probe = probeOf(chain, address, block);
  return (await kindTests[kind]?.test(probe)) === true && !(await answersEverything(probe));
}

/** What the register cannot show of a token of this standard, if anything. */
export async function limitsOf(
  chain: ChainReader,
  address: Address,
  block: number,
): Promise<string | undefined> {
  const probe = probeOf(chain, address, block);
  if (!(await probe.has(partitions))) return undefined;
  return (await probe.has("isMultiPartition() returns (bool)"))
    ? `${address} is a Hedera ATS token. It logs a freeze, a lock or a hold as a burn, so the register lacks those amounts, and its cap table is incomplete while there are any. Partitions are not indexed.`
    : `${address} is an ERC-1400 token. Its balances are indexed, but not how they are split into partitions.`;
}

/** Whether it is an ERC-3643 token, whose deployment logs all that the mappings need. */
export async function logsItsDeployment(
  chain: ChainReader,
  address: Address,
  block: number,
): Promise<boolean> {
  const probe = probeOf(chain, address, block);
  return (await probe.has("identityRegistry() returns (address)")) && !(await probe.has(partitions));
}

/** What part of a token's suite the contract is, if any. */
export async function partOf(
  chain: ChainReader,
  address: Address,
  block: number,
): Promise<string | undefined> {
  const probe = probeOf(chain, address, block);
  const answers = await Promise.all(parts.map(([, view]) => probe.has(view)));
  const found = parts.filter((_, index) => answers[index]);
  return found.length === 1 ? found[0]?.[0] : undefined;
}

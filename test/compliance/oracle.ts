import { type Address, zeroAddress } from "viem";
import { expect } from "vitest";
import type { Contract } from "../../stack/chain/index.ts";
import type { Json, TestStack } from "../support/index.ts";
import { countries, type World } from "./world.ts";

const tokenQuery = `query ($token: Address!, $block: Int!) {
  token(address: $token, block: $block) {
    name symbol decimals totalSupply paused historyComplete unattributedSupply
    identityRegistry { address storage requiredTopics }
    agents { nodes { account { address } } }
    complianceModules { nodes { address allowedCountries restrictedCountries supplyLimit } }
    holders(where: { includeEmpty: true }) {
      nodes {
        account { address } balance frozenAmount frozen verified country
        eligibility { verified certain }
      }
    }
    verified: holders(where: { includeEmpty: true, verified: true }) { totalCount }
    unverified: holders(where: { includeEmpty: true, verified: false }) { totalCount }
    german: holders(where: { includeEmpty: true, country: 276 }) { totalCount }
  }
}`;

// A page verifies each holder in its turn, and a total verifies them all together.
const unverifiedQuery = `query ($token: Address!, $block: Int!, $where: DiscrepancyFilter = { kind: APPROVED_BUT_NOT_VERIFIED }) {
  token(address: $token, block: $block) {
    inTurn: discrepancies(where: $where) { nodes { account { address } } }
    together: discrepancies(where: $where) { totalCount nodes { account { address } holding { balance frozenAmount frozen } } }
  }
}`;

const sorted = <Item>(items: readonly Item[]) => items.map(String).sort();

async function walletState(
  world: World,
  token: Contract<"Token">,
  registry: Address,
  address: Address,
  block: number,
) {
  const at = token.readAt(block);
  const entries = world.chain.at("IdentityRegistry", registry).readAt(block);
  const [balance, frozenAmount, frozen, verified, registered, country] = await Promise.all([
    at.balanceOf(address),
    at.getFrozenTokens(address),
    at.isFrozen(address),
    entries.isVerified(address),
    entries.contains(address),
    entries.investorCountry(address),
  ]);
  return {
    account: { address },
    balance: String(balance),
    frozenAmount: String(frozenAmount),
    frozen,
    verified,
    country: registered ? country : null,
    eligibility: { verified, certain: true },
  };
}

async function modulesOf({ chain, modules }: World, compliance: Address, block: number) {
  const { allow, restrict, supply } = modules;
  async function listed(test: (compliance: Address, country: number) => Promise<boolean>) {
    const answers = await Promise.all(countries.map((country) => test(compliance, country)));
    return countries.filter((_, index) => answers[index]).sort((a, b) => a - b);
  }
  const bound = await chain.at("ModularCompliance", compliance).readAt(block).getModules();
  return Promise.all(
    bound.toSorted().map(async (address) => ({
      address,
      allowedCountries: address === allow.address ? await listed(allow.readAt(block).isCountryAllowed) : null,
      restrictedCountries:
        address === restrict.address ? await listed(restrict.readAt(block).isCountryRestricted) : null,
      supplyLimit:
        address === supply.address ? String(await supply.readAt(block).getSupplyLimit(compliance)) : null,
    })),
  );
}

/**
 * Compares all that the gateway says of a security at a block with its contracts, given that every wallet has
 * approved KYC. Returns the holdings.
 */
export async function compareToken(
  stack: TestStack,
  world: World,
  token: Contract<"Token">,
  block: number,
  late: boolean,
) {
  const where = `${token.address} at block ${block}`;
  const { token: actual } = await stack.query(tokenQuery, { token: token.address, block });
  const at = token.readAt(block);
  const registry = world.chain.at("IdentityRegistry", await at.identityRegistry());
  const required = world.chain.at("ClaimTopicsRegistry", await registry.readAt(block).topicsRegistry());
  expect(actual, where).toMatchObject({
    name: await at.name(),
    symbol: await at.symbol(),
    decimals: await at.decimals(),
    totalSupply: String(await at.totalSupply()),
    paused: await at.paused(),
    historyComplete: !late,
    identityRegistry: { address: registry.address, storage: await registry.readAt(block).identityStorage() },
    complianceModules: { nodes: await modulesOf(world, await at.compliance(), block) },
  });
  expect(sorted(actual.identityRegistry.requiredTopics), where).toEqual(
    sorted(await required.readAt(block).getClaimTopics()),
  );

  const states = await Promise.all(
    world.wallets.map((address) => walletState(world, token, registry.address, address, block)),
  );
  const rows = new Map<Address, Json>(actual.holders.nodes.map((row: Json) => [row.account.address, row]));
  const listed = states.filter(({ account }) => rows.has(account.address));
  const unlisted = states.filter(({ account }) => !rows.has(account.address));
  expect(
    listed.map(({ account }) => rows.get(account.address)),
    where,
  ).toEqual(listed);
  expect(listed, where).toHaveLength(rows.size);
  expect(actual, where).toMatchObject({
    unattributedSupply: String(unlisted.reduce((sum, { balance }) => sum + BigInt(balance), 0n)),
    verified: { totalCount: listed.filter(({ verified }) => verified).length },
    unverified: { totalCount: listed.filter(({ verified }) => !verified).length },
    german: { totalCount: listed.filter(({ country }) => country === 276).length },
  });
  const unverified = listed.filter(({ balance, verified }) => balance !== "0" && !verified);
  const found = (await stack.query(unverifiedQuery, { token: token.address, block })).token;
  const walletsIn = (rows: Json[]) => sorted(rows.map(({ account }) => account.address));
  expect(
    [walletsIn(found.inTurn.nodes), walletsIn(found.together.nodes), found.together.totalCount],
    where,
  ).toEqual([walletsIn(unverified), walletsIn(unverified), unverified.length]);
  for (const { account, holding } of found.together.nodes)
    expect(rows.get(account.address), where).toMatchObject(holding);
  if (!late)
    expect(
      unlisted.filter(({ balance, frozen }) => balance !== "0" || frozen),
      where,
    ).toEqual([]);

  for (const { account, verified } of unlisted.slice(0, 2)) {
    const { eligibility } = (
      await stack.query(
        `query ($address: Address!, $token: Address!, $block: Int!) {
          account(address: $address, block: $block) { eligibility(token: $token) { verified certain } }
        }`,
        { address: account.address, token: token.address, block },
      )
    ).account;
    if (eligibility.certain) expect(eligibility.verified, `${account.address} for ${where}`).toBe(verified);
  }

  const agents = actual.agents.nodes.map(({ account }: Json) => account.address);
  for (const address of late ? agents : world.wallets.slice(0, 7)) {
    expect(agents.includes(address), `agent ${address} of ${where}`).toBe(await at.isAgent(address));
  }
  return listed;
}

export async function compareStablecoin(stack: TestStack, { stablecoin }: World, block: number) {
  const { token } = await stack.query(tokenQuery, { token: stablecoin.address, block });
  const at = stablecoin.readAt(block);
  let unattributed = await at.totalSupply();
  expect(token.totalSupply, `supply at block ${block}`).toBe(String(unattributed));
  for (const { account, balance, verified } of token.holders.nodes) {
    expect({ balance, verified }, `block ${block}`).toEqual({
      balance: String(await at.balanceOf(account.address)),
      verified: null,
    });
    unattributed -= BigInt(balance);
  }
  expect(token.unattributedSupply, `block ${block}`).toBe(String(unattributed));
}

/** Compares each claim that the gateway has with its identity and its issuer. Returns the statuses. */
export async function compareClaims(stack: TestStack, { chain, identities }: World, block: number) {
  const statuses: string[] = [];
  for (const identity of identities) {
    const answer = await stack.query(
      `query ($address: Address!, $block: Int!) {
        identity(address: $address, block: $block) {
          claims { nodes { claimId topic issuer signature data status customValidity } }
        }
      }`,
      { address: identity.address, block },
    );
    for (const claim of answer.identity?.claims.nodes ?? []) {
      const where = `claim ${claim.claimId} on ${identity.address} at block ${block}`;
      const [topic, , issuer, signature, data] = await identity.readAt(block).getClaim(claim.claimId);
      statuses.push(claim.status);
      expect(claim.status === "REMOVED", where).toBe(issuer === zeroAddress);
      if (claim.status === "REMOVED") continue;
      expect(claim, where).toMatchObject({
        topic: String(topic),
        issuer,
        signature,
        data,
        customValidity: false,
      });
      if (claim.status === "UNCHECKED") continue;
      const valid = await chain
        .at("ClaimIssuer", issuer)
        .readAt(block)
        .isClaimValid(identity.address, topic, signature, data);
      expect(claim.status === "VALID", where).toBe(valid);
    }
  }
  return statuses;
}

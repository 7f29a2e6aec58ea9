import { type Address, encodeFunctionData, parseAbi, zeroAddress } from "viem";
import type { ContractName } from "./artifacts.ts";
import type { Call, Contract, Sent } from "./contract.ts";
import {
  addClaim,
  type Claim,
  type ClaimIssuer,
  createIdentity,
  ECDSA,
  type Identity,
  KeyPurpose,
  Topic,
} from "./identities.ts";
import type { Platform } from "./platform.ts";
import { keyOf, wallet } from "./wallets.ts";

export interface SuiteOptions {
  /** Unique on its platform, because it salts the addresses. */
  name: string;
  symbol: string;
  decimals?: number;
  /** Trusted for every required topic. */
  issuer: ClaimIssuer;
  /** The topics that a holder needs. KYC alone by default. */
  claimTopics?: bigint[];
  owner?: Address;
  /** Agent of both the token and its identity registry. */
  agent?: Address;
  /** Another suite's identity storage, to share it. */
  storage?: Address;
  /** Modules to bind: an address, or a setting such as `supplyLimit.encode.setSupplyLimit(100n)`. */
  modules?: (Address | Call)[];
  /** A deployer of the T-REX Gateway, to deploy through that. */
  viaGateway?: Address;
  /** Leaves the token paused, as it starts. */
  paused?: boolean;
}

export interface Suite {
  platform: Platform;
  owner: Address;
  agent: Address;
  issuer: ClaimIssuer;
  claimTopics: bigint[];
  token: Contract<"Token">;
  registry: Contract<"IdentityRegistry">;
  storage: Contract<"IdentityRegistryStorage">;
  topicsRegistry: Contract<"ClaimTopicsRegistry">;
  issuersRegistry: Contract<"TrustedIssuersRegistry">;
  compliance: Contract<"ModularCompliance">;
}

export interface Investor {
  wallet: Address;
  identity: Identity;
  claims: Claim[];
}

/** One of Tokeny's compliance modules, behind its proxy. Several tokens can share it. */
export function deployModule<Name extends Extract<ContractName, `${string}Module`>>(
  { chain, owner }: Platform,
  name: Name,
): Promise<Contract<Name>> {
  return chain.block(async () => {
    const implementation = await chain.deploy(name as "SupplyLimitModule", owner);
    const initialize = encodeFunctionData({ abi: parseAbi(["function initialize()"]) });
    const proxy = await chain.deploy("ModuleProxy", owner, implementation.address, initialize);
    return chain.at(name, proxy.address);
  });
}

/** A token with its registries and compliance, through the factory, in one block. */
export async function deploySuite(platform: Platform, options: SuiteOptions): Promise<Suite> {
  const { chain, factory } = platform;
  const {
    issuer,
    claimTopics = [Topic.kyc],
    owner = wallet("token owner"),
    agent = wallet("agent"),
  } = options;
  const token = await chain.block(async () => {
    const salt = await requestSuite(platform, { ...options, claimTopics, owner, agent });
    const deployed = chain.at("Token", await factory.read.getToken(salt));
    if (!options.paused) await deployed.as(agent).unpause();
    return deployed;
  });
  const registry = chain.at("IdentityRegistry", await token.read.identityRegistry());
  return {
    platform,
    owner,
    agent,
    issuer,
    claimTopics,
    token,
    registry,
    storage: chain.at("IdentityRegistryStorage", await registry.read.identityStorage()),
    topicsRegistry: chain.at("ClaimTopicsRegistry", await registry.read.topicsRegistry()),
    issuersRegistry: chain.at("TrustedIssuersRegistry", await registry.read.issuersRegistry()),
    compliance: chain.at("ModularCompliance", await token.read.compliance()),
  };
}

/** Returns the salt that the factory files the token under. */
async function requestSuite(
  platform: Platform,
  options: SuiteOptions & Pick<Suite, "claimTopics" | "owner" | "agent">,
): Promise<string> {
  const { factory, gateway } = platform;
  const { name, symbol, decimals = 18, owner, agent, claimTopics, modules = [], viaGateway } = options;
  // The factory pairs settings with modules by position, so modules without one go last.
  const settings = modules.filter((module) => typeof module !== "string");
  const unset = modules.filter((module) => typeof module === "string");
  const details = {
    owner,
    name,
    symbol,
    decimals,
    irs: options.storage ?? zeroAddress,
    ONCHAINID: zeroAddress,
    irAgents: [agent],
    tokenAgents: [agent],
    complianceModules: [...settings.map(({ to }) => to), ...unset],
    complianceSettings: settings.map(({ data }) => data),
  };
  const issuers = claimTopics.length > 0 ? [options.issuer.address] : [];
  const claims = { claimTopics, issuers, issuerClaims: issuers.map(() => claimTopics) };

  if (!viaGateway) {
    await factory.as(platform.owner).deployTREXSuite(name, details, claims);
    return name;
  }
  // Only its owner may use the factory, so the gateway borrows it.
  await factory.as(platform.owner).transferOwnership(gateway.address);
  await gateway.as(viaGateway).deployTREXSuite(details, claims);
  await gateway.as(platform.owner).transferFactoryOwnership(platform.owner);
  return `${owner}${name}`;
}

/** Changes a setting of a bound module, which listens to the compliance contract alone. */
export function configureModule({ compliance, owner }: Suite, { to, data }: Call): Promise<Sent> {
  return compliance.as(owner).callModuleFunction(data, to);
}

/** Makes a wallet verified: a new identity, the required claims, and a registration (Germany by default). */
export function onboard(suite: Suite, address: Address, country = 276): Promise<Investor> {
  return suite.platform.chain.block(async () => {
    const identity = await createIdentity(suite.platform, address);
    const claims: Claim[] = [];
    for (const topic of suite.claimTopics) claims.push(await addClaim(identity, suite.issuer, topic));
    await suite.registry.as(suite.agent).registerIdentity(address, identity.address, country);
    return { wallet: address, identity, claims };
  });
}

/** Moves the holding of `lost` to an unregistered wallet, which first gets the management key it needs. */
export function recoverWallet(
  suite: Suite,
  identity: Identity,
  lost: Address,
  found: Address,
): Promise<Sent> {
  return suite.platform.chain.block(async () => {
    await identity.as(identity.manager).addKey(keyOf(found), KeyPurpose.management, ECDSA);
    return suite.token.as(suite.agent).recoveryAddress(lost, found, identity.address);
  });
}

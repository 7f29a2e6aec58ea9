import { type Address, zeroAddress } from "viem";
import {
  addClaim,
  type Chain,
  type ClaimIssuer,
  createIdentity,
  deployClaimIssuer,
  deployIdentity,
  deployPlatform,
  deploySuite,
  ECDSA,
  type Identity,
  KeyPurpose,
  keyOf,
  type Platform,
  type Suite,
  Topic,
  wallet,
} from "../../stack/chain/index.ts";

const [owner, agent] = [wallet("token owner"), wallet("agent")];

/** A suite from Tokeny's proxies, one contract after another, as before there were factories. */
async function deployWithoutFactory(platform: Platform, issuer: ClaimIssuer): Promise<Suite> {
  const { chain } = platform;
  const authority = platform.authority.address;
  const storageProxy = await chain.deploy("IdentityRegistryStorageProxy", owner, authority);
  const storage = chain.at("IdentityRegistryStorage", storageProxy.address);
  const parts = await chain.block(async () => {
    const topics = (await chain.deploy("ClaimTopicsRegistryProxy", owner, authority)).address;
    const issuers = (await chain.deploy("TrustedIssuersRegistryProxy", owner, authority)).address;
    const compliance = (await chain.deploy("ModularComplianceProxy", owner, authority)).address;
    const registry = await chain.deploy(
      "IdentityRegistryProxy",
      owner,
      authority,
      issuers,
      topics,
      storage.address,
    );
    await storage.as(owner).bindIdentityRegistry(registry.address);
    return {
      registry: chain.at("IdentityRegistry", registry.address),
      topicsRegistry: chain.at("ClaimTopicsRegistry", topics),
      issuersRegistry: chain.at("TrustedIssuersRegistry", issuers),
      compliance: chain.at("ModularCompliance", compliance),
    };
  });
  const links = [authority, parts.registry.address, parts.compliance.address] as const;
  const proxy = await chain.deploy("TokenProxy", owner, ...links, "Made-up Note", "NOTE", 0, zeroAddress);
  const token = chain.at("Token", proxy.address);
  await chain.block(async () => {
    await parts.topicsRegistry.as(owner).addClaimTopic(Topic.kyc);
    await parts.issuersRegistry.as(owner).addTrustedIssuer(issuer.address, [Topic.kyc]);
    await parts.registry.as(owner).addAgent(agent);
    await token.as(owner).addAgent(agent);
    await token.as(agent).unpause();
  });
  return { platform, owner, agent, issuer, claimTopics: [Topic.kyc], token, storage, ...parts };
}

export function admit({ platform, registry, token }: Suite, identity: Identity) {
  return platform.chain.block(async () => {
    await registry.as(agent).registerIdentity(identity.manager, identity.address, 276);
    await token.as(agent).mint(identity.manager, 1000n);
  });
}

/**
 * Two tokens, one from a factory and one from none, whose investors all had their identities first. The oldest is
 * older than the factories and the issuer, and is the last to be registered.
 */
export async function buildWorld(chain: Chain) {
  /** A key, a claim that no token asks for, and a removed claim: what no call at registration would find. */
  const giveHistory = (identity: Identity, issuer: ClaimIssuer) =>
    chain.block(async () => {
      const manager = identity.as(identity.manager);
      await manager.addKey(keyOf(wallet(`${identity.manager} spare`)), KeyPurpose.action, ECDSA);
      await addClaim(identity, issuer, Topic.kyc);
      await addClaim(identity, issuer, Topic.accredited);
      await manager.removeClaim((await addClaim(identity, issuer, Topic.aml)).id);
    });

  await chain.mine(5);
  const veteran = await deployIdentity(chain, wallet("veteran"));
  const issuer = await deployClaimIssuer(chain);
  await giveHistory(veteran, issuer);
  const platform = await deployPlatform(chain);
  const early = await createIdentity(platform, wallet("early"));
  await giveHistory(early, issuer);
  await chain.mine(3);

  const fund = await deploySuite(platform, { name: "Made-up Fund", symbol: "FUND", issuer });
  const note = await deployWithoutFactory(platform, issuer);
  for (const suite of [fund, note]) await admit(suite, early);
  const beforeVeteran = (await chain.head()).number;
  for (const suite of [fund, note]) {
    await admit(suite, veteran);
    await suite.token.as(early.manager).transfer(veteran.manager, 7n);
  }
  return { platform, issuer, veteran, early, fund, note, beforeVeteran };
}

/** By asking block after block, which shares nothing with the search under test. */
export async function firstBlockOf(chain: Chain, { address }: { address: Address }): Promise<number> {
  let block = 0;
  while (!(await chain.client.getCode({ address, blockNumber: BigInt(block) }))) block++;
  return block;
}

import { type Address, zeroAddress } from "viem";
import {
  addClaim,
  type Chain,
  type Claim,
  type ClaimIssuer,
  type Contract,
  createIdentity,
  deployBillboardFactory,
  deployClaimIssuer,
  deployIdentity,
  deployModule,
  deployPlatform,
  deploySuite,
  type Identity,
  wallet,
} from "../../stack/chain/index.ts";
import { Random } from "../../stack/demo/random.ts";

export const owner = wallet("token owner");
export const agent = wallet("agent");
export const topics = [1n, 2n, 3n];
export const countries = [276, 250, 840];

/** Everything that random operations pick from. Each list only grows. */
export type World = Awaited<ReturnType<typeof createWorld>>;

export async function createWorld(chain: Chain, seed: string) {
  const platform = await deployPlatform(chain);
  return chain.block(async () => {
    const plain = await deployIdentity(chain, wallet("plain issuer"));
    const world = {
      chain,
      platform,
      random: new Random(seed),
      wallets: Array.from({ length: 7 }, (_, index) => wallet(`holder ${index}`)),
      identities: [] as Identity[],
      claims: [] as (Claim & { identity: Identity })[],
      issuers: [
        await deployClaimIssuer(chain, "first"),
        await deployClaimIssuer(chain, "second"),
        // An Identity as issuer: it has keys, but no revocation.
        { ...chain.at("ClaimIssuer", plain.address), manager: plain.manager, signer: plain.manager },
      ] as ClaimIssuer[],
      tokens: [] as Contract<"Token">[],
      registries: [] as Contract<"IdentityRegistry">[],
      storages: [] as Contract<"IdentityRegistryStorage">[],
      topicsRegistries: [] as Contract<"ClaimTopicsRegistry">[],
      issuersRegistries: [] as Contract<"TrustedIssuersRegistry">[],
      compliances: [] as Contract<"ModularCompliance">[],
      modules: {
        allow: await deployModule(platform, "CountryAllowModule"),
        restrict: await deployModule(platform, "CountryRestrictModule"),
        supply: await deployModule(platform, "SupplyLimitModule"),
      },
      stablecoin: await chain.deploy("Stablecoin", owner, "Test Euro", "tEUR", 6),
      billboardFactory: await deployBillboardFactory(chain),
    };
    for (const [index, holder] of world.wallets.slice(0, 5).entries()) {
      const identity =
        index % 2 ? await createIdentity(platform, holder) : await deployIdentity(chain, holder);
      world.identities.push(identity);
      for (const topic of topics) {
        const issuer = world.issuers[topic === 1n ? 0 : (index + Number(topic)) % 3];
        world.claims.push({ ...(await addClaim(identity, issuer, topic)), identity });
      }
    }
    return world;
  });
}

/** Registers most wallets, the last two of them with an identity that another wallet has too. */
async function registerWallets(world: World, storage: Contract<"IdentityRegistryStorage">) {
  for (const [index, holder] of world.wallets.slice(0, 6).entries()) {
    const identity = world.identities[index % 4];
    await storage.as(agent).addIdentityToStorage(holder, identity.address, world.random.pick(countries));
  }
}

/** A storage that no token uses yet. */
export async function addStorage(world: World) {
  const { chain, platform } = world;
  const proxy = await chain.deploy("IdentityRegistryStorageProxy", owner, platform.authority.address);
  const storage = chain.at("IdentityRegistryStorage", proxy.address);
  await storage.as(owner).addAgent(agent);
  for (const registry of world.registries) await storage.as(owner).bindIdentityRegistry(registry.address);
  await registerWallets(world, storage);
  world.storages.push(storage);
  return storage;
}

/** A registry with lists of its own, which no token uses yet. */
export async function addRegistry(world: World) {
  const { chain, platform, random } = world;
  const authority = platform.authority.address;
  const required = chain.at(
    "ClaimTopicsRegistry",
    (await chain.deploy("ClaimTopicsRegistryProxy", owner, authority)).address,
  );
  const trusted = chain.at(
    "TrustedIssuersRegistry",
    (await chain.deploy("TrustedIssuersRegistryProxy", owner, authority)).address,
  );
  await required.as(owner).addClaimTopic(random.pick(topics));
  for (const issuer of world.issuers) await trusted.as(owner).addTrustedIssuer(issuer.address, topics);
  const storage = await addStorage(world);
  const proxy = await chain.deploy(
    "IdentityRegistryProxy",
    owner,
    authority,
    trusted.address,
    required.address,
    storage.address,
  );
  const registry = chain.at("IdentityRegistry", proxy.address);
  await storage.as(owner).bindIdentityRegistry(registry.address);
  await registry.as(owner).addAgent(agent);
  world.topicsRegistries.push(required);
  world.issuersRegistries.push(trusted);
  world.registries.push(registry);
  return registry;
}

export async function addCompliance(world: World) {
  const proxy = await world.chain.deploy("ModularComplianceProxy", owner, world.platform.authority.address);
  const compliance = world.chain.at("ModularCompliance", proxy.address);
  world.compliances.push(compliance);
  return compliance;
}

async function mintToAll(world: World, token: Contract<"Token">) {
  const registry = world.chain.at("IdentityRegistry", await token.read.identityRegistry());
  for (const holder of world.wallets) {
    if (await registry.read.isVerified(holder)) await token.as(agent).mint(holder, 1000n);
  }
  world.tokens.push(token);
  return token;
}

/** Through the factory. Every second suite shares the first one's storage. */
export async function addFactoryToken(world: World, paused = false) {
  const { platform, tokens, storages } = world;
  const shared = tokens.length % 2 === 1 ? storages[0] : undefined;
  if (shared) await shared.as(owner).transferOwnership(platform.factory.address);
  const name = `Security ${tokens.length}`;
  const suite = await deploySuite(platform, {
    name,
    symbol: `S${tokens.length}`,
    issuer: world.issuers[0],
    storage: shared?.address,
    paused,
  });
  await platform.factory.as(platform.owner).recoverContractOwnership(suite.storage.address, owner);
  if (!shared) {
    await suite.storage.as(owner).addAgent(agent);
    await registerWallets(world, suite.storage);
    storages.push(suite.storage);
  }
  world.registries.push(suite.registry);
  world.topicsRegistries.push(suite.topicsRegistry);
  world.issuersRegistries.push(suite.issuersRegistry);
  world.compliances.push(suite.compliance);
  return mintToAll(world, suite.token);
}

/** Put together by hand, so that nothing announces it. */
export async function addBareToken(world: World) {
  const { chain, platform } = world;
  const parts: [Address, Address] = [
    (await addRegistry(world)).address,
    (await addCompliance(world)).address,
  ];
  const proxy = await chain.deploy(
    "TokenProxy",
    owner,
    platform.authority.address,
    ...parts,
    "By Hand",
    "HND",
    2,
    zeroAddress,
  );
  const token = chain.at("Token", proxy.address);
  await token.as(owner).addAgent(agent);
  await chain.at("IdentityRegistry", parts[0]).as(owner).addAgent(token.address);
  return mintToAll(world, token);
}

import { type Address, toHex } from "viem";
import {
  type Call,
  type Contract,
  createIdentity,
  deployIdentity,
  ECDSA,
  KeyPurpose,
  keyOf,
  type Sent,
  signClaim,
  wallet,
} from "../../stack/chain/index.ts";
import {
  addCompliance,
  addRegistry,
  addStorage,
  agent,
  countries,
  owner,
  topics,
  type World,
} from "./world.ts";

/** Resolves to its last transaction. The contracts may refuse it: what they refuse must leave no trace. */
type Operation = (world: World) => Promise<Sent>;

const token = ({ random, tokens }: World) => random.pick(tokens);
const holder = ({ random, wallets }: World) => random.pick(wallets);
const coin = ({ random }: World) => random.next() < 0.5;
const someTopics = (world: World) => [world.random.pick(topics), ...topics.filter(() => coin(world))];

/** Often the whole balance, which reaches into the frozen part. */
async function amount(world: World, from: Contract<"Token">, account: Address) {
  return coin(world) ? from.read.balanceOf(account) : BigInt(world.random.between(1, 300));
}

/** Most random transfers are refused, so this looks for one that would have passed in the last block. */
export async function likelyTransfer(world: World) {
  for (let tries = 1; ; tries++) {
    const pick = { of: token(world), from: holder(world), to: holder(world) };
    const { to, data } = pick.of.encode.transfer(pick.to, 100n);
    const answer = await world.chain
      .rpc("eth_call", { from: pick.from, to, data }, "latest")
      .catch(() => "0x");
    if (answer !== "0x" || tries === 40) return pick;
  }
}

async function registryOf(world: World, of = token(world)) {
  return world.chain.at("IdentityRegistry", await of.read.identityRegistry());
}

async function storageOf(world: World) {
  if (world.random.next() < 0.25) return world.random.pick(world.storages);
  return world.chain.at("IdentityRegistryStorage", await (await registryOf(world)).read.identityStorage());
}

const tokenOperations: Record<string, Operation> = {
  async mint(w) {
    const { of, to } = await likelyTransfer(w);
    return of.as(agent).mint(to, BigInt(w.random.between(1, 500)));
  },
  async transfer(w) {
    const { of, from, to } = await likelyTransfer(w);
    return of.as(from).transfer(to, BigInt(w.random.between(1, 100)));
  },
  async selfTransfer(w) {
    const { of, to } = await likelyTransfer(w);
    return of.as(to).transfer(to, 7n);
  },
  async transferFrom(w) {
    const { of, from, to } = await likelyTransfer(w);
    await of.as(from).approve(agent, 50n);
    return of.as(agent).transferFrom(from, to, 20n);
  },
  async forcedTransfer(w) {
    const [of, from] = [token(w), holder(w)];
    await of.as(agent).freezePartialTokens(from, 40n);
    return of.as(agent).forcedTransfer(from, holder(w), await amount(w, of, from));
  },
  async burn(w) {
    const [of, from] = [token(w), holder(w)];
    await of.as(agent).freezePartialTokens(from, 40n);
    return of.as(agent).burn(from, await amount(w, of, from));
  },
  async freezeAndUnfreezeTokens(w) {
    const [of, account] = [token(w), holder(w)];
    await of.as(agent).freezePartialTokens(account, 90n);
    return of.as(agent).unfreezePartialTokens(account, BigInt(w.random.between(0, 90)));
  },
  freezeAddress: (w) => token(w).as(agent).setAddressFrozen(holder(w), coin(w)),
  async pauseOrUnpause(w) {
    for (const of of w.tokens) if (await of.read.paused()) return of.as(agent).unpause();
    return token(w).as(agent).pause();
  },
  rename: (w) =>
    token(w)
      .as(owner)
      [coin(w) ? "setName" : "setSymbol"](`Näme ${w.random.between(1, 999)}`),
  async recover(w) {
    const { of, from: lost } = await likelyTransfer(w);
    const found = wallet(`holder ${w.wallets.length}`);
    const registry = await registryOf(w, of);
    const registered = await registry.read.identity(lost);
    const identity = w.identities.find(({ address }) => address === registered) ?? w.identities[0];
    w.wallets.push(found);
    await registry.as(owner).addAgent(of.address);
    await of.as(agent).setAddressFrozen(lost, coin(w));
    await of.as(agent).freezePartialTokens(lost, 5n);
    await identity.as(identity.manager).addKey(keyOf(found), KeyPurpose.management, ECDSA);
    return of.as(agent).recoveryAddress(lost, found, identity.address);
  },
  async changeAgent(w) {
    const [of, account] = [token(w), holder(w)];
    return of.as(owner)[(await of.read.isAgent(account)) ? "removeAgent" : "addAgent"](account);
  },
  async moveStablecoin(w) {
    const from = holder(w);
    await w.stablecoin.as(owner).mint(from, 100n);
    return w.stablecoin.as(from).transfer(holder(w), BigInt(w.random.between(0, 120)));
  },
};

const registryOperations: Record<string, Operation> = {
  async registerOrDelete(w) {
    const [registry, account] = [await registryOf(w), holder(w)];
    if (await registry.read.contains(account)) await registry.as(agent).deleteIdentity(account);
    if (w.random.next() < 0.3) return registry.as(agent).updateCountry(account, 1);
    return registry
      .as(agent)
      .registerIdentity(account, w.random.pick(w.identities).address, w.random.pick(countries));
  },
  updateIdentity: async (w) =>
    (await registryOf(w)).as(agent).updateIdentity(holder(w), w.random.pick(w.identities).address),
  updateCountry: async (w) =>
    (await registryOf(w)).as(agent).updateCountry(holder(w), w.random.pick(countries)),
  async changeStorageDirectly(w) {
    const [storage, account] = [(await storageOf(w)).as(agent), holder(w)];
    await storage.addIdentityToStorage(account, w.random.pick(w.identities).address, 0);
    await storage.modifyStoredIdentity(account, w.random.pick(w.identities).address);
    return storage.modifyStoredInvestorCountry(account, w.random.pick(countries));
  },
  async changeTopics(w) {
    const [registry, topic] = [w.random.pick(w.topicsRegistries), w.random.pick(topics)];
    const required = (await registry.read.getClaimTopics()).includes(topic);
    return registry.as(owner)[required ? "removeClaimTopic" : "addClaimTopic"](topic);
  },
  async changeTrust(w) {
    const [registry, { address }] = [w.random.pick(w.issuersRegistries), w.random.pick(w.issuers)];
    if (!(await registry.read.isTrustedIssuer(address)))
      return registry.as(owner).addTrustedIssuer(address, someTopics(w));
    if (coin(w)) return registry.as(owner).removeTrustedIssuer(address);
    return registry.as(owner).updateIssuerClaimTopics(address, someTopics(w));
  },
  swapRegistry: (w) => token(w).as(owner).setIdentityRegistry(w.random.pick(w.registries).address),
  swapStorage: async (w) =>
    (await registryOf(w)).as(owner).setIdentityRegistryStorage(w.random.pick(w.storages).address),
  swapTopics: async (w) =>
    (await registryOf(w)).as(owner).setClaimTopicsRegistry(w.random.pick(w.topicsRegistries).address),
  swapIssuers: async (w) =>
    (await registryOf(w)).as(owner).setTrustedIssuersRegistry(w.random.pick(w.issuersRegistries).address),
  async deploySpares(w) {
    const spare = await (coin(w) ? addStorage(w) : addRegistry(w));
    await addCompliance(w);
    return spare.as(owner).addAgent(holder(w));
  },
};

const claimOperations: Record<string, Operation> = {
  async newIdentity(w) {
    const manager = wallet(`manager ${w.identities.length}`);
    const identity = await (coin(w) ? createIdentity(w.platform, manager) : deployIdentity(w.chain, manager));
    w.identities.push(identity);
    return issueClaim(w, identity);
  },
  addClaim: (w) => issueClaim(w),
  addAnotherClaim: (w) => issueClaim(w),
  removeClaim(w) {
    const { identity, id } = w.random.pick(w.claims);
    return identity.as(identity.manager).removeClaim(id);
  },
  revoke(w) {
    const claim = w.random.pick(w.claims);
    const issuer = w.issuers.find(({ address }) => address === claim.issuer) ?? w.issuers[0];
    const manager = issuer.as(issuer.manager);
    return coin(w)
      ? manager.revokeClaim(claim.id, claim.identity.address)
      : manager.revokeClaimBySignature(claim.signature);
  },
  async toggleSigningKey(w) {
    for (const issuer of w.issuers.slice(0, 2)) {
      if (await issuer.read.keyHasPurpose(keyOf(issuer.signer), KeyPurpose.claim)) continue;
      const purpose = w.random.pick([KeyPurpose.management, KeyPurpose.claim]);
      await issuer.as(issuer.manager).addKey(keyOf(issuer.signer), KeyPurpose.action, ECDSA);
      return issuer.as(issuer.manager).addKey(keyOf(issuer.signer), purpose, ECDSA);
    }
    const issuer = w.issuers[w.random.between(0, 1)];
    const purposes = await issuer.read.getKeyPurposes(keyOf(issuer.signer));
    return issuer
      .as(issuer.manager)
      .removeKey(keyOf(issuer.signer), purposes.find((p) => p !== KeyPurpose.action) ?? 0n);
  },
};

async function issueClaim(w: World, identity = w.random.pick(w.identities)) {
  const issuer = w.random.pick(w.issuers);
  const signer = w.random.next() < 0.2 ? issuer.manager : issuer.signer;
  // Lengths on both sides of a word, since the mapping encodes the signed message itself.
  const data = toHex(new Uint8Array(w.random.pick([0, 1, 31, 32, 33, 70])).fill(w.claims.length));
  const claim = await signClaim(
    identity.address,
    { address: issuer.address, signer },
    w.random.pick(topics),
    data,
  );
  w.claims.push({ ...claim, identity });
  return identity.as(identity.manager).addClaim(claim.topic, ECDSA, claim.issuer, claim.signature, data, "");
}

async function configure(w: World, setting: Call, bind: boolean) {
  const compliance = w.random.pick(w.compliances);
  await compliance.as(owner).addModule(setting.to);
  const sent = await compliance.as(owner).callModuleFunction(setting.data, setting.to);
  return bind ? sent : compliance.as(owner).removeModule(setting.to);
}

const complianceOperations: Record<string, Operation> = {
  async allowCountries(w) {
    await configure(w, w.modules.allow.encode.batchDisallowCountries([w.random.pick(countries)]), true);
    return configure(w, w.modules.allow.encode.batchAllowCountries(countries), coin(w));
  },
  restrictCountry: (w) =>
    configure(
      w,
      w.modules.restrict.encode[w.random.next() < 0.7 ? "addCountryRestriction" : "removeCountryRestriction"](
        w.random.pick(countries),
      ),
      coin(w),
    ),
  limitSupply: (w) =>
    configure(w, w.modules.supply.encode.setSupplyLimit(BigInt(w.random.between(4000, 20000))), coin(w)),
  async swapCompliance(w) {
    const free = [];
    for (const compliance of w.compliances)
      if (BigInt(await compliance.read.getTokenBound()) === 0n) free.push(compliance);
    return token(w)
      .as(owner)
      .setCompliance((free.length > 0 ? w.random.pick(free) : await addCompliance(w)).address);
  },
};

export const operations = {
  ...tokenOperations,
  ...registryOperations,
  ...claimOperations,
  ...complianceOperations,
};

import { type Address, maxUint256, toHex, zeroAddress } from "viem";
import {
  addClaim,
  type Chain,
  configureModule,
  createIdentity,
  deployClaimIssuer,
  deployModule,
  deployPlatform,
  deploySuite,
  ECDSA,
  KeyPurpose,
  keyOf,
  onboard,
  Topic,
  wallet,
} from "../../stack/chain/index.ts";

/** Two calls each put this past two handlers' budgets. */
export const crowd = Array.from({ length: 1050 }, (_, index) => toHex(index + 1, { size: 20 }));

/** One security for each group of examples, so that none disturbs another. */
export async function deployCases(chain: Chain) {
  const platform = await deployPlatform(chain);
  const issuer = await deployClaimIssuer(chain);
  const suiteNamed = (name: string, options = {}) =>
    deploySuite(platform, { name, symbol: name, decimals: 0, issuer, ...options });
  const cash = await chain.deploy("Stablecoin", platform.owner, "Test Euro", "tEUR", 6);

  const restrict = await deployModule(platform, "CountryRestrictModule");
  const maxBalance = await deployModule(platform, "MaxBalanceModule");
  const lots = await chain.deploy("LotSizeModule", platform.owner, 10n);
  const ruled = await suiteNamed("RULED", {
    modules: [
      restrict.encode.addCountryRestriction(840),
      maxBalance.encode.setMaxBalance(500n),
      lots.address,
    ],
  });
  const halted = await suiteNamed("HALTED", { paused: true, modules: [maxBalance.address] });
  await chain.block(async () => {
    for (const name of ["ann", "ben", "frozen"]) await onboard(ruled, wallet(name));
    await onboard(ruled, wallet("abroad"), 840);
    await ruled.token.as(ruled.agent).mint(wallet("ann"), 400n);
    await ruled.token.as(ruled.agent).mint(wallet("ben"), 400n);
    await ruled.token.as(ruled.agent).freezePartialTokens(wallet("ann"), 150n);
    await ruled.token.as(ruled.agent).setAddressFrozen(wallet("frozen"), true);
    await halted.token.as(halted.agent).setAddressFrozen(wallet("frozen"), true);
    await ruled.token.as(ruled.owner).addAgent(wallet("ann"));
    await ruled.topicsRegistry.as(ruled.owner).transferOwnership(wallet("ben"));
    await configureModule(ruled, restrict.encode.batchRestrictCountries([408, 364]));
    await configureModule(ruled, restrict.encode.removeCountryRestriction(408));
  });

  const judged = await suiteNamed("JUDGED");
  const [stranger, fickle] = [
    await deployClaimIssuer(chain, "stranger"),
    await deployClaimIssuer(chain, "fickle"),
  ];
  const custom = await chain.deploy("SwitchableIssuer", platform.owner);
  await chain.block(async () => {
    for (const trusted of [fickle, custom])
      await judged.issuersRegistry.as(judged.owner).addTrustedIssuer(trusted.address, [Topic.kyc]);
    async function register(name: string) {
      const identity = await createIdentity(platform, wallet(name));
      await judged.registry.as(judged.agent).registerIdentity(wallet(name), identity.address, 276);
      return identity;
    }
    await register("no claim");
    await addClaim(await register("untrusted"), stranger, Topic.kyc);
    await addClaim(await register("key removed"), fickle, Topic.kyc);
    await (await register("custom"))
      .as(wallet("custom"))
      .addClaim(Topic.kyc, ECDSA, custom.address, "0x", "0x", "");
    const revoked = await register("revoked");
    await addClaim(revoked, stranger, Topic.kyc);
    await issuer
      .as(issuer.manager)
      .revokeClaimBySignature((await addClaim(revoked, issuer, Topic.kyc)).signature);
  });
  await fickle.as(fickle.manager).removeKey(keyOf(fickle.signer), KeyPurpose.claim);
  const keyRemovedAt = (await chain.head()).number;
  await fickle.as(fickle.manager).addKey(keyOf(fickle.signer), KeyPurpose.management, ECDSA);

  const { gateway } = platform;
  await chain.block(async () => {
    await gateway.as(platform.owner).setDeploymentFee(1000n, cash.address, wallet("collector"));
    await gateway.as(platform.owner).enableDeploymentFee(true);
    await gateway.as(platform.owner).addDeployer(wallet("ann"));
    await gateway.as(platform.owner).applyFeeDiscount(wallet("ann"), 2500);
    await gateway.as(platform.owner).removeDeployer(platform.owner);
    await gateway.as(platform.owner).addAgent(wallet("ben"));
    await cash.as(platform.owner).mint(wallet("ann"), 1750n);
    await cash.as(wallet("ann")).approve(gateway.address, maxUint256);
  });
  await suiteNamed("UNUSED", { viaGateway: wallet("ann"), claimTopics: [] });
  const crowded = await suiteNamed("CROWDED", { viaGateway: wallet("ann"), claimTopics: [] });

  const proxy = await chain.deploy(
    "IdentityRegistryStorageProxy",
    platform.owner,
    platform.authority.address,
  );
  const storage = chain.at("IdentityRegistryStorage", proxy.address);
  const spare = await chain.deploy("IdentityRegistry", platform.owner);
  await chain.block(async () => {
    await spare
      .as(platform.owner)
      .init(crowded.issuersRegistry.address, crowded.topicsRegistry.address, storage.address);
    await spare.as(platform.owner).addAgent(platform.owner);
    await storage.as(platform.owner).bindIdentityRegistry(spare.address);
    for (let start = 0; start < crowd.length; start += 210) {
      const wallets: Address[] = crowd.slice(start, start + 210);
      await spare.as(platform.owner).batchRegisterIdentity(
        wallets,
        wallets.map(() => issuer.address),
        wallets.map(() => 250),
      );
    }
  });
  await crowded.token.as(crowded.owner).setIdentityRegistry(spare.address);
  const swappedAt = (await chain.head()).number;
  await spare.as(platform.owner).setClaimTopicsRegistry(wallet("not a contract"));
  await spare.as(platform.owner).setTrustedIssuersRegistry(zeroAddress);

  return {
    platform,
    cash,
    ruled,
    halted,
    judged,
    crowded,
    restrict,
    maxBalance,
    lots,
    custom,
    fickle,
    keyRemovedAt,
    swappedAt,
  };
}

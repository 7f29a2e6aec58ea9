import { describe, expect, test } from "vitest";
import {
  addClaim,
  configureModule,
  deployClaimIssuer,
  deployIdentity,
  deployMarket,
  deployModule,
  deploySuite,
  ECDSA,
  KeyPurpose,
  keyOf,
  onboard,
  postOffer,
  recoverWallet,
  Topic,
  wallet,
} from "./index.ts";
import { startTestChain } from "./test-support/anvil.ts";

const chain = await startTestChain();
const market = await chain.block(() => deployMarket(chain));
const { platform, issuer, stablecoin, token, registry, agent } = market;
const { wallet: alice } = await market.addTrader("alice");

describe("transactions", () => {
  test("a revert throws its message or its custom error, in a transaction and in a read", async () => {
    await expect(token.as(alice).transfer(wallet("nobody"), 1n)).rejects.toThrow(
      "Token.transfer reverted: Transfer not possible",
    );
    await expect(market.billboard.as(alice).cancelOffer(99n)).rejects.toThrow("UnknownOffer(99)");
    await expect(market.billboard.read.getOfferExpiry(98n)).rejects.toThrow("UnknownOffer(98)");
  });

  test("a block keeps the order of its senders, and reads inside it see what came before", async () => {
    const relay = [0, 1, 2, 3, 4, 5].map((index) => wallet(`relay ${index}`));
    const before = await chain.head();
    const last = await chain.block(async () => {
      await stablecoin.as(relay[5]).mint(relay[0], 7n);
      for (const index of [0, 1, 2, 3]) await stablecoin.as(relay[index]).transfer(relay[index + 1], 7n);
      expect(await stablecoin.read.balanceOf(relay[4])).toBe(7n);
      return stablecoin.as(relay[4]).transfer(relay[5], 7n);
    });
    expect(last.receipt).toMatchObject({ blockNumber: BigInt(before.number + 1), transactionIndex: 5 });
    expect(stablecoin.events(last)).toMatchObject([{ args: { from: relay[4], to: relay[5], value: 7n } }]);
    expect(await stablecoin.readAt(before.number).balanceOf(relay[5])).toBe(0n);
  });

  test("a revert inside a block throws, and a block that fails to build sends nothing", async () => {
    const bob = wallet("penniless");
    await expect(chain.block(() => stablecoin.as(bob).burn(1n))).rejects.toThrow("ERC20InsufficientBalance");
    const abandoned = chain.block(async () => {
      await stablecoin.as(bob).mint(bob, 5n);
      throw new Error("changed my mind");
    });
    await expect(abandoned).rejects.toThrow("changed my mind");
    await stablecoin.as(bob).mint(bob, 1n);
    expect(await stablecoin.read.balanceOf(bob)).toBe(1n);
  });

  test("a reorg drops a transaction, and its sender can go on", async () => {
    const carol = wallet("reorged");
    await chain.mine();
    await stablecoin.as(carol).mint(carol, 5n);
    await chain.reorg(2);
    await Promise.all([1n, 2n].map((amount) => stablecoin.as(carol).mint(carol, amount)));
    expect(await stablecoin.read.balanceOf(carol)).toBe(3n);
  });

  test("an offer posted inside a block knows its id and, later, its receipt", async () => {
    const offer = await chain.block(() => postOffer(market.billboard, alice, market.ask(1n, 1n)));
    expect(market.billboard.events(offer)).toMatchObject([{ args: { offerID: offer.id } }]);
  });
});

describe("T-REX", () => {
  test("onboarding verifies a wallet until its claim is revoked", async () => {
    const { wallet: dave, identity, claims } = await onboard(market, wallet("dave"), 250);
    expect(await platform.identityFactory.read.getIdentity(dave)).toBe(identity.address);
    expect(await registry.read.investorCountry(dave)).toBe(250);
    expect(await registry.read.isVerified(dave)).toBe(true);
    await issuer.as(issuer.manager).revokeClaim(claims[0].id, identity.address);
    expect(await registry.read.isVerified(dave)).toBe(false);
  });

  test("an identity needs no factory, and its claim depends on the issuer's signing key", async () => {
    const other = await deployClaimIssuer(chain, "other issuer");
    await market.issuersRegistry.as(market.owner).addTrustedIssuer(other.address, [Topic.kyc]);
    const identity = await deployIdentity(chain, wallet("erin"));
    await addClaim(identity, other, Topic.kyc);
    await registry.as(agent).registerIdentity(identity.manager, identity.address, 276);
    expect(await registry.read.isVerified(identity.manager)).toBe(true);
    await other.as(other.manager).removeKey(keyOf(other.signer), KeyPurpose.claim);
    expect(await registry.read.isVerified(identity.manager)).toBe(false);
  });

  test("an issuer with logic of its own decides verification", async () => {
    const custom = await chain.deploy("SwitchableIssuer", agent);
    await market.issuersRegistry.as(market.owner).addTrustedIssuer(custom.address, [Topic.kyc]);
    const identity = await deployIdentity(chain, wallet("frank"));
    await identity.as(identity.manager).addClaim(Topic.kyc, ECDSA, custom.address, "0x", "0x", "");
    await registry.as(agent).registerIdentity(identity.manager, identity.address, 276);
    for (const verdict of [1, 0, 2]) {
      await custom.as(agent).setVerdict(identity.address, verdict);
      expect(await registry.read.isVerified(identity.manager)).toBe(verdict === 0);
    }
  });

  test("recovery moves a holding to a new wallet", async () => {
    const { wallet: lost, identity } = await market.addTrader("grace");
    await recoverWallet(market, identity, lost, wallet("grace again"));
    expect(await token.read.balanceOf(wallet("grace again"))).toBe(1_000_000n);
  });

  test("a suite from the gateway shares storage and enforces its modules", async () => {
    const limit = await deployModule(platform, "SupplyLimitModule");
    const lots = await chain.deploy("LotSizeModule", agent, 10n);
    const suite = await deploySuite(platform, {
      name: "Second",
      symbol: "SEC",
      issuer,
      storage: market.storage.address,
      modules: [lots.address, limit.encode.setSupplyLimit(100n)],
      viaGateway: platform.owner,
    });
    expect(await platform.factory.read.owner()).toBe(platform.owner);
    for (const amount of [15n, 110n]) {
      await expect(suite.token.as(agent).mint(alice, amount)).rejects.toThrow("Compliance not followed");
    }
    await configureModule(suite, limit.encode.setSupplyLimit(200n));
    await suite.token.as(agent).mint(alice, 110n);
    expect(await suite.token.read.totalSupply()).toBe(110n);
  });
});

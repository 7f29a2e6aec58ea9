import { describe, expect, it } from "vitest";
import { deploySuite, ECDSA, KeyPurpose, keyOf, onboard } from "../../stack/chain/index.ts";
import { connect } from "../../stack/chain-reader.ts";
import { findSources } from "../../stack/init/find-sources.ts";
import { deployOldSuite } from "./old-suites.ts";
import {
  ann,
  ben,
  cat,
  dan,
  expectBalances,
  head,
  holders,
  index,
  owner,
  scenario,
  token,
  world,
} from "./world.ts";

const standing = "verified eligibility { verified certain checksDisabled topics { status } }";

function oldSuite(trex: "3.5" | "4.0", onchainId: "1.4" | "2.0") {
  return scenario(async (chain) => {
    const { token: bond, registry, issuer, admit } = await deployOldSuite(chain, trex, onchainId);
    index("token", bond);
    const [lost, revoked] = [await admit(ann, 1000n), await admit(ben, 500n)];
    await chain.block(async () => {
      await bond.as(ann).transfer(ben, 100n);
      await bond.as(owner).freezePartialTokens(ann, 200n);
      await bond.as(owner).setName("Renamed Bond");
      await bond.as(owner).setSymbol("RENAMED");
      await bond.as(owner).setOnchainID(issuer.address);
      await lost.identity.as(ann).addKey(keyOf(cat), KeyPurpose.management, ECDSA);
      await bond.as(owner).recoveryAddress(ann, cat, lost.identity.address);
      await bond.as(owner).setAddressFrozen(ben, true);
    });
    const beforeRevocation = await head();
    await issuer.as(owner).revokeClaim(revoked.claim.id, revoked.identity.address);
    return { bond, registry, issuer, lost, revoked, beforeRevocation };
  });
}

export const old = {
  "3.5.2 with ONCHAINID 1.4.0": oldSuite("3.5", "1.4"),
  "4.0.1 with ONCHAINID 2.0.0": oldSuite("4.0", "2.0"),
};

describe.for(Object.entries(old))("T-REX %s", ([, s]) => {
  it("has the renames, the token's identity and the recovery", async () => {
    const fields = `name symbol onchainId paused historyComplete
      recoveries { nodes { lostWallet { address } newWallet { address } } }`;
    expect(await token(s.bond, fields)).toEqual({
      name: "Renamed Bond",
      symbol: "RENAMED",
      onchainId: s.issuer.address,
      paused: false,
      historyComplete: true,
      recoveries: { nodes: [{ lostWallet: { address: ann }, newWallet: { address: cat } }] },
    });
  });

  it("has every holder as the contracts do", async () => {
    await expectBalances(s.bond, 1500, { [ann]: 0, [ben]: 600, [cat]: 900 });
    for (const [account, found] of Object.entries(await holders(s.bond, "frozen frozenAmount verified"))) {
      expect(found).toEqual({
        frozen: await s.bond.read.isFrozen(account),
        frozenAmount: String(await s.bond.read.getFrozenTokens(account)),
        verified: await s.registry.read.isVerified(account),
      });
    }
  });

  it("shows a revocation from its block on, logged or not", async () => {
    expect((await holders(s.bond, standing, s.beforeRevocation))[ben]).toMatchObject({
      verified: true,
      eligibility: { verified: true, topics: [{ status: "VALID" }] },
    });
    expect((await holders(s.bond, standing))[ben]).toMatchObject({
      verified: false,
      eligibility: { verified: false, topics: [{ status: "REVOKED" }] },
    });
    const { claims } = await world.stack.query(
      `{ claims(where: { issuer: "${s.issuer.address}" }, orderBy: UPDATED_AT_ASC) { nodes { status } } }`,
    );
    expect(claims.nodes.map(({ status }) => status).sort()).toEqual(["REVOKED", "VALID"]);
  });

  it("is written by init as a token that starts at its issuer or before", async () => {
    const { sources, warnings } = await findSources(connect([world.chain.url]), [s.bond.address]);
    expect({ sources, warnings }).toMatchObject({ sources: [{ kind: "token" }], warnings: [] });
    const blockNumber = BigInt(sources[0].startBlock - 1);
    expect(await world.chain.client.getCode({ address: s.issuer.address, blockNumber })).toBeUndefined();
  });
});

it("a claim that may be revoked without a log is not certain while the chain cannot be asked", async () => {
  const gateway = await world.stack.startGateway({ CADASTRE_RPC_URL: world.stack.ipfs.url });
  const certain = async ({ bond }) =>
    (
      await gateway.query(
        `{ account(address: "${cat}") { eligibility(token: "${bond.address}") { verified certain } } }`,
      )
    ).account.eligibility;
  expect(await Promise.all(Object.values(old).map(certain))).toEqual([
    { verified: true, certain: false },
    { verified: true, certain: true },
  ]);
});

export const switched = scenario(async (chain) => {
  const { platform, issuer } = world.market;
  const [suite, late] = [
    await deploySuite(platform, { name: "Switched", symbol: "SW", issuer }),
    await deploySuite(platform, { name: "Switched early", symbol: "SE", issuer }),
  ];
  index("token", suite.token);
  const [registry, lateRegistry] = await chain.block(async () => {
    await onboard(suite, ann);
    await suite.token.as(suite.agent).mint(ann, 10n);
    const registries = [];
    for (const each of [suite, late]) {
      registries.push(await chain.deploy("SwitchedRegistryStandIn", owner, each.registry.address));
      await each.token.as(each.owner).setIdentityRegistry(registries.at(-1).address);
    }
    return registries;
  });
  await chain.block(async () => {
    for (const each of [registry, lateRegistry]) await each.as(owner).disableEligibilityChecks();
    await suite.token.as(ann).transfer(ben, 4n);
  });
  const disabled = await head();
  index("token", late.token, disabled + 1);
  await registry.as(owner).enableEligibilityChecks();
  return { token: suite.token, late: late.token, disabled };
});

describe("the eligibility switch of T-REX 4.2", () => {
  const matching = async (verified: boolean, block?: number) =>
    Object.keys(await holders(switched.token, "balance", block, `verified: ${verified}`)).sort();

  it("verifies an unregistered holder while it is off, in fields and filters", async () => {
    expect((await holders(switched.token, standing, switched.disabled))[ben]).toEqual({
      verified: true,
      eligibility: { verified: true, certain: true, checksDisabled: true, topics: [{ status: "NO_CLAIM" }] },
    });
    expect(await matching(true, switched.disabled)).toEqual([ann, ben].sort());
    expect(await matching(false, switched.disabled)).toEqual([]);
  });

  it("stops doing so once it is on again", async () => {
    expect((await holders(switched.token, standing))[ben]).toMatchObject({
      verified: false,
      eligibility: { verified: false },
    });
    expect([await matching(true), await matching(false)]).toEqual([[ann], [ben]]);
  });

  it("is found off by an index that starts later", async () => {
    const { account } = await world.stack.query(
      `{ account(address: "${dan}") { eligibility(token: "${switched.late.address}") { verified certain } } }`,
    );
    expect(account.eligibility).toEqual({ verified: true, certain: true });
    expect(await token(switched.late, "identityRegistry { checksDisabled }")).toEqual({
      identityRegistry: { checksDisabled: true },
    });
  });
});

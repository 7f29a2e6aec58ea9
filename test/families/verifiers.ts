import { describe, expect, it } from "vitest";
import {
  addClaim,
  createIdentity,
  deployClaimIssuer,
  deployIdentity,
  KeyPurpose,
  keyOf,
  wallet,
} from "../../stack/chain/index.ts";
import type { Json } from "../support/index.ts";
import { ask, erin, head, index, indexEarly, indexLate, owner, scenario, world } from "./world.ts";

const s = scenario(async (chain) => {
  const verifier = await index("verifier", await chain.deploy("Verifier", owner));
  const open = await chain.deploy("Verifier", owner);
  indexEarly("verifier", open);
  const impostor = await index("verifier", await chain.deploy("LogEmitter", owner));
  const late = await chain.deploy("Verifier", owner);
  const issuer = await deployClaimIssuer(chain, "verifier's issuer");
  const { full, half, revoked, claim } = await chain.block(async () => {
    const full = await deployIdentity(chain, wallet("full"));
    const half = await createIdentity(world.market.platform, wallet("half"));
    const revoked = await createIdentity(world.market.platform, wallet("revoked"));
    for (const identity of [full, half, revoked]) await addClaim(identity, issuer, 1n);
    await addClaim(full, issuer, 2n);
    for (const topic of [1n, 2n]) await late.as(owner).addClaimTopic(topic);
    await late.as(owner).addTrustedIssuer(issuer.address, [1n, 2n]);
    return { full, half, revoked, claim: await addClaim(revoked, issuer, 2n) };
  });
  await indexLate("verifier", late);

  const admin = verifier.as(owner);
  const blocks: Record<string, number> = {};
  const steps = {
    nothingRequired: () => chain.mine(),
    required: () => chain.block(async () => [await admin.addClaimTopic(1n), await admin.addClaimTopic(2n)]),
    trustedForOne: () => admin.addTrustedIssuer(issuer.address, [1n]),
    trusted: () => admin.updateIssuerClaimTopics(issuer.address, [1n, 2n]),
    revocation: () => issuer.as(issuer.manager).revokeClaimBySignature(claim.signature),
    relaxed: () => admin.removeClaimTopic(2n),
    keyRemoved: () => issuer.as(issuer.manager).removeKey(keyOf(issuer.signer), KeyPurpose.claim),
    distrusted: () => admin.removeTrustedIssuer(issuer.address),
  };
  for (const [name, step] of Object.entries(steps)) {
    await step();
    blocks[name] = await head();
  }
  return { verifier, open, impostor, late, issuer, identities: [full, half, revoked], blocks };
});

const verifier = ({ address }: Json, fields: string, block?: number) =>
  ask(`verifier(address: "${address}", block: ${block ?? null}) { ${fields} }`);
const verify = async (contract: Json, identity: string, block?: number) =>
  (await verifier(contract, `verify(identity: "${identity}") { verified certain topics { status } }`, block))
    .verify;

describe("verifiers", () => {
  it("agrees with verify() after every change, whether indexed from its deployment or later", async () => {
    const verdicts = new Set();
    for (const contract of [s.verifier, s.late]) {
      for (const block of Object.values(s.blocks)) {
        const found = await verifier(
          contract,
          "passingIdentities { nodes { address } } trustedIssuers { nodes { form issuer { address } } }",
          block,
        );
        const trusted = await contract.readAt(block).getTrustedIssuers();
        expect(found.trustedIssuers.nodes).toEqual(
          trusted.map((address) => ({ form: "VERIFIER", issuer: { address } })),
        );
        for (const { address } of s.identities) {
          const passes = await contract.readAt(block).verify(address);
          expect((await verify(contract, address, block)).verified).toBe(passes);
          expect(found.passingIdentities.nodes.some((node: Json) => node.address === address)).toBe(passes);
          verdicts.add(passes);
        }
      }
    }
    expect(verdicts.size).toBe(2);
  });

  it("explains a refusal by topic, and doubts it where older claims may exist", async () => {
    const [, half, revoked] = s.identities;
    const refusal = (certain: boolean, ...statuses: string[]) => ({
      verified: false,
      certain,
      topics: statuses.map((status) => ({ status })),
    });
    expect(await verify(s.verifier, half.address, s.blocks.revocation)).toEqual(
      refusal(true, "VALID", "NO_CLAIM"),
    );
    expect(await verify(s.verifier, revoked.address, s.blocks.revocation)).toEqual(
      refusal(true, "VALID", "REVOKED"),
    );
    expect(await verify(s.verifier, erin, s.blocks.relaxed)).toEqual(refusal(false, "NO_CLAIM"));
    expect(await verifier(s.late, "owner { address } requiredTopics { name }")).toEqual({
      owner: { address: owner },
      requiredTopics: [{ name: "KYC" }, { name: "AML" }],
    });
  });

  it("passes any address when no topic is required, but none through a contract that is no verifier", async () => {
    expect(await s.open.read.verify(erin)).toBe(true);
    expect(await verify(s.open, erin)).toMatchObject({ verified: true, certain: true });
    expect(await verify(s.impostor, erin)).toMatchObject({ verified: false, certain: false });
    const { nodes } = await ask(`verifiers(where: { passes: "${erin}" }) { nodes { address } }`);
    expect(nodes).toEqual([{ address: s.open.address }]);
  });
});

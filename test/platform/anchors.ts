import { concat, encodeAbiParameters, parseAbiParameters } from "viem";
import { expect, test } from "vitest";
import { pdf, publish } from "../../gateway/features/platform/documents/test-support/index.ts";
import { addClaim, createIdentity, deployClaimIssuer, wallet } from "../../stack/chain/index.ts";
import { tenant, type World } from "./world.ts";

export function anchorTests(world: World) {
  test("a hash is anchored by a claim on the token's own identity, until that is revoked or removed", async () => {
    const { chain, market, stack } = world;
    const { token, owner, issuer } = market;
    const org = await tenant(world);
    const hashes = [];
    for (const fileName of ["a.pdf", "b.pdf", "c.pdf"]) {
      hashes.push((await publish(org, token.address, pdf(), { fileName })).sha256);
    }
    const anchored = async (block?) => {
      const { documents } = (
        await org.query(
          "query ($token: Address!, $block: Int) { token(address: $token, block: $block) { documents(orderBy: FILE_NAME_ASC) { nodes { anchored } } } }",
          { token: token.address, block },
        )
      ).token;
      return documents.nodes.map((node) => node.anchored);
    };

    const identity = { ...chain.at("Identity", await token.read.onchainID()), manager: owner };
    const asText = encodeAbiParameters(parseAbiParameters("string, string"), [
      hashes[1].toUpperCase(),
      "b.pdf",
    ]);
    const notary = await deployClaimIssuer(chain, "notary");
    const [raw, text] = await chain.block(async () => {
      await addClaim(await createIdentity(market.platform, wallet("stranger")), issuer, 100n, hashes[2]);
      return [
        await addClaim(identity, notary, 100n, concat(["0x07", hashes[0]])),
        await addClaim(identity, issuer, 101n, asText),
      ];
    });
    const block = await stack.synced();
    expect(await anchored()).toEqual([true, true, false]);

    await chain.block(async () => {
      await notary.as(notary.manager).revokeClaimBySignature(raw.signature);
      await identity.as(owner).removeClaim(text.id);
    });
    await stack.synced();
    expect([await anchored(), await anchored(block)]).toEqual([
      [false, false, false],
      [true, true, false],
    ]);
  });
}

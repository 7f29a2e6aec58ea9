import { encodeAbiParameters, parseAbiParameters, serializeErc6492Signature } from "viem";
import { describe, expect, it } from "vitest";
import { startReceiver } from "../../gateway/features/live/webhooks/test-support/receiver.ts";
import { newOrganization } from "../../gateway/features/register/kyc/test-support/organizations.ts";
import { signerOf } from "../../stack/chain/wallets.ts";
import { castPeople } from "../../stack/demo/people.ts";
import { demo, newInvestor, newWallet, one, proofOf, settings, signIn, verify } from "./world.ts";

describe("a contract wallet's sign-in", () => {
  it("asks a multisig, and does not call a failure of the RPC a bad signature", async () => {
    const [org, address] = [await newOrganization(one), demo.demo.contracts.treasury];
    const { id } = await org.upsert({ wallets: [address], status: "APPROVED" });
    // Their weights are 3 and 2, and it needs 4.
    const owners = ["lapsed", "severalWallets"].map((story) =>
      signerOf(castPeople().find((person) => person.story === story)?.wallet ?? "0x"),
    );
    const signedBy = async (signers) => {
      const signMessage = async (text) =>
        encodeAbiParameters(parseAbiParameters("bytes[], bytes[]"), [
          signers.map((signer) => signer.address),
          await Promise.all(signers.map((signer) => signer.signMessage(text))),
        ]);
      return { ...(await proofOf({ address, signMessage })), organizationId: org.id };
    };
    expect((await verify(await signedBy(owners.slice(0, 1)))).reason).toBe("BAD_SIGNATURE");

    const proof = await signedBy(owners);
    const broken = await startReceiver(() => 500);
    const blind = await demo.startGateway({ ...settings, CADASTRE_RPC_URL: broken.url });
    expect(await verify(proof, blind)).toMatchObject({
      status: 503,
      error: expect.stringContaining("chain's id"),
    });
    blind.services.rpc.getChainId = async () => 31337;
    expect(await verify(proof, blind)).toMatchObject({
      status: 503,
      error: expect.stringContaining("contract wallet"),
    });
    expect((await verify(await proofOf((await newInvestor()).wallet), blind)).status).toBe(200);
    expect(await verify(proof)).toMatchObject({ status: 200, investorId: id });

    // The wrapper's call is never sent to the chain.
    const wrap = ({ signature, ...rest }) => ({
      ...rest,
      signature: serializeErc6492Signature({ address, data: "0xfeedc0de", signature }),
    });
    expect((await verify(wrap(await signedBy(owners)))).status).toBe(200);
    await verify(wrap(await signedBy(owners)), blind);
    expect(JSON.stringify(broken.requests)).toContain("1626ba7e");
    expect(JSON.stringify(broken.requests)).not.toContain("feedc0de");
  });

  it("does not believe a contract that accepts anything, or one that reverts", async () => {
    const org = await newOrganization(one);
    // This precompile returns its input, which begins with the very bytes that mean "valid".
    const wallets = [`0x${"4".padStart(40, "0")}`, demo.demo.contracts.stablecoin];
    await org.upsert({ wallets, status: "APPROVED" });
    for (const address of wallets) {
      expect((await signIn(newWallet(), { address })).reason, address).toBe("BAD_SIGNATURE");
    }
  });
});

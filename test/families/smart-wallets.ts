import { concat, keccak256, maxUint64 } from "viem";
import { describe, expect, it } from "vitest";
import type { Json } from "../support/index.ts";
import {
  addresses,
  alice,
  ask,
  bob,
  carol,
  dave,
  emit,
  erin,
  errorOf,
  head,
  index,
  indexLate,
  owner,
  scenario,
  withoutValidKyc,
} from "./world.ts";

/** A verifier's address and then a key. That the verifier is Alice does not make her the signer. */
const passkey = concat([alice, "0x1234"]);

const s = scenario(async (chain) => {
  const wallet = await index(
    "smart-wallet",
    await chain.deploy("WeightedWallet", owner, [alice, bob, carol], [3n, 2n, 1n], 5n),
  );
  const blocks = [await head()];
  const admin = wallet.as(owner);
  await chain.block(async () => {
    await admin.addSigners([passkey, dave, erin]);
    await admin.setSignerWeights([dave, passkey], [9n, 4n]);
    await admin.removeSigners([erin, bob]);
    await admin.addSigners([bob]);
  });
  blocks.push(await head());

  const widest = await index(
    "smart-wallet",
    await chain.deploy("WeightedWallet", owner, [alice, bob], [maxUint64 - 1n, 1n], maxUint64),
  );
  const late = await chain.deploy("WeightedWallet", owner, [carol, dave, bob], [2n, 7n, 1n], 3n);
  await indexLate("smart-wallet", late);
  await late.as(owner).setSignerWeights([bob], [3n]);

  const secretive = await index("smart-wallet", await chain.deploy("LogEmitter", owner));
  await chain.block(async () => {
    await emit(secretive, "ERC7913SignerAdded(bytes indexed)", alice);
    await emit(secretive, "ERC7913ThresholdSet(uint64)", 1n);
  });
  return { wallet, blocks, widest, late, secretive };
});

const wallet = ({ address }: Json, fields: string, block?: number) =>
  ask(`smartWallet(address: "${address}", block: ${block ?? null}) { ${fields} }`);

describe("smart wallets", () => {
  it("has the signers behind the logged hashes, with weights and a full uint64 threshold", async () => {
    const now = await head();
    const cases = [
      [s.wallet, s.blocks[0]],
      [s.wallet, now],
      [s.widest, now],
      [s.late, now],
    ] as const;
    for (const [contract, block] of cases) {
      const chain = contract.readAt(block);
      const found = await wallet(
        contract,
        "threshold totalWeight signersComplete signers { nodes { signer weight } }",
        block,
      );
      expect(found).toMatchObject({
        threshold: String(await chain.threshold()),
        totalWeight: String(await chain.totalWeight()),
        signersComplete: true,
      });
      expect(found.signers.nodes.map((node: Json) => node.signer).sort()).toEqual(
        [...(await chain.getSigners(0n, 99n))].sort(),
      );
      for (const { signer, weight } of found.signers.nodes)
        expect(BigInt(weight)).toBe(await chain.signerWeight(signer));
    }
  });

  it("tells whether signers with valid KYC reach the threshold, exactly", async () => {
    const standing = async (contract: Json, block?: number) =>
      Object.values(await wallet(contract, "validKycWeight reachableWithValidKyc", block));
    expect(await standing(s.wallet, s.blocks[0])).toEqual(["5", true]);
    // Bob came back with the default weight.
    expect(await standing(s.wallet)).toEqual(["4", false]);
    expect(await standing(s.widest)).toEqual([String(maxUint64), true]);
    const stuck = await ask(
      "smartWallets(where: { reachableWithValidKyc: false }) { nodes { account { address } } }",
    );
    expect(addresses(stuck)).toEqual([s.wallet.address, s.secretive.address].sort());
    expect(await errorOf("smartWallets { nodes { validKycWeight } }", null)).toMatch(
      /UNAUTHORIZED|FORBIDDEN/,
    );
  });

  it("filters signers by KYC, and wallets by signer", async () => {
    const { signers } = await wallet(
      s.wallet,
      `signers(where: { account: ${withoutValidKyc} }) { nodes { signer account { address } } }`,
    );
    expect(signers.nodes).toEqual([
      { signer: dave, account: { address: dave } },
      { signer: passkey, account: null },
      { signer: carol, account: { address: carol } },
    ]);
    const rejected = await ask(
      "smartWallets(where: { signer: { kyc: { status: REJECTED } } }) { nodes { account { address } } }",
    );
    expect(addresses(rejected)).toEqual([s.wallet.address, s.late.address].sort());
  });

  it("gives no verdict on signers known only by their hash", async () => {
    expect(await wallet(s.secretive, "reachableWithValidKyc signers { nodes { hash signer } }")).toEqual({
      reachableWithValidKyc: null,
      signers: { nodes: [{ hash: keccak256(alice), signer: null }] },
    });
  });
});

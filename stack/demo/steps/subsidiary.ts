import { parseUnits, zeroAddress } from "viem";
import { Topic, wallet } from "../../chain/index.ts";
import type { Step } from "../types.ts";

/** A subsidiary that has only begun. It has a second of each contract that the platform has once, so that no list is one row. */
export const subsidiary: Step = {
  async seed({ chain, timeline, platform, issuer, stablecoin, securities, holder, addSource }) {
    const owner = wallet("subsidiary");
    const settings = {
      owner,
      factory: zeroAddress,
      svgManager: zeroAddress,
      symbol: "SUB",
      name: "Subsidiary (demo)",
    };
    const signers = [holder("severalWallets").wallet, holder("twoWallets").wallet];
    const contracts = {
      diamond: await chain.deploy("CutDiamond", owner, settings),
      furnace: await chain.deploy("Furnace", owner, "Subsidiary Bundles (demo)", "SUBB"),
      verifier: await chain.deploy("Verifier", owner),
      distributor: await chain.deploy("Distributor", owner),
      "smart-wallet": await chain.deploy("WeightedWallet", owner, signers, [1n, 1n], 2n),
      "trex-gateway": await chain.deploy("TREXGateway", owner, platform.factory.address, false),
    };
    for (const [kind, { address }] of Object.entries(contracts)) await addSource(kind, address);

    const facet = await chain.deploy("ExportingFacet", owner, "0x12345678");
    const cut = { facetAddress: facet.address, action: 0, functionSelectors: ["0x12345678" as const] };
    await contracts.diamond.as(owner).diamondCut([cut], zeroAddress, "0x");
    await contracts.diamond.as(owner).setMetadata("version", "0.1");
    await contracts.verifier.as(owner).addTrustedIssuer(issuer.address, [Topic.kyc]);
    await contracts.verifier.as(owner).addClaimTopic(Topic.kyc);
    for (const signer of signers) await contracts["trex-gateway"].as(owner).addAgent(signer);

    // A coupon that is announced, and not yet allocated.
    timeline.at(25, async () => {
      const [recordBlock, amount] = [BigInt((await chain.head()).number), parseUnits("4000", 6)];
      await stablecoin.as(platform.owner).mint(owner, amount);
      await stablecoin.as(owner).approve(contracts.distributor.address, amount);
      await contracts.distributor
        .as(owner)
        .announce(
          securities.bond.token.address,
          recordBlock,
          stablecoin.address,
          amount,
          BigInt(timeline.timestamp(1)),
        );
    });
  },
};

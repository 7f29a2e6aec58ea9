import type { Step } from "../types.ts";

const Voucher = { meetingPass: 1n, feeRebate: 2n };

/** Title deeds as ERC-721, and investor perks as ERC-1155. */
export const collections: Step = {
  async seed({ chain, timeline, demo, platform: { owner }, holder, addSource }) {
    const deeds = await chain.deploy(
      "Deeds",
      owner,
      "Title Deeds (demo)",
      "DEED",
      "https://example.com/deeds/",
    );
    const vouchers = await chain.deploy("Vouchers", owner, "https://example.com/vouchers/{id}.json");
    await addSource("erc721", deeds.address);
    await addSource("erc1155", vouchers.address);
    Object.assign(demo.contracts, { deeds: deeds.address, vouchers: vouchers.address });

    const ada = holder("severalWallets").wallet;
    const bruno = holder("twoWallets").wallet;
    const lapsed = holder("lapsed").wallet;
    for (const [index, wallet] of [ada, bruno, lapsed].entries()) {
      await deeds.as(owner).mint(wallet, BigInt(101 + index));
      await vouchers.as(owner).mintBatch(wallet, [Voucher.meetingPass, Voucher.feeRebate], [1n, 20n]);
    }
    for (const wallet of [ada, bruno]) await deeds.as(wallet).setApprovalForAll(owner, true);
    timeline.at(15, () => deeds.as(bruno).transferFrom(bruno, ada, 102n));
    timeline.at(8, () => vouchers.as(ada).safeTransferFrom(ada, bruno, Voucher.feeRebate, 5n, "0x"));
    timeline.at(4, () => vouchers.as(bruno).burn(Voucher.feeRebate, 12n));
  },
};

import { type Address, keccak256, stringToHex, zeroAddress } from "viem";
import { submitAnswer, wallet } from "../../chain/index.ts";
import type { Step } from "../types.ts";

const EUR = "PRICE/EUR";

/** In euro cents, as an answer with eight decimals. */
function cents(amount: number): bigint {
  return BigInt(amount) * 10n ** 6n;
}

/** A signed net asset value for the fund, a fresh proxied price for the shares, and a stale one for the bond. */
export const prices: Step = {
  async seed({ chain, timeline, demo, platform: { owner }, issuer, securities, addSource }) {
    const directory = await chain.deploy("FeedDirectory", owner);
    await addSource("price-directory", directory.address);
    const nav = await chain.deploy("IssuerFeed", owner, issuer.address, 8, "Fund NAV / EUR (demo)", 0n);
    const shares = await chain.deploy("OpenAggregator", owner, 8, "Shares / EUR (demo)");
    const proxy = await chain.deploy("PhasedProxy", owner, shares.address);
    const bond = await chain.deploy("OpenAggregator", owner, 8, "Bond / EUR (demo)");
    const rate = await chain.deploy("OpenAggregator", owner, 2, "Deposit rate, per cent (demo)");
    Object.assign(demo.contracts, { priceDirectory: directory.address, sharesAggregator: shares.address });

    const curator = directory.as(owner);
    await curator.register(securities.fund.token.address, EUR, nav.address);
    await curator.register(securities.shares.token.address, EUR, proxy.address);
    await curator.register(securities.bond.token.address, EUR, bond.address);
    await curator.register(zeroAddress, "RATE/DEPOSIT", rate.address);
    await rate.as(owner).update(-25n);
    timeline.at(13, () => curator.remove(zeroAddress, keccak256(stringToHex("RATE/DEPOSIT"))));
    timeline.at(9, () => bond.as(owner).update(cents(9_860)));
    for (const daysAgo of [21, 14, 7, 0]) {
      timeline.at(daysAgo, async (time) => {
        await submitAnswer(chain, nav, issuer.signer, cents(12_450 - 4 * daysAgo), time);
        await shares.as(owner).update(cents(4_200 + 3 * daysAgo));
      });
    }
  },

  traffic(chain, demo) {
    const aggregator = chain.at("OpenAggregator", demo.contracts.sharesAggregator as Address);
    let round = 0;
    return {
      everySeconds: 60,
      act: () =>
        aggregator.as(wallet("price oracle")).update(cents(4_200 + Math.round(20 * Math.sin(++round)))),
    };
  },
};

import { maxUint256 } from "viem";
import {
  type BillboardFactory,
  type Chain,
  deployBillboard,
  deployBillboardFactory,
  wallet,
} from "../../chain/index.ts";
import { STARTING_CASH } from "../holders.ts";
import { CENT, MarketMaker } from "../market-maker.ts";
import { Random } from "../random.ts";
import { DAY, OPENING_DAY, wallClock } from "../timeline.ts";
import type { DemoContext, DemoMarket, Security, Step } from "../types.ts";

const LISTINGS = {
  fund: { referencePrice: 12_450, volumeFee: 20, fixedFee: 0n, replacesOffers: false },
  bond: { referencePrice: 9_860, volumeFee: 0, fixedFee: 150n * CENT, replacesOffers: false },
  shares: { referencePrice: 4_200, volumeFee: 50, fixedFee: 0n, replacesOffers: true },
};
const TRADERS_PER_MARKET = 14;

/** A session a day, then one every four hours. */
const SESSIONS = [
  ...Array.from({ length: OPENING_DAY - 1 }, (_, index) => OPENING_DAY - 1 - index),
  ...[5, 4, 3, 2, 1, 0].map((sixths) => sixths / 6),
];

/** A billboard per security, with weeks of offers and trades. */
export const trading: Step = {
  async seed(context) {
    const { chain, timeline, demo, stablecoin, securities } = context;
    const protocolFee = { token: stablecoin.address, amount: 10n * CENT, recipient: wallet("treasury") };
    const factory = await deployBillboardFactory(chain, protocolFee);
    await context.addSource("billboard-factory", factory.address);

    for (const security of Object.values(securities)) {
      const market = await list(context, factory, security);
      demo.markets.push(market);
      const marketMaker = new MarketMaker(chain, market, new Random(market.symbol));
      await marketMaker.fillBook(timeline.timestamp(OPENING_DAY));
      for (const daysAgo of SESSIONS) {
        timeline.at(daysAgo, async (now) => {
          for (let turn = 0; turn < (daysAgo < 1 ? 3 : 6); turn++) await marketMaker.act(now);
          if (daysAgo === 0) await marketMaker.fillBook(now);
        });
      }
      if (security.name === "fund") planUnfillableAsk(context, market, marketMaker);
    }
  },

  traffic(chain, demo) {
    const random = new Random(`traffic ${Date.now()}`);
    const marketMakers = demo.markets.map((market) => ({
      market,
      marketMaker: new MarketMaker(chain, market, random),
    }));
    return {
      everySeconds: 3,
      async act() {
        const { market, marketMaker } = random.pick(marketMakers);
        const now = Math.max(wallClock(), (await chain.head()).timestamp);
        await marketMaker.refresh(now);
        try {
          await marketMaker.act(now);
        } catch (error) {
          await topUpCash(chain, market);
          throw error;
        }
      },
    };
  },
};

async function list(
  { holders, stablecoin }: DemoContext,
  factory: BillboardFactory,
  { name, symbol, decimals, token, owner }: Security,
): Promise<DemoMarket> {
  const { referencePrice, volumeFee, fixedFee, replacesOffers } = LISTINGS[name];
  const billboard = await deployBillboard(factory, token.address, replacesOffers ? "replace" : "shrink");
  if (volumeFee > 0) await billboard.as(owner).setVolumeBasedFee(owner, volumeFee);
  if (fixedFee > 0n) await billboard.as(owner).setFixedFee(stablecoin.address, owner, fixedFee);

  const traders = holders
    .filter(({ trades, holds }) => trades && holds.includes(name))
    .slice(0, TRADERS_PER_MARKET)
    .map((holder) => holder.wallet);
  for (const trader of traders) {
    for (const asset of [token, stablecoin]) await asset.as(trader).approve(billboard.address, maxUint256);
  }
  return {
    symbol,
    token: token.address,
    decimals,
    billboard: billboard.address,
    paymentToken: stablecoin.address,
    referencePrice,
    replacesOffers,
    traders,
  };
}

/** Its maker is frozen later, so the book always holds an offer that cannot be taken. */
function planUnfillableAsk(context: DemoContext, market: DemoMarket, marketMaker: MarketMaker): void {
  const { timeline, stablecoin, securities } = context;
  const maker = context.holder("frozen").wallet;
  timeline.at(8, async (now) => {
    await stablecoin.as(maker).mint(maker, 100n * CENT);
    await stablecoin.as(maker).approve(market.billboard, 100n * CENT);
    await securities.fund.token.as(maker).approve(market.billboard, securities.fund.units(80));
    await marketMaker.post(maker, "ask", 80, market.referencePrice + 1050, now + 365 * DAY);
  });
}

/** Fees drain the traders, and would in the end stop the market. */
async function topUpCash(chain: Chain, { paymentToken, traders }: DemoMarket): Promise<void> {
  const stablecoin = chain.at("Stablecoin", paymentToken);
  for (const trader of traders) {
    const cash = await stablecoin.read.balanceOf(trader);
    if (cash < STARTING_CASH / 10n) await stablecoin.as(trader).mint(trader, STARTING_CASH);
  }
}

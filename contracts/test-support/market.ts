import { afterEach } from "vitest";
import { deployMarket, type MarketOptions, wallet } from "../../stack/chain/index.ts";
import { startTestChain } from "../../stack/chain/test-support/anvil.ts";

/** A market with two traders, which is put back to this state after each test of the file. */
export async function startMarket(options?: MarketOptions) {
  const chain = await startTestChain();
  const market = await deployMarket(chain, options);
  const maker = (await market.addTrader("maker")).wallet;
  const taker = (await market.addTrader("taker")).wallet;
  const reset = await chain.snapshot();
  afterEach(reset);
  return { ...market, chain, maker, taker, stranger: wallet("stranger"), reset };
}

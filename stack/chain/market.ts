import { type Address, maxUint256, parseUnits } from "viem";
import {
  type BillboardFactory,
  deployBillboard,
  deployBillboardFactory,
  type OfferTerms,
  type PartialTake,
} from "./billboards.ts";
import type { Chain } from "./chain.ts";
import type { Contract } from "./contract.ts";
import { deployClaimIssuer } from "./identities.ts";
import { deployPlatform } from "./platform.ts";
import { deploySuite, type Investor, onboard, type Suite } from "./suite.ts";
import { wallet } from "./wallets.ts";

export interface MarketOptions {
  /** Of the security: 0 by default. The stablecoin has 6. */
  decimals?: number;
  partialTake?: keyof typeof PartialTake;
  /** In the stablecoin, paid to `wallet("protocol")`. None by default. */
  protocolFee?: bigint;
}

export interface Market extends Suite {
  stablecoin: Contract<"Stablecoin">;
  billboardFactory: BillboardFactory;
  billboard: Contract<"Billboard">;
  /** Onboards `wallet(label)` with a million of each token, and approves the billboard for both. */
  addTrader(label: string, country?: number): Promise<Investor>;
  /** Terms to sell `quantity` of the security for `payment` in all, both in base units. */
  ask(quantity: bigint, payment: bigint, expiry?: bigint | number): OfferTerms;
  bid(quantity: bigint, payment: bigint, expiry?: bigint | number): OfferTerms;
}

/** The smallest complete market, for tests: a platform, one security, a stablecoin and a billboard. */
export async function deployMarket(chain: Chain, options: MarketOptions = {}): Promise<Market> {
  const { decimals = 0, partialTake, protocolFee = 0n } = options;
  const platform = await deployPlatform(chain);
  const issuer = await deployClaimIssuer(chain);
  const suite = await deploySuite(platform, { name: "Test Security", symbol: "TST", decimals, issuer });
  const { token, agent } = suite;
  const stablecoin = await chain.deploy("Stablecoin", platform.owner, "Test Euro", "tEUR", 6);
  const fee = { token: stablecoin.address, amount: protocolFee, recipient: wallet("protocol") };
  const billboardFactory = await deployBillboardFactory(chain, fee);
  const billboard = await deployBillboard(billboardFactory, token.address, partialTake);

  function addTrader(label: string, country?: number): Promise<Investor> {
    const trader = wallet(label);
    return chain.block(async () => {
      const investor = await onboard(suite, trader, country);
      await token.as(agent).mint(trader, parseUnits("1000000", decimals));
      await stablecoin.as(platform.owner).mint(trader, parseUnits("1000000", 6));
      await token.as(trader).approve(billboard.address, maxUint256);
      await stablecoin.as(trader).approve(billboard.address, maxUint256);
      return investor;
    });
  }

  return {
    ...suite,
    stablecoin,
    billboardFactory,
    billboard,
    addTrader,
    ask: (quantity, payment, expiry) => terms(token.address, quantity, stablecoin.address, payment, expiry),
    bid: (quantity, payment, expiry) => terms(stablecoin.address, payment, token.address, quantity, expiry),
  };
}

function terms(
  tokenOut: Address,
  amountOut: bigint,
  tokenIn: Address,
  amountIn: bigint,
  expiry?: bigint | number,
): OfferTerms {
  return { tokenOut, amountOut, tokenIn, amountIn, expiry };
}

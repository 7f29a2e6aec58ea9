import { parseUnits } from "viem";
import {
  type ClaimIssuer,
  type Contract,
  deployModule,
  deploySuite,
  type Platform,
  type SuiteOptions,
  Topic,
  wallet,
} from "../chain/index.ts";
import type { SecurityName } from "./people.ts";
import { COUNTRIES } from "./people.ts";
import type { DemoContext, Security } from "./types.ts";

const UNITED_STATES = 840;

/** Three securities that differ in decimals, required claims, compliance and how they were deployed. */
export async function deploySecurities(
  platform: Platform,
  issuer: ClaimIssuer,
  stablecoin: Contract<"Stablecoin">,
): Promise<DemoContext["securities"]> {
  async function deploy(
    name: SecurityName,
    options: Omit<SuiteOptions, "issuer"> & { decimals: number },
  ): Promise<Security> {
    const { symbol, decimals } = options;
    const suite = await deploySuite(platform, { issuer, owner: wallet(`${name} issuer`), ...options });
    return { ...suite, name, symbol, decimals, units: (amount) => parseUnits(`${amount}`, decimals) };
  }

  const { chain, gateway, owner } = platform;
  const sponsor = wallet("shares issuer");
  const modules = await chain.block(async () => {
    await gateway.as(owner).addDeployer(sponsor);
    await gateway.as(owner).setDeploymentFee(parseUnits("2500", 6), stablecoin.address, wallet("treasury"));
    await gateway.as(owner).enableDeploymentFee(true);
    await gateway.as(owner).applyFeeDiscount(sponsor, 2000);
    await stablecoin.as(owner).mint(sponsor, parseUnits("2000", 6));
    await stablecoin.as(sponsor).approve(gateway.address, parseUnits("2000", 6));
    return {
      allow: await deployModule(platform, "CountryAllowModule"),
      restrict: await deployModule(platform, "CountryRestrictModule"),
      supply: await deployModule(platform, "SupplyLimitModule"),
      balance: await deployModule(platform, "MaxBalanceModule"),
    };
  });

  const fund = await deploy("fund", {
    name: "Alder Quay Property Fund (demo)",
    symbol: "AQPF",
    decimals: 18,
    claimTopics: [Topic.kyc, Topic.aml],
    modules: [modules.allow.encode.batchAllowCountries(Object.values(COUNTRIES))],
  });
  const bond = await deploy("bond", {
    name: "Northlight Solar Bond (demo)",
    symbol: "NLSB",
    decimals: 6,
    storage: fund.storage.address,
    modules: [
      modules.restrict.encode.addCountryRestriction(UNITED_STATES),
      modules.supply.encode.setSupplyLimit(parseUnits("250000", 6)),
    ],
  });
  const shares = await deploy("shares", {
    name: "Tessellate Robotics Shares (demo)",
    symbol: "TSRS",
    decimals: 0,
    claimTopics: [Topic.kyc, Topic.accredited],
    modules: [modules.balance.encode.setMaxBalance(40_000n)],
    viaGateway: sponsor,
  });
  return { fund, bond, shares };
}

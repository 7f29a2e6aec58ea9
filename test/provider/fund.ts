import type { Address } from "viem";
import {
  addClaim,
  type Chain,
  createIdentity,
  deployClaimIssuer,
  deployPlatform,
  deploySuite,
  type Investor,
  type Suite,
  Topic,
  wallet,
} from "../../stack/chain/index.ts";
import { Random } from "../../stack/demo/random.ts";

export interface FundSize {
  investors: number;
  /** Between investors, after one mint to each. */
  transfers: number;
}

export interface Fund extends Suite {
  investors: Investor[];
  /** For a cadastre.yaml: the two factories, from block 0. */
  sources: { kind: "trex-factory" | "identity-factory"; address: Address; startBlock: number }[];
}

const COUNTRIES = [276, 250, 756, 442];
const MINTED = 1_000_000n * 10n ** 18n;

/**
 * A T-REX token whose investors each get an identity, a claim, a registration and a mint, and then trade.
 * Each of these is a block: 4 an investor and 1 a transfer, all of whose states the anvil has to keep.
 */
export async function buildFund(chain: Chain, size: FundSize): Promise<Fund> {
  const platform = await deployPlatform(chain);
  const issuer = await deployClaimIssuer(chain);
  const suite = await deploySuite(platform, { name: "Made-up Fund", symbol: "FUND", issuer });
  const { token, registry, agent } = suite;
  const random = new Random("fund");
  const investors: Investor[] = [];
  for (let index = 0; index < size.investors; index++) {
    const address = wallet(`fund investor ${index}`);
    await chain.fund(address);
    const identity = await createIdentity(platform, address);
    const claim = await addClaim(identity, issuer, Topic.kyc);
    await registry.as(agent).registerIdentity(address, identity.address, random.pick(COUNTRIES));
    await token.as(agent).mint(address, MINTED);
    investors.push({ wallet: address, identity, claims: [claim] });
  }
  for (let index = 0; index < size.transfers; index++) {
    const from = random.pick(investors);
    const to = random.pick(investors.length > 1 ? investors.filter((other) => other !== from) : investors);
    await token.as(from.wallet).transfer(to.wallet, BigInt(index + 1) * 10n ** 15n);
  }
  const sources: Fund["sources"] = [
    { kind: "trex-factory", address: platform.factory.address, startBlock: 0 },
    { kind: "identity-factory", address: platform.identityFactory.address, startBlock: 0 },
  ];
  return { ...suite, investors, sources };
}

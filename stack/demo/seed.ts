import type { Address } from "viem";
import { Chain, deployClaimIssuer, deployPlatform, wallet } from "../chain/index.ts";
import { issueHoldings, onboardHolders } from "./holders.ts";
import { castPeople, kycRows, type Story, storyWallets } from "./people.ts";
import { deploySecurities } from "./securities.ts";
import { steps } from "./steps/index.ts";
import { DAY, OPENING_DAY, Timeline, wallClock } from "./timeline.ts";
import type { Demo, DemoContext, Holder } from "./types.ts";

const FOUNDING_DAY = OPENING_DAY + 5;

/** The time to start anvil at, since a chain's clock cannot go back to write the demo's history. */
export function demoGenesisTime(): number {
  return wallClock() - (FOUNDING_DAY + 1) * DAY;
}

/** Deploys a made-up market on a fresh anvil and plays its last few weeks, up to now. */
export async function seedDemo(rpcUrl: string, report: (progress: string) => void = () => {}): Promise<Demo> {
  const chain = await Chain.connect(rpcUrl);
  const timeline = new Timeline(chain);
  if ((await chain.head()).timestamp >= timeline.timestamp(FOUNDING_DAY)) {
    throw new Error(`The demo needs a fresh chain whose clock starts more than ${FOUNDING_DAY} days ago`);
  }

  const context = await foundPlatform(chain, timeline, report);
  report("opening the market");
  await timeline.block(OPENING_DAY, async () => {
    for (const step of steps) await step.seed(context);
  });
  report(`playing ${OPENING_DAY} days of history`);
  await timeline.play();
  return context.demo;
}

/** What every step needs: the T-REX platform, the securities and their holders. */
async function foundPlatform(
  chain: Chain,
  timeline: Timeline,
  report: (progress: string) => void,
): Promise<DemoContext> {
  const people = castPeople();
  const demo: Demo = {
    sources: [],
    investors: kycRows(people, timeline),
    markets: [],
    contracts: {},
    stories: { ...storyWallets(people), recoveredTo: wallet("recovered wallet") },
  };

  async function addSource(kind: string, address: Address): Promise<void> {
    demo.sources.push({ kind, address, startBlock: (await chain.head()).number + 1 });
  }

  report("deploying T-REX and three securities");
  const { platform, issuer, stablecoin } = await timeline.block(FOUNDING_DAY, async () => {
    const platform = await deployPlatform(chain);
    const stablecoin = await chain.deploy("Stablecoin", platform.owner, "Demo Euro", "dEUR", 6);
    await addSource("trex-factory", platform.factory.address);
    await addSource("identity-factory", platform.identityFactory.address);
    await addSource("trex-gateway", platform.gateway.address);
    await addSource("erc20", stablecoin.address);
    return { platform, stablecoin, issuer: await deployClaimIssuer(chain, "demo KYC provider") };
  });
  Object.assign(demo.contracts, { stablecoin: stablecoin.address, claimIssuer: issuer.address });
  const securities = await deploySecurities(platform, issuer, stablecoin);
  const deployment = { chain, platform, issuer, stablecoin, securities };

  report("onboarding investors");
  const admitted = people.filter(({ holds }) => holds.length > 0);
  const holders = await timeline.block(OPENING_DAY + 3, () => onboardHolders(deployment, admitted));
  await timeline.block(OPENING_DAY + 1, () => issueHoldings(deployment, holders));

  function holder(story: Story): Holder {
    const found = holders.find((candidate) => candidate.story === story);
    if (!found) throw new Error(`The demo's "${story}" investor holds nothing`);
    return found;
  }

  return { ...deployment, timeline, demo, holders, holder, addSource };
}

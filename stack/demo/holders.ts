import { type Address, parseUnits } from "viem";
import { addClaim, createIdentity, deployIdentity, Topic } from "../chain/index.ts";
import { COUNTRIES, type Person } from "./people.ts";
import { Random } from "./random.ts";
import type { DemoContext, Holder, Security } from "./types.ts";

type Deployment = Pick<DemoContext, "chain" | "platform" | "issuer" | "securities" | "stablecoin">;

export const STARTING_CASH = parseUnits("500000", 6);

/** Gives each person an identity with claims, and registers every wallet of theirs. */
export async function onboardHolders(deployment: Deployment, people: Person[]): Promise<Holder[]> {
  const { chain, platform, issuer, securities } = deployment;
  const holders: Holder[] = [];
  for (const person of people) {
    const identity = await (person.story === "noFactory"
      ? deployIdentity(chain, person.wallet)
      : createIdentity(platform, person.wallet));
    const topics = [Topic.kyc, Topic.aml, ...(person.accredited ? [Topic.accredited] : [])];
    for (const topic of topics) await addClaim(identity, issuer, topic);
    for (const other of person.wallets.slice(1))
      await platform.identityFactory.as(person.wallet).linkWallet(other);
    holders.push({ ...person, identity });
  }

  // The bond shares the fund's storage, so the fund's registrations serve both.
  for (const security of [securities.fund, securities.shares]) {
    const entries = walletsHolding(holders, security);
    await security.registry.as(security.agent).batchRegisterIdentity(
      entries.map(({ address }) => address),
      entries.map(({ holder }) => holder.identity.address),
      entries.map(({ holder }) => COUNTRIES[holder.country]),
    );
  }
  return holders;
}

/** The primary issue: a few large positions and a long tail, and cash for those who trade. */
export async function issueHoldings(
  { securities, stablecoin, platform }: Deployment,
  holders: Holder[],
): Promise<void> {
  const random = new Random("holdings");
  for (const security of Object.values(securities)) {
    const wallets = walletsHolding(holders, security).map(({ address }) => address);
    const amounts = wallets.map(() => security.units(50 * Math.round(30 + 240 * random.next() ** 4)));
    await security.token.as(security.agent).batchMint(wallets, amounts);
  }
  for (const { wallet, trades } of holders) {
    if (trades) await stablecoin.as(platform.owner).mint(wallet, STARTING_CASH);
  }
}

function walletsHolding(holders: Holder[], { name }: Security): { holder: Holder; address: Address }[] {
  return holders
    .filter((holder) => holder.holds.includes(name))
    .flatMap((holder) => holder.wallets.map((address) => ({ holder, address })));
}

import { deployClaimIssuer, deploySuite, onboard, wallet } from "../../stack/chain/index.ts";
import { index, scenario, world } from "../contracts/world.ts";

/** Made-up people, who hold both tokens. */
const people = ["lapsed", "moved", "unknown", "expiring", "trader", "traveller", "claimant"].map((name) =>
  wallet(`queue ${name}`),
);
export const [lapsed, moved, unknown, expiring, trader, traveller, claimant] = people;
export const [agent, registrar] = ["fund agent", "registrar"].map(wallet);
const bondAgent = wallet("bond agent");

/** Two tokens on one identity storage. The fund's registry has another agent than the fund. */
export const s = scenario(async (chain) => {
  const { platform } = world.market;
  const issuer = await deployClaimIssuer(chain, "queue issuer");
  const fund = await deploySuite(platform, { name: "Queue Fund", symbol: "QF", issuer, agent });
  const storage = fund.storage.address;
  const bond = await deploySuite(platform, {
    name: "Queue Bond",
    symbol: "QB",
    issuer,
    agent: bondAgent,
    storage,
  });
  const investors = await chain.block(async () => {
    const onboarded = [];
    for (const person of people) onboarded.push(await onboard(fund, person));
    for (const suite of [fund, bond])
      await suite.token.as(suite.agent).batchMint(
        people,
        people.map(() => 100n),
      );
    await fund.registry.as(fund.owner).addAgent(registrar);
    await fund.registry.as(fund.owner).removeAgent(agent);
    return Object.fromEntries(onboarded.map((investor) => [investor.wallet, investor]));
  });
  for (const { token } of [fund, bond]) index("token", token);
  return { fund, bond, issuer, investors };
});

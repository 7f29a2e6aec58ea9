import { maxUint256 } from "viem";
import {
  addFormula,
  Chain,
  type Contract,
  deployMarket,
  enchant,
  type Identity,
  type Market,
  onboard,
  postOffer,
  wallet,
} from "../../stack/chain/index.ts";
import { startTestStack, type TestStack } from "../support/index.ts";

export const [alice, bob, carol] = ["alice", "bob", "carol"].map(wallet);
export const day = 86_400;

export let stack: TestStack;
export let chain: Chain;
export let market: Market;
export let furnace: Contract<"Furnace">;
export let carolsIdentity: Identity;
let firstBlock: number;
export const blocks: { number: number; timestamp: number }[] = [];

export async function playHistory() {
  stack = await startTestStack({ anvil: { genesisTime: Math.floor(Date.now() / 1000) - 30 * day } });
  chain = await Chain.connect(stack.rpcUrl);
  await chain.mine(3);
  firstBlock = (await chain.head()).number;
  market = await deployMarket(chain, { decimals: 18 });
  const { token, billboard, agent, owner, stablecoin } = market;
  await market.addTrader("alice");
  await market.addTrader("bob", 250);
  carolsIdentity = (await onboard(market, carol, 442)).identity;
  furnace = await chain.deploy("Furnace", owner, "Test Furnace", "TFN");

  const steps = [
    () => billboard.as(owner).setVolumeBasedFee(wallet("collector"), 25),
    () => postOffer(billboard, alice, market.ask(10n ** 20n, 5_000_000001n)),
    () => billboard.as(bob).takeOffer(1n, 33n * 10n ** 18n + 1n),
    () => postOffer(billboard, bob, market.bid(10n ** 19n, 480_000000n)),
    () => billboard.as(alice).takeOffer(2n, 480_000000n),
    () => postOffer(billboard, alice, market.ask(1n, 1n)),
    () => billboard.as(alice).cancelOffer(3n),
    () => token.as(bob).transfer(carol, 7n * 10n ** 18n),
    () => token.as(agent).freezePartialTokens(bob, 5n),
    () => token.as(agent).burn(alice, 11n),
  ];
  for (const step of steps) {
    await chain.travel(day);
    await step();
    blocks.push(await chain.head());
  }

  await addFormula(furnace, owner, {
    name: "Ingot",
    fts: [{ address: stablecoin.address, min: 1n, max: 9n }],
  });
  await addFormula(furnace, owner, { name: "Blade", nfts: [{ address: furnace.address }] });
  await stablecoin.as(alice).approve(furnace.address, maxUint256);
  await furnace.as(alice).setApprovalForAll(furnace.address, true);
  await enchant(furnace, alice, 0n, [], [5n]);
  await enchant(furnace, alice, 1n, [1n]);
  await enchant(furnace, alice, 1n, [2n]);

  const sources = {
    "trex-factory": market.platform.factory,
    "identity-factory": market.platform.identityFactory,
    "billboard-factory": market.billboardFactory,
    erc20: stablecoin,
    furnace,
  };
  await stack.index(
    Object.entries(sources).map(([kind, { address }]) => ({ kind, address, startBlock: firstBlock })),
  );
  await upsert({ wallets: [alice, carol], status: "APPROVED", country: "DE", name: "Made-up Investor" });
}

export const upsert = (input) =>
  stack.query("mutation ($input: InvestorInput!) { upsertInvestor(input: $input) { id } }", { input });

export async function holdersAt(args, token = market.token.address) {
  const data = await stack.query(
    `query ($token: Address!, $block: Int, $time: DateTime, $kycAsOf: KycAsOf) {
      token(address: $token, block: $block, time: $time, kycAsOf: $kycAsOf) {
        totalSupply asOf { block kyc }
        holders(orderBy: ADDRESS_ASC) { nodes { account { address kyc { status } } balance frozenAmount } } } }`,
    { token, ...args },
  );
  return data.token;
}

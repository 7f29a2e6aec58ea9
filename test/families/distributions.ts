import { type Address, maxUint256 } from "viem";
import { describe, expect, it } from "vitest";
import { onboard, shareOut } from "../../stack/chain/index.ts";
import type { Json } from "../support/index.ts";
import {
  addresses,
  alice,
  ask,
  bob,
  carol,
  dave,
  emit,
  erin,
  head,
  index,
  indexLate,
  iso,
  owner,
  scenario,
  withoutValidKyc,
  world,
} from "./world.ts";

const holders = [alice, bob, carol, dave];
const amount = 1_000_000_001n;

async function balancesAt(token: Json, block: number) {
  const entries = holders.map(async (holder) => [holder, await token.readAt(block).balanceOf(holder)]);
  return new Map((await Promise.all(entries)) as [Address, bigint][]);
}

const s = scenario(async (chain) => {
  const { token, stablecoin, agent } = world.market;
  const distributor = await index("distributor", await chain.deploy("Distributor", owner));
  const issuer = distributor.as(owner);
  const announce = (of: { address: Address }, block: number | bigint) =>
    issuer.announce(of.address, BigInt(block), stablecoin.address, amount, 1000n);

  // Two tokens indexed late: in one every holder shows up in the end, in the other Bob never does.
  const [met, unmet] = await chain.block(async () => {
    const pair = [
      await chain.deploy("Stablecoin", owner, "Met", "MET", 0),
      await chain.deploy("Stablecoin", owner, "Unmet", "UNMET", 0),
    ];
    for (const coin of pair) for (const holder of [alice, bob]) await coin.as(owner).mint(holder, 50n);
    for (const holder of holders) await onboard(world.market, holder);
    for (const holder of [alice, bob, carol]) await token.as(agent).mint(holder, 100_01n);
    await stablecoin.as(owner).mint(owner, 10n * amount);
    await stablecoin.as(owner).approve(distributor.address, maxUint256);
    return pair;
  });
  const beforeIndex = await head();
  for (const coin of [met, unmet]) await indexLate("erc20", coin);
  await chain.mine();

  const recordBlock = (await head()) + 2;
  await announce(token, recordBlock);
  await token.as(alice).transfer(bob, 33n);
  await chain.block(async () => {
    await token.as(carol).transfer(dave, 100_01n);
    await token.as(bob).transfer(bob, 5n);
    await token.as(agent).mint(alice, 7n);
    await token.as(agent).burn(bob, 9n);
    await met.as(alice).transfer(bob, 20n);
    await unmet.as(alice).transfer(carol, 20n);
  });

  const shares = shareOut(amount, await balancesAt(token, recordBlock));
  await chain.block(async () => {
    await issuer.allocate(1n, [...shares.keys()], [...shares.values()]);
    // A mistake, which the index should show: part of Bob's share goes to someone who held nothing.
    await issuer.allocate(1n, [bob, erin], [(shares.get(bob) as bigint) - 5n, 5n]);
    for (const holder of [alice, erin]) await distributor.as(holder).claim(1n);
    for (const [of, block] of [
      [met, recordBlock],
      [met, beforeIndex],
      [unmet, recordBlock],
      [stablecoin, recordBlock],
      [token, maxUint256],
    ] as const) {
      await announce(of, block);
    }
  });

  const rogue = await index("distributor", await chain.deploy("LogEmitter", owner));
  await chain.block(async () => {
    const announced =
      "DistributionAnnounced(uint256 indexed, address indexed, uint256, address, uint256, uint256)";
    for (const total of [1n, 2n]) await emit(rogue, announced, 1n, erin, 1n, erin, total, maxUint256);
    await emit(rogue, "DividendClaimed(uint256 indexed, address indexed, uint256)", 9n, alice, 1n);
  });
  return { distributor, recordBlock, met, rogue };
});

async function distribution(id: number, fields: string) {
  const where = `distributor: "${s.distributor.address}", distributionId: ${id}`;
  return (await ask(`distributions(where: { ${where} }) { nodes { ${fields} } }`)).nodes[0];
}

describe("distributions", () => {
  it("has the contract's terms and totals", async () => {
    const terms = await s.distributor.read.getDistribution(1n);
    expect(
      await distribution(
        1,
        "token { address } recordBlock paymentToken { address } amount payableAt allocatedAmount claimedAmount",
      ),
    ).toEqual({
      token: { address: terms.token },
      recordBlock: String(terms.recordBlock),
      paymentToken: { address: terms.paymentToken },
      amount: String(terms.amount),
      payableAt: iso(terms.payableAt),
      allocatedAmount: String(terms.allocated),
      claimedAmount: String(terms.claimed),
    });
  });

  it("entitles the holders at the end of the record block, to shares that sum exactly", async () => {
    for (const [id, token] of [
      [1, world.market.token],
      [2, s.met],
    ] as const) {
      const { entitlements } = await distribution(
        id,
        "entitlements(where: { amount: { gt: 0 } }) { nodes { account { address } balance amount } }",
      );
      const balances = await balancesAt(token, s.recordBlock);
      const shares = shareOut(amount, balances);
      expect(addresses(entitlements)).toEqual([...shares.keys()].sort());
      for (const { account, ...node } of entitlements.nodes) {
        expect(node).toEqual({
          balance: String(balances.get(account.address)),
          amount: String(shares.get(account.address)),
        });
      }
      expect(entitlements.nodes.reduce((sum: bigint, node: Json) => sum + BigInt(node.amount), 0n)).toBe(
        amount,
      );
    }
  });

  it("sets allocations and claims beside them, with coverage", async () => {
    const found = await distribution(
      1,
      `coverage { entitledHolders claimedHolders share mismatchedHolders } claims { nodes { account { address } } }
       entitlements { nodes { account { address } allocated claimedAt } }
       wrong: entitlements(where: { mismatched: true }) { nodes { account { address } } }
       held: entitlements(where: { claimed: false, account: ${withoutValidKyc} }) { nodes { account { address } } }`,
    );
    for (const { account, allocated, claimedAt } of found.entitlements.nodes) {
      expect(BigInt(allocated)).toBe(await s.distributor.read.allocationOf(1n, account.address));
      expect(claimedAt !== null).toBe(await s.distributor.read.hasClaimed(1n, account.address));
    }
    expect(found.coverage).toEqual({
      entitledHolders: 3,
      claimedHolders: 1,
      share: "0.333333",
      mismatchedHolders: 2,
    });
    expect(addresses(found.claims)).toEqual([alice, erin].sort());
    expect(addresses(found.wrong)).toEqual([bob, erin].sort());
    expect(addresses(found.held)).toEqual([carol]);
  });

  it("works out nothing before the record block, or from balances that it does not have", async () => {
    const fields = "basis coverage { share } entitlements { totalCount }";
    const { nodes } = await ask(
      `distributions(where: { distributor: "${s.distributor.address}" }, orderBy: TIME_ASC) { nodes { ${fields} } }`,
    );
    const none = (basis: string) => ({ basis, coverage: null, entitlements: { totalCount: 0 } });
    expect(nodes).toMatchObject([
      { basis: "KNOWN", entitlements: { totalCount: 4 } },
      { basis: "KNOWN", entitlements: { totalCount: 2 } },
      ...["HOLDERS_UNKNOWN", "HOLDERS_UNKNOWN", "HOLDERS_UNKNOWN", "AWAITING_RECORD_BLOCK"].map(none),
    ]);
    const before = await ask(
      `token(address: "${world.market.token.address}", block: ${s.recordBlock - 1}) { distributions { nodes { ${fields} } } }`,
    );
    expect(before.distributions.nodes).toEqual([none("AWAITING_RECORD_BLOCK")]);
  });

  it("survives a repeated announcement, and a claim on none", async () => {
    const { nodes } = await ask(
      `distributions(where: { distributor: "${s.rogue.address}" }) { nodes { amount claimedAmount } }`,
    );
    expect(nodes).toEqual([{ amount: "1", claimedAmount: "0" }]);
  });
});

import fc from "fast-check";
import { maxUint256, zeroAddress } from "viem";
import { afterEach, describe, expect, test } from "vitest";
import { addFormula, enchant, type FormulaOptions, wallet } from "../../stack/chain/index.ts";
import { startTestChain } from "../../stack/chain/test-support/anvil.ts";
import { logged, watchBalances } from "../test-support/index.ts";

const chain = await startTestChain();
const [governance, user, stranger] = ["governance", "user", "stranger"].map(wallet);
const furnace = await chain.deploy("Furnace", governance, "Items", "ITEM");
const gems = await chain.deploy("GradedCollection", governance, "Gems", "GEM");
const gold = await chain.deploy("Stablecoin", governance, "Gold", "GLD", 0);
const wood = await chain.deploy("Stablecoin", governance, "Wood", "WD", 0);
await gems.as(user).setApprovalForAll(furnace.address, true);
for (const material of [gold, wood]) {
  await material.as(user).mint(user, 10_000n);
  await material.as(user).approve(furnace.address, maxUint256);
}
// Gem 12 is of class 1 and grade 2, and so on.
for (const id of [11n, 12n, 21n, 22n]) await gems.as(user).mint(user, id, id / 10n, id % 10n);

const someGold = { address: gold.address, min: 1n, max: 100n };
const anyItem = { address: furnace.address };
const define = async (formula: Partial<FormulaOptions>) =>
  (await addFormula(furnace, governance, { name: "Test", ...formula })).index;
const make = async (index: bigint, ids: bigint[], amounts: bigint[]) =>
  (await enchant(furnace, user, index, ids, amounts)).id;

const ring = await define({
  itemClass: 7n,
  itemGrade: 3n,
  nfts: [
    { address: gems.address, itemClass: 1n, itemGrade: 2n },
    { address: gems.address, itemClass: 2n },
  ],
  fts: [
    { address: gold.address, min: 10n, max: 20n },
    { address: wood.address, min: 0n, max: 5n },
  ],
});
const nugget = await define({ fts: [someGold] });
const wrapper = await define({ nfts: [anyItem], fts: [someGold] });
const pair = await define({ nfts: [anyItem, anyItem], fts: [someGold] });
const sealed = await define({ fts: [someGold], canDisenchant: false });
afterEach(await chain.snapshot());

describe("formulas", () => {
  const entry = {
    name: "Crown",
    itemClass: 4n,
    itemGrade: 5n,
    nfts: [gems.address],
    classes: [1n],
    grades: [2n],
    fts: [gold.address],
    mins: [3n],
    maxs: [6n],
    canDisenchant: true,
  };
  const add = (change = {}, sender = governance) =>
    furnace
      .as(sender)
      .addFormula(
        ...(Object.values({ ...entry, ...change }) as Parameters<typeof furnace.encode.addFormula>),
      );

  test("addFormula logs everything that getFormula returns", async () => {
    const index = await furnace.read.formulaCount();
    expect(logged(furnace, await add())).toEqual([{ FormulaAdded: { index, ...entry } }]);
    expect(await furnace.read.getFormula(index)).toEqual({ ...entry, disable: false, total: 0n });
  });

  test.each([
    ["too few classes", { classes: [] }, "LengthMismatch"],
    ["too many grades", { grades: [1n, 2n] }, "LengthMismatch"],
    ["too few minimums", { mins: [] }, "LengthMismatch"],
    ["too many maximums", { maxs: [6n, 6n] }, "LengthMismatch"],
    ["a minimum above its maximum", { mins: [7n] }, "InvalidBounds(7, 6)"],
    ["an NFT with no code", { nfts: [stranger] }, "NotAContract"],
    ["a token with no code", { fts: [stranger] }, "NotAContract"],
    ["no materials", { nfts: [], classes: [], grades: [], fts: [], mins: [], maxs: [] }, "NoMaterials"],
  ])("addFormula refuses %s", async (_, change, reason) => {
    await expect(add(change)).rejects.toThrow(reason);
  });

  test("a formula takes up to 16 materials of each kind", async () => {
    await define({ nfts: Array(16).fill(anyItem), fts: Array(16).fill(someGold) });
    await expect(define({ nfts: Array(17).fill(anyItem) })).rejects.toThrow("TooManyMaterials");
    await expect(define({ fts: Array(17).fill(someGold) })).rejects.toThrow("TooManyMaterials");
  });

  test("only governance adds and removes, and it can be handed on", async () => {
    await expect(add({}, stranger)).rejects.toThrow("OwnableUnauthorizedAccount");
    await expect(furnace.as(stranger).removeFormula(ring)).rejects.toThrow("OwnableUnauthorizedAccount");
    await furnace.as(governance).transferOwnership(stranger);
    await add({}, stranger);
    await expect(add()).rejects.toThrow("OwnableUnauthorizedAccount");
  });

  test("a removed formula makes no more items, but its items still come apart", async () => {
    const id = await make(nugget, [], [5n]);
    const { removeFormula } = furnace.as(governance);
    expect(logged(furnace, await removeFormula(nugget))).toEqual([{ FormulaRemoved: { index: nugget } }]);
    await expect(make(nugget, [], [5n])).rejects.toThrow("FormulaDisabled");
    await expect(removeFormula(nugget)).rejects.toThrow("FormulaDisabled");
    await expect(removeFormula(99n)).rejects.toThrow("UnknownFormula(99)");
    await furnace.as(user).disenchant(id, 1n);
    expect(await furnace.read.getFormula(nugget)).toMatchObject({ disable: true, total: 1n });
  });
});

describe("enchant", () => {
  test("locks the materials, mints an ERC-721, and logs what it is made of", async () => {
    const sent = await furnace.as(user).enchant(ring, [12n, 21n], [10n, 5n]);
    const item = { formulaIndex: ring, depth: 1n, ids: [12n, 21n], amounts: [10n, 5n] };
    const [nfts, fts] = [
      [gems.address, gems.address],
      [gold.address, wood.address],
    ];
    expect(logged(furnace, sent)).toEqual([
      { Transfer: { from: zeroAddress, to: user, tokenId: 1n } },
      { Enchanted: { user, itemId: 1n, ...item, nfts, fts } },
    ]);
    expect(await furnace.read.getItem(1n)).toEqual(item);
    expect(await furnace.read.classAndGrade(1n)).toEqual([7n, 3n]);
    expect(await furnace.read.supportsInterface("0x80ac58cd")).toBe(true);
    const held = await Promise.all([gems, gold, wood].map(({ read }) => read.balanceOf(furnace.address)));
    expect(held).toEqual([2n, 10n, 5n]);
  });

  test.each([
    ["an unknown formula", 99n, [12n, 21n], [10n, 0n], "UnknownFormula(99)"],
    ["too few ids", ring, [12n], [10n, 0n], "LengthMismatch"],
    ["too many values", ring, [12n, 21n], [10n, 0n, 0n], "LengthMismatch"],
    ["the wrong class", ring, [22n, 21n], [10n, 0n], "WrongMaterial"],
    ["the wrong grade", ring, [11n, 21n], [10n, 0n], "WrongMaterial"],
    ["less than the minimum", ring, [12n, 22n], [9n, 0n], "AmountOutOfBounds"],
    ["more than the maximum", ring, [12n, 22n], [20n, 6n], "AmountOutOfBounds"],
  ])("refuses %s", async (_, index, ids, values, reason) => {
    await expect(make(index, ids, values)).rejects.toThrow(reason);
  });

  test("refuses materials that are not the caller's, or are given twice", async () => {
    const id = await make(nugget, [], [1n]);
    const { enchant: steal } = furnace.as(stranger);
    await expect(steal(ring, [12n, 21n], [10n, 0n])).rejects.toThrow("ERC721IncorrectOwner");
    await expect(steal(wrapper, [id], [1n])).rejects.toThrow("ERC721IncorrectOwner");
    await expect(steal(nugget, [], [1n])).rejects.toThrow("ERC20InsufficientAllowance");
    await expect(make(pair, [id, id], [1n])).rejects.toThrow("ERC721IncorrectOwner");
  });

  test("refuses a token that delivers less than it was asked to, or calls back in", async () => {
    const leaky = await chain.deploy("FeeOnTransferToken", user);
    const nosy = await chain.deploy("ReentrantToken", user);
    await nosy.as(user).arm(furnace.address, furnace.encode.enchant(nugget, [], [1n]).data);
    for (const [token, reason] of [
      [leaky, "InexactTransfer"],
      [nosy, "ReentrancyGuardReentrantCall"],
    ] as const) {
      await token.as(user).mint(user, 100n);
      await token.as(user).approve(furnace.address, 100n);
      const index = await define({ fts: [{ ...someGold, address: token.address }] });
      await expect(make(index, [], [100n])).rejects.toThrow(reason);
    }
  });
});

describe("disenchant", () => {
  test("burns the item and gives its materials to whoever owns it now", async () => {
    const id = await make(ring, [12n, 22n], [20n, 0n]);
    await furnace.as(user).transferFrom(user, stranger, id);
    await expect(furnace.as(user).disenchant(id, 1n)).rejects.toThrow("NotItemOwner");
    await furnace.as(stranger).disenchant(id, 1n);
    expect(await Promise.all([gems, gold].map(({ read }) => read.balanceOf(stranger)))).toEqual([2n, 20n]);
    await expect(furnace.read.getItem(id)).rejects.toThrow("ERC721NonexistentToken");
    await expect(furnace.as(stranger).disenchant(id, 1n)).rejects.toThrow("ERC721NonexistentToken");
  });

  test("goes as deep as asked, outermost first, and no deeper than the item", async () => {
    const inner = await make(nugget, [], [1n]);
    const middle = await make(wrapper, [inner], [2n]);
    const outer = await make(wrapper, [middle], [4n]);
    await expect(furnace.as(user).disenchant(outer, 0n)).rejects.toThrow("InvalidDepth(0, 3)");
    await expect(furnace.as(user).disenchant(outer, 4n)).rejects.toThrow("InvalidDepth(4, 3)");
    await expect(furnace.as(user).disenchant(middle, 1n)).rejects.toThrow("NotItemOwner");
    expect(logged(furnace, await furnace.as(user).disenchant(outer, 2n))).toEqual([
      { Transfer: { from: user, to: zeroAddress, tokenId: outer } },
      { Disenchanted: { user, itemId: outer, rootId: outer } },
      { Transfer: { from: furnace.address, to: zeroAddress, tokenId: middle } },
      { Disenchanted: { user, itemId: middle, rootId: outer } },
      { Transfer: { from: furnace.address, to: user, tokenId: inner } },
    ]);
    expect(await gold.read.balanceOf(furnace.address)).toBe(1n);
  });

  test("an item whose formula forbids it stays whole, also inside another", async () => {
    const id = await make(sealed, [], [9n]);
    await expect(furnace.as(user).disenchant(id, 1n)).rejects.toThrow("CannotDisenchant");
    await furnace.as(user).disenchant(await make(wrapper, [id], [1n]), 2n);
    expect(await furnace.read.ownerOf(id)).toBe(user);
    expect(await gold.read.balanceOf(furnace.address)).toBe(9n);
  });

  test("any tree, opened to any depth, gives back exactly the levels above that depth", async () => {
    interface Tree {
      gold: bigint;
      parts: Tree[];
    }
    const trees = (levels: number): fc.Arbitrary<Tree> =>
      fc.record({
        gold: fc.bigInt(1n, 100n),
        parts: levels === 1 ? fc.constant([]) : fc.array(trees(levels - 1), { maxLength: 2 }),
      });
    const height = (tree: Tree): number => 1 + Math.max(0, ...tree.parts.map(height));
    const level = (nodes: Tree[], n: number): Tree[] =>
      n === 0
        ? nodes
        : level(
            nodes.flatMap((t) => t.parts),
            n - 1,
          );
    const worth = (nodes: Tree[]): bigint =>
      nodes.reduce((sum, tree) => sum + tree.gold + worth(tree.parts), 0n);
    async function build(tree: Tree): Promise<bigint> {
      const ids = [];
      for (const part of tree.parts) ids.push(await build(part));
      return make([nugget, wrapper, pair][ids.length], ids, [tree.gold]);
    }

    const property = fc.asyncProperty(trees(4), fc.nat(3), async (tree, pick) => {
      const [locked, items] = [
        await watchBalances(gold, [furnace.address]),
        await watchBalances(furnace, [user]),
      ];
      const id = await build(tree);
      expect((await furnace.read.getItem(id)).depth).toBe(BigInt(height(tree)));
      const depth = 1 + (pick % height(tree));
      await furnace.as(user).disenchant(id, BigInt(depth));
      const intact = level([tree], depth);
      expect([await locked(), await items()]).toEqual([[worth(intact)], [BigInt(intact.length)]]);
    });
    await fc.assert(property, { seed: 2, numRuns: 25 });
  });
});

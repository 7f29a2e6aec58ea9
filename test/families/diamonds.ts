import { concat, type Hex, pad, toFunctionSelector, zeroAddress } from "viem";
import { describe, expect, it } from "vitest";
import type { Contract } from "../../stack/chain/index.ts";
import { expectNestedOrder } from "../api/nested-order.ts";
import type { Json } from "../support/index.ts";
import {
  alice,
  ask,
  bob,
  emit,
  erin,
  head,
  index,
  indexEarly,
  indexLate,
  owner,
  scenario,
  withoutValidKyc,
  world,
} from "./world.ts";

const [A, B, C, D]: Hex[] = ["0xaaaaaaaa", "0xbbbbbbbb", "0xcc000000", "0x000000dd"];
const exportSelectors = toFunctionSelector("exportSelectors()");
const settings = { owner, factory: bob, svgManager: zeroAddress, symbol: "GEM", name: "Gem" };

const s = scenario(async (chain) => {
  const facet = (...selectors: Hex[]) => chain.deploy("ExportingFacet", owner, concat(selectors));
  const [first, second, third] = await chain.block(async () => [
    await facet(A, B),
    await facet(B, C),
    await facet(D),
  ]);

  const cut = await chain.deploy("CutDiamond", owner, settings);
  indexEarly("diamond", cut);
  const step = (action: number, facetAddress: Hex, ...functionSelectors: Hex[]) => ({
    action,
    facetAddress,
    functionSelectors,
  });
  await cut
    .as(owner)
    .diamondCut([step(0, first.address, A, B), step(0, third.address, D)], zeroAddress, "0x");
  const cutEarlier = await head();
  await chain.block(async () => {
    const steps = [step(1, second.address, B), step(2, zeroAddress, A, D), step(0, second.address, C)];
    await cut.as(owner).diamondCut(steps, first.address, exportSelectors);
    await cut.as(owner).setMetadata("isin", "old");
    await cut.as(owner).setMetadata("isin", "XS0000000000");
    await cut.as(owner).setMetadata("k".repeat(5000), "long key");
    await cut.as(owner).updateDiamondSettings({ ...settings, owner: alice });
  });
  const handedOver = await head();
  await cut.as(alice).configureDiamond({ ...settings, owner: erin, name: "Gem II" });

  const byFacet = await index("diamond", await chain.deploy("FacetDiamond", owner, false));
  const byFunction = await index("diamond", await chain.deploy("FacetDiamond", owner, true));
  const late = await chain.deploy("FacetDiamond", owner, false);
  const composed = [byFacet, byFunction, late];
  await chain.block(async () => {
    for (const diamond of composed) await diamond.as(owner).addFacet(first.address);
  });
  const composedEarlier = await head();
  await indexLate("diamond", late);
  await chain.mine();
  await chain.block(async () => {
    for (const diamond of composed) {
      await diamond.as(owner).addFacet(third.address);
      await diamond.as(owner).replaceFacet(first.address, second.address);
      await diamond.as(owner).removeFacet(third.address);
      await diamond.as(owner).finishUpgrade(first.address, exportSelectors, pad("0x01"), "0xbeef");
      await diamond.as(owner).transferOwnership(alice);
    }
    await byFunction.as(alice).acceptOwnership();
  });

  const rogue = await index("diamond", await chain.deploy("LogEmitter", owner));
  await chain.block(async () => {
    await emit(rogue, "FacetAdded(address indexed)", bob);
    await emit(
      rogue,
      "DiamondCut((address, uint8, bytes4[])[], address, bytes)",
      [[bob, 7, [A]]],
      zeroAddress,
      "0x",
    );
    await emit(rogue, "MetadataUpdated(address indexed, string, string)", cut.address, "isin", "forged");
    for (const role of [pad("0x00"), pad("0x01")])
      await emit(rogue, "RoleGranted(bytes32 indexed, address indexed, address indexed)", role, bob, bob);
  });
  return {
    first,
    second,
    third,
    cut,
    cutEarlier,
    handedOver,
    byFacet,
    byFunction,
    late,
    composedEarlier,
    rogue,
  };
});

const diamond = ({ address }: Json, fields: string, block?: number) =>
  ask(`diamond(address: "${address}", block: ${block ?? null}) { ${fields} }`);

async function expectLoupe(contract: Contract<"CutDiamond"> | Contract<"FacetDiamond">, block: number) {
  const found = await diamond(
    contract,
    "functionsComplete facets { nodes { address selectors } } functions { nodes { selector facet } }",
    block,
  );
  const loupe = await contract.readAt(block).facets();
  expect(found.functionsComplete).toBe(true);
  expect(Object.fromEntries(found.facets.nodes.map((node: Json) => [node.address, node.selectors]))).toEqual(
    Object.fromEntries(loupe.map((facet) => [facet.facetAddress, [...facet.functionSelectors].sort()])),
  );
  expect(found.functions.nodes).toHaveLength(loupe.flatMap((facet) => facet.functionSelectors).length);
  for (const { selector, facet } of found.functions.nodes) {
    expect(facet).toBe(await contract.readAt(block).facetAddress(selector));
  }
}

async function history(contract: Json) {
  const { changes } = await diamond(
    contract,
    "changes(orderBy: TIME_ASC) { nodes { kind selector previousFacet facet tag data } }",
  );
  return changes.nodes.map((node: Json) => Object.values(node).filter((value) => value !== null));
}

describe("diamonds", () => {
  it("agrees with the loupe under DiamondCut and both of Compose's event forms, now and earlier", async () => {
    for (const block of [s.cutEarlier, await head()]) await expectLoupe(s.cut, block);
    for (const contract of [s.byFacet, s.byFunction]) {
      for (const block of [s.composedEarlier, await head()]) await expectLoupe(contract, block);
    }
  });

  it("tells the same history whether facets or functions are logged", async () => {
    const [first, second, third] = [s.first.address, s.second.address, s.third.address];
    const expected = [
      ["FUNCTION_ADDED", A, first],
      ["FUNCTION_ADDED", B, first],
      ["FUNCTION_ADDED", D, third],
      ["FUNCTION_REPLACED", B, first, second],
      ["FUNCTION_ADDED", C, second],
      ["FUNCTION_REMOVED", A, first],
      ["FUNCTION_REMOVED", D, third],
      ["DELEGATE_CALL", first, exportSelectors],
      ["METADATA", pad("0x01"), "0xbeef"],
    ];
    expect(await history(s.byFacet)).toEqual(expected);
    expect(await history(s.byFunction)).toEqual(expected);
    expect((await history(s.cut)).sort()).toEqual(expected.slice(0, -1).sort());
  });

  it("reads the silent first settings, and an owner changed with or without an ownership log", async () => {
    const owners = [];
    for (const block of [s.cutEarlier, s.handedOver, await head()]) {
      const found = await diamond(
        s.cut,
        "owner { address } settings { name symbol factory svgManager }",
        block,
      );
      const { owner, name, symbol, factory } = await s.cut.readAt(block).getDiamondSettings();
      expect(found).toEqual({
        owner: { address: owner },
        settings: { name, symbol, factory, svgManager: null },
      });
      owners.push(owner);
    }
    expect(owners).toEqual([owner, alice, erin]);
  });

  it("keeps the latest metadata, and none that another contract logs about it", async () => {
    const { metadata } = await diamond(s.cut, "metadata { nodes { key value } }");
    expect(metadata.nodes).toHaveLength(2);
    for (const { key, value } of metadata.nodes) expect(value).toBe(await s.cut.read.getMetadata(key));
  });

  it("follows two-step ownership, and finds diamonds by their owner's KYC or a facet", async () => {
    for (const contract of [s.byFacet, s.byFunction]) {
      const found = await diamond(contract, "owner { address } pendingOwner { address } settings { name }");
      expect([found.owner.address, found.pendingOwner?.address ?? zeroAddress, found.settings]).toEqual([
        await contract.read.owner(),
        await contract.read.pendingOwner(),
        null,
      ]);
    }
    const { nodes } = await ask(
      `diamonds(where: { owner: ${withoutValidKyc}, facet: "${s.second.address}" }) { nodes { address } }`,
    );
    expect(nodes.map((node: Json) => node.address)).toEqual(
      [s.cut, s.byFacet, s.late].map((d) => d.address).sort(),
    );
  });

  it("takes a late start from the loupe, and says that older changes are missing", async () => {
    for (const block of [s.composedEarlier + 1, await head()]) await expectLoupe(s.late, block);
    expect(await diamond(s.late, "historyComplete")).toEqual({ historyComplete: false });
  });

  it("says so when selectors cannot be had, and indexes a diamond's roles", async () => {
    const found = await diamond(
      s.rogue,
      "functionsComplete functions { totalCount } metadata { totalCount } roles { nodes { name } }",
    );
    expect(found).toEqual({
      functionsComplete: false,
      functions: { totalCount: 0 },
      metadata: { totalCount: 0 },
      roles: { nodes: [{ name: "DEFAULT_ADMIN_ROLE" }, { name: null }] },
    });
    await expectNestedOrder(world.stack, "diamonds.roles");
  });
});

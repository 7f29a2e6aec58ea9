import { zeroAddress } from "viem";
import { describe, expect, it } from "vitest";
import { addFormula, enchant } from "../../stack/chain/index.ts";
import type { Json } from "../support/index.ts";
import {
  addresses,
  alice,
  ask,
  bob,
  carol,
  emit,
  erin,
  errorOf,
  head,
  index,
  indexEarly,
  indexLate,
  owner,
  scenario,
  withoutValidKyc,
} from "./world.ts";

const huge = 2n ** 255n + 10n;
const batchLog =
  "TransferBatch(address indexed operator, address indexed from, address indexed to, uint256[] ids, uint256[] values)";

const s = scenario(async (chain) => {
  const deeds = await chain.deploy("Deeds", owner, "Deeds", "DEED", "https://example.com/{id}/");
  indexEarly("erc721", deeds);
  await chain.block(async () => {
    for (const id of [1n, 2n, 3n, 256n, huge]) await deeds.as(owner).mint(alice, id);
    for (const id of [1n, 2n]) await deeds.as(alice).approve(carol, id);
    for (const operator of [bob, carol]) await deeds.as(alice).setApprovalForAll(operator, true);
  });
  const minted = await head();
  await chain.block(async () => {
    await deeds.as(carol).transferFrom(alice, erin, 1n);
    await deeds.as(alice).transferFrom(alice, alice, 256n);
    await deeds.as(alice).burn(3n);
    await deeds.as(alice).setApprovalForAll(carol, false);
  });

  const vouchers = await index("erc1155", await chain.deploy("Vouchers", owner, "ipfs://v/{id}.json"));
  const late = await chain.deploy("Vouchers", owner, "");
  await late.as(owner).mintBatch(alice, [7n, 8n], [100n, 5n]);
  const lateDeeds = await chain.deploy("Deeds", owner, "Late", "LATE", "");
  await chain.block(async () => {
    for (const id of [1n, 2n, 3n]) await lateDeeds.as(owner).mint(alice, id);
  });
  await indexLate("erc721", lateDeeds);
  await indexLate("erc1155", late);
  await chain.block(async () => {
    await lateDeeds.as(alice).transferFrom(alice, bob, 1n);
    await lateDeeds.as(alice).approve(bob, 2n);
    await vouchers.as(owner).mintBatch(alice, [7n, 8n, 7n, huge], [10n, 5n, 20n, 1n]);
    await vouchers.as(alice).safeBatchTransferFrom(alice, bob, [7n, 7n, 8n, 8n], [4n, 6n, 5n, 0n], "0x");
    await vouchers.as(bob).safeTransferFrom(bob, bob, 7n, 10n, "0x");
    await vouchers.as(bob).burn(7n, 2n);
    await vouchers.as(owner).setTokenUri(8n, "ipfs://eight");
    await late.as(alice).safeBatchTransferFrom(alice, bob, [7n, 7n], [1n, 2n], "0x");
    await late.as(alice).safeTransferFrom(alice, bob, 7n, 4n, "0x");
  });
  const burn = await vouchers.as(bob).burn(7n, 1n);
  await vouchers.as(owner).setDefaultUri("ipfs://moved/{id}");

  // One address that logs both kinds of Transfer, and is configured as both.
  const hybrid = await index("erc20", await index("erc721", await chain.deploy("LogEmitter", owner)));
  const rogue = await index("erc1155", await chain.deploy("LogEmitter", owner));
  await chain.block(async () => {
    await emit(hybrid, "Transfer(address indexed, address indexed, uint256)", zeroAddress, alice, 500n);
    await emit(hybrid, "Transfer(address indexed, address indexed, uint256 indexed)", zeroAddress, bob, 9n);
    await emit(
      hybrid,
      "ConsecutiveTransfer(uint256 indexed, uint256, address indexed, address indexed)",
      10n,
      huge,
      zeroAddress,
      bob,
    );
    await emit(rogue, batchLog, owner, alice, bob, [1n, 2n], [5n]);
    const many = Array.from({ length: 2100 }, (_, id) => BigInt(id + 10));
    await emit(rogue, batchLog, owner, zeroAddress, bob, many, many);
  });

  const furnace = await index("furnace", await chain.deploy("Furnace", owner, "Bundles", "BUNDLE"));
  await deeds.as(erin).approve(furnace.address, 1n);
  const formula = await addFormula(furnace, owner, { name: "Wrap", nfts: [{ address: deeds.address }] });
  await enchant(furnace, erin, formula.index, [1n]);
  return { deeds, minted, vouchers, burn, late, lateDeeds, hybrid, rogue, furnace };
});

const collection = ({ address }: Json, fields: string, at = "") =>
  ask(`collection(address: "${address}" ${at}) { ${fields} }`);
const ids = (connection: Json) => connection.nodes.map((node: Json) => BigInt(node.tokenId));
const ascending = (list: bigint[]) => list.sort((a, b) => (a < b ? -1 : 1));
const enumerate = async (count: bigint, at: (place: bigint) => Promise<bigint>) =>
  ascending(await Promise.all(Array.from({ length: Number(count) }, (_, place) => at(BigInt(place)))));

describe("collections", () => {
  it("enumerates ERC-721 tokens, owners and approvals as the contract does, now and earlier", async () => {
    for (const block of [s.minted, await head()]) {
      const chain = s.deeds.readAt(block);
      const found = await collection(
        s.deeds,
        `name historyComplete tokens { nodes { tokenId uri owner { address } approved { address } } }
         alices: tokens(where: { holder: { address: "${alice}" } }) { nodes { tokenId } }`,
        `block: ${block}`,
      );
      expect(found).toMatchObject({ name: "Deeds", historyComplete: true });
      expect(ids(found.tokens)).toEqual(await enumerate(await chain.totalSupply(), chain.tokenByIndex));
      expect(ids(found.alices)).toEqual(
        await enumerate(await chain.balanceOf(alice), (place) => chain.tokenOfOwnerByIndex(alice, place)),
      );
      for (const token of found.tokens.nodes) {
        const id = BigInt(token.tokenId);
        expect([token.owner.address, token.approved?.address ?? zeroAddress, token.uri]).toEqual(
          await Promise.all([chain.ownerOf(id), chain.getApproved(id), chain.tokenURI(id)]),
        );
      }
    }
  });

  it("keeps a burned token's history, and lists only current operators", async () => {
    const found = await collection(
      s.deeds,
      `tokens(where: { tokenId: "3", includeEmpty: true }) { nodes { owner { address } supply liveUri transfers { nodes { kind } } } }
       operators { nodes { operator { address } } }`,
    );
    expect(found.tokens.nodes).toEqual([
      { owner: null, supply: "0", liveUri: null, transfers: { nodes: [{ kind: "BURN" }, { kind: "MINT" }] } },
    ]);
    expect(addresses(found.operators, "operator")).toEqual([bob]);
  });

  it("adds up ERC-1155 batches with repeated ids, self-transfers and burns", async () => {
    const found = await collection(
      s.vouchers,
      `balances { nodes { account { address } token { tokenId } balance } }
       tokens { nodes { supply } } transfers { totalCount }`,
    );
    const expected = [];
    for (const id of [7n, 8n, huge]) {
      for (const address of [alice, bob].sort()) {
        const balance = String(await s.vouchers.read.balanceOf(address, id));
        if (balance !== "0") expected.push({ account: { address }, token: { tokenId: String(id) }, balance });
      }
    }
    expect(found.balances.nodes).toEqual(expected);
    expect(found.tokens.nodes).toEqual([{ supply: "27" }, { supply: "5" }, { supply: "1" }]);
    expect(found.transfers.totalCount).toBe(11);
    const { collectibleTransfers } = await ask(
      `transaction(hash: "${s.burn.hash}") { collectibleTransfers { nodes { kind amount } } }`,
    );
    expect(collectibleTransfers.nodes).toEqual([{ kind: "BURN", amount: "1" }]);
  });

  it("fills in {id}, follows URI logs, and reads a silent change on request", async () => {
    const { tokens } = await collection(
      s.vouchers,
      'tokens(where: { tokenId: ["7", "8"] }) { nodes { uri liveUri } }',
    );
    const seven = `${"0".repeat(63)}7`;
    expect(tokens.nodes).toEqual([
      { uri: `ipfs://v/${seven}.json`, liveUri: (await s.vouchers.read.uri(7n)).replace("{id}", seven) },
      { uri: "ipfs://eight", liveUri: await s.vouchers.read.uri(8n) },
    ]);
    const tooMany = "tokens(first: 101, where: { includeEmpty: true }) { nodes { liveUri } }";
    expect(await errorOf(`collection(address: "${s.rogue.address}") { ${tooMany} }`)).toBe("LIMIT_EXCEEDED");
  });

  it("has right balances when indexed late, and says that its history is incomplete", async () => {
    const found = await collection(
      s.late,
      "historyComplete tokens { nodes { supply } } balances(orderBy: BALANCE_DESC) { nodes { balance } }",
    );
    const balances = await s.late.read.balanceOfBatch([alice, bob], [7n, 7n]);
    expect(found).toEqual({
      historyComplete: false,
      tokens: { nodes: [{ supply: null }] },
      balances: { nodes: balances.map((balance) => ({ balance: String(balance) })) },
    });
  });

  it("has the right owner of each ERC-721 token that a late index has met", async () => {
    const found = await collection(s.lateDeeds, "historyComplete tokens { nodes { owner { address } } }");
    const owners = await Promise.all([1n, 2n].map((id) => s.lateDeeds.read.ownerOf(id)));
    expect(found).toEqual({
      historyComplete: false,
      tokens: { nodes: owners.map((address) => ({ owner: { address } })) },
    });
  });

  it("does not confuse ERC-20 and ERC-721 transfers from one address", async () => {
    const { transfers } = await collection(
      s.hybrid,
      "transfers { nodes { token { tokenId } to { address } } }",
    );
    expect(transfers.nodes).toEqual([{ token: { tokenId: "9" }, to: { address: bob } }]);
    const fungible = await ask(`transfers(where: { token: "${s.hybrid.address}" }) { nodes { amount } }`);
    expect(fungible.nodes).toEqual([{ amount: "500" }]);
  });

  it("says that tokens minted as a range are missing", async () => {
    expect(await collection(s.hybrid, "historyComplete")).toEqual({ historyComplete: false });
  });

  it("survives a malformed batch and one of 2,100 ids, and guesses no balance", async () => {
    expect(
      await collection(s.rogue, "historyComplete balances { totalCount } transfers { totalCount }"),
    ).toEqual({
      historyComplete: false,
      balances: { totalCount: 0 },
      transfers: { totalCount: 2101 },
    });
  });

  it("lists furnace items as ERC-721 tokens, whose holders join to KYC", async () => {
    const { nodes } = await ask(`collections(where: { search: "bundle" }) { nodes {
      address standard balances(where: { account: ${withoutValidKyc} }) { nodes { account { address } } } } }`);
    expect(nodes).toMatchObject([{ address: s.furnace.address, standard: "ERC721" }]);
    expect(addresses(nodes[0].balances)).toEqual([await s.furnace.read.ownerOf(1n)]);
    const { collectibles } = await ask(`account(address: "${erin}") { collectibles { totalCount } }`);
    expect(collectibles.totalCount).toBe(1);
  });
});

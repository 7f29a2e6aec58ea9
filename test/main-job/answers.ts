import { erc20Abi } from "viem";
import { expect, test } from "vitest";
import { blocks, chain, furnace, holdersAt, market, stack } from "./world.ts";

test("balances and supply equal the contracts', and graph-node's, at every block", async () => {
  for (const token of [market.token, market.stablecoin]) {
    for (const { number: block } of blocks) {
      const read = (functionName, ...args) =>
        chain.client.readContract({
          address: token.address,
          abi: erc20Abi,
          functionName,
          args,
          blockNumber: BigInt(block),
        });
      const answer = await holdersAt({ block }, token.address);
      const listed = answer.holders.nodes.map((row) => ({
        account: row.account.address,
        balance: row.balance,
      }));

      expect(BigInt(answer.totalSupply)).toBe(await read("totalSupply"));
      expect(listed.reduce((sum, row) => sum + BigInt(row.balance), 0n)).toBe(BigInt(answer.totalSupply));
      for (const row of listed) expect(BigInt(row.balance)).toBe(await read("balanceOf", row.account));

      const { holdings } = await stack.subgraphQuery(`{
        holdings(block: { number: ${block} }, where: { token: "${token.address}", balance_gt: 0 }, orderBy: id) { account balance } }`);
      expect(listed).toEqual(holdings);
    }
  }
});

test("offers equal the billboard's, and transfers equal graph-node's", async () => {
  const { offers, transfers } = await stack.query(`{
    offers { nodes { offerId status amountOut amountIn maker { address kyc { name } } } }
    transfers(orderBy: TIME_ASC) { nodes { id kind amount from { address } to { address } transactionHash } } }`);
  const byId = offers.nodes.toSorted((a, b) => a.offerId - b.offerId);
  expect(byId.map((offer) => [offer.status, offer.maker.kyc?.name])).toEqual([
    ["OPEN", "Made-up Investor"],
    ["FILLED", undefined],
    ["CANCELLED", "Made-up Investor"],
  ]);
  const open = await market.billboard.read.getOfferDetails(1n);
  expect(byId[0]).toMatchObject({ amountOut: `${open.amountOut}`, amountIn: `${open.amountIn}` });

  const indexed = await stack.subgraphQuery(
    "{ transfers(orderBy: id) { id kind amount from to transactionHash } }",
  );
  expect(indexed.transfers.length).toBeGreaterThan(10);
  expect(transfers.nodes.map((row) => ({ ...row, from: row.from.address, to: row.to.address }))).toEqual(
    indexed.transfers,
  );
});

test("an item's lineage reaches the tokens at the bottom of its tree", async () => {
  const { items } = await stack.query(`{ items(where: { status: HELD }) { nodes {
    itemId depth owner { address } formula { name total materials { nodes { kind contract } } }
    lineage { nodes { item { itemId } nestedItem { itemId status } token { symbol } amount } } } } }`);
  expect(items.nodes).toMatchObject([
    { itemId: "3", depth: 3, owner: { address: await furnace.read.ownerOf(3n) } },
  ]);
  expect(items.nodes[0].formula).toEqual({
    name: "Blade",
    total: 2,
    materials: { nodes: [{ kind: "NFT", contract: furnace.address }] },
  });
  expect(items.nodes[0].lineage.nodes).toEqual([
    { item: { itemId: "1" }, nestedItem: null, token: { symbol: "tEUR" }, amount: "5" },
    { item: { itemId: "2" }, nestedItem: { itemId: "1", status: "NESTED" }, token: null, amount: null },
    { item: { itemId: "3" }, nestedItem: { itemId: "2", status: "NESTED" }, token: null, amount: null },
  ]);
});

test("a response names its block, and status agrees with the chain", async () => {
  const head = await chain.client.getBlock();
  const ask = () => stack.rawQuery("{ status { network indexedBlock chainHead lagBlocks healthy stale } }");
  const number = Number(head.number);
  expect((await ask()).extensions.block).toEqual({ number, hash: head.hash });
  // Polled, because status gives up on a dependency that is slow for a moment.
  await expect
    .poll(async () => (await ask()).data.status)
    .toEqual({
      network: "test",
      indexedBlock: number,
      chainHead: number,
      lagBlocks: 0,
      healthy: true,
      stale: false,
    });
});

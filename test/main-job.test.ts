// Trades on a real chain, then holds the gateway's answers against the contracts and against graph-node's own.
import { once } from "node:events";
import { createServer } from "node:http";
import { erc20Abi, keccak256, maxUint256, toHex } from "viem";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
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
  recoverWallet,
  wallet,
} from "../stack/chain/index.ts";
import { jsonRpc } from "../stack/http.ts";
import { startTestStack, type TestStack } from "./support/index.ts";

const [alice, bob, carol] = ["alice", "bob", "carol"].map(wallet);
const day = 86_400;

let stack: TestStack;
let chain: Chain;
let market: Market;
let furnace: Contract<"Furnace">;
let carolsIdentity: Identity;
let firstBlock: number;
const blocks: { number: number; timestamp: number }[] = [];

beforeAll(async () => {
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
});
afterAll(() => stack?.stop());

const upsert = (input) =>
  stack.query("mutation ($input: InvestorInput!) { upsertInvestor(input: $input) { id } }", { input });

async function holdersAt(args, token = market.token.address) {
  const data = await stack.query(
    `query ($token: Address!, $block: Int, $time: DateTime, $kycAsOf: KycAsOf) {
      token(address: $token, block: $block, time: $time, kycAsOf: $kycAsOf) {
        totalSupply asOf { block kyc }
        holders(orderBy: ADDRESS_ASC) { nodes { account { address kyc { status } } balance frozenAmount } } } }`,
    { token, ...args },
  );
  return data.token;
}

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
  const { data, extensions } = await stack.rawQuery(
    "{ status { network indexedBlock chainHead lagBlocks healthy stale } }",
  );
  const number = Number(head.number);
  expect(extensions.block).toEqual({ number, hash: head.hash });
  expect(data.status).toEqual({
    network: "test",
    indexedBlock: number,
    chainHead: number,
    lagBlocks: 0,
    healthy: true,
    stale: false,
  });
});

describe("record dates", () => {
  const iso = (seconds) => new Date(seconds * 1000).toISOString();
  const codeAt = (args) => holdersAt(args).catch((error) => /"code": "(\w+)"/.exec(error.message)?.[1]);

  test("a time means the last block at or before it", async () => {
    const { number, timestamp } = blocks[4];
    expect((await holdersAt({ time: iso(timestamp + day - 1) })).asOf.block).toBe(number);
    expect(await holdersAt({ time: iso(timestamp) })).toEqual(await holdersAt({ block: number }));
    expect((await holdersAt({ time: iso(timestamp - 1) })).asOf.block).toBeLessThan(number);
    expect((await holdersAt({ time: iso(Date.now() / 1000 - 5) })).asOf.block).toBe(
      (await chain.head()).number,
    );
  });

  test("an answer says which KYC state it joins", async () => {
    const kycOfAlice = async (kycAsOf) => {
      const { asOf, holders } = await holdersAt({ block: blocks[0].number, kycAsOf });
      return [asOf.kyc, holders.nodes.find((row) => row.account.address === alice).account.kyc];
    };
    expect(await kycOfAlice(undefined)).toEqual(["CURRENT", { status: "APPROVED" }]);
    expect(await kycOfAlice("RECORD_DATE")).toEqual(["RECORD_DATE", null]);
  });

  test("two blocks can be read side by side in one request", async () => {
    const field = (block) =>
      `account(address: "${carol}", block: ${block}) { holdings { nodes { balance } } }`;
    const { before, after } = await stack.query(
      `{ before: ${field(blocks[6].number)} after: ${field(blocks[7].number)} }`,
    );
    expect([before.holdings.nodes, after.holdings.nodes]).toEqual([[], [{ balance: `${7n * 10n ** 18n}` }]]);
  });

  test("a block or time outside the index is an error that says which side", async () => {
    expect(await codeAt({ block: (await chain.head()).number + 1 })).toBe("BLOCK_NOT_INDEXED");
    expect(await codeAt({ time: iso(Date.now() / 1000 + 3600) })).toBe("BLOCK_NOT_INDEXED");
    expect(await codeAt({ block: 1 })).toBe("BLOCK_PRUNED");
    expect(await codeAt({ time: "2001-01-01" })).toBe("BLOCK_PRUNED");
    expect(await codeAt({ block: -1 })).toBe("BAD_USER_INPUT");
    expect(await codeAt({ block: blocks[0].number, time: "2001-01-01" })).toBe("BAD_USER_INPUT");
  });
});

describe("transaction", () => {
  const lookUp = async (hash, gateway = stack.gateway) =>
    (
      await gateway.query(
        `query ($hash: Bytes!) { transaction(hash: $hash) { status from { address } revert { reason replayed }
          transfers { totalCount } trades { nodes { quantity } } offerEvents { nodes { kind } } } }`,
        { hash },
      )
    ).transaction;
  const revertOf = (sending) => sending.then(expect.unreachable, (error) => error.hash);

  test("goes from unknown through pending and mined to indexed, with what it changed", async () => {
    expect(await lookUp(keccak256(toHex("never sent")))).toMatchObject({ status: "UNKNOWN", from: null });

    const { deployment } = (await stack.query("{ status { deployment } }")).status;
    await jsonRpc(stack.graphNode.adminUrl, "subgraph_pause", { deployment });
    const { hash } = await chain.block(async () => {
      const sent = await market.billboard.as(bob).takeOffer(1n, 10n ** 18n);
      expect(await lookUp(sent.hash)).toMatchObject({ status: "PENDING", from: { address: bob } });
      return sent;
    });
    expect(await lookUp(hash)).toMatchObject({ status: "MINED", transfers: { totalCount: 0 } });

    await jsonRpc(stack.graphNode.adminUrl, "subgraph_resume", { deployment });
    await stack.synced();
    expect(await lookUp(hash)).toMatchObject({
      status: "INDEXED",
      revert: null,
      // The security, the payment and the volume fee.
      transfers: { totalCount: 3 },
      trades: { nodes: [{ quantity: `${10n ** 18n}` }] },
      offerEvents: { nodes: [{ kind: "PARTIALLY_FILLED" }] },
    });
  });

  test("a revert is decoded from a trace, or from a replay where the RPC has no traces", async () => {
    const message = await revertOf(market.token.as(alice).transfer(wallet("stranger"), 1n));
    const custom = await revertOf(market.billboard.as(bob).cancelOffer(1n));
    const reasons = ["Transfer not possible", `NotOfferCreator(${bob})`];
    const revertsBy = (gateway) => Promise.all([message, custom].map((hash) => lookUp(hash, gateway)));
    const expected = (replayed) =>
      reasons.map((reason) => ({ status: "REVERTED", revert: { reason, replayed } }));
    expect(await revertsBy(stack.gateway)).toMatchObject(expected(false));

    const untraced = createServer(async (request, response) => {
      const body = Buffer.concat(await request.toArray())
        .toString()
        .replace("debug_traceTransaction", "not_offered");
      response.end(
        await (
          await fetch(stack.rpcUrl, { method: "POST", body, headers: { "content-type": "application/json" } })
        ).text(),
      );
    });
    await once(untraced.listen(0, "127.0.0.1"), "listening");
    onTestFinished(() => untraced.close().closeAllConnections());
    const gateway = await stack.startGateway({
      CADASTRE_RPC_URL: `http://127.0.0.1:${untraced.address().port}`,
    });
    expect(await revertsBy(gateway)).toMatchObject(expected(true));
  });
});

test("status says when the chain has dropped the indexed block", async () => {
  const problems = async () => (await stack.query("{ status { problems } }")).status.problems;
  await chain.travel(10);
  await stack.synced();
  // graph-node notices a reorg to the same height only with the next block.
  await chain.rpc("anvil_reorg", 1, []);
  expect(await problems()).toEqual(["FORKED"]);
  await chain.mine();
  await expect.poll(problems).toEqual([]);
});

test("a recovered wallet is a discrepancy that names the lost one until it is linked", async () => {
  const found = wallet("carol's new wallet");
  await recoverWallet(market, carolsIdentity, carol, found);
  await stack.synced();
  const findings = async () =>
    (
      await stack.query(
        "query ($found: [Address!]) { discrepancies(where: { account: { address: $found } }) { nodes { kind lostWallet { address } } } }",
        { found },
      )
    ).discrepancies.nodes;
  expect(await findings()).toEqual([{ kind: "RECOVERED_WALLET_NOT_LINKED", lostWallet: { address: carol } }]);

  await upsert({ wallets: [alice, carol, found], status: "APPROVED", country: "LU" });
  expect(await findings()).toEqual([]);
});

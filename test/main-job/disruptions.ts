import { expect, test } from "vitest";
import { recoverWallet, wallet } from "../../stack/chain/index.ts";
import { connect } from "../../stack/chain-reader.ts";
import { currentHash, waitForIndex } from "../../stack/deploy/index.ts";
import { readStoredIndex } from "../../stack/up/index-database.ts";
import { judgeIndex } from "../../stack/up/stale-index.ts";
import { alice, carol, carolsIdentity, chain, market, stack, upsert } from "./world.ts";

test("status says when the chain has dropped the indexed block", async () => {
  const problems = async () => (await stack.query("{ status { problems } }")).status.problems;
  await chain.travel(10);
  await stack.synced();
  // graph-node notices a reorg to the same height only with the next block.
  await chain.rpc("anvil_reorg", 1, []);
  await expect.poll(problems).toEqual(["FORKED"]);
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

test("waiting for the index keeps one connection, and replaces it when it is lost", async () => {
  const { databaseUrl } = stack;
  const deployment = { databaseUrl, name: "cadastre", hash: await currentHash(databaseUrl, "cadastre") };
  const waiter = `select pid from pg_stat_activity
    where datname = current_database() and query like '%as "chainHead"%' and pid <> pg_backend_pid()
    order by backend_start desc limit 1`;
  const seen = [];
  await waitForIndex(deployment, async () => {
    const [{ pid }] = await stack.sql(waiter);
    seen.push(pid);
    if (seen.length === 2) await stack.sql("select pg_terminate_backend($1, 60000)", [pid]);
    return seen.length === 4;
  });
  expect(seen.map((pid) => seen.indexOf(pid))).toEqual([0, 0, 2, 2]);
});

test("an index is in doubt once it stands at a dropped block that neither graph-node nor the RPC has", async () => {
  // In steps, so that graph-node stores every block, as it does while it follows a chain.
  for (let step = 0; step < 8; step++) {
    await chain.mine(8);
    await stack.synced();
  }
  const { number } = await chain.head();
  await stack.graphNode.stop();
  await chain.reorg(2);
  const evidence = {
    chain: connect([stack.rpcUrl]),
    network: "test",
    anchor: undefined,
    reorgDepth: 256,
    parentOf: async () => undefined,
  };
  const verdict = async () => judgeIndex(await readStoredIndex(stack.databaseUrl, "cadastre"), evidence);
  expect(await verdict()).toEqual({ kind: "continues" });

  // As if it had been passed over in a scan of older blocks.
  const [{ namespace }] = await stack.sql("select namespace from ethereum_networks");
  await stack.sql(`delete from ${namespace}.blocks where number = $1`, [number]);
  expect(await verdict()).toMatchObject({ kind: "doubt", reason: expect.stringContaining("dropped blocks") });
});

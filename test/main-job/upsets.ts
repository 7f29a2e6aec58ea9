import { expect, test } from "vitest";
import { recoverWallet, wallet } from "../../stack/chain/index.ts";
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

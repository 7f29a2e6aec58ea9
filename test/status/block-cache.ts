import { beforeAll, describe, expect, test } from "vitest";
import { waitFor } from "../support/index.ts";
import { bob, chain, faultyGateway, market, payment, stack } from "./world.ts";

const iso = (seconds: number) => new Date(seconds * 1000).toISOString();

describe("once graph-node has dropped its old blocks", () => {
  beforeAll(async () => {
    const [{ namespace }] = await stack.sql("select namespace from ethereum_networks");
    await waitFor("the cleanup", async () => {
      await chain.mine();
      await stack.synced();
      const old = `select from ${namespace}.blocks where number between 1 and $1`;
      return (await stack.sql(old, [payment.block + 1])).length === 0;
    });
  });

  const holding = (at: string) =>
    `{ account(address: "${bob}", ${at}) { holdings(where: { token: "${market.token.address}" }) { nodes { balance } } } }`;
  const balanceAt = async (gateway, at: string) =>
    BigInt((await gateway.query(holding(at))).account.holdings.nodes[0].balance);

  test("record dates and transactions are still right", async (context) => {
    const { gateway } = await faultyGateway(context);
    const before = await balanceAt(gateway, `block: ${payment.block - 1}`);
    expect(await balanceAt(gateway, `time: "${iso(payment.time - 1)}"`)).toBe(before);
    expect(await balanceAt(gateway, `time: "${iso(payment.time)}"`)).toBe(before + 1n);
    const { transaction } = await gateway.query(`{ transaction(hash: "${payment.hash}") { status } }`);
    expect(transaction.status).toBe("INDEXED");
  });

  test("without the RPC, the head and a block with a transfer still have their times", async (context) => {
    const { rpc, gateway } = await faultyGateway(context);
    rpc.set({ lose: { share: 1 } });
    const { status } = await gateway.query("{ status { indexedBlockTime } }");
    expect(Date.parse(status.indexedBlockTime) / 1000).toBe((await chain.head()).timestamp);
    const asOf = (block: number) =>
      `{ token(address: "${market.token.address}", block: ${block}) { asOf { time } } }`;
    expect(Date.parse((await gateway.query(asOf(payment.block))).token.asOf.time) / 1000).toBe(payment.time);
    expect((await gateway.rawQuery(asOf(payment.block + 1))).errors[0].extensions.code).toBe(
      "RPC_UNAVAILABLE",
    );
  });
});

import { once } from "node:events";
import { createServer } from "node:http";
import { keccak256, toHex } from "viem";
import { describe, expect, onTestFinished, test } from "vitest";
import { wallet } from "../../stack/chain/index.ts";
import { alice, bob, chain, market, stack } from "./world.ts";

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

    const hash = await stack.holdingIndex(async () => {
      const { hash } = await chain.block(async () => {
        const sent = await market.billboard.as(bob).takeOffer(1n, 10n ** 18n);
        expect(await lookUp(sent.hash)).toMatchObject({ status: "PENDING", from: { address: bob } });
        return sent;
      });
      // Looked up while graph-node has written the block's rows and waits to commit them.
      const blocked =
        "select from pg_stat_activity where datname = current_database() and wait_event = 'transactionid'";
      await expect.poll(() => stack.sql(blocked)).not.toEqual([]);
      expect(await lookUp(hash)).toMatchObject({ status: "MINED", transfers: { totalCount: 0 } });
      return hash;
    });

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

import { once } from "node:events";
import { toEventSelector, toHex } from "viem";
import { describe, expect, onTestFinished, test } from "vitest";
import { WebSocket } from "ws";
import { startTestChain } from "../../stack/chain/test-support/anvil.ts";
import { jsonRpc } from "../../stack/http.ts";
import type { Json } from "../support/index.ts";
import { buildFund, type ProviderOptions, startProvider } from "./index.ts";

const chain = await startTestChain();
const fund = await buildFund(chain, { investors: 2, transfers: 3 });
const transfer = toEventSelector("Transfer(address,address,uint256)");
const everything = { fromBlock: "0x0", toBlock: "latest" };
const totalSupply = { to: fund.token.address, data: "0x18160ddd" };

async function start(options: Partial<ProviderOptions>) {
  const provider = await startProvider({ upstream: chain.url, ...options });
  onTestFinished(provider.stop);
  const ask = (method: string, ...params: unknown[]) => jsonRpc<Json>(provider.url, method, params);
  const post = (body: unknown) => fetch(provider.url, { method: "POST", body: JSON.stringify(body) });
  return { ...provider, ask, post };
}

describe("the stand-in provider", () => {
  test("stretches a chain into one whose blocks, logs, receipts and state agree", async () => {
    const { ask } = await start({ stretch: { blocks: 100 } });
    await chain.mine(2);
    expect(Number(await ask("eth_blockNumber"))).toBe(102);
    expect(Number((await ask("eth_getBlockByNumber", "finalized", false)).number)).toBe(38);
    expect(await ask("eth_getBlockByNumber", toHex(103), false)).toBeNull();
    const logs = [];
    let parent = await ask("eth_getBlockByNumber", "0x0", true);
    let supply = 0n;
    for (let number = 1; number <= 102; number++) {
      const block = await ask("eth_getBlockByNumber", toHex(number), true);
      expect(block).toMatchObject({ number: toHex(number), parentHash: parent.hash });
      expect(Number(block.timestamp)).toBeGreaterThanOrEqual(
        Number(parent.timestamp) + (number > 100 ? 0 : 2),
      );
      expect(await ask("eth_getBlockByHash", block.hash, true)).toEqual(block);
      const receipts = await ask("eth_getBlockReceipts", block.hash);
      expect(receipts).toHaveLength(block.transactions.length);
      const own = receipts.flatMap((receipt: Json) => receipt.logs);
      for (const item of [...own, ...receipts, ...block.transactions]) {
        expect(item).toMatchObject({ blockNumber: block.number, blockHash: block.hash });
      }
      expect(await ask("eth_getLogs", { fromBlock: block.number, toBlock: block.number })).toEqual(own);
      for (const { topics, data } of own)
        if (topics[0] === transfer && !Number(topics[1])) supply += BigInt(data);
      if (supply > 0n)
        expect(BigInt(await ask("eth_call", totalSupply, { blockHash: block.hash }))).toBe(supply);
      logs.push(...own);
      parent = block;
    }
    expect(supply).toBe(await fund.token.read.totalSupply());
    expect(await ask("eth_getLogs", everything)).toEqual(logs);
    expect(
      await ask("eth_getLogs", { ...everything, address: fund.token.address, topics: [transfer] }),
    ).toHaveLength(5);
  });

  test("refuses what is past each limit, and nothing within it", async () => {
    const { ask, set, counts } = await start({ logLimits: { blocks: 10, wording: "alchemy" } });
    await ask("eth_getLogs", { fromBlock: "0x1", toBlock: "0xa" });
    await expect(ask("eth_getLogs", { fromBlock: "0x1", toBlock: "0xb" })).rejects.toThrow("[0x1, 0xa]");
    set({ logLimits: { results: 5, addresses: 1 } });
    await ask("eth_getLogs", { ...everything, topics: [transfer] });
    await expect(ask("eth_getLogs", everything)).rejects.toThrow("more than 5 results");
    await expect(ask("eth_getLogs", { address: [fund.agent, fund.owner] })).rejects.toThrow("max addresses");
    set({ addressRequired: true, archive: false, recentStates: 2, blockReceipts: false, chainId: 137 });
    await expect(ask("eth_getLogs", {})).rejects.toThrow("specify an address");
    const { number } = await chain.head();
    await ask("eth_call", totalSupply, toHex(number - 1));
    await expect(ask("eth_call", totalSupply, toHex(number - 2))).rejects.toThrow("missing trie node");
    await expect(ask("eth_getBlockReceipts", "latest")).rejects.toThrow("does not exist");
    expect(await ask("eth_chainId")).toBe("0x89");
    expect(counts).toMatchObject({ total: 10, refused: 4, byMethod: { eth_getLogs: 6 } });
  });

  test("counts each item of a batch against the rate, and loses requests", async () => {
    const { post, ask, set, counts } = await start({ rate: { perSecond: 2, retryAfterSeconds: 3 } });
    const call = { id: 1, method: "eth_chainId" };
    const refused = await post([call, call, call]);
    expect([refused.status, refused.headers.get("retry-after")]).toEqual([429, "3"]);
    expect(await (await post([call, call])).json()).toHaveLength(2);
    set({ rate: undefined });
    for (const how of ["5xx", "dropped", "truncated", "error"] as const) {
      set({ lose: { share: 1, how: [how] } });
      await expect(ask("eth_chainId")).rejects.toThrow();
    }
    expect(counts).toMatchObject({ total: 9, throttled: 3, lost: 4 });
  });

  test("knows nothing of the blocks that it lags by", async () => {
    const { receipt } = await fund.token.as(fund.agent).mint(fund.investors[0].wallet, 1n);
    const { ask } = await start({ lag: { blocks: 1 } });
    const number = toHex(receipt.blockNumber);
    expect(BigInt(await ask("eth_blockNumber"))).toBe(receipt.blockNumber - 1n);
    expect(await ask("eth_getBlockByNumber", number, false)).toBeNull();
    expect(await ask("eth_getBlockByHash", receipt.blockHash, false)).toBeNull();
    expect(await ask("eth_getTransactionReceipt", receipt.transactionHash)).toBeNull();
    expect(await ask("eth_getLogs", { fromBlock: number, toBlock: number })).toEqual([]);
    await expect(ask("eth_call", totalSupply, number)).rejects.toThrow("header not found");
  });

  test("numbers logs by transaction, and shows strangers' logs to a filter with no address", async () => {
    await chain.block(async () => {
      for (const { wallet } of fund.investors) await fund.token.as(fund.agent).mint(wallet, 1n);
    });
    const { ask, counts } = await start({ logIndex: "per-transaction", noise: true });
    const logs = await ask("eth_getLogs", { address: fund.token.address });
    expect(logs.map((log: Json) => log.logIndex)).toEqual(["0x0", "0x0"]);
    expect((await ask("eth_getBlockReceipts", "latest")).flatMap((receipt: Json) => receipt.logs)).toEqual(
      logs,
    );
    expect(counts.noise).toBe(0);
    expect(await ask("eth_getLogs", { topics: [transfer] })).toHaveLength(3);
    expect(counts.noise).toBe(1);
  });

  test("announces heads, and keeps a dropped block only when told to", async () => {
    const { ask, set, wsUrl } = await start({ keepDropped: true });
    const socket = new WebSocket(wsUrl);
    await once(socket, "open");
    socket.send(JSON.stringify({ id: 1, method: "eth_subscribe", params: ["newHeads"] }));
    await once(socket, "message");
    const [[message]] = await Promise.all([once(socket, "message"), chain.mine()]);
    const { hash } = JSON.parse(String(message)).params.result;
    expect((await ask("eth_getBlockByNumber", "latest", false)).hash).toBe(hash);
    await chain.travel(100);
    await chain.reorg(3);
    expect(await ask("eth_getBlockByHash", hash, true)).toMatchObject({ hash });
    set({ keepDropped: false });
    expect(await ask("eth_getBlockByHash", hash, true)).toBeNull();
  });
});

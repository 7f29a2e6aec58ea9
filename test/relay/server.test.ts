import { request } from "node:http";
import { afterEach, expect, test } from "vitest";
import { PROVIDER_KEY } from "../provider/index.ts";
import { httpUpstream } from "../provider/rpc.ts";
import { runCadastre, scratchDir, spawnCadastre } from "../support/index.ts";
import { relayHarness } from "./harness.ts";
import { MadeUpChain } from "./made-up-chain.ts";

const harness = relayHarness();
afterEach(harness.stop);

const chainId = JSON.stringify({ id: 1, method: "eth_chainId" });
const statusOf = (url: string, method: string, headers = {}, body = chainId) =>
  new Promise((resolve, reject) => {
    request(url, { method, headers }, (response) => resolve(response.resume().statusCode))
      .on("error", reject)
      .end(method === "POST" ? body : undefined);
  });

test("web pages, methods that change anything and oversized requests are refused", async () => {
  const provider = await harness.provider(new MadeUpChain());
  const { url } = await harness.relay([provider.url]);
  for (const [path, method] of [
    ["/", "POST"],
    ["/direct", "POST"],
    ["/status", "GET"],
    ["/metrics", "GET"],
  ]) {
    const headers = [{}, { origin: "https://example.com" }, { origin: "null" }, { host: "rebound.example" }];
    expect(await Promise.all(headers.map((each) => statusOf(url + path, method, each)))).toEqual([
      200, 403, 403, 403,
    ]);
  }
  for (const method of [
    "eth_sendRawTransaction",
    "eth_sendTransaction",
    "anvil_reset",
    "evm_mine",
    "admin_peers",
    "eth_sign",
  ]) {
    for (const path of ["/", "/direct"])
      await expect(httpUpstream(url + path)(method, [])).rejects.toThrow("read methods only");
    expect(provider.counts.byMethod[method]).toBeUndefined();
  }
  expect(await statusOf(url, "GET")).toBe(405);
  expect(await statusOf(url, "POST", {}, " ".repeat(5 * 2 ** 20))).toBe(413);
  for (const [body, message] of [
    ["{", /not JSON/],
    [`[${Array(1001).fill(chainId)}]`, /1 to 1000/],
    ["7", /has a method/],
  ]) {
    expect((await (await fetch(url, { method: "POST", body })).json()).error.message).toMatch(message);
  }
});

test.for(["url", "wsUrl"])(
  "each new head comes from the provider's %s, with its receipts ready",
  async (which) => {
    const chain = new MadeUpChain().grow(20);
    const provider = await harness.provider(chain);
    const relay = await harness.relay([provider[which]]);
    const latest = async () => (await relay.ask("eth_getBlockByNumber", ["latest", false])).hash;
    for (let round = 0; round < 3; round++) {
      const { hash, receipts } = chain.grow(1, 1).blocks.at(-1);
      await expect.poll(latest).toBe(hash);
      expect(await relay.ask("eth_getBlockReceipts", [hash])).toEqual(receipts);
    }
    expect(provider.counts.byMethod.eth_getBlockByHash).toBeUndefined();
    expect(provider.counts.byMethod.eth_subscribe).toBe(which === "wsUrl" ? 1 : undefined);
  },
);

test("`cadastre relay` serves on loopback until it is stopped, and logs no key", async () => {
  const provider = await harness.provider(new MadeUpChain());
  const env = {
    CADASTRE_RPC_URL: provider.url,
    CADASTRE_RELAY_PORT: "0",
    CADASTRE_RELAY_CACHE_DIR: scratchDir(),
  };
  const command = spawnCadastre(["relay"], { env });
  const url = await command.until(
    "the relay",
    () => /"url":"(http:\/\/127\.0\.0\.1:\d+)"/.exec(command.output.stdout)?.[1],
  );
  expect(await httpUpstream(url)("eth_chainId", [])).toBe("0x7a69");
  provider.set({ lose: { share: 1 } });
  await command.until("the holdup", () => command.output.stdout.includes("does not answer"));
  const { code, stdout, stderr } = await command.stop();
  expect([code, (stdout + stderr).includes(PROVIDER_KEY)]).toEqual([0, false]);

  const wrong = await runCadastre(["relay"], { env: { ...env, CADASTRE_RELAY_CACHE_MB: "lots" } });
  expect(wrong).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("CADASTRE_RELAY_CACHE_MB: must be"),
  });
});

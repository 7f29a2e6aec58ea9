import type { Page } from "playwright-core";
import { stringToHex } from "viem";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import {
  Chain,
  deployMarket,
  ECDSA,
  type Market,
  type OfferTerms,
  postOffer,
  signClaim,
  wallet,
} from "../../stack/chain/index.ts";
import { startTestStack, type TestStack } from "../support/index.ts";
import { startTcpProxy } from "../support/tcp-proxy.ts";
import {
  browserTabs,
  fact,
  holdAnswer,
  panel,
  requireChromium,
  rowsOf,
  saved,
  settled,
  sidewaysScroll,
} from "./browser.ts";

const [alice, bob] = [wallet("alice"), wallet("bob")];
const markup = '<img src=x onerror="alert(1)">';
const uris = ["javascript:alert(1)", "https://issuer.example/claim", `\u202e${markup}${"x".repeat(2000)}`];

describe.runIf(requireChromium())("the dashboard on a chain that changes", () => {
  const openTab = browserTabs();
  let stack: TestStack;
  let chain: Chain;
  let market: Market;
  let relay: Awaited<ReturnType<typeof startTcpProxy>>;
  let hostile: string;
  let late: string;

  beforeAll(async () => {
    stack = await startTestStack();
    chain = await Chain.connect(stack.rpcUrl);
    market = await deployMarket(chain);
    const { identity } = await market.addTrader("alice");
    await market.addTrader("bob");
    for (const [index, uri] of uris.entries()) {
      const { topic, issuer, signature, data } = await signClaim(
        identity.address,
        market.issuer,
        BigInt(10 + index),
      );
      await identity.as(alice).addClaim(topic, ECDSA, issuer, signature, data, uri);
    }
    const [name, symbol] = [
      stringToHex(`${markup}\u202eevil${"W".repeat(900)}`),
      stringToHex("\u202eRUEd\u200b"),
    ];
    const hostileToken = await chain.deploy("HostileToken", alice, name, symbol, 18n);
    await hostileToken.as(alice).mint(alice, 2n ** 256n - 1n);
    hostile = hostileToken.address;

    const lateToken = await chain.deploy("BareToken", alice);
    await lateToken.as(alice).mint(wallet("early"), 700n);
    const { receipt } = await lateToken.as(alice).mint(bob, 300n);
    late = lateToken.address;

    await stack.index([
      { kind: "billboard", address: market.billboard.address },
      { kind: "erc20", address: hostileToken.address },
      { kind: "erc20", address: lateToken.address, startBlock: Number(receipt.blockNumber) },
    ]);
    relay = await startTcpProxy(Number(new URL(stack.gateway.url).port));
  });
  afterAll(async () => {
    relay?.stop();
    await stack?.stop();
  });

  const post = async (terms: OfferTerms) => (await postOffer(market.billboard, alice, terms)).id;
  const ask = (quantity: bigint, price: bigint) => post(market.ask(quantity, quantity * price * 1_000000n));

  async function shown(page: Page) {
    const levels = (await rowsOf(panel(page, "Order book"))).filter((row) => row.Side !== "Spread");
    return {
      book: levels.map((row) => `${row.Side} ${row["Size TST"]} at ${row["Price tEUR"]}`),
      tape: (await rowsOf(panel(page, "Trades"))).map((row) => `${row.Size} at ${row.Price}`),
    };
  }

  test("the market follows the chain, resumes after a disconnect, undoes a reorg and resynchronises", async () => {
    const { page, operations } = await openTab(
      `${relay.url}/markets/${market.token.address}/${market.stablecoin.address}`,
    );
    const state = (text: string) => page.getByText(text, { exact: true }).waitFor();
    const snapshots = () => operations.filter(({ query }) => query.includes("query MarketSnapshot")).length;
    const high = async () => /High (\S+)/.exec(await panel(page, "Price").innerText())?.[1];
    await state("Live");
    await panel(page, "Order book").getByText("No offer is open.").waitFor();

    // The first trade comes while a chart from before it is still on its way.
    await page.clock.install();
    const held = await holdAnswer(page, "query Candles", () =>
      page.getByRole("button", { name: "1h" }).click(),
    );
    const [cheap, dear] = [await ask(10n, 5n), await ask(20n, 7n)];
    await post(market.bid(3n, 12_000000n));
    await market.billboard.as(bob).takeOffer(cheap, 4n);
    const before = { book: ["Ask 20 at 7.00", "Ask 6 at 5.00", "Bid 3 at 4.00"], tape: ["4 at 5.00"] };
    await expect.poll(() => shown(page)).toEqual(before);
    // Longer than the chart waits before it asks again.
    await page.clock.runFor(1500);
    await held.release();
    await expect.poll(high).toBe("5.00");

    relay.cut();
    await state("Connecting");
    await market.billboard.as(bob).takeOffer(dear, 20n);
    await ask(1n, 9n);
    await stack.synced();
    expect(await shown(page)).toEqual(before);
    relay.mend();
    await expect
      .poll(() => shown(page))
      .toEqual({
        book: ["Ask 1 at 9.00", "Ask 6 at 5.00", "Bid 3 at 4.00"],
        tape: ["20 at 7.00", "4 at 5.00"],
      });
    await state("Live");
    await expect.poll(high).toBe("7.00");

    await chain.reorg(2);
    await expect.poll(() => shown(page)).toEqual(before);
    await expect.poll(high).toBe("5.00");
    expect(await fact(page, "Last price")).toBe("5.00 tEUR");
    await page.getByText("were taken back").waitFor();
    expect(snapshots()).toBe(1);

    // As after a new subgraph version has taken over: no cursor can be resumed.
    await stack.sql("update feed.journal set source = 'an earlier index', version = version + 1");
    await ask(2n, 8n);
    await expect.poll(snapshots).toBeGreaterThan(1);
    await state("Live");
    await ask(1n, 8n);
    await expect.poll(() => shown(page)).toEqual({ ...before, book: ["Ask 3 at 8.00", ...before.book] });
  });

  test("hostile names and claim URIs stay short, visible text, and the largest amount keeps every digit", async () => {
    const { page } = await openTab(stack.gateway.url, { viewport: { width: 360, height: 740 } });
    for (const path of ["/", `/tokens/${hostile}`, `/wallets/${alice}`]) {
      await page.goto(stack.gateway.url + path);
      await settled(page);
      const text = `${await page.title()} ${await page.getByRole("main").textContent()}`;
      expect(text).toContain(`${markup}\ufffdevilWWW`);
      expect(text).toContain("\ufffdRUEd\ufffd");
      expect(text).not.toMatch(/\u202e|\u200b|W{60}|x{90}/);
      expect([await page.locator("main img").count(), await sidewaysScroll(page)]).toEqual([0, 0]);
    }
    const balances = (await rowsOf(panel(page, "Holdings"))).map((row) => row.Balance.replace(/[,.]/g, ""));
    expect(balances).toContain(String(2n ** 256n - 1n));
    const claims = panel(page, "Identity and claims");
    expect((await rowsOf(claims)).map((row) => row.URI)).toEqual([
      "–",
      uris[0],
      "issuer.example",
      expect.stringContaining(markup),
    ]);
    const links = await claims.getByRole("link").all();
    expect(await Promise.all(links.map((link) => link.getAttribute("href")))).toEqual([uris[1]]);
  });

  test("a list of holders that began late says what it lacks", async () => {
    const { page } = await openTab(`${stack.gateway.url}/tokens/${late}`);
    await page.getByText(/The list of holders is incomplete\. 700 base units/).waitFor();
    expect(await fact(page, "Known holders")).toBe("1");
    const { bytes } = await saved(page.getByRole("button", { name: "Export known holders" }));
    expect(String(bytes)).toContain(bob);
  });

  test("while the RPC is away, pages still answer and say that they may be out of date", async () => {
    const rpc = await startTcpProxy(Number(new URL(stack.rpcUrl).port));
    try {
      rpc.cut();
      const gateway = await stack.startGateway({ CADASTRE_RPC_URL: rpc.url });
      const { page } = await openTab(gateway.url);
      const banner = page.getByRole("alert").filter({ hasText: /may be out of date.*RPC does not answer/ });
      await banner.waitFor();
      await panel(page, "Securities").getByText("Test Security").waitFor();
      rpc.mend();
      await banner.waitFor({ state: "detached" });
    } finally {
      rpc.stop();
    }
  });
});

import { createHash } from "node:crypto";
import { parse } from "csv-parse/sync";
import { type Address, parseUnits } from "viem";
import { beforeAll, describe, expect, test } from "vitest";
import { Chain } from "../../stack/chain/index.ts";
import type { Demo } from "../../stack/demo/index.ts";
import { type DemoStack, demoStack, type Json } from "../support/index.ts";
import { browserTabs, fact, panel, requireChromium, rowsOf, saved, settled } from "./browser.ts";

const short = (address: string) => `${address.slice(0, 8)}…${address.slice(-6)}`;
const units = (figure = "", decimals = 18) => parseUnits(figure.split(" ")[0].replaceAll(",", ""), decimals);

describe.runIf(requireChromium())("the dashboard's pages", () => {
  const openTab = browserTabs();
  let stack: DemoStack;
  let fund: Demo["markets"][number];
  let stories: Demo["stories"];
  beforeAll(async () => {
    stack = await demoStack();
    [fund, stories] = [stack.demo.markets[0], stack.demo.stories];
  });

  async function open(path: string) {
    const { page } = await openTab(stack.url + path, { key: stack.adminKey });
    await settled(page);
    return page;
  }

  /** The page's rows, against the token contract itself. */
  async function expectBalances(rows: Record<string, string>[], block: number) {
    const token = (await Chain.connect(stack.rpcUrl)).at("Token", fund.token).readAt(block);
    const query =
      "query ($token: Address!, $block: Int) { token(address: $token, block: $block) { holders { nodes { account { address } } } } }";
    const { holders } = (await stack.query(query, { token: fund.token, block })).token;
    const wallets: Address[] = holders.nodes.map((node: Json) => node.account.address);
    expect(rows.map((row) => row.Wallet)).toEqual(wallets.slice(0, rows.length).map(short));
    const balances = await Promise.all(
      wallets.slice(0, rows.length).map((wallet) => token.balanceOf(wallet)),
    );
    expect(rows.map((row) => units(row.Balance))).toEqual(balances);
  }

  test("the first page lists tokens and markets, searches them, and says that the data is made up", async () => {
    const page = await open("/");
    await expect.poll(() => page.getByRole("banner").innerText()).toContain("made-up data");
    expect(await rowsOf(panel(page, "Markets"))).toHaveLength(stack.demo.markets.length);
    await page.getByLabel("Name or symbol").fill("solar");
    await page.keyboard.press("Enter");
    await expect
      .poll(() => rowsOf(panel(page, "Securities")))
      .toMatchObject([{ Token: expect.stringContaining("NLSB") }]);
    await panel(page, "Other tokens").getByText("None matches the search.").waitFor();
  });

  test("the cap table has the contract's balances over all its pages, with charts and a CSV that agree", async () => {
    const page = await open(`/tokens/${fund.token}`);
    const table = panel(page, "Cap table");
    const holders = Number(await fact(page, "Holders"));
    await table.getByRole("button", { name: "Show more" }).click();
    await expect.poll(() => rowsOf(table)).toHaveLength(holders);
    const rows = await rowsOf(table);
    await expectBalances(rows, Number.parseInt(await fact(page, "As of block"), 10));
    expect(rows.reduce((sum, row) => sum + units(row.Balance), 0n)).toBe(units(await fact(page, "Supply")));

    const rowOf = (wallet: string) => rows.find((row) => row.Wallet === short(wallet));
    expect(rowOf(stories.noKyc)?.KYC).toBe("No record");
    expect(rowOf(stories.lapsed)?.KYC).toBe("Expired");
    expect(rowOf(stories.revoked)).toMatchObject({ KYC: "Approved", Registry: "Not verified" });
    expect(rowOf(stories.frozen)?.Frozen).toBe("Whole wallet");

    const charts = [
      ["By KYC status", "Status", "KYC"],
      ["By country", "Country", "Registry country"],
    ];
    for (const [chart, label, column] of charts) {
      const bars = await rowsOf(panel(page, chart));
      expect(bars.length).toBeGreaterThan(4);
      for (const bar of bars)
        expect(rows.filter((row) => row[column] === bar[label])).toHaveLength(Number(bar.Wallets));
    }

    const file = await saved(table.getByRole("button", { name: "Export CSV" }));
    const lines: Json[] = parse(file.bytes, { columns: true, bom: true });
    expect(file.name).toMatch(/^cap-table.*\.csv$/);
    expect(lines).toHaveLength(holders);
    for (const line of lines) expect(units(rowOf(line.wallet)?.Balance)).toBe(BigInt(line.balance));
    expect(lines[0]).not.toHaveProperty("name");
  });

  test("filters are in the URL, so they survive a reload and follow Back", async () => {
    const page = await open(`/tokens/${fund.token}`);
    const table = panel(page, "Cap table");
    const wallets = async () => (await rowsOf(table)).map((row) => row.Wallet);
    await table.getByRole("combobox", { name: "KYC", exact: true }).selectOption("Rejected");
    await expect.poll(wallets).toEqual([short(stories.rejected)]);
    await table.getByRole("combobox", { name: "Registry", exact: true }).selectOption("Not verified");
    await page.reload();
    await table.getByText("No holder matches these filters.").waitFor();
    await page.goBack();
    await expect.poll(wallets).toEqual([short(stories.rejected)]);
  });

  test("a record date shows that day's holders, says which KYC state it joins, and is exported", async () => {
    const page = await open(`/tokens/${fund.token}`);
    const date = new Date(Date.now() - 15 * 86_400_000).toISOString().slice(0, 10);
    await page.getByLabel("or block").fill("3");
    await page.getByLabel("Record date (day's end)").fill(date);
    await page.keyboard.press("Enter");
    await page.getByText("KYC records are today's.").waitFor();
    await settled(page);
    const block = Number.parseInt(await fact(page, "As of block"), 10);
    const { client } = await Chain.connect(stack.rpcUrl);
    const dayOf = async (number: number) =>
      new Date(Number((await client.getBlock({ blockNumber: BigInt(number) })).timestamp) * 1000)
        .toISOString()
        .slice(0, 10);
    expect([(await dayOf(block)) <= date, (await dayOf(block + 1)) > date]).toEqual([true, true]);

    const table = panel(page, "Cap table");
    const lapsed = async () => (await rowsOf(table)).find((row) => row.Wallet === short(stories.lapsed))?.KYC;
    await expectBalances(await rowsOf(table), block);
    expect(await lapsed()).toBe("Expired");
    await page.getByRole("combobox", { name: "KYC records" }).selectOption("As they stood then");
    await page.getByRole("button", { name: "Apply" }).click();
    await page.getByText("KYC records are as they stood then.").waitFor();
    await expect.poll(lapsed).toBe("Approved");

    const { bytes } = await saved(table.getByRole("button", { name: "Export CSV" }));
    const line = parse<Json>(bytes, { columns: true, bom: true }).find(
      ({ wallet }) => wallet === stories.lapsed,
    );
    expect(line).toMatchObject({ kyc_status: "APPROVED", block: String(block) });
  });

  test("a bad record date or address is an error, never today's table", async () => {
    const page = await open(`/tokens/${fund.token}?block=last`);
    expect(await page.getByRole("main").getByRole("alert").innerText()).toContain(
      "A block is a whole number.",
    );
    for (const [path, text] of [
      [`/tokens/${fund.token}?block=999999`, "is not indexed yet"],
      [`/tokens/${stories.noKyc}`, "No token at this address is indexed."],
      ["/wallets/0x12", "BAD_USER_INPUT"],
      ["/status/more", "No such page"],
    ]) {
      await page.goto(stack.url + path);
      await page.getByRole("main").getByText(text).waitFor();
      expect(await panel(page, "Cap table").count()).toBe(0);
    }
  });

  test("a token's document downloads with the hash that is shown", async () => {
    const documents = panel(await open(`/tokens/${fund.token}`), "Documents");
    const rows = await rowsOf(documents);
    expect(rows.find((row) => row.Document === "Prospectus")).toMatchObject({
      "On chain": "Anchored",
      Version: "2",
    });
    const file = await saved(documents.getByRole("button", { name: "Legal opinion" }));
    const hash = `0x${createHash("sha256").update(file.bytes).digest("hex")}`;
    expect(file.name).toBe("aqpf-legal-opinion.pdf");
    expect(rows.find((row) => row.Document === "Legal opinion")).toMatchObject({
      "SHA-256": short(hash),
      Visibility: "Restricted",
    });
  });

  test("the market's book and candles are the gateway's", async () => {
    const page = await open(`/markets/${fund.token}/${fund.paymentToken}`);
    await page.getByText("Live", { exact: true }).waitFor();
    const { orderBook, candles, trades } = (
      await stack.query(
        `query ($token: Address!) { token(address: $token) {
          orderBook(levels: 10) { asks { price depth } bids { price depth } }
          candles { start } trades(first: 1) { nodes { quantity } } } }`,
        { token: fund.token },
      )
    ).token;
    const levels = (await rowsOf(panel(page, "Order book"))).filter((row) => row.Side !== "Spread");
    expect(levels.map((row) => [units(row["Price dEUR"]), units(row.Total)])).toEqual(
      [...orderBook.asks.toReversed(), ...orderBook.bids].map(({ price, depth }) => [
        units(price),
        BigInt(depth),
      ]),
    );
    expect(units((await rowsOf(panel(page, "Trades")))[0].Size)).toBe(BigInt(trades.nodes[0].quantity));
    await expect.poll(() => page.locator(".candle").count()).toBe(candles.length);
    await expect.poll(() => panel(page, "Depth").locator("path.line").count()).toBe(2);
    await page.getByRole("button", { name: "1W" }).click();
    await expect.poll(() => page.locator(".candle").count()).toBeOneOf([5, 6]);
  });

  test("a wallet's page says why it is not eligible, and checks transfers", async () => {
    const page = await open(`/wallets/${stories.revoked}?token=${fund.token}`);
    expect(await fact(panel(page, "KYC record"), "Status")).toBe("Approved");
    expect((await rowsOf(panel(page, "Identity and claims")))[0]).toMatchObject({
      Topic: "1",
      Status: "Revoked",
    });
    expect(await panel(page, "Eligibility").innerText()).toMatch(
      /Not eligible.*The issuer has revoked the claim/s,
    );
    const balance =
      (await rowsOf(panel(page, "Holdings"))).find((row) => row.Token.startsWith("AQPF"))?.Balance ?? "";

    const check = panel(page, "Transfer check");
    async function expectCheck(to: string, amount: string, answer: RegExp) {
      await check.getByLabel("Recipient").fill(to);
      await check.getByLabel("Amount").fill(amount);
      await page.keyboard.press("Enter");
      await expect.poll(() => check.innerText()).toMatch(answer);
    }
    const all = balance.replaceAll(",", "");
    await expectCheck(stories.lapsed, all, /Allowed.*Recipient: .*expired/s);
    // One base unit too many, which a float would lose.
    await expectCheck(stories.lapsed, `${all}.${"1".padStart(18, "0")}`, /Refused.*balance/s);
    await expectCheck(stories.frozen, "1", /Refused.*recipient.*frozen/is);
    await expectCheck(stories.lapsed, "1,5", /no separators/);
  });

  test("discrepancies are listed, filtered and exported", async () => {
    const page = await open("/discrepancies");
    const findings = panel(page, "Findings");
    const { totalCount } = (await stack.query("{ discrepancies { totalCount } }")).discrepancies;
    expect(await rowsOf(findings)).toHaveLength(totalCount);
    const { bytes } = await saved(findings.getByRole("button", { name: "Export CSV" }));
    expect(parse(bytes, { columns: true })).toHaveLength(totalCount);
    await findings.getByLabel("Kind").selectOption("Countries differ");
    await findings.getByLabel("Security").selectOption(fund.token);
    await expect
      .poll(() => rowsOf(findings))
      .toMatchObject([{ Wallet: short(stories.moved), Token: "AQPF" }]);
  });

  test("an item's tree has its materials at every depth", async () => {
    const page = await open("/formulas");
    expect((await rowsOf(panel(page, "Recipes"))).map((row) => row.Formula)).toContain(
      "Pilot Bundle Disabled",
    );
    await page.getByRole("link", { name: /^Flagship Portfolio #/ }).click();
    const deepest = panel(page, "Materials").locator("li li li");
    await expect
      .poll(() => deepest.allInnerTexts())
      .toEqual(
        ["NFT", "NFT", "25 dCO2", "NFT", "NFT", "40 dCO2"].map((text) => expect.stringContaining(text)),
      );
  });

  test("the status page shows the indexed block", async () => {
    const page = await open("/status");
    const { indexedBlock } = (await stack.query("{ status { indexedBlock } }")).status;
    await expect.poll(() => fact(page, "State")).toBe("Healthy");
    expect(await fact(page, "Indexed block")).toBe(String(indexedBlock));
  });
});

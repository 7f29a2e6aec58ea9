import type { Page } from "playwright-core";
import type { Address } from "viem";
import { beforeAll, describe, expect, test } from "vitest";
import { Chain } from "../../stack/chain/index.ts";
import type { Demo } from "../../stack/demo/index.ts";
import { type DemoStack, demoStack, type Json } from "../support/index.ts";
import { expectAccessible } from "./accessibility.ts";
import { browserTabs, fact, panel, requireChromium, rowsOf, settled } from "./browser.ts";
import { daysAgo, exported, short, units } from "./figures.ts";

describe.runIf(requireChromium())("a token's tabs", () => {
  const openTab = browserTabs();
  let stack: DemoStack;
  let chain: Chain;
  let fund: Demo["markets"][number];
  beforeAll(async () => {
    stack = await demoStack();
    [chain, fund] = [await Chain.connect(stack.rpcUrl), stack.demo.markets[0]];
  });

  const tabs = (page: Page) => page.getByRole("navigation", { name: "About this token" }).getByRole("link");
  const tabNames = async (page: Page) => (await tabs(page).allInnerTexts()).map((name) => name.trim());

  async function openTabNamed(page: Page, name: string, first: string) {
    await tabs(page).filter({ hasText: name }).press("Enter");
    await panel(page, first).waitFor();
    await settled(page);
  }

  async function blockAt(day: string): Promise<number> {
    const query = `{ token(address: "${fund.token}", time: "${day}T23:59:59Z") { asOf { block } } }`;
    return (await stack.query(query)).token.asOf.block;
  }

  test("history and changes at a record date are the contract's, by keyboard", async () => {
    const [from, to] = [daysAgo(20), daysAgo(1)];
    const token = chain.at("Token", fund.token);
    const { page } = await openTab(`${stack.url}/tokens/${fund.token}/history?date=${to}`, {
      key: stack.adminKey,
    });
    await settled(page);
    const days = await rowsOf(panel(page, "Figures"));
    const blocks = await Promise.all(
      days.map((row) => blockAt(new Date(`${row.Day} UTC`).toISOString().slice(0, 10))),
    );
    expect(blocks[0]).toBe(await blockAt(to));
    const supplies = await Promise.all(blocks.map((block) => token.readAt(block).totalSupply()));
    expect(days.map((row) => units(row.Supply))).toEqual(supplies);
    expect(new Set(supplies).size).toBe(2);

    const readout = (name: string) => panel(page, name).locator(".readout").innerText();
    await panel(page, "Holders").getByRole("img").press("ArrowLeft");
    await expect
      .poll(() => readout("Holders"))
      .toMatch(new RegExp(`^${days[1].Day}\\s+Holders ${days[1].Holders}$`));
    await panel(page, "Supply").getByRole("img").press("Home");
    await expect.poll(() => readout("Supply")).toMatch(/Supply 0\.00 AQPF/);
    await page.getByRole("button", { name: "Week" }).press("Enter");
    await expect.poll(() => readout("Supply")).toContain("Week of");
    await settled(page);
    const sunday = await panel(page, "Figures").getByRole("link").nth(1).getAttribute("href");
    expect(new Date(sunday?.split("date=")[1] ?? "").getUTCDay()).toBe(0);
    await expectAccessible(page);

    await openTabNamed(page, "Changes", "Changes");
    const since = async (day: string, text: string | RegExp) => {
      await page.getByLabel("Since the end of").fill(day);
      await page.keyboard.press("Enter");
      await page.getByRole("main").getByText(text).waitFor();
      await settled(page);
    };
    const [before, after] = [await blockAt(from), await blockAt(to)];
    await since(from, new RegExp(`From block ${before}, .* to block ${after},`));
    const logs = await chain.client.getContractEvents({
      address: token.address,
      abi: token.abi,
      eventName: "Transfer",
      fromBlock: 0n,
      strict: true,
    });
    const wallets = [...new Set(logs.map(({ args }) => args.to.toLowerCase() as Address))];
    const balances = await Promise.all(
      wallets.map(async (wallet) => ({
        wallet,
        was: await token.readAt(before).balanceOf(wallet),
        is: await token.readAt(after).balanceOf(wallet),
      })),
    );
    const changed = balances.filter(({ was, is }) => was !== is);
    const changes = panel(page, "Changes");
    expect(
      new Set(
        (await rowsOf(changes)).map((row) => [
          row.Wallet,
          units(row.Before),
          units(row.After),
          units(row.Change),
        ]),
      ),
    ).toEqual(new Set(changed.map(({ wallet, was, is }) => [short(wallet), was, is, is - was])));
    await expect
      .poll(() => fact(page, "Fell"))
      .toBe(String(changed.filter(({ was, is }) => is < was && is > 0n).length));
    expect(new Set((await exported(changes)).map((line) => [line.wallet, BigInt(line.change)]))).toEqual(
      new Set(changed.map(({ wallet, was, is }) => [wallet, is - was])),
    );
    await changes.getByLabel("Kind").selectOption("Entered");
    await expect
      .poll(() => rowsOf(changes))
      .toMatchObject([{ Wallet: short(stack.demo.stories.recoveredTo) }]);
    await expectAccessible(page);

    await since("2001-01-01", "From the start of the token's indexed history");
    await expect.poll(() => fact(page, "Entered")).toBe(days[0].Holders);
    await since(daysAgo(0), "is after the record date");
    await since(daysAgo(-3), "is in the future");
  });

  test("without a key: agents, modules, prices, dividends and votes, each only where the token has them", async () => {
    const { markets, contracts } = stack.demo;
    const { page } = await openTab(`${stack.url}/tokens/${markets[2].token}/rules`);
    await settled(page);
    const shares = chain.at("Token", markets[2].token).read;
    const { token } = await stack.query(`{ token(address: "${markets[2].token}") {
      agents { nodes { account { address } } }
      priceFeeds { nodes { latest { formattedAnswer } } }
      distributions { nodes { entitlements { nodes { account { address } amount claimedAt } } } } } }`);
    const agent = token.agents.nodes[0].account.address;
    expect(await shares.isAgent(agent)).toBe(true);
    expect(await rowsOf(panel(page, "Agents"))).toEqual([
      { Agent: short(agent), Appointed: expect.any(String) },
    ]);
    expect((await rowsOf(panel(page, "Owners")))[0]).toMatchObject({
      Contract: "Token",
      Owner: short((await shares.owner()).toLowerCase()),
    });
    expect(await rowsOf(panel(page, "Compliance modules"))).toMatchObject([
      { Module: "MaxBalanceModule", Settings: expect.stringContaining("at most 40,000 TSRS") },
    ]);
    expect(await tabNames(page)).toEqual([
      "Cap table",
      "History",
      "Changes",
      "Agents and rules",
      "Dividends",
      "Prices",
      "Verification",
    ]);
    await expectAccessible(page);

    await openTabNamed(page, "Dividends", "Entitlements");
    expect(
      (await rowsOf(panel(page, "Entitlements"))).map((row) => [
        row.Wallet,
        units(row.Owed, 2),
        row.Claimed === "Not claimed",
      ]),
    ).toEqual(
      token.distributions.nodes[0].entitlements.nodes.map(({ account, amount, claimedAt }: Json) => [
        short(account.address),
        BigInt(amount) / 10_000n,
        !claimedAt,
      ]),
    );
    await expectAccessible(page);

    await openTabNamed(page, "Prices", "Price");
    expect(units((await rowsOf(panel(page, "Price feeds")))[0].Latest)).toBe(
      units(token.priceFeeds.nodes[0].latest.formattedAnswer),
    );
    await panel(page, "Price").getByRole("img").press("Home");
    await panel(page, "Price").getByText("42.63").waitFor();
    await expectAccessible(page);

    await expect
      .poll(
        async () =>
          (await stack.query(`{ token(address: "${markets[2].token}") { verification { status } } }`)).token
            .verification.status,
      )
      .toBe("MATCHES");
    await openTabNamed(page, "Verification", "Verification");
    // The page read the token when it opened, which may have been before the check.
    await page.reload();
    expect(await fact(page, "Result")).toBe("Matches the contracts");

    await page.goto(`${stack.url}/tokens/${contracts.votingShares}`);
    await expect
      .poll(() => tabNames(page))
      .toEqual(["Cap table", "History", "Changes", "Votes", "Verification"]);
    await openTabNamed(page, "Votes", "Votes cast");
    const proposals = () => rowsOf(panel(page, "Proposals"));
    expect(await proposals()).toMatchObject([
      { State: "Open", For: "200.00" },
      { State: "Defeated", For: "200.00", Against: "300.00" },
      { State: "Carried out", For: "800.00", Abstained: "200.00", Quorum: "Reached" },
    ]);
    await page.getByRole("button", { name: "Double the management fee" }).press("Enter");
    await expect
      .poll(() => rowsOf(panel(page, "Votes cast")))
      .toMatchObject([{ Vote: "Against", Weight: "300.00" }, { Vote: "For" }]);
    await expectAccessible(page);
    await page.getByLabel("Record date (day's end)").fill(daysAgo(20));
    await page.keyboard.press("Enter");
    await expect.poll(proposals).toMatchObject([{ State: "Open", For: "800.00" }]);
  });
});

import { describe, expect, test } from "vitest";
import { browserTabs, fact, panel, requireChromium, rowsOf } from "../dashboard/browser.ts";
import {
  alice,
  bob,
  carol,
  check,
  damaged,
  hex,
  holdingOf,
  market,
  named,
  older,
  stack,
  stored,
  withWrongBalance,
} from "./world.ts";

const pairs = ({ differences }) =>
  differences.map(({ field, indexed, on_chain }) => [field, indexed, on_chain]);
const token = () => `id = ${hex(market.token.address)}`;
const offer = () => "offer_id = 1";

describe("a sound index", () => {
  test("is unchecked until it is checked, and then matches at the indexed block", async () => {
    expect(await stored()).toMatchObject({ status: "UNCHECKED", block: null, checkedAt: null });
    expect(await check()).toMatchObject({ status: "MATCHES", holders: 3, offers: 2, notes: [], requests: 5 });
    expect(await stored()).toMatchObject({
      status: "MATCHES",
      block: await stack.synced(),
      differenceCount: 0,
    });
    for (const other of [market.stablecoin, named]) expect((await check(other)).status).toBe("MATCHES");
  });

  test("may say that it does not know a value, or a holder, which is noted", async () => {
    expect(await check(older)).toMatchObject({
      status: "MATCHES",
      notes: ["1000 of the supply is in wallets that the index has not met."],
    });
    expect(await damaged("token", token(), "paused", "null", check)).toMatchObject({
      status: "MATCHES",
      notes: ["PAUSED was not compared: the index does not know it."],
    });
  });
});

describe("a damaged row", () => {
  test.each([
    ["token", token, "name", "'Other'", [["NAME", "Other", "Test Security"]]],
    ["token", token, "symbol", "''", [["SYMBOL", "", "TST"]]],
    ["token", token, "decimals", "2", [["DECIMALS", "2", "0"]]],
    ["token", token, "paused", "true", [["PAUSED", "true", "false"]]],
    ["token", token, "total_supply", "1", [["TOTAL_SUPPLY", "1", "3000000"]]],
    [
      "token",
      token,
      "identity_registry",
      "null",
      [["IDENTITY_REGISTRY", expect.stringMatching(/^0x0+$/), expect.any(String)]],
    ],
    [
      "holding",
      () => holdingOf(alice),
      "balance",
      "0",
      [
        ["BALANCE", "0", "1000000"],
        ["BALANCE_SUM", "2000000", "3000000"],
      ],
    ],
    // As if it were deleted.
    ["holding", () => holdingOf(alice), "block_range", "'[0,1)'", [["BALANCE_SUM", "2000000", "3000000"]]],
    ["holding", () => holdingOf(bob), "frozen_amount", "0", [["FROZEN_AMOUNT", "0", "7"]]],
    ["holding", () => holdingOf(carol), "frozen", "false", [["FROZEN", "false", "true"]]],
    ["registration", () => `wallet = ${hex(bob)}`, "country", "250", [["COUNTRY", "250", "276"]]],
    [
      "registration",
      () => `wallet = ${hex(bob)}`,
      "block_range",
      "'[0,1)'",
      [
        ["COUNTRY", null, "276"],
        ["VERIFIED", "false", "true"],
      ],
    ],
    ["offer", offer, "amount_out", "11", [["OFFER_AMOUNT_OUT", "11", "10"]]],
    ["offer", offer, "amount_in", "5", [["OFFER_AMOUNT_IN", "5", "50"]]],
    ["offer", offer, "expiry", "1", [["OFFER_EXPIRY", "1", expect.stringMatching(/^\d{10,}$/)]]],
    ["offer", offer, "maker", hex(bob), [["OFFER_MAKER", bob, alice]]],
    ["offer", offer, "payment_token", hex(bob), [["OFFER_TOKEN_IN", bob, expect.any(String)]]],
  ])("of %s, case %#, is found with both values", async (table, where, column, value, expected) => {
    const found = await damaged(table, where(), column, value, check);
    expect([found.status, pairs(found)]).toEqual(["DIFFERS", expected]);
  });

  async function signs() {
    const { status, token, tokens } = await stack.query(
      `query ($address: Address!) { status { healthy stale problems }
        tokens(where: { verification: [DIFFERS] }) { nodes { symbol } }
        token(address: $address) { capTable { complete } holders(first: 1) { nodes { eligibility { certain } } } } }`,
      { address: market.token.address },
    );
    const get = (path) => fetch(stack.gateway.url + path, { headers: { "x-api-key": stack.adminKey } });
    const exports = await Promise.all(
      [`cap-table.csv?token=${market.token.address}`, "discrepancies.csv"].map(async (name) => {
        const response = await get(`/exports/${name}`);
        await response.text();
        return ["status", "block"].map((part) => response.headers.get(`x-verification-${part}`)).join();
      }),
    );
    const metrics = await (await get("/metrics")).text();
    return {
      ...status,
      differing: tokens.nodes.map(({ symbol }) => symbol),
      complete: token.capTable.complete,
      certain: token.holders.nodes[0].eligibility.certain,
      exports,
      metrics: [/tokens\{status="DIFFERS"\} (\d+)/, /differences (\d+)/, /problem="DIFFERS"\} (\d+)/].map(
        (pattern) => Number(pattern.exec(metrics)[1]),
      ),
    };
  }

  test("shows wherever the register is relied on, until a check finds it repaired", async () => {
    const block = await stack.synced();
    await withWrongBalance(check);
    expect((await stored()).differences.nodes).toEqual([
      { field: "BALANCE", account: { address: alice }, offer: null, indexed: "1000001", onChain: "1000000" },
      { field: "BALANCE_SUM", account: null, offer: null, indexed: "3000001", onChain: "3000000" },
    ]);
    expect(await signs()).toEqual({
      ...{
        healthy: false,
        stale: false,
        problems: ["DIFFERS"],
        differing: ["TST"],
        complete: false,
        certain: false,
      },
      exports: [`DIFFERS,${block}`, `DIFFERS,${block}`],
      metrics: [1, 2, 1],
    });
    await check();
    expect(await signs()).toEqual({
      ...{ healthy: true, stale: false, problems: [], differing: [], complete: true, certain: true },
      exports: [`MATCHES,${block}`, `MATCHES,${block}`],
      metrics: [0, 0, 0],
    });
  });

  test("of a payment token counts too, though only an offer names it", async () => {
    const found = await damaged("token", `id = ${hex(named.address)}`, "decimals", "18", () => check(named));
    expect(pairs(found)).toEqual([["DECIMALS", "18", "6"]]);
    expect(await signs()).toMatchObject({ problems: ["DIFFERS"], differing: ["NMD"], complete: true });
  });
});

describe.runIf(requireChromium())("the dashboard", () => {
  const openTab = browserTabs();

  test("warns on every page, and lists a token's differences as text", async () => {
    await damaged("token", token(), "name", "'<b>Other</b>'", check);
    const { page } = await openTab(`${stack.gateway.url}/status`);
    await page.locator(".banner").getByRole("link", { name: "TST" }).click();
    const verification = panel(page, "Verification");
    expect(await fact(verification, "Result")).toBe("Differs from the contracts");
    await verification.locator("tbody tr").waitFor();
    expect(await rowsOf(verification)).toEqual([
      { Value: "Name", Of: "The token", Index: "<b>Other</b>", Contract: "Test Security" },
    ]);
    expect(await page.locator(".banner").innerText()).toContain("This data may be wrong.");
    expect(await page.locator("main").innerText()).not.toContain("Each listed balance is right");
  });
});

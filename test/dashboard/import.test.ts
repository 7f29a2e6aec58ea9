// Everyone in these files is made up.
import { parse } from "csv-parse/sync";
import type { Page } from "playwright-core";
import { beforeAll, describe, expect, test } from "vitest";
import { randomWallet } from "../../gateway/features/register/kyc/test-support/organizations.ts";
import { type DemoStack, demoStack } from "../support/index.ts";
import { expectAccessible } from "./accessibility.ts";
import { browserTabs, fact, panel, requireChromium, saved, settled } from "./browser.ts";
import { newOffice, type Office } from "./office.ts";

const hostile = "=cmd|<img src=x onerror=alert(1)>";

describe.skipIf(!requireChromium())("the import page", () => {
  const open = browserTabs();
  let stack: DemoStack;
  let office: Office;
  beforeAll(async () => {
    stack = await demoStack();
    office = await newOffice(stack);
  });

  const button = (page: Page, name: string | RegExp) => page.getByRole("button", { name, exact: true });
  const says = (page: Page, text: string) =>
    page.getByRole("status").filter({ hasText: text }).first().waitFor();
  const upsert = (input: object) =>
    office.query("mutation ($input: InvestorInput!) { upsertInvestor(input: $input) { id } }", { input });
  const stored = async (wallet: string) =>
    (
      await office.query(
        "query ($wallet: Address!) { investors(where: { wallet: [$wallet] }) { nodes { status name expiresAt } } }",
        { wallet },
      )
    ).investors.nodes[0];

  /** By keyboard alone, from wherever the focus is. It must never have fallen back to the page itself. */
  async function press(page: Page, name: string) {
    expect(await page.evaluate("document.activeElement.tagName")).not.toBe("BODY");
    for (let stops = 0; (await page.evaluate("document.activeElement.innerText.trim()")) !== name; stops++) {
      expect(stops, `Tab stops before ${name}`).toBeLessThan(80);
      await page.keyboard.press("Tab");
    }
    await page.keyboard.press("Enter");
  }

  test("takes an officer from a file that it cannot read to an import, and to its skipped rows", async () => {
    const [known, fresh, invalid] = [randomWallet(), randomWallet(), randomWallet()];
    await upsert({ wallets: [known], status: "PENDING" });
    const file = [
      `Konto;Prüfung;Name;Next review;${hostile}`,
      `${known};frei;Ada Example;03/04/2031;`,
      `${fresh};Rejected;${hostile};;`,
      `${invalid};Pending;${hostile} Jr;soon;`,
    ].join("\n");
    const key = await office.keyWith(["KYC_READ", "KYC_WRITE", "PERSONAL_DATA"]);
    const { page, urls } = await open(`${stack.url}/import`, { key });
    await settled(page);
    const dataTransfer = await page.evaluateHandle((text) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], "Ada Example.csv"));
      return transfer;
    }, file);
    await panel(page, "File").dispatchEvent("drop", { dataTransfer });

    await says(page, "cannot be imported yet");
    await press(page, "Go to the columns");
    await page.keyboard.press("W");
    await page.getByLabel("Read Prüfung as").selectOption("status");
    await page.getByLabel("Date order").selectOption("dmy");
    await press(page, "Preview again");
    await page.getByLabel("frei means").selectOption("APPROVED");
    await button(page, "Preview again").click();
    await panel(page, "What needs an answer").waitFor();
    expect(await page.locator("main").innerText()).not.toContain("--");
    await press(page, "Read “Next review” as Expiry");

    await says(page, "Ready: 1 new investor, 1 updated, 1 row skipped.");
    expect(await panel(page, "What would change").innerText()).toMatch(
      /Newly approved.*Row 2.*was pending.*Expiry\s+Differs in 1 stored record/s,
    );
    expect(await panel(page, "Columns").innerText()).toContain(hostile);
    await expectAccessible(page);
    await press(page, "Save this mapping");
    await page.keyboard.type("Weekly\n");
    await says(page, "“Weekly” is saved.");

    async function confirm() {
      await press(page, "Import…");
      await page.getByLabel("Skip 1 invalid row").press("Space");
      await press(page, "Import");
    }
    await upsert({ wallets: [known], status: "REJECTED" });
    await confirm();
    await says(page, "Records in this file changed after your preview");
    await says(page, "Ready:");
    expect(await panel(page, "What would change").innerText()).toContain("was rejected");
    expect(await stored(fresh)).toBeUndefined();
    await confirm();
    await says(page, "The file is imported.");
    expect(await stored(known)).toMatchObject({ status: "APPROVED", expiresAt: "2031-04-03T00:00:00.000Z" });
    expect(await stored(fresh)).toMatchObject({ status: "REJECTED", name: hostile });
    expect(await stored(invalid)).toBeUndefined();

    const { bytes } = await saved(button(page, "Download 1 row"));
    expect(parse(bytes, { bom: true })).toEqual([
      ["cadastre_problem", "Konto", "Prüfung", "Name", "Next review", `'${hostile}`],
      [expect.stringMatching(/^Row 4.*not a date/), invalid, "Pending", `'${hostile} Jr`, "soon", ""],
    ]);
    // The key and the files' hashes are random text, which could spell the name.
    expect(
      JSON.stringify([
        urls,
        await page.title(),
        await page.evaluate("({ ...sessionStorage, ...localStorage })"),
      ]).replaceAll(/cad_[\w-]+|\/assets\/[\w.-]+/g, ""),
    ).not.toContain("Ada");

    // The mapping stays for the mended rows. A file of another kind starts from the saved one, or from nothing.
    const choose = (text: string) =>
      page
        .locator("input[type=file]")
        .setInputFiles({ name: "next.csv", mimeType: "text/csv", buffer: Buffer.from(text) });
    const mended = bytes.toString().replace("soon", "05/06/2031");
    await choose(mended);
    await says(page, "Ready: 1 new investor, 0 updated.");
    await page.getByLabel("Date order").selectOption("mdy");
    await page.getByLabel("Allow changes of name").check();
    await choose(mended);
    await says(page, "Ready: 1 new investor, 0 updated.");
    expect(await page.getByLabel("Date order").inputValue()).toBe("mdy");
    expect(await page.getByLabel("Allow changes of name").isChecked()).toBe(false);
    await page.getByLabel("Read the file with").selectOption("");
    await page.getByLabel("Date order").selectOption("dmy");
    await choose(`wallet,status,expires_at\n${randomWallet()},approved,03/04/2031`);
    await panel(page, "Columns").getByText("expires_at").first().waitFor();
    expect(await page.getByLabel("Date order").inputValue()).toBe("");

    // A colleague who may only write imports the mended rows, under the saved mapping.
    const { page: other } = await open(`${stack.url}/import`, { key: await office.keyWith(["KYC_WRITE"]) });
    await other.getByLabel("Read the file with").selectOption("Weekly");
    const buffer = Buffer.from(mended);
    await other
      .locator("input[type=file]")
      .setInputFiles({ name: "mended.csv", mimeType: "text/csv", buffer });
    await says(other, "Ready: 1 new investor, 0 already on record.");
    await button(other, "Import…").click();
    expect(await other.getByRole("dialog").innerText()).toContain("Dates are read day first");
    await button(other, "Import").click();
    await says(other, "The file is imported.");
    expect(await fact(other, "New investors")).toBe("1");
    expect(await stored(invalid)).toMatchObject({
      name: `${hostile} Jr`,
      expiresAt: "2031-06-05T00:00:00.000Z",
    });
    await button(other, "Delete").click();
    await other.getByRole("dialog").getByRole("button", { name: "Delete" }).click();
    await says(other, "“Weekly” is deleted.");
    expect(await other.getByLabel("Read the file with").innerText()).toBe("None is saved yet");
  });

  test("offers nothing to a role that may not write", async () => {
    const { page } = await open(`${stack.url}/import`, { key: await office.keyWith(["KYC_READ", "ADMIN"]) });
    await settled(page);
    expect(await panel(page, "File").innerText()).toContain("the import of KYC files");
    expect(await page.locator("input[type=file], nav a[href='/import']").count()).toBe(0);
  });
});

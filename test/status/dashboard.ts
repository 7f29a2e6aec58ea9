import { describe, expect, test } from "vitest";
import { browserTabs, fact, panel, requireChromium } from "../dashboard/browser.ts";
import { mockRelay } from "./relay.ts";
import { faultyGateway, notStarted, stack, startBlock } from "./world.ts";

describe.runIf(requireChromium())("the dashboard", () => {
  const openTab = browserTabs();

  test("shows a sync's progress and what holds it up, as text", async (context) => {
    const head = await stack.synced();
    const scanned = startBlock + 9;
    const message = "The provider keeps no <b>old state</b>.";
    const relay = await mockRelay(context, () => ({
      head,
      scanned,
      holdups: [{ code: "NO_ARCHIVE", message }],
    }));
    const { gateway } = await faultyGateway(context, { ...notStarted, CADASTRE_RELAY_URL: relay.url });
    const { page } = await openTab(`${gateway.url}/status`);
    expect(await fact(panel(page, "Checks"), "Held up by")).toBe(message);
    expect(await fact(page, "State")).toBe("Syncing");
    const banner = await page.locator(".banner").innerText();
    expect(banner).toContain(
      `${Math.floor(1000 / (head - startBlock + 1))}%, at block ${scanned} of ${head}.`,
    );
    expect(banner).toContain(message);
  });
});

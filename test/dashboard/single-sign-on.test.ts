import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import type { Page } from "playwright-core";
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from "vitest";
import {
  newOrganization,
  randomWallet,
} from "../../gateway/features/register/kyc/test-support/organizations.ts";
import { roles } from "../../gateway/index.ts";
import { audience, startProvider, type TestProvider } from "../sign-in/provider.ts";
import { type DemoStack, demoStack, type TestGateway } from "../support/index.ts";
import { expectAccessible } from "./accessibility.ts";
import { browserTabs, requireChromium, settled } from "./browser.ts";

describe.runIf(requireChromium())("single sign-on", () => {
  const openTab = browserTabs();
  const name = "<b>Ada</b> Made-Up";
  let stack: DemoStack;
  let provider: TestProvider;
  let gateway: TestGateway;
  let org: Awaited<ReturnType<typeof newOrganization>>;
  beforeAll(async () => {
    [stack, provider] = await Promise.all([demoStack(), startProvider()]);
    gateway = await stack.startGateway({
      ...provider.env,
      CADASTRE_ANONYMOUS_READS: "false",
      CADASTRE_OIDC_ORGANIZATION_CLAIM: "org",
      CADASTRE_OIDC_CLIENT_ID: "dashboard",
      CADASTRE_OIDC_AUTHORIZE_PARAMS: `resource=${audience}`,
    });
    org = await newOrganization(gateway);
    provider.people = { ada: { name, roles, org: org.id }, bo: { roles: [], org: org.id } };
    provider.dashboard = gateway.url;
    provider.restart();
  });
  afterAll(async () => {
    await stack?.stop();
    provider?.stop();
  });

  const proceed = (page: Page) => page.getByRole("button", { name: "Continue with single sign-on" }).click();
  async function logIn(page: Page, login: string) {
    await proceed(page);
    await page.getByLabel("Login").fill(login);
    await page.keyboard.press("Enter");
  }
  const tokenOf = (page: Page) =>
    page.evaluate(() => JSON.parse(sessionStorage.getItem("cadastre.person") ?? "{}").token);

  /** Moves the clock of the gateway and the provider past every token so far. The browser's stays. */
  function expireTokens() {
    if (!vi.isFakeTimers()) vi.useFakeTimers({ toFake: ["Date"], shouldAdvanceTime: true });
    vi.setSystemTime(Date.now() + provider.tokenSeconds * 1000);
    onTestFinished(() => void vi.useRealTimers());
  }

  test("a person signs in, keeps their page through a renewal and an ended session, and signs out", async () => {
    const { id } = await org.upsert({ name: "Made Up", status: "PENDING", wallets: [randomWallet()] });
    const asked = `${gateway.url}/investors/${id}?from=link`;
    const { page, urls } = await openTab(asked, { alsoAt: provider.origin });
    await page.getByRole("heading", { name: "Sign in" }).waitFor();
    await settled(page);
    await expectAccessible(page);
    await logIn(page, "ada");
    const account = page.getByRole("banner").getByRole("button", { name });
    await account.waitFor();
    expect(page.url()).toBe(asked);
    const request = new URL(urls.find((url) => url.startsWith(`${provider.origin}/auth?`)) ?? "");
    expect(request.searchParams.get("code_challenge_method")).toBe("S256");

    // Its time for renewal comes while the token is still good.
    const original = await tokenOf(page);
    const renewIn = await page.evaluate(() => {
      const person = JSON.parse(sessionStorage.getItem("cadastre.person") ?? "");
      sessionStorage.setItem("cadastre.person", JSON.stringify({ ...person, renewAt: Date.now() }));
      return person.renewAt - Date.now();
    });
    expect(renewIn).toBeLessThan(provider.tokenSeconds * 1000);
    await page.reload();
    await expect.poll(() => tokenOf(page)).not.toBe(original);

    await page.getByRole("button", { name: "Edit", exact: true }).click();
    const typed = page.getByRole("dialog").getByLabel("Name", { exact: true });
    await typed.fill("Typed Before");
    const first = await tokenOf(page);
    expireTokens();
    await expect.poll(() => tokenOf(page)).not.toBe(first);
    expect(await typed.inputValue()).toBe("Typed Before");

    provider.renews = false;
    expireTokens();
    const ended = page.getByRole("dialog", { name: "Your session has ended" });
    await ended.waitFor();
    await expectAccessible(page);
    await page.keyboard.press("Escape");
    // By its tag, since the role is gone before the page has handled the closing.
    await page.locator("dialog", { hasText: "Your session has ended" }).waitFor({ state: "detached" });
    await page.getByText("You are signed out").waitFor();
    await typed.press("Enter");
    await ended.waitFor();
    await proceed(page);
    await ended.waitFor({ state: "detached" });
    await typed.waitFor({ state: "detached" });
    const saved = await org.query(`{ investors { nodes { name } }
      auditLog(where: { person: "ada", action: "INVESTORS_SAVED" }) { nodes { subjects } } }`);
    expect(saved).toEqual({
      investors: { nodes: [{ name: "Typed Before" }] },
      auditLog: { nodes: [{ subjects: [id] }] },
    });

    const signature = (await tokenOf(page)).split(".")[2];
    const { origins, cookies } = await page.context().storageState();
    expect(JSON.stringify([urls, origins, cookies])).not.toContain(signature);
    await page.reload();
    await account.click();
    await page.getByRole("button", { name: "Sign out" }).click();
    await page.getByRole("button", { name: "Leave" }).click();
    await page.getByRole("banner").getByRole("button", { name: "Sign in" }).waitFor();
    expect(await page.evaluate(() => Object.keys(sessionStorage))).toEqual([]);
    expect(provider.paths).toContain("/token/revocation");
  });

  test("a refusal, a forged answer and a lack of roles are explained, and the way back stays on this site", async () => {
    const { page } = await openTab(`${gateway.url}/auth/callback?code=a&state=b`, {
      alsoAt: provider.origin,
    });
    await page.getByRole("alert").getByText("was already used, or was begun in another tab").waitFor();
    expect(page.url()).toBe(`${gateway.url}/auth/callback`);
    await logIn(page, "nobody");
    await page.getByRole("alert").getByText("The identity provider refused: Nobody has that login").waitFor();

    await page.goto(`${gateway.url}//${new URL(provider.origin).host}/elsewhere`);
    await logIn(page, "bo");
    await page.getByRole("heading", { name: "You have no role here" }).waitFor();
    expect(page.url()).toBe(`${gateway.url}/`);
  });

  test("a page of another origin cannot make a write as the person who is signed in", async () => {
    const other = createServer((_, response) =>
      response.setHeader("content-type", "text/html").end("<body>"),
    );
    await once(other.listen(0, "127.0.0.1"), "listening");
    onTestFinished(() => void other.close().closeAllConnections());
    const otherUrl = `http://127.0.0.1:${(other.address() as AddressInfo).port}`;
    const { page } = await openTab(`${gateway.url}/status`, { alsoAt: [provider.origin, otherUrl] });
    await logIn(page, "ada");
    await page.getByRole("banner").getByRole("button", { name }).waitFor();

    const query = 'mutation { createApiKey(input: { name: "forged", roles: [ADMIN] }) { secret } }';
    const key = await tokenOf(page);
    await page.goto(otherUrl);
    const gained = await page.evaluate(
      async ([url, query]) => {
        const socket = new WebSocket(url.replace("http", "ws"), "graphql-transport-ws");
        const opened = new Promise((resolve) => {
          socket.onopen = socket.onerror = ({ type }) => resolve(type === "open");
        });
        const body = new URLSearchParams({ query });
        await fetch(url, { method: "POST", mode: "no-cors", credentials: "include", body });
        document.body.innerHTML = `<form method="post" action="${url}"><input name="query"></form>`;
        document.forms[0].query.value = query;
        return { stored: Object.keys({ ...sessionStorage, ...localStorage }), socket: await opened };
      },
      [gateway.graphqlUrl, query],
    );
    expect(gained).toEqual({ stored: [], socket: false });
    // Nor may it send a header. Playwright answers a browser's preflight itself, so this one is made here.
    const preflight = await fetch(gateway.graphqlUrl, { method: "OPTIONS", headers: { origin: otherUrl } });
    expect(preflight.headers.get("access-control-allow-origin")).toBeNull();
    const [posted] = await Promise.all([
      page.waitForResponse((response) => response.request().isNavigationRequest()),
      page.getByRole("textbox").press("Enter"),
    ]);
    expect(posted.status()).toBe(401);
    const forged = async () =>
      (await org.query('{ apiKeys(where: { name: "forged" }) { totalCount } }')).apiKeys.totalCount;
    expect(await forged()).toBe(0);
    await gateway.query(query, {}, { key });
    expect(await forged()).toBe(1);
  });
});

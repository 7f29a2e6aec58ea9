import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { describe, expect, onTestFinished, test } from "vitest";
import {
  randomWallet,
  upsertInvestor,
} from "../../gateway/features/register/kyc/test-support/organizations.ts";
import { migrate } from "../../gateway/index.ts";
import { withClient } from "../../stack/services/index.ts";
import { freshDatabase, type Json } from "../support/index.ts";
import { capped, expectBound, refusalOf, runCapped, tenant, times } from "./capped.ts";

const newcomer = () => ({ wallets: [randomWallet()], status: "PENDING" });
const letters = (length) => randomBytes(length).toString("hex").slice(0, length);

describe("an investor", () => {
  test.each([
    ["externalId", 200, letters, /^LIMIT_EXCEEDED.*200 characters/],
    ["name", 300, letters, /^LIMIT_EXCEEDED.*300 characters/],
    ["email", 254, (n) => `${letters(n - 12)}@example.com`, /^LIMIT_EXCEEDED.*254 characters/],
    ["tier", 1000, (n) => n, /^BAD_USER_INPUT.*0 to 1000/],
    ["wallets", 1000, (n) => times(n, randomWallet), /^LIMIT_EXCEEDED.*1000 wallets/],
  ])("%s", async (field, bound, make, refusal) => {
    const org = await tenant();
    await expectBound(
      bound,
      (n) => org.raw(upsertInvestor, { input: { ...newcomer(), [field]: make(n) } }),
      refusal,
    );
  });

  test("wallets that are added one by one", async () => {
    const org = await tenant();
    const { id } = await org.upsert({ status: "PENDING", wallets: times(999, randomWallet) });
    const link = () =>
      org.raw(`mutation { linkWallet(investorId: "${id}", wallet: "${randomWallet()}") { id } }`);
    await expectBound(1000, link, /^LIMIT_EXCEEDED.*1000 wallets/);
  });

  test("a batch of them", async () => {
    const org = await tenant();
    const batch = "mutation ($inputs: [InvestorInput!]!) { upsertInvestors(inputs: $inputs) { id } }";
    await expectBound(
      1000,
      (n) => org.raw(batch, { inputs: times(n, newcomer) }),
      /^LIMIT_EXCEEDED.*1000 investors/,
    );
    expect(await org.query("{ investors { totalCount } }")).toEqual({ investors: { totalCount: 1000 } });
  });
});

describe("a key", () => {
  test.each([
    ["name", 64, (n) => `k${letters(n - 1)}`, /^BAD_USER_INPUT.*1 to 64/],
    ["networks", 64, (n) => times(n, (i) => `192.0.2.${i}`), /^LIMIT_EXCEEDED.*64 networks/],
  ])("%s", async (field, bound, make, refusal) => {
    const org = await tenant();
    const create = "mutation ($input: ApiKeyInput!) { createApiKey(input: $input) { secret } }";
    await expectBound(
      bound,
      (n) => org.raw(create, { input: { roles: ["CHAIN_READ"], [field]: make(n) } }),
      refusal,
    );
  });

  test("its idempotency keys", async () => {
    const org = await tenant();
    const write = (n) =>
      org.raw(upsertInvestor, { input: newcomer() }, { headers: { "idempotency-key": letters(n) } });
    await expectBound(255, write, /^BAD_REQUEST.*255 characters/);
  });

  test("its requests, and an address's failures to give one", async () => {
    const codes = async (count, ask) => {
      const results = await Promise.all(times(count, () => ask("{ __typename }")));
      return results.map(({ errors }: Json) => errors?.[0].extensions.code ?? "OK").sort();
    };
    const { raw } = await (await tenant()).client(["CHAIN_READ"], { rateLimit: 50 });
    expect(await codes(51, raw)).toEqual([...times(50, () => "OK"), "RATE_LIMITED"]);
    const stranger = { key: "wrong", headers: { "x-forwarded-for": "198.51.100.60" } };
    expect(await codes(61, (query) => capped.rawQuery(query, {}, stranger))).toEqual([
      "RATE_LIMITED",
      ...times(60, () => "UNAUTHORIZED"),
    ]);
  });
});

describe("webhooks", () => {
  async function endpoint() {
    const server = createServer((_, response) => response.end());
    await once(server.listen(0, "127.0.0.1"), "listening");
    onTestFinished(() => void server.close());
    return `http://127.0.0.1:${(server.address() as Json).port}/`;
  }

  const follow = (client, url, market = 0, confirmations = 0) =>
    client.raw(
      "mutation ($token: Address!, $url: String!, $confirmations: Int) { createOfferWebhook(token: $token, url: $url, confirmations: $confirmations) { webhook { id } } }",
      { token: capped.demo.demo.markets[market].token, url, confirmations },
    );

  /** Copies a key's webhook, suspended, until the key has so many. */
  const fill = ({ key }, total) =>
    capped.demo.sql(
      `insert into cadastre.webhook (id, organization_id, key_id, kind, address, sealed_endpoint, origin, cursor, suspended_at)
       select gen_random_uuid(), organization_id, key_id, kind, substr(sha256(int4send(n)), 1, 20), sealed_endpoint, origin, cursor, now()
       from cadastre.webhook, generate_series(2, $2) as n where key_id = $1`,
      [key.id, total],
    );

  test("the URL and the confirmations", async () => {
    const [org, url] = [await tenant(), await endpoint()];
    await expectBound(2000, (n) => follow(org, url.padEnd(n, "x")), /^BAD_USER_INPUT.*2000/);
    await expectBound(10_000, (n) => follow(org, url, 0, n), /^LIMIT_EXCEEDED.*10000/);
  });

  test("for a key, and for an organization", async () => {
    const [org, url] = [await tenant(), await endpoint()];
    await follow(org, url, 0);
    await fill(org, 999);
    await expectBound(1, (market) => follow(org, url, market), /^LIMIT_EXCEEDED.*1000 webhooks/);

    const [many, last] = [await org.client(["CHAIN_READ"]), await org.client(["CHAIN_READ"])];
    await follow(many, url, 0);
    await fill(many, 8999);
    await expectBound(0, (market) => follow(last, url, market), /^LIMIT_EXCEEDED.*organization 10000/);
  });

  test("open challenges", async () => {
    const [org, url] = [await tenant(), await endpoint()];
    await capped.demo.sql(
      `insert into cadastre.webhook_challenge (key_id, wallet, expires_at)
       select $1, int4send(n), now() + interval '5 minutes' from generate_series(1, 999) as n`,
      [org.key.id],
    );
    const ask = () =>
      org.raw(`mutation { requestWebhookChallenge(wallet: "${randomWallet()}", url: "${url}") { message } }`);
    await expectBound(1000, ask, /^LIMIT_EXCEEDED.*1000 challenges/);
  });
});

describe("organizations", () => {
  test("a name", async () => {
    const create = `mutation ($name: String!) {
      createOrganization(input: { name: $name, baseCurrency: "EUR", targetCurrencies: ["EUR", "USD"] }) { secret } }`;
    expect(refusalOf(await capped.rawQuery(create, { name: letters(32) }))).toBeUndefined();
    expect(refusalOf(await capped.rawQuery(create, { name: letters(33) }))).toMatch(/1 to 32 characters/);
  });

  test("in one database", async () => {
    const url = await freshDatabase();
    await migrate(url);
    // The first command adds the default one.
    await withClient(url, (client) =>
      client.query(`insert into cadastre.organization (name)
        select 'Made up ' || n from generate_series(1, 9998) as n`),
    );
    const create = (name) =>
      runCapped(
        ["organizations", "create", name, "--base-currency", "EUR", "--target-currencies", "EUR,USD"],
        {
          ...capped.demo.env,
          CADASTRE_DATABASE_URL: url,
        },
      );
    expect(await create("Last")).toMatchObject({ code: 0, stderr: expect.stringMatching(/^Created/) });
    expect(await create("One more")).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("10000 organizations"),
    });
  });
});

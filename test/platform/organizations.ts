import { randomBytes } from "node:crypto";
import { expect, test } from "vitest";
import { createKey, operatorOf, roles } from "../../gateway/index.ts";
import { register } from "../../stack/commands/organizations.ts";
import { runCommand } from "./command.ts";
import type { World } from "./world.ts";

export function organizationTests(world: World) {
  const defaultKey = async (request) =>
    (await createKey(await operatorOf(world.stack.gateway.services), request)).secret;

  const fields = "id name isDefault baseCurrency targetCurrencies";

  function create(input = {}, options = {}) {
    const valid = {
      name: randomBytes(8).toString("hex"),
      baseCurrency: "EUR",
      targetCurrencies: ["EUR", "SGD"],
    };
    return world.stack.rawQuery(
      `mutation ($input: OrganizationInput!) { made: createOrganization(input: $input) { secret organization { ${fields} } } }`,
      { input: { ...valid, ...input } },
      options,
    );
  }
  const codeOf = (result) => result.errors?.[0].extensions.code;

  test("a new organization has its name, its currencies, one key and nothing of any other's", async () => {
    const wallets = [`0x${"1".repeat(40)}`];
    await world.stack.query(
      "mutation ($wallets: [Address!]!) { upsertInvestor(input: { wallets: $wallets, status: APPROVED }) { id } }",
      { wallets },
    );
    const { secret, organization } = (await create({ name: " Nørth <Treasury> " })).data.made;
    expect(organization).toMatchObject({
      name: "Nørth <Treasury>",
      isDefault: false,
      targetCurrencies: ["EUR", "SGD"],
    });
    const own = `{ viewer { roles organization { ${fields} } } investors { totalCount }
    apiKeys { nodes { name } } auditLog { nodes { action address } } }`;
    expect(await world.stack.query(own, {}, { key: secret })).toEqual({
      viewer: { roles, organization },
      investors: { totalCount: 0 },
      apiKeys: { nodes: [{ name: "first-key" }] },
      auditLog: { nodes: [{ action: "KEY_CREATED", address: null }] },
    });
    const makers = await world.stack.query(own, {});
    expect(makers.viewer.organization).toMatchObject({ isDefault: true, baseCurrency: null });
    expect(makers.apiKeys.nodes).not.toContainEqual({ name: "first-key" });
    expect(makers.auditLog.nodes[0].action).toBe("ORGANIZATION_CREATED");
  });

  test("only an administrator of the default organization creates one", async () => {
    const tenant = (await create()).data.made.secret;
    const staff = await defaultKey({ roles: ["CHAIN_READ", "KYC_READ", "KYC_WRITE"] });
    for (const key of [tenant, staff, null]) expect(codeOf(await create({}, { key }))).toBe("FORBIDDEN");
  });

  test("the first key is no stronger than its maker", async () => {
    const bounds = { networks: ["127.0.0.0/8"], rateLimit: 50, expiresAt: new Date(Date.now() + 3_600_000) };
    const { secret } = (await create({}, { key: await defaultKey({ roles: ["ADMIN"], ...bounds }) })).data
      .made;
    const { apiKeys } = await world.stack.query(
      "{ apiKeys { nodes { roles networks rateLimit expiresAt } } }",
      {},
      { key: secret },
    );
    expect(apiKeys.nodes).toEqual([
      { ...bounds, roles: ["CHAIN_READ", "ADMIN"], expiresAt: bounds.expiresAt.toISOString() },
    ]);
  });

  test("neither a repeat nor a taken name yields a key to an organization that exists", async () => {
    const options = { headers: { "idempotency-key": "once" } };
    const { organization } = (await create({ name: "Twice" }, options)).data.made;
    expect((await create({ name: "Twice" }, options)).data.made).toEqual({ organization, secret: null });
    for (const name of ["tWICE", "default"]) expect(codeOf(await create({ name }))).toBe("CONFLICT");
    const race = await Promise.all([1, 2, 3].map(() => create({ name: "Race" })));
    expect(race.map(codeOf).sort()).toEqual(["CONFLICT", "CONFLICT", undefined]);
  });

  test.each([
    [{ name: " " }, /1 to 32 characters/],
    [{ name: "a".repeat(33) }, /1 to 32 characters/],
    [{ name: "a\u001b[2J" }, /control characters/],
    [{ baseCurrency: "eur" }, /base currency is not an ISO 4217 .* Write EUR/],
    [{ targetCurrencies: ["EUR", "DEM"] }, /Target currency 2 is not/],
    [{ targetCurrencies: ["EUR", "XXX"] }, /Target currency 2 is not/],
    [{ targetCurrencies: ["EUR", "USD", "USD"] }, /list USD twice/],
    [{ targetCurrencies: ["USD", "SGD"] }, /include the base currency, EUR/],
    [{ targetCurrencies: ["EUR"] }, /one besides EUR/],
  ])("refuses %j", async (input, message) => {
    expect((await create(input)).errors).toMatchObject([
      { message: expect.stringMatching(message), extensions: { code: "BAD_USER_INPUT" } },
    ]);
  });

  test("a name's length is in characters, and currencies can be changed under the same rules", async () => {
    const { secret: key } = (await create({ name: "🏠".repeat(32) })).data.made;
    const set = (targets) =>
      world.stack.rawQuery(
        'mutation ($targets: [String!]!) { setCurrencies(baseCurrency: "CHF", targetCurrencies: $targets) { targetCurrencies } }',
        { targets },
        { key },
      );
    expect((await set(["XAU", "CHF"])).data.setCurrencies).toEqual({ targetCurrencies: ["XAU", "CHF"] });
    expect(codeOf(await set(["CHF"]))).toBe("BAD_USER_INPUT");
  });

  test("cadastre organizations creates and lists", async () => {
    const run = (...args) => runCommand(register, ["organizations", ...args], world.stack.env);
    const key = await run(
      "create",
      "By command",
      "--base-currency",
      "GBP",
      "--target-currencies",
      "GBP, USD",
    );
    const { viewer } = await world.stack.query(`{ viewer { organization { ${fields} } } }`, {}, { key });
    expect(viewer.organization).toMatchObject({ name: "By command", targetCurrencies: ["GBP", "USD"] });
    expect(JSON.parse(await run("list", "--json"))).toContainEqual(viewer.organization);
  });
}

import { describe, expect, it } from "vitest";
import { admit, revokeKey, roles, watchKey } from "../../gateway/auth/index.ts";
import { ensureKey } from "../../gateway/features/platform/keys/index.ts";
import {
  newOrganization,
  randomWallet,
  upsertInvestor,
} from "../../gateway/features/register/kyc/test-support/organizations.ts";
import { runCadastre, type TestGateway } from "../support/index.ts";
import { closed, demo, gateway, someAddress, statusOn, useGateways, viewer } from "./gateways.ts";

useGateways();

const createApiKey =
  "mutation ($input: ApiKeyInput!) { createApiKey(input: $input) { secret key { id networks expiresAt } } }";

describe("keys", () => {
  it("come in either header, and a wrong one is never taken for none", async () => {
    const { key } = await newOrganization(gateway);
    for (const headers of [{ authorization: `bearer ${key.secret}` }, { "x-api-key": key.secret }]) {
      expect((await gateway.query(viewer, {}, { key: null, headers })).viewer).toEqual({
        keyName: key.name,
        roles,
      });
    }
    expect((await gateway.query(viewer, {}, { key: null })).viewer).toEqual({
      keyName: null,
      roles: ["CHAIN_READ"],
    });
    expect(await statusOn(gateway, `${key.secret}x`)).toBe(401);
    expect(await statusOn(closed, null, { "x-forwarded-for": someAddress() })).toBe(401);
  });

  it("are shown once, and stored only as a hash", async () => {
    const org = await newOrganization(gateway);
    const create = async () =>
      (
        await org.query(
          createApiKey,
          { input: { roles: ["KYC_READ"] } },
          { headers: { "idempotency-key": "k" } },
        )
      ).createApiKey;
    const made = await create();
    expect(await statusOn(gateway, made.secret)).toBe(200);
    expect(await create()).toEqual({ key: made.key, secret: null });
    for (const table of ["api_key", "audit_entry", "idempotent_write", "rate_window"]) {
      expect(
        await demo.sql(`select from cadastre.${table} t where strpos(t::text, $1) > 0`, [made.secret]),
      ).toEqual([]);
    }
  });

  it("are refused by every gateway on the first request after revocation, however busy", async () => {
    const org = await newOrganization(gateway);
    const { key } = await org.client(["CHAIN_READ"]);
    const credentials = { headers: { "x-api-key": key.secret }, remoteAddress: someAddress() };
    let revoked = false;
    const keepUsing = async ({ services }: TestGateway) => {
      for (;;) {
        const late = revoked;
        const refusal = await admit(services, credentials, () => {}).then(
          () => undefined,
          (error) => error,
        );
        if (refusal || late) return refusal?.code;
        await new Promise((resolve) => setTimeout(resolve, 1));
      }
    };
    const users = Promise.all([gateway, closed].map(keepUsing));
    await org.query(`mutation { revokeApiKey(id: "${key.name}") { active } }`);
    revoked = true;
    expect(await users).toEqual(["UNAUTHORIZED", "UNAUTHORIZED"]);
  });

  it("expire, and open streams hear of that and of revocation", async () => {
    const org = await newOrganization(gateway);
    const [expiring, revoked, kept] = await Promise.all([1, 2, 3].map(() => org.client(["CHAIN_READ"])));
    const ended: string[] = [];
    const stops = [expiring, revoked, kept].map(({ key }) =>
      watchKey(gateway.services, { ...org.operator.caller, keyId: key.id }, () => ended.push(key.id)),
    );
    await demo.sql("update cadastre.api_key set expires_at = now() where id = $1", [expiring.key.id]);
    await revokeKey(org.operator, revoked.key.id);
    await expect.poll(() => ended.toSorted()).toEqual([expiring.key.id, revoked.key.id].sort());
    expect((await expiring.raw(viewer)).errors?.[0].message).toMatch(/expired/);
    for (const stop of stops) stop();
  });

  it("keep to their networks, believing only a trusted proxy", async () => {
    const { key } = await (await newOrganization(gateway)).client(["CHAIN_READ"], {
      networks: ["203.0.113.0/24"],
    });
    expect(await statusOn(closed, key.secret, { "x-forwarded-for": "203.0.113.9" })).toBe(200);
    expect(await statusOn(closed, key.secret, { "x-forwarded-for": `203.0.113.9, ${someAddress()}` })).toBe(
      403,
    );
    expect(await statusOn(gateway, key.secret, { "x-forwarded-for": "203.0.113.9" })).toBe(403);
  });

  it("never make a stronger key", async () => {
    const org = await newOrganization(gateway);
    const expiresAt = new Date("2090-01-01");
    const admin = await org.client(["ADMIN", "KYC_READ"], { expiresAt, networks: ["127.0.0.0/24"] });
    const stronger = [
      { roles: ["KYC_READ", "PERSONAL_DATA"] },
      { roles: ["KYC_WRITE"] },
      { expiresAt: "2091-01-01" },
      { networks: ["127.0.0.0/8"] },
    ];
    for (const input of stronger) {
      expect(await admin.code(createApiKey, { input: { roles: ["KYC_READ"], ...input } })).toBe("FORBIDDEN");
    }
    const { key } = (await admin.query(createApiKey, { input: { roles: ["CHAIN_READ"] } })).createApiKey;
    expect(key).toMatchObject({ expiresAt: expiresAt.toISOString(), networks: ["127.0.0.0/24"] });
  });

  it("are refused when they make no sense", async () => {
    const org = await newOrganization(gateway);
    const { id } = await org.upsert({ wallets: [randomWallet()], status: "PENDING" });
    const code = (input: object) => org.code(createApiKey, { input: { roles: ["KYC_READ"], ...input } });
    const senseless = [
      { roles: [] },
      { roles: ["PERSONAL_DATA"] },
      { roles: ["KYC_WRITE"], investorId: id },
      { name: "A b" },
      { expiresAt: "2020-01-01" },
      { networks: ["x"] },
    ];
    for (const input of senseless) expect(await code(input)).toBe("BAD_USER_INPUT");
    expect(await code({ name: org.key.name })).toBe("CONFLICT");
  });

  it("that the stack keeps are registered again, but never revived", async () => {
    const { operator } = await newOrganization(gateway);
    const request = { name: "local", roles };
    const kept = `cad_${randomWallet()}`;
    const key = await ensureKey(operator, request, kept);
    expect([key.secret, await ensureKey(operator, request, kept)]).toEqual([kept, key]);
    await revokeKey(operator, "local");
    expect((await ensureKey(operator, request, kept)).secret).not.toBe(kept);
  });

  it("are managed by command", async () => {
    const org = await newOrganization(gateway);
    const keys = (...args: string[]) =>
      runCadastre(["keys", ...args, "--organization", org.id, "--data-dir", demo.dataDir]);
    const secret = (
      await keys("create", "reports", "--roles", "chain_read,kyc-read", "--expires", "30d")
    ).stdout.trim();
    expect((await gateway.query(viewer, {}, { key: secret })).viewer).toEqual({
      keyName: "reports",
      roles: ["CHAIN_READ", "KYC_READ"],
    });
    expect((await keys("revoke", "reports")).code).toBe(0);
    expect(await statusOn(gateway, secret)).toBe(401);
    expect((await keys("list")).stdout).toMatch(/reports +revoked +CHAIN_READ,KYC_READ/);
  });
});

describe("roles and organizations", () => {
  it("gives each role its own fields and no others", async () => {
    const org = await newOrganization(gateway);
    const input = { wallets: [randomWallet()], status: "APPROVED", name: "Ada" };
    await org.upsert(input);
    const needs = {
      "{ tokens { totalCount } }": ["CHAIN_READ"],
      "{ investors { nodes { status } } }": ["KYC_READ"],
      "{ investors { nodes { name } } }": ["KYC_READ", "PERSONAL_DATA"],
      '{ investors(where: { email: "a@example.com" }) { totalCount } }': ["KYC_READ", "PERSONAL_DATA"],
      [upsertInvestor]: ["KYC_WRITE"],
      "{ apiKeys { totalCount } auditLog { totalCount } }": ["ADMIN"],
      "mutation { createApiKey(input: { roles: CHAIN_READ }) { secret } }": ["ADMIN"],
    };
    for (const granted of [
      ["CHAIN_READ"],
      ["KYC_READ"],
      ["KYC_READ", "PERSONAL_DATA"],
      ["KYC_WRITE"],
      ["ADMIN"],
    ] as const) {
      const client = await org.client(granted);
      for (const [document, needed] of Object.entries(needs)) {
        const allowed = needed.every((role) => granted.some((held) => held === role));
        expect([granted, document, await client.code(document, { input })]).toEqual([
          granted,
          document,
          allowed ? undefined : "FORBIDDEN",
        ]);
      }
    }
  });

  it("lets two organizations know one wallet, and touch nothing of each other's", async () => {
    const [ours, theirs] = [await newOrganization(gateway), await newOrganization(gateway)];
    const input = { wallets: [randomWallet()], externalId: "C-1", version: 0 };
    const { id } = await theirs.upsert({ ...input, status: "REJECTED" });
    await ours.upsert({ ...input, status: "APPROVED" });
    const attempts = [
      `upsertInvestor(input: { id: "${id}", status: APPROVED }) { id }`,
      `linkWallet(investorId: "${id}", wallet: "${randomWallet()}") { id }`,
      `eraseInvestor(investorId: "${id}", history: true)`,
      `createApiKey(input: { roles: KYC_READ, investorId: "${id}" }) { secret }`,
      `revokeApiKey(id: "${theirs.key.id}") { id }`,
    ];
    for (const attempt of attempts) expect(await ours.code(`mutation { ${attempt} }`)).toBe("NOT_FOUND");
    expect((await theirs.query("{ investors { nodes { status version } } }")).investors.nodes).toEqual([
      { status: "REJECTED", version: 1 },
    ]);
  });

  it("shows a bound key its own record, and refuses it any answer that would look like a fact about others", async () => {
    const org = await newOrganization(gateway);
    const [own, others] = [randomWallet(), randomWallet()];
    const { id } = await org.upsert({ wallets: [own], status: "APPROVED", name: "Ada" });
    const other = await org.upsert({ wallets: [others], status: "REJECTED" });
    const bound = await org.client(["CHAIN_READ", "KYC_READ", "PERSONAL_DATA"], { investorId: id });
    expect(
      await bound.query(`{ account(address: "${own}") { kyc { name } } viewer { investor { id } } }`),
    ).toEqual({
      account: { kyc: { name: "Ada" } },
      viewer: { investor: { id } },
    });
    const refused = [
      ...[others, randomWallet()].map((wallet) => `account(address: "${wallet}") { kyc { status } }`),
      `investor(id: "${other.id}") { status }`,
      "investors { totalCount }",
      "transfers(where: { to: { hasKyc: false } }) { totalCount }",
      "transfers(where: { to: { kyc: { status: APPROVED } } }) { totalCount }",
    ];
    for (const field of refused) expect(await bound.code(`{ ${field} }`)).toBe("FORBIDDEN");
  });
});

import { request } from "node:http";
import { afterAll, afterEach, beforeAll, describe, expect, test, vi } from "vitest";
import { intakeLimits } from "../../gateway/features/register/intake/index.ts";
import { personaEvent, sumsubEvent } from "../../gateway/features/register/kyc/test-support/vendors.ts";
import { gatewayNames } from "../../stack/services/index.ts";
import { type DemoStack, demoStack, type TestGateway, waitFor } from "../support/index.ts";
import { bodies, hmac, newIntake, signers, soon } from "./world.ts";

let demo: DemoStack;
let gateway: TestGateway;
let other: TestGateway;
const publicUrl = "https://register.example";
const limits = { ...intakeLimits };

beforeAll(async () => {
  demo = await demoStack();
  gateway = await demo.startGateway();
  other = await demo.startGateway(
    { CADASTRE_PUBLIC_URL: publicUrl, CADASTRE_ANONYMOUS_READS: "false" },
    { answersTo: gatewayNames({ host: "127.0.0.1", publicUrl }) },
  );
});
afterEach(() => void Object.assign(intakeLimits, limits));
afterAll(() => demo.stop());

/** A request whose body the test writes by itself. */
function open(to, org, headers) {
  const sending = request(to.url + new URL(org.webhook.url).pathname, {
    method: "POST",
    headers,
    agent: false,
  });
  const status = new Promise((resolve) =>
    sending.on("response", (response) => resolve(response.resume().statusCode)).on("error", () => resolve(0)),
  );
  return { sending, status };
}

describe.concurrent.each(Object.keys(signers))("%s", (vendor) => {
  test("a signed result changes the record, is audited, and nothing else gets in", async () => {
    const org = await newIntake(gateway, vendor);
    const ada = await org.add("C-1", { name: "Ada Specimen" });
    const approval = bodies[vendor]("approved", { reference: "C-1", name: "Ada Specimen", at: soon() });
    const foreign = vendor === "ONFIDO" ? "VERIFF" : "ONFIDO";
    const forgeries = [
      { key: "another secret" },
      { headers: () => ({}) },
      { headers: (body) => signers[vendor](org.secret, `${body} `) },
      { headers: (body) => signers[foreign](org.secret, body) },
      {
        headers: (body) =>
          Object.fromEntries(
            Object.entries(signers[vendor](org.secret, body)).map(([name, value]) => [
              name,
              value.slice(0, -2),
            ]),
          ),
      },
    ];
    for (const forgery of forgeries) expect((await org.post(approval, forgery)).status).toBe(401);
    expect(await org.record(ada)).toMatchObject({ status: "PENDING", version: 1 });

    await org.deliver(approval, approval);
    expect(await org.record(ada)).toMatchObject({
      status: "APPROVED",
      version: 2,
      expiresAt: null,
      country: null,
    });
    await org.deliver(bodies[vendor]("declined", { reference: "C-1", at: soon(1) }));
    expect(await org.record(ada)).toMatchObject({ status: "REJECTED", version: 3, name: "Ada Specimen" });
    const audited = await demo.sql(
      "select action, subjects, address from cadastre.audit_entry where organization_id = $1 and actor like $2",
      [org.id, `%webhook (${org.webhook.id})`],
    );
    expect(audited).toEqual(
      Array(2).fill({ action: "INVESTORS_SAVED", subjects: [ada.id], address: "127.0.0.1" }),
    );
  });
});

test("Sumsub's other algorithms, and Persona's two signatures during its own rotation", async () => {
  const [sumsub, persona] = await Promise.all([newIntake(gateway, "SUMSUB"), newIntake(gateway)]);
  const under = (name, algorithm) => ({
    headers: (body) => ({
      "x-payload-digest": hmac(sumsub.secret, body, algorithm),
      "x-payload-digest-alg": name,
    }),
  });
  expect((await sumsub.post({}, under("HMAC_SHA512_HEX", "sha512"))).status).toBe(200);
  expect((await sumsub.post({}, under("HMAC_SHA1_HEX", "sha1"))).status).toBe(200);
  expect((await sumsub.post({}, under("HMAC_MD5_HEX", "md5"))).status).toBe(401);
  const both = (body) => ({
    "persona-signature": ["the next secret", persona.secret]
      .map((key) => `t=5,v1=${hmac(key, `5.${body}`)}`)
      .join(" "),
  });
  expect((await persona.post({}, { headers: both })).status).toBe(200);
});

test("a sandbox, another level and a body with no result are acknowledged and change nothing", async () => {
  const org = await newIntake(gateway, "SUMSUB", { flows: ["full-kyc"] });
  const ada = await org.add("C-1");
  const made = { reference: "C-1", at: soon() };
  const ignored = [
    [sumsubEvent("GREEN", made, { sandboxMode: true }), /sandbox/],
    [sumsubEvent("GREEN", { ...made, flow: "email-only" }), /level/],
    [sumsubEvent("GREEN", made, { type: "applicantActionReviewed" }), /no result/],
    [personaEvent("approved", made), /not a body of Sumsub/],
  ];
  for (const [body, reason] of ignored) {
    expect(await org.post(body)).toEqual({
      status: 200,
      accepted: false,
      reason: expect.stringMatching(reason),
    });
  }
  const refused = [
    ['{"name": "Ada', /not JSON/],
    [sumsubEvent("GREEN", made, { createdAtMs: null }), /no time/],
    [sumsubEvent("GREEN", { ...made, at: soon(3600) }), /ahead/],
    [sumsubEvent("GREEN", { ...made, reference: "x".repeat(1001) }), /1000 characters/],
  ];
  for (const [body, message] of refused) {
    expect(await org.post(body)).toMatchObject({
      status: 400,
      errors: [{ message: expect.stringMatching(message) }],
    });
  }
  expect([(await org.record(ada)).version, await org.applicants()]).toEqual([1, []]);
});

test("a secret is rotated, revoked and removed on every gateway, by those who may", async () => {
  const org = await newIntake(gateway, "ONFIDO", { secret: null });
  const rotate = `mutation ($id: ID!, $secret: String!, $now: Boolean) {
    rotateKycWebhookSecret(id: $id, secret: $secret, revokePrevious: $now) { hasSecret } }`;
  const remove = "mutation ($id: ID!) { deleteKycWebhook(id: $id) }";
  const { id } = org.webhook;
  const answers = () =>
    Promise.all(
      ["", "first secret", "second secret"].map(
        async (key) => (await org.post({}, { to: other, key })).status,
      ),
    );

  expect(await answers()).toEqual([401, 401, 401]);
  await org.query(rotate, { id, secret: "first secret" });
  await org.query(rotate, { id, secret: "second secret" });
  expect(await answers()).toEqual([401, 200, 200]);
  const tomorrow = vi.spyOn(Date, "now").mockReturnValue(Date.now() + 25 * 3_600_000);
  expect(await answers().finally(() => tomorrow.mockRestore())).toEqual([401, 401, 200]);
  await org.query(rotate, { id, secret: "first secret", now: true });
  expect(await answers()).toEqual([401, 200, 401]);

  const rival = await newIntake(gateway);
  const variables = { id, secret: "third secret" };
  for (const document of [rotate, remove]) {
    expect(await rival.code(document, variables)).toBe("NOT_FOUND");
    for (const role of ["ADMIN", "KYC_WRITE"]) {
      expect(await (await org.client([role])).code(document, variables)).toBe("FORBIDDEN");
    }
  }
  expect(await org.code(rotate, { id, secret: " " })).toBe("BAD_USER_INPUT");
  intakeLimits.webhooks = 1;
  expect(await org.code("mutation { createKycWebhook(vendor: VERIFF) { id } }")).toBe("LIMIT_EXCEEDED");
  await org.query(remove, { id });
  expect(await answers()).toEqual([404, 404, 404]);
});

test("it answers under the public name, with no API key, and under no foreign Host or Origin", async () => {
  const org = await newIntake(gateway);
  const listed = await other.query("{ kycWebhooks { nodes { url } } }", {}, { key: org.key.secret });
  expect(listed.kycWebhooks.nodes).toEqual([{ url: `${publicUrl}/kyc/webhooks/${org.webhook.id}` }]);
  const send = (headers) => {
    const { sending, status } = open(other, org, { ...signers.PERSONA(org.secret, "{}"), ...headers });
    sending.end("{}");
    return status;
  };
  expect(await send({ host: "register.example", authorization: "Bearer of-the-vendor" })).toBe(200);
  expect(await send({ host: "elsewhere.example" })).toBe(403);
  expect(await send({ host: "register.example", origin: "https://elsewhere.example" })).toBe(403);
});

test("a body is bounded in size, in time, and in what unverified ones hold together", async () => {
  const org = await newIntake(gateway);
  const atLimit = "{}".padEnd(limits.bodyBytes);
  expect((await org.post(atLimit)).status).toBe(200);
  expect((await org.post(`${atLimit} `)).status).toBe(413);
  const begin = (text) => {
    const { sending, status } = open(gateway, org, signers.PERSONA("a guess", ""));
    sending.write(text);
    return status.finally(() => sending.destroy());
  };
  expect(await begin(`${atLimit} `)).toBe(413);

  Object.assign(intakeLimits, { unverifiedBytes: 1000, bodySeconds: 1 });
  expect(await begin("x".repeat(1001))).toBe(429);
  expect(await begin("x".repeat(900))).toBe(400);
  intakeLimits.bodySeconds = limits.bodySeconds;
  expect((await org.post("{}".padEnd(1000))).status).toBe(200);
});

test("callers who cannot sign share one look-up, and are counted", async () => {
  const fresh = await demo.startGateway();
  const org = await newIntake(gateway);
  const executor = fresh.services.db.getExecutor();
  const statements = vi.spyOn(executor, "executeQuery");
  const still = vi.spyOn(performance, "now").mockReturnValue(performance.now());
  try {
    for (let count = 0; count < 20; count++) await org.post({}, { to: fresh, key: "a guess" });
    await fetch(`${fresh.url}/kyc/webhooks/none`, { method: "POST" });
    expect(statements.mock.calls.filter(([{ sql }]) => sql.includes("kyc_webhook"))).toHaveLength(1);
  } finally {
    still.mockRestore();
    statements.mockRestore();
  }

  await org.post(personaEvent("approved", { reference: "C-1" }), { to: fresh });
  await waitFor("the applicant", async () => (await org.applicants()).length);
  const scrape = async (headers) => (await fetch(`${fresh.url}/metrics`, { headers })).text();
  const metrics = await scrape({ "x-api-key": org.key.secret });
  expect(metrics.split("\n")).toEqual(
    expect.arrayContaining([
      'cadastre_kyc_webhook_deliveries_total{vendor="PERSONA",answer="UNAUTHORIZED"} 20',
      'cadastre_kyc_webhook_deliveries_total{vendor="PERSONA",answer="ACCEPTED"} 1',
      'cadastre_kyc_webhook_deliveries_total{vendor="UNKNOWN",answer="NOT_FOUND"} 1',
      "cadastre_kyc_applicants 1",
    ]),
  );
  expect(await scrape({})).not.toContain("cadastre_kyc_applicants");
});

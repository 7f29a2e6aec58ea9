import { createClient } from "graphql-ws";
import { parseSiweMessage } from "viem/siwe";
import { describe, expect, it, onTestFinished } from "vitest";
import WebSocket from "ws";
import { hashSecret } from "../../gateway/auth/index.ts";
import { newOrganization } from "../../gateway/features/register/kyc/test-support/organizations.ts";
import { someAddress } from "../access/gateways.ts";
import {
  demo,
  newInvestor,
  newWallet,
  one,
  post,
  proofOf,
  signIn,
  site,
  statusOf,
  two,
  verify,
  withKey,
} from "./world.ts";

const minutes = (count) => new Date(Date.now() + count * 60_000);

describe("a wallet's sign-in", () => {
  it("gives an hour with the investor's own record, and nobody else's", async () => {
    const { org, wallet, id } = await newInvestor();
    const other = newWallet().address;
    await org.upsert({ wallets: [other], name: "Ben Madeup", status: "REJECTED" });
    const { message } = await post("/auth/siwe/nonce", { address: wallet.address.toLowerCase() });
    expect(parseSiweMessage(message)).toMatchObject({
      domain: new URL(site).host,
      uri: site,
      chainId: 31337,
    });
    const session = await verify({ message, signature: await wallet.signMessage({ message }) }, two);
    expect(session).toMatchObject({ status: 200, investorId: id, organizationId: org.id });
    expect(Date.parse(session.expiresAt)).toBeGreaterThan(+minutes(55));
    expect(Date.parse(session.expiresAt)).toBeLessThanOrEqual(+minutes(60));

    const as = withKey(session.token);
    expect((await one.query("{ viewer { session roles investor { id name } } }", {}, as)).viewer).toEqual({
      session: "WALLET",
      roles: ["CHAIN_READ", "KYC_READ", "PERSONAL_DATA"],
      investor: { id, name: "Ada Madeup" },
    });
    for (const forbidden of [
      `{ account(address: "${other}") { kyc { status } } }`,
      "{ investors { totalCount } }",
      "{ auditLog { totalCount } }",
      `mutation { upsertInvestor(input: { id: "${id}", tier: 3 }) { id } }`,
      `mutation { requestWebhookChallenge(wallet: "${wallet.address}", url: "https://example.com/") { message } }`,
    ]) {
      expect((await one.rawQuery(forbidden, {}, as)).errors?.[0].extensions.code, forbidden).toBe(
        "FORBIDDEN",
      );
    }

    expect((await post("/auth/sign-out", {}, { headers: { "x-api-key": session.token } })).status).toBe(204);
    expect((await two.rawQuery("{ viewer { roles } }", {}, as)).errors?.[0].message).toBe(
      "The session has ended. Sign in again.",
    );
    const { auditLog, apiKeys } = await org.query(`{ apiKeys { totalCount }
      auditLog(orderBy: TIME_ASC) { nodes { action actor subjects details } } }`);
    expect(apiKeys.totalCount).toBe(1);
    expect(auditLog.nodes.filter(({ actor }) => actor === `wallet of investor ${id}`)).toMatchObject(
      ["SIGNED_IN", "PERSONAL_DATA_READ", "SIGNED_OUT"].map((action) => ({ action, subjects: [id] })),
    );
    expect(JSON.stringify(auditLog).toLowerCase()).not.toContain(wallet.address.slice(2).toLowerCase());
  });

  it("takes a nonce once, among gateways that race, and stores only its hash", async () => {
    const { wallet } = await newInvestor();
    const proof = await proofOf(wallet);
    const { nonce = "" } = parseSiweMessage(proof.message);
    const stored = "select from cadastre.sign_in_nonce where nonce_hash = $1";
    expect(await demo.sql(stored, [hashSecret(nonce)])).toHaveLength(1);
    const answers = await Promise.all([one, two, one, two, one, two].map((on) => verify(proof, on)));
    expect(answers.map(({ reason }) => reason ?? "ok").sort()).toEqual([
      ...Array(5).fill("NONCE_INVALID"),
      "ok",
    ]);

    const late = await proofOf(wallet);
    await demo.sql("update cadastre.sign_in_nonce set expires_at = now() where nonce_hash = $1", [
      hashSecret(parseSiweMessage(late.message).nonce ?? ""),
    ]);
    expect((await verify(late)).reason).toBe("NONCE_INVALID");
  });

  it("gives a new nonce the oldest one's slot once the table is full", async () => {
    const { wallet } = await newInvestor();
    const sequence = "select max_value::int, cycle from pg_sequences where sequencename = 'sign_in_slot'";
    expect(await demo.sql(sequence)).toEqual([{ max_value: 100_000, cycle: true }]);
    const oldest = await proofOf(wallet);
    // Other files hold nonces too, so this one moves a few slots ahead and the sequence stays.
    await demo.sql(
      "update cadastre.sign_in_nonce set slot = (select last_value + 5 from cadastre.sign_in_slot) where nonce_hash = $1",
      [hashSecret(parseSiweMessage(oldest.message).nonce ?? "")],
    );
    for (let count = 0; count < 4; count++) await proofOf(wallet);
    const newest = await proofOf(wallet);
    expect([(await verify(oldest)).reason, (await verify(newest)).status]).toEqual(["NONCE_INVALID", 200]);
  });

  it("refuses a message for another site, chain or time", async () => {
    const { wallet } = await newInvestor();
    const local = { domain: "localhost:5173", uri: "http://localhost:5173" };
    const gateway = { scheme: "http", domain: new URL(one.url).host, uri: one.url };
    const cases: [object, string | undefined][] = [
      [{ domain: "other.example.com", uri: "https://other.example.com" }, "WRONG_DOMAIN"],
      [{ domain: "other.example.com@investors.example.com" }, "WRONG_DOMAIN"],
      [{ domain: "investors.example.com:8443" }, "WRONG_DOMAIN"],
      [{ scheme: "http" }, "WRONG_DOMAIN"],
      [gateway, "WRONG_DOMAIN"],
      [local, "WRONG_DOMAIN"],
      [{ ...local, scheme: "http" }, undefined],
      [{ scheme: "https" }, undefined],
      [{ uri: "https://investors.example.com.other.example/" }, "WRONG_URI"],
      [{ uri: "http://investors.example.com/" }, "WRONG_URI"],
      [{ chainId: 1 }, "WRONG_CHAIN"],
      [{ nonce: "madeupbyclient" }, "NONCE_INVALID"],
      [{ issuedAt: minutes(10) }, "NOT_YET_VALID"],
      [{ issuedAt: minutes(2) }, undefined],
      [{ notBefore: minutes(10) }, "NOT_YET_VALID"],
      [{ issuedAt: minutes(-21) }, "MESSAGE_EXPIRED"],
      [{ expirationTime: minutes(-1) }, "MESSAGE_EXPIRED"],
    ];
    for (const [changes, reason] of cases) {
      const { status, ...answer } = await signIn(wallet, changes);
      expect([status, answer.reason], JSON.stringify(changes)).toEqual([reason ? 401 : 200, reason]);
    }
    const expirationTime = minutes(10);
    expect((await signIn(wallet, { expirationTime })).expiresAt).toBe(expirationTime.toISOString());
    expect((await post("/auth/siwe/nonce", { origin: "https://other.example.com" })).reason).toBe(
      "WRONG_DOMAIN",
    );
  });

  it("tells only a wallet's holder whether it is linked", async () => {
    const [{ wallet }, stranger] = [await newInvestor(), newWallet()];
    const [linked, unlinked] = await Promise.all(
      [wallet, newWallet()].map(({ address }) => signIn(stranger, { address })),
    );
    expect(linked).toMatchObject({ status: 401, reason: "BAD_SIGNATURE" });
    expect(unlinked).toMatchObject({ status: 401, reason: "BAD_SIGNATURE", error: linked.error });

    const proof = await proofOf(stranger);
    expect(await verify(proof)).toMatchObject({ status: 403, reason: "NOT_LINKED" });
    expect((await verify(proof)).reason).toBe("NONCE_INVALID");
  });

  it("lets a wallet of several organizations choose one, without signing again", async () => {
    const [{ org, wallet }, second] = [await newInvestor(), await newOrganization(one)];
    const { id } = await second.upsert({ wallets: [wallet.address], status: "PENDING" });
    const proof = await proofOf(wallet);
    expect(await verify(proof)).toMatchObject({
      status: 409,
      organizations: [org, second].map(({ id }) => ({ id, name: expect.stringMatching(/^Test /) })),
    });
    expect(await verify({ ...proof, organizationId: second.id })).toMatchObject({ investorId: id });
    const elsewhere = { ...(await proofOf(wallet)), organizationId: (await newOrganization(one)).id };
    expect((await verify(elsewhere)).reason).toBe("NOT_LINKED");
  });

  it("ends, with its streams, when the wallet is unlinked or moved, or the investor erased", async () => {
    const { org, wallet, spare, id } = await newInvestor();
    const [first, second] = [await signIn(wallet), await signIn(spare)];
    const client = createClient({
      url: two.graphqlUrl.replace("http", "ws"),
      webSocketImpl: WebSocket,
      connectionParams: { authorization: first.token },
      retryAttempts: 0,
    });
    onTestFinished(async () => void (await client.dispose()));
    let subscribers = 0;
    two.services.events.on("subscribers", (change) => (subscribers += change));
    const stream = client
      .iterate({ query: "subscription { offerFeed { cursor } }" })
      .next()
      .catch((end) => end);
    await expect.poll(() => subscribers).toBe(1);

    await org.query(`mutation { unlinkWallet(investorId: "${id}", wallet: "${wallet.address}") { id } }`);
    const next = await org.upsert({ wallets: [wallet.address], status: "APPROVED" });
    expect(JSON.stringify(await stream)).toContain("The session has ended");
    await expect.poll(() => subscribers).toBe(0);
    await expect.poll(() => statusOf(first.token)).toBe(401);
    expect(await statusOf(second.token)).toBe(200);
    expect((await signIn(wallet)).investorId).toBe(next.id);

    await org.query(`mutation { eraseInvestor(investorId: "${id}") }`);
    await expect.poll(() => statusOf(second.token)).toBe(401);
    expect(await demo.sql("select from cadastre.api_key where investor_id = $1", [id])).toEqual([]);
  });

  it("keeps a wallet's ten newest sessions, which share one rate limit", async () => {
    const { wallet, id } = await newInvestor();
    const tokens: string[] = [];
    while (tokens.length < 11) tokens.push((await signIn(wallet)).token);
    expect(await Promise.all(tokens.map((token) => statusOf(token)))).toEqual([401, ...Array(10).fill(200)]);
    const counted = await demo.sql("select used::int from cadastre.rate_window where bucket = $1", [id]);
    expect(counted).toEqual([{ used: 10 }]);
  });

  it("limits the attempts of an address, on all gateways together", async () => {
    const headers = { "x-forwarded-for": someAddress() };
    const answers = await Promise.all(
      Array.from({ length: 62 }, (_, index) =>
        post("/auth/siwe/nonce", {}, { on: index % 2 ? one : two, headers }),
      ),
    );
    const refused = answers.filter(({ status }) => status !== 200);
    expect(refused.map(({ code }) => code)).toEqual(["RATE_LIMITED", "RATE_LIMITED"]);
    expect(Number(refused[0].headers.get("retry-after"))).toBeGreaterThan(0);
  });

  it("names what is wrong with a request", async () => {
    const proof = await proofOf(newWallet());
    const cases: [unknown, string][] = [
      ["{", "not valid JSON"],
      [[], "must be a JSON object"],
      [{}, "`message` must be"],
      [{ ...proof, message: "Hello\0" }, "not a valid EIP-4361"],
      [{ ...proof, message: proof.message.replace("Version: 1", "Version: 2") }, "not a valid EIP-4361"],
      [{ ...proof, message: `${proof.message}\nExpiration Time: never` }, "not a valid EIP-4361"],
      [{ ...proof, message: "x".repeat(4097) }, "at most 4096 characters"],
      [{ ...proof, signature: "0x123" }, "`signature` must be"],
      [{ ...proof, signature: `0x${"ab".repeat(8193)}` }, "at most 8192 bytes"],
      [{ ...proof, signature: `0x${"ab".repeat(8192)}`, organizationId: null }, "has not signed"],
      [{ ...proof, signature: `0x${"6492".repeat(16)}` }, "has not signed"],
      [{ ...proof, signature: "0x" }, "has not signed"],
      [{ ...proof, organizationId: "Default" }, "`organizationId` must be"],
      [{ padding: "x".repeat(40_000) }, "at most 32768 bytes"],
    ];
    for (const [body, cause] of cases) expect((await post("/auth/siwe/verify", body)).error).toContain(cause);
    const asForm = { headers: { "content-type": "text/plain" } };
    expect((await post("/auth/siwe/verify", proof, asForm)).error).toContain("application/json");
    expect((await post("/auth/siwe/nonce", { address: "0x12" })).error).toContain("`address` must be");
  });

  it("is off unless configured, and says so", async () => {
    for (const path of ["/auth/siwe/nonce", "/auth/siwe/verify"]) {
      expect(await post(path, {}, { on: demo })).toMatchObject({
        status: 404,
        error: expect.stringContaining("CADASTRE_SIWE_ORIGINS"),
      });
    }
    for (const origins of ["*", "example.com", "https://example.com/app", "http://intranet"]) {
      await expect(demo.startGateway({ CADASTRE_SIWE_ORIGINS: origins })).rejects.toThrow(
        "CADASTRE_SIWE_ORIGINS",
      );
    }
  });
});

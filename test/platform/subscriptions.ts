import { encodeAbiParameters, parseAbiParameters } from "viem";
import { expect, test } from "vitest";
import { startReceiver, verify } from "../../gateway/features/live/webhooks/test-support/receiver.ts";
import { wallet } from "../../stack/chain/index.ts";
import {
  byId,
  createOfferWebhook,
  createWalletWebhook,
  followOffers,
  prove,
  stateOf,
  tenant,
  type World,
} from "./world.ts";

const ping = byId("pingWebhook", "{ outcome statusCode }");
const count = async (client) => (await client.query("{ webhooks { totalCount } }")).webhooks.totalCount;

export function subscriptionTests(world: World) {
  test("a ping that is repeated under one Idempotency-Key is sent once, and gets the first outcome", async () => {
    const [org, receiver] = [await tenant(world), await startReceiver()];
    const { id } = await followOffers(world, org, receiver.url);
    const options = { headers: { "idempotency-key": "ping" } };
    const pingOnce = () => org.query(byId("pingWebhook", "{ at outcome }"), { id }, options);
    const first = await pingOnce();
    expect(first.result.outcome).toBe("DELIVERED");
    expect(await pingOnce()).toEqual(first);
    expect(receiver.requests).toHaveLength(1);
  });

  test("a ping is signed, and after a rotation by both secrets, none of which is stored in the clear", async () => {
    const [org, receiver] = [await tenant(world), await startReceiver()];
    const { id, secret } = await followOffers(world, org, `${receiver.url}?token=hush`);
    expect(await org.query(ping, { id })).toEqual({ result: { outcome: "DELIVERED", statusCode: 204 } });
    expect(verify(secret, receiver.requests[0])).toMatchObject({
      type: "ping",
      webhook: { id },
      sequence: null,
    });

    const next = (await org.query(byId("rotateWebhookSecret", "{ secret }"), { id })).result.secret;
    expect(() => verify(next, receiver.requests[0])).toThrow("No matching signature");
    receiver.answer = () => 500;
    await expect.poll(async () => (await org.raw(ping, { id })).data?.result.outcome).toBe("REJECTED");
    for (const key of [secret, next])
      expect(verify(key, receiver.requests[1])).toMatchObject({ type: "ping" });

    const dump = JSON.stringify(
      await world.stack.sql(
        "select w::text from cadastre.webhook w union all select a::text from cadastre.audit_entry a",
      ),
    );
    expect(dump).toContain(id);
    for (const text of [secret.slice(6), next.slice(6), "hush"]) expect(dump).not.toContain(text);
  });

  test("a key has one webhook for a wallet, which a second call updates", async () => {
    const [org, receiver] = [await tenant(world), await startReceiver()];
    const subscribe = async (client, url) =>
      (await client.query(createWalletWebhook, await prove(client, world.alice, url))).saved;
    const first = await subscribe(org, `${receiver.url}/old`);
    const second = await subscribe(org, `${receiver.url}/new`);
    expect(second).toEqual({ secret: null, webhook: { ...first.webhook, url: `${receiver.url}/new` } });
    await org.query(ping, first.webhook);
    expect(receiver.requests).toMatchObject([{ path: "/hook/new" }]);
    expect(verify(first.secret, receiver.requests[0])).toMatchObject({ webhook: { address: world.alice } });
    await subscribe(await org.client(["CHAIN_READ"]), receiver.url);
    expect(await count(org)).toBe(2);
  });

  test("a proof holds for its wallet, key and URL, once, and for a while", async () => {
    const { alice, bob, stack } = world;
    const [org, { url }] = [await tenant(world), await startReceiver()];
    const other = await org.client(["CHAIN_READ"]);
    expect(await org.code(createWalletWebhook, await prove(org, alice, url, bob))).toBe("FORBIDDEN");

    const proof = await prove(org, alice, url);
    await prove(other, alice, url);
    expect(await other.code(createWalletWebhook, proof)).toBe("FORBIDDEN");
    expect(await org.code(createWalletWebhook, { ...proof, url: `${url}/other` })).toBe("FORBIDDEN");
    expect(await org.code(createWalletWebhook, { ...proof, signature: "0x12" })).toBe("FORBIDDEN");
    const codes = await Promise.all([1, 2, 3].map(() => org.code(createWalletWebhook, proof)));
    expect(codes.sort()).toEqual(["NOT_FOUND", "NOT_FOUND", undefined]);

    const late = await prove(org, alice, url);
    expect(await org.code(createWalletWebhook, proof)).toBe("FORBIDDEN");
    await stack.sql("update cadastre.webhook_challenge set expires_at = now() where key_id = $1", [
      org.key.id,
    ]);
    expect(await org.code(createWalletWebhook, late)).toBe("NOT_FOUND");

    const once = [
      createWalletWebhook,
      await prove(org, bob, url),
      { headers: { "idempotency-key": "a" } },
    ] as const;
    const { saved } = await org.query(...once);
    expect((await org.query(...once)).saved).toEqual({ ...saved, secret: null });
  });

  test("a contract wallet is asked whether it has signed", async () => {
    const { alice, bob, chain, stack } = world;
    const [org, { url }] = [await tenant(world), await startReceiver()];
    const { address } = await chain.deploy("WeightedWallet", wallet("operator"), [alice, bob], [2n, 1n], 2n);
    const signedBy = async (signer) => {
      const proof = await prove(org, address, url, signer);
      const signature = encodeAbiParameters(parseAbiParameters("bytes[], bytes[]"), [
        [signer],
        [proof.signature],
      ]);
      return { ...proof, signature };
    };
    expect(await org.code(createWalletWebhook, await signedBy(bob))).toBe("FORBIDDEN");

    const proof = await signedBy(alice);
    const broken = await startReceiver(() => 500);
    const blind = await stack.startGateway({ CADASTRE_RPC_URL: broken.url });
    const { errors } = await blind.rawQuery(createWalletWebhook, proof, { key: org.key.secret });
    await blind.close();
    expect(errors[0].extensions.code).toBe("RPC_UNAVAILABLE");
    expect((await org.query(createWalletWebhook, proof)).saved.webhook.status).toBe("ACTIVE");
  });

  test("bad input is refused, and so is loopback without the setting", async () => {
    const [org, receiver] = [await tenant(world), await startReceiver()];
    const valid = { token: world.market.token.address, url: receiver.url };
    const strict = await world.stack.startGateway({ CADASTRE_WEBHOOK_ALLOW_PRIVATE: "false" });
    const { errors } = await strict.rawQuery(createOfferWebhook, valid);
    await strict.close();
    expect(errors[0].message).toContain("must have a public address");

    expect(await org.code(createOfferWebhook, valid, { key: null })).toBe("FORBIDDEN");
    expect(await org.code(createOfferWebhook, { ...valid, token: world.alice })).toBe("NOT_FOUND");
    expect(await org.code(createOfferWebhook, { ...valid, confirmations: 10_001 })).toBe("LIMIT_EXCEEDED");
    expect(await org.code(createOfferWebhook, { ...valid, after: "then" })).toBe("INVALID_CURSOR");
    expect(await count(org)).toBe(0);
  });

  test("a webhook is its key's and its administrators', and an investor's wallet needs KYC_READ", async () => {
    const [org, stranger, { url }] = [await tenant(world), await tenant(world), await startReceiver()];
    const { id: investorId } = await org.upsert({ wallets: [world.alice], status: "APPROVED" });
    const investor = await org.client(["CHAIN_READ"], { investorId });
    const [colleague, plainAdmin] = [await org.client(["CHAIN_READ"]), await org.client(["ADMIN"])];
    const { id } = await followOffers(world, investor, url);
    await investor.query(createWalletWebhook, await prove(investor, world.alice, url));
    expect(await Promise.all([investor, org, plainAdmin, colleague, stranger].map(count))).toEqual([
      2, 2, 1, 0, 0,
    ]);

    const mutations = [
      ping,
      byId("deleteWebhook"),
      byId("rotateWebhookSecret", "{ secret }"),
      byId("resumeWebhook", "{ id }"),
    ];
    for (const client of [colleague, stranger]) {
      expect(await stateOf(client, id)).toBeNull();
      for (const mutation of mutations) expect(await client.code(mutation, { id })).toBe("NOT_FOUND");
    }
    await plainAdmin.query(byId("deleteWebhook"), { id });
    expect(await count(investor)).toBe(1);

    await org.query("mutation ($id: ID!) { eraseInvestor(investorId: $id) }", { id: investorId });
    const sweeper = await world.stack.startGateway();
    await expect.poll(() => count(org)).toBe(0);
    await sweeper.close();
  });
}

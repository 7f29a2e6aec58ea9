import { expect, test } from "vitest";
import { revokeKey } from "../../gateway/auth/index.ts";
import { webhookLimits } from "../../gateway/features/live/webhooks/limits.ts";
import { startReceiver, verify } from "../../gateway/features/live/webhooks/test-support/receiver.ts";
import { postOffer } from "../../stack/chain/index.ts";
import { expectNestedOrder } from "../api/nested-order.ts";
import {
  byId,
  createWalletWebhook,
  followOffers,
  postAsks,
  prove,
  stateOf,
  tenant,
  type World,
} from "./world.ts";

const redeliver = `mutation ($id: ID!, $andLater: Boolean) { redeliverWebhook(deliveryId: $id, andLater: $andLater) { id } }`;
const types = (messages) => messages.map(({ type }) => type);
const sequences = (messages) => messages.map(({ sequence }) => sequence);
const waiting = async (client, id) =>
  (await stateOf(client, id)).deliveries.filter((row) => !row.deliveredAt).length;

export function deliveryTests(world: World) {
  test("an offer's life arrives signed and in order, as queries tell it, with no KYC", async () => {
    const { market, alice, bob } = world;
    const [org, offers, wallets] = [await tenant(world), await startReceiver(), await startReceiver()];
    const { secret } = await followOffers(world, org, offers.url);
    await followOffers(world, org, `${offers.url}/quiet`, { token: world.futureToken });
    await org.query(createWalletWebhook, await prove(org, bob, wallets.url));

    const [id] = await postAsks(world, 10n);
    await offers.messages(1);
    // A change in the maker's KYC restates the open offer in the journal.
    await org.upsert({ wallets: [alice], status: "APPROVED", name: "Made Up", country: "DE" });
    await market.billboard.as(bob).takeOffer(id, 4n);
    await market.billboard.as(alice).cancelOffer(id);
    const messages = await offers.messages(3);
    expect(types(messages)).toEqual(["offer.created", "offer.partially_filled", "offer.cancelled"]);
    expect(offers.requests.map((request) => verify(secret, request))).toEqual(messages);
    expect(sequences(messages)).toEqual([1, 2, 3]);
    expect(messages[1].data).toMatchObject({
      previous: { amountOut: "10" },
      offer: { amountOut: "6", price: "2.5" },
      trade: { taker: bob, quantity: "4", payment: "10000000" },
    });

    const linked = ["billboard", "maker", "token", "tokenOut", "tokenIn"];
    const { nodes } = (
      await org.query(`{ offers(first: 1, where: { status: CANCELLED }) { nodes { id offerId side status amountOut amountIn
        price expiresAt ${linked.map((field) => `${field} { address }`)} } } }`)
    ).offers;
    const addresses = Object.fromEntries(linked.map((field) => [field, nodes[0][field].address]));
    expect(messages[2].data.offer).toEqual({ ...nodes[0], ...addresses, replaces: null, replacedBy: null });

    const bobs = await wallets.messages(3);
    expect(types(bobs)).toEqual(["transfer.created", "transfer.created", "offer.partially_filled"]);
    expect(bobs.map(({ data }) => data.transfer)).toContainEqual(
      expect.objectContaining({ token: market.token.address, from: alice, to: bob, amount: "4" }),
    );
    // An event's id is random text, which now and then spells one of these.
    const sent = JSON.stringify([messages, bobs], (key, value) => (key === "eventId" ? undefined : value));
    expect(sent).not.toMatch(/Made Up|APPROVED|"DE"|kyc/i);
  });

  test("a reorg is retracted, unless the webhook was waiting for confirmations", async () => {
    const [org, eager, patient] = [await tenant(world), await startReceiver(), await startReceiver()];
    await followOffers(world, org, eager.url);
    await followOffers(world, await org.client(["CHAIN_READ"]), patient.url, { confirmations: 2 });
    await postAsks(world, 7n);
    await eager.messages(1);
    await world.chain.reorg(1);
    const [created, retracted] = await eager.messages(2);
    expect(retracted).toMatchObject({
      type: "offer.retracted",
      data: { kind: "CREATED", retracts: created.data.eventId, offer: null, previous: created.data.offer },
    });

    await postAsks(world, 8n);
    await eager.messages(3);
    expect(patient.requests).toEqual([]);
    await world.chain.mine(2);
    expect(await patient.messages(1)).toMatchObject([{ sequence: 1, data: { offer: { amountOut: "8" } } }]);
  });

  test("a message bears the time of its event, however late it is queued", async () => {
    const { chain, market, alice, bob, stack } = world;
    const [org, offers, wallets] = [await tenant(world), await startReceiver(), await startReceiver()];
    await followOffers(world, org, offers.url);
    await org.query(createWalletWebhook, await prove(org, bob, wallets.url));
    const iso = (seconds: number) => new Date(seconds * 1000).toISOString();

    await market.stablecoin.as(alice).transfer(bob, 1n);
    const sent = await chain.head();
    expect(await wallets.messages(1)).toMatchObject([{ timestamp: iso(sent.timestamp) }]);

    const posted = Math.max(sent.timestamp, Math.floor(Date.now() / 1000)) + 2;
    await chain.setNextTime(posted);
    await postOffer(market.billboard, alice, market.ask(1n, 1n, posted + 1));
    await chain.setNextTime(posted + 3);
    await chain.mine();
    const messages = await offers.messages(2);
    expect(messages).toMatchObject([
      { type: "offer.created", timestamp: iso(posted) },
      { type: "offer.expired", timestamp: iso(posted + 1) },
    ]);
    expect(Object.keys(messages[0].data).join()).toBe(
      "eventId,retracts,kind,blockNumber,offer,previous,trade",
    );

    // A retraction's event is the reorg, however long after it a webhook catches up.
    await stack.synced();
    const { feedCursor } = await org.query("{ feedCursor }");
    await postAsks(world, 7n);
    await offers.messages(3);
    const beforeReorg = Date.now();
    await chain.reorg(1);
    const retracted = (await offers.messages(4))[3];
    expect(Date.parse(retracted.timestamp)).toSatisfy((at: number) => at >= beforeReorg && at <= Date.now());
    const late = await startReceiver();
    await followOffers(world, await org.client(["CHAIN_READ"]), late.url, { after: feedCursor });
    expect((await late.messages(2))[1]).toMatchObject({
      type: "offer.retracted",
      timestamp: retracted.timestamp,
    });
  });

  test("a failed message is retried unchanged before any later one, and the log says so; then it is replayed", async () => {
    const answers = [503, 500];
    const [org, receiver] = [await tenant(world), await startReceiver(() => answers.shift() ?? 200)];
    const { id } = await followOffers(world, org, receiver.url);
    await postAsks(world, 1n, 2n, 3n);
    expect(sequences(await receiver.messages(5))).toEqual([1, 1, 1, 2, 3]);
    await expect.poll(() => waiting(org, id)).toBe(0);
    const { status, deliveries } = await stateOf(org, id);
    expect([status, deliveries[0].attempts.nodes.map((row) => row.statusCode)]).toEqual([
      "ACTIVE",
      [503, 500, 200],
    ]);
    await expectNestedOrder(org, "webhooks.deliveries");

    expect(await (await tenant(world)).code(redeliver, deliveries[0])).toBe("NOT_FOUND");
    await org.query(redeliver, deliveries[0]);
    await expect.poll(() => waiting(org, id)).toBe(0);
    await org.query(redeliver, { ...deliveries[1], andLater: true });
    expect(sequences(await receiver.messages(8)).slice(5)).toEqual([1, 2, 3]);
    for (const { message, headers, body } of receiver.requests) {
      expect(deliveries[message.sequence - 1]).toMatchObject({ id: headers["webhook-id"], body });
    }
  });

  test("410, or three days of failure, suspends a webhook, and nothing is lost", async () => {
    const [org, receiver] = [await tenant(world), await startReceiver(() => 410)];
    const { id } = await followOffers(world, org, receiver.url);
    const status = () => expect.poll(async () => (await stateOf(org, id)).status);
    await postAsks(world, 1n);
    await status().toBe("SUSPENDED");
    await postAsks(world, 2n);

    receiver.answer = (response) => void response.writeHead(429, { "retry-after": "600" }).end();
    await org.query(byId("resumeWebhook", "{ id }"), { id });
    await status().toBe("RETRYING");
    expect(Date.parse((await stateOf(org, id)).nextAttemptAt)).toBeGreaterThan(Date.now() + 400_000);
    await world.stack.sql(
      "update cadastre.webhook set failing_since = now() - interval '73 hours', next_attempt_at = now() where id = $1",
      [id],
    );
    await status().toBe("SUSPENDED");

    const successor = await startReceiver();
    await followOffers(world, org, successor.url);
    expect((await successor.messages(2)).map(({ data }) => data.offer.amountOut)).toEqual(["1", "2"]);
    expect(sequences(await receiver.messages(3))).toEqual([1, 1, 1]);
  });

  test("a host that never answers takes its share of senders, and delays no other", async () => {
    const [org, dead, live] = [
      await tenant(world),
      await startReceiver(() => undefined),
      await startReceiver(),
    ];
    const { sendersPerHost } = webhookLimits;
    for (let n = 0; n < sendersPerHost + 4; n++)
      await followOffers(world, await org.client(["CHAIN_READ"]), dead.url);
    await followOffers(world, org, live.url);
    await postAsks(world, 1n, 2n, 3n);
    await Promise.all([live.messages(3), dead.messages(sendersPerHost)]);
    const [{ ended }] = await world.stack.sql(
      "select count(*)::int as ended from cadastre.webhook_attempt where outcome = 'TIMED_OUT'",
    );
    expect([ended, dead.requests.length]).toEqual([0, sendersPerHost]);
  });

  test("two gateways send a backlog from a cursor once, in order", async () => {
    const { chain, market, alice, bob, stack } = world;
    const [org, receiver] = [await tenant(world), await startReceiver()];
    const { feedCursor } = await org.query("{ feedCursor }");
    const second = await stack.startGateway();
    const wallets = await startReceiver();
    await org.query(createWalletWebhook, await prove(org, bob, wallets.url));
    const amounts = Array.from({ length: 120 }, (_, index) => String(index + 1));
    await chain.block(async () => {
      for (const amount of amounts) await market.stablecoin.as(alice).transfer(bob, BigInt(amount));
    });
    await postAsks(world, 5n);
    expect((await wallets.messages(120)).map(({ data }) => data.transfer.amount)).toEqual(amounts);
    expect(sequences(await wallets.messages(120))).toEqual(amounts.map(Number));

    await stack.synced();
    await followOffers(world, org, receiver.url, { after: feedCursor });
    expect(await receiver.messages(1)).toMatchObject([{ data: { offer: { amountOut: "5" } } }]);
    await second.close();
  });

  test("a webhook stops with its key, even with messages waiting", async () => {
    const [org, witness] = [await tenant(world), await startReceiver()];
    const held = [];
    const receiver = await startReceiver((response) => void held.push(response));
    const client = await org.client(["CHAIN_READ"]);
    const { id } = await followOffers(world, client, receiver.url);
    await followOffers(world, org, witness.url);
    await postAsks(world, 1n, 2n);
    await receiver.messages(1);
    await revokeKey(org.operator, client.key.id);
    held[0].end();
    await postAsks(world, 3n);
    await witness.messages(3);
    expect(receiver.requests).toHaveLength(1);
    expect(await stateOf(org, id)).toMatchObject({ status: "KEY_ENDED", deliveries: { length: 2 } });
    expect(await org.code(byId("pingWebhook", "{ outcome }"), { id })).toBe("CONFLICT");
  });
}

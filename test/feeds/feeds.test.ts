import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { postOffer } from "../../stack/chain/index.ts";
import { testSharedExecutions } from "./sharing.ts";
import { transports } from "./subscribe.ts";
import { alice, bob, brief, carol, followers, startVenue, type Venue } from "./venue.ts";

let venue: Venue;
beforeAll(async () => {
  venue = await startVenue();
});
afterAll(() => venue?.stack.stop());
const { cursor, follow } = followers(() => venue);
testSharedExecutions(() => venue);

const ask = (quantity: bigint, expiry?: number) => venue.market.ask(quantity, quantity * 2_000000n, expiry);
const as = (wallet: typeof alice) => venue.market.billboard.as(wallet);
const never = 2n ** 256n - 1n;

test("an offer's whole life arrives in order over both transports, and resumes anywhere", async () => {
  const after = await cursor();
  const streams = await Promise.all(transports.map((transport) => follow({ after }, { transport })));
  const id = await venue.post(ask(10n));
  await as(alice).updateOffer(id, 8n, never);
  await as(bob).takeOffer(id, 3n);
  await as(bob).takeOffer(id, 5n);
  await as(alice).cancelOffer(await venue.post(ask(1n)));
  const life = [
    "CREATED OPEN 10",
    "UPDATED OPEN 8",
    "PARTIALLY_FILLED OPEN 5",
    "FILLED FILLED 0",
    "CREATED OPEN 1",
    "CANCELLED CANCELLED 1",
  ];
  for (const stream of streams) expect(await stream.briefs(6)).toEqual(life);
  const anyCursor = (event) => ({ ...event, cursor: expect.any(String) });
  expect(streams[1].events).toEqual(streams[0].events.map(anyCursor));

  const other = await venue.stack.startGateway();
  const resumed = await follow({ after: streams[0].events[2].cursor }, { url: other.graphqlUrl });
  expect(await resumed.take(3)).toEqual(streams[0].events.slice(3).map(anyCursor));
  await other.close();
});

test("an event's offer has the nodeId that a query gave, and its previous state has another", async () => {
  const id = await venue.post(ask(10n));
  const query =
    "subscription ($after: String) { offerFeed(after: $after) { offer { nodeId } previous { nodeId } } }";
  const stream = await follow({}, { query });
  const [{ nodeId }] = (await venue.stack.query("{ offers(first: 1) { nodes { nodeId } } }")).offers.nodes;
  await as(alice).cancelOffer(id);
  const [{ offer, previous }] = await stream.take(1);
  expect(offer.nodeId).toBe(nodeId);
  expect(previous.nodeId).not.toBe(nodeId);
  expect(await venue.stack.query(`{ node(nodeId: "${previous.nodeId}") { nodeId } }`)).toEqual({
    node: null,
  });
});

test("a replaced offer is FILLED, its remainder CREATED, and the trade told once", async () => {
  const { replacing } = venue;
  const token = replacing.token.address;
  const offers = await follow({ token });
  const prices = await follow(
    { token },
    {
      query:
        "subscription ($token: Address, $after: String) { priceUpdate(token: $token, after: $after) { price } }",
    },
  );
  await venue.post(ask(99n));
  const { id } = await postOffer(replacing.billboard, alice, replacing.ask(1000n, 25_000000n));
  await replacing.billboard.as(bob).takeOffer(id, 400n);
  await replacing.billboard.as(bob).takeOffer(id + 1n, 600n);
  expect(await offers.briefs(5)).toEqual([
    "CREATED OPEN 1000",
    "PARTIALLY_FILLED OPEN 600",
    "FILLED FILLED 0",
    "CREATED OPEN 600",
    "FILLED FILLED 0",
  ]);
  expect(offers.events.flatMap((event) => event.trade?.quantity ?? [])).toEqual(["400", "600"]);
  expect(await prices.take(2)).toEqual([{ price: "2.5" }, { price: "2.5" }]);
});

describe("a reorg", () => {
  test("retracts offers, transfers and prices newest first, also for a client that was away", async () => {
    const id = await venue.post(ask(10n));
    await as(bob).takeOffer(id, 1n);
    const after = await cursor();
    const offers = await follow({ after });
    const query = (field: string) => ({ query: `subscription ($after: String) { ${field} }` });
    const prices = await follow(
      { after },
      query("priceUpdate(after: $after) { retracted price trade { quantity } }"),
    );
    const transfers = await follow(
      { after },
      query(
        'tokenTransfer(after: $after, where: { amount: { gte: "3" } }) { retracted transfer { amount } }',
      ),
    );
    await as(bob).takeOffer(id, 2n);
    await as(bob).takeOffer(await venue.post(venue.market.ask(7n, 21_000000n)), 3n);
    expect(await offers.briefs(3)).toEqual([
      "PARTIALLY_FILLED OPEN 7",
      "CREATED OPEN 7",
      "PARTIALLY_FILLED OPEN 4",
    ]);
    await venue.chain.reorg(3);

    const undone = ["-PARTIALLY_FILLED OPEN 7", "-CREATED (OPEN 7)", "-PARTIALLY_FILLED OPEN 9"];
    expect(await offers.briefs(3)).toEqual(undone);
    expect(await (await follow({ after: offers.events[2].cursor })).briefs(3)).toEqual(undone);
    expect(
      (await prices.take(4)).map(({ retracted, price, trade }) => [retracted, price, trade.quantity]),
    ).toEqual([
      [false, "2", "2"],
      [false, "3", "3"],
      [true, "2", "3"],
      [true, "2", "2"],
    ]);
    expect(await transfers.take(2)).toEqual(
      [false, true].map((retracted) => ({ retracted, transfer: { amount: "3" } })),
    );
  });

  test("that puts another offer at the same height under the same id is told apart", async () => {
    const offers = await follow();
    const back = await venue.chain.snapshot();
    await venue.post(ask(11n));
    await offers.take();
    await back();
    await venue.post(ask(12n));
    await venue.chain.mine();
    expect(await offers.briefs(2)).toEqual(["-CREATED (OPEN 11)", "CREATED OPEN 12"]);
    expect(new Set(offers.events.map((event) => `${event.offer.offerId}@${event.blockNumber}`)).size).toBe(1);
  });

  test("that removes the payment token itself still delivers the retraction", async () => {
    const query = `subscription ($after: String) {
      offerFeed(after: $after) { retracted offer { price paymentToken { symbol } } } }`;
    const offers = await follow({}, { query });
    const coin = await venue.chain.deploy("Stablecoin", alice, "Brief", "BRF", 1);
    await venue.post({ ...ask(1n), tokenIn: coin.address, amountIn: 15n });
    await offers.take();
    await venue.chain.reorg(1);
    expect(await offers.take()).toEqual([
      { retracted: true, offer: { price: "1.5", paymentToken: { symbol: null } } },
    ]);
  });
});

test("confirmations hold events back, hide a shallow reorg and retract a deeper one", async () => {
  await venue.post(ask(20n));
  const after = await cursor();
  const [eager, patient] = [await follow({ after }), await follow({ after, confirmations: 3 })];
  await venue.post(ask(21n));
  await eager.take();
  await venue.chain.reorg(2);
  // The book had the first of these from the query, so it is owed that retraction, confirmed or not.
  expect(await patient.briefs(1)).toEqual(["-CREATED (OPEN 20)"]);

  await venue.post(ask(22n));
  await venue.chain.mine(2);
  await cursor();
  await eager.take(3);
  expect(patient.events).toHaveLength(1);
  await venue.chain.mine();
  expect(await patient.briefs(1)).toEqual(["CREATED OPEN 22"]);
  await venue.chain.reorg(4);
  expect(await patient.briefs(1)).toEqual(["-CREATED (OPEN 22)"]);

  expect(await (await follow({ after, confirmations: 3 })).briefs(3)).toEqual(patient.events.map(brief));
  const changed = await follow({ after: patient.events[1].cursor, confirmations: 1 });
  expect(await changed.failure()).toMatchObject({ code: "INVALID_CURSOR" });
});

describe("expiry", () => {
  test("comes from the clock with no block, and is retracted by a take that the index brings late", async () => {
    const offers = await follow();
    const head = (await venue.chain.head()).timestamp;
    const expiry = Math.max(head + 2, Math.floor(Date.now() / 1000) + 1);
    await venue.chain.setNextTime(head + 1);
    const id = await venue.post(ask(30n, expiry));
    expect(await offers.briefs(2)).toEqual(["CREATED OPEN 30", "EXPIRED EXPIRED 30"]);

    await venue.chain.setNextTime(expiry);
    await as(bob).takeOffer(id, 5n);
    await venue.chain.setNextTime(expiry + 1);
    await as(bob).pruneOffer(id);
    expect(await offers.briefs(4)).toEqual([
      "-EXPIRED OPEN 30",
      "PARTIALLY_FILLED OPEN 25",
      "EXPIRED EXPIRED 25",
      "PRUNED PRUNED 25",
    ]);
  });

  test("that rested on a block dated ahead goes with that block", async () => {
    const offers = await follow({ where: { status: "OPEN" } });
    await venue.post(ask(31n, (await venue.chain.head()).timestamp + 3600));
    const back = await venue.chain.snapshot();
    await venue.chain.travel(7200);
    expect(await offers.briefs(2)).toEqual(["CREATED OPEN 31", "EXPIRED (EXPIRED 31)"]);
    await back();
    await venue.chain.mine(2);
    expect(await offers.briefs(1)).toEqual(["-EXPIRED OPEN 31"]);
  });
});

describe("a filter", () => {
  test("lets an offer in and out, and still closes one that has left", async () => {
    const offers = await follow({ where: { status: "OPEN", quantity: { gte: "40" } } });
    await as(alice).cancelOffer(await venue.post(ask(2n)));
    const id = await venue.post(ask(3n));
    await as(alice).updateOffer(id, 45n, never);
    await as(bob).takeOffer(id, 10n);
    await as(bob).takeOffer(id, 1n);
    await as(alice).cancelOffer(id);
    expect(await offers.briefs(3)).toEqual([
      "UPDATED OPEN 45",
      "PARTIALLY_FILLED (OPEN 35)",
      "CANCELLED (CANCELLED 34)",
    ]);
  });

  test("on KYC follows changes in KYC, live and on resumption, and payloads show current KYC", async () => {
    const { organization } = venue;
    const record = { wallets: [carol], status: "APPROVED", accredited: true };
    const { id: investor } = await organization.upsert(record);
    await organization.upsert({ wallets: [bob], status: "REJECTED" });
    const variables = {
      after: await cursor(),
      where: { status: "OPEN", maker: { kyc: { status: "APPROVED" } } },
    };
    const options = { key: organization.key.secret };
    const offers = await follow(variables, options);
    const strangers = await follow(variables, { key: venue.stack.adminKey });
    const query =
      "subscription ($after: String) { offerFeed(after: $after) { offer { maker { kyc { tier } } } } }";
    const tiers = await follow({ after: variables.after }, { ...options, query });

    await as(bob).cancelOffer(await venue.post(ask(50n), bob));
    const id = await venue.post(ask(51n), carol);
    expect(await offers.briefs(1)).toEqual(["CREATED OPEN 51"]);
    await tiers.take(3);
    // A change that leaves the maker matching has no event: the take's is the next.
    await organization.upsert({ ...record, tier: 3 });
    await as(bob).takeOffer(id, 1n);
    expect(await offers.briefs(1)).toEqual(["PARTIALLY_FILLED OPEN 50"]);
    expect((await tiers.take())[0].offer.maker.kyc).toEqual({ tier: 3 });
    await organization.upsert({ ...record, status: "REJECTED" });
    expect(await offers.briefs(1)).toEqual(["UPDATED (OPEN 50)"]);
    await organization.upsert({ ...record, expiresAt: new Date(Date.now() + 86_400_000) });
    expect(await offers.briefs(1)).toEqual(["UPDATED OPEN 50"]);

    const lapses = await follow(
      {},
      { ...options, query: "subscription ($after: String) { kycChange(after: $after) { kind investorId } }" },
    );
    const back = await venue.chain.snapshot();
    await venue.chain.travel(2 * 86_400);
    expect(await lapses.take()).toEqual([{ kind: "EXPIRED", investorId: investor }]);
    expect(await offers.briefs(1)).toEqual(["UPDATED (OPEN 50)"]);
    await back();
    await venue.chain.mine(2);
    await expect.poll(() => brief(offers.events.at(-1))).toBe("UPDATED OPEN 50");

    await organization.query(`mutation { eraseInvestor(investorId: "${investor}", history: true) }`);
    // Journaled first: in one step with the cancellation, the erasure would find no open offer to restate.
    await cursor();
    await as(carol).cancelOffer(id);
    const ending = ["UPDATED (OPEN 50)", "CANCELLED (CANCELLED 50)"];
    await expect.poll(() => offers.events.slice(-2).map(brief)).toEqual(ending);
    expect(await (await follow({ ...variables, after: offers.events[0].cursor }, options)).briefs(2)).toEqual(
      ending,
    );
    expect(strangers.events).toEqual([]);
    expect(await (await follow(variables)).failure()).toMatchObject({ code: "FORBIDDEN" });
  });
});

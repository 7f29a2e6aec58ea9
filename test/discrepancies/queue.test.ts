// Reviews, and changes of the KYC records. Changes of the chain are in returning.ts.
import { expect, test } from "vitest";
import { inDays } from "../support/index.ts";
import { asSeen, erase, mutations, newReviewer, relink } from "./reviewer.ts";
import { demo, gateway, token, useDemo, wallets } from "./world.ts";

useDemo();

test("rows are acknowledged, snoozed and reopened, for one organization, and the plain list keeps them all", async () => {
  const [reviewer, other] = [await newReviewer(gateway, token), await newReviewer(gateway, token)];
  const all = await reviewer.list({});
  const [one, two, three] = all.filter(({ state }) => state === "OPEN");
  const contained = all.filter(({ state }) => state === "CONTAINED").length;
  const counts = async (of = reviewer) =>
    (
      await of.query(
        `{ counts: discrepancyCounts(where: { token: "${token}" }) { open snoozed acknowledged contained } }`,
      )
    ).counts;
  const before = { open: all.length - contained, snoozed: 0, acknowledged: 0, contained };

  expect(await reviewer.act("acknowledge", [one, two])).toEqual([
    { state: "ACKNOWLEDGED" },
    { state: "ACKNOWLEDGED" },
  ]);
  const until = inDays(3);
  await reviewer.act("snooze", [three], { until });
  expect(await counts()).toEqual({ ...before, open: before.open - 3, snoozed: 1, acknowledged: 2 });
  expect(await counts(other)).toEqual(before);
  expect(await reviewer.list({})).toHaveLength(all.length);
  const [snoozed] = await reviewer.list({ state: "SNOOZED" }, "review { action until hasNote }");
  expect(snoozed).toMatchObject({ id: three.id, review: { action: "SNOOZED", hasNote: false } });
  expect(Date.parse(snoozed.review.until)).toBe(until.getTime());

  await reviewer.act("reopen", await reviewer.list({ state: "ACKNOWLEDGED" }));
  await demo.sql(
    "update cadastre.discrepancy_review set until = now() - interval '1 s' where organization_id = $1 and until is not null",
    [reviewer.id],
  );
  expect(await counts()).toEqual(before);
  const rows = await reviewer.list({}, "reviews { action note }");
  expect(rows.find(({ id }) => id === three.id).returnedBecause).toEqual(["SNOOZE_ENDED"]);
  expect(rows.find(({ id }) => id === one.id)).toMatchObject({
    returnedBecause: [],
    reviews: [
      { action: "REOPENED", note: null },
      { action: "ACKNOWLEDGED", note: "Checked" },
    ],
  });
});

test("only a whole frozen wallet is contained, and a record date has no states", async () => {
  const reviewer = await newReviewer(gateway, token);
  const rows = await reviewer.list({ token: null }, "holding { frozen frozenAmount }");
  expect(rows.some(({ holding }) => holding.frozen)).toBe(true);
  expect(rows.some(({ holding }) => !holding.frozen && holding.frozenAmount !== "0")).toBe(true);
  for (const { state, holding } of rows) expect(state).toBe(holding.frozen ? "CONTAINED" : "OPEN");

  const { indexedBlock } = (await reviewer.query("{ status { indexedBlock } }")).status;
  const past = (args) =>
    `{ token(address: "${token}", block: ${indexedBlock}) { discrepancies(${args}) { nodes { state version } } } }`;
  expect((await reviewer.query(past("first: 1"))).token.discrepancies.nodes).toEqual([
    { state: null, version: null },
  ]);
  expect(await reviewer.code(past("where: { state: OPEN }"))).toBe("BAD_USER_INPUT");
});

test("a row comes back when a fact of its kind changes, even if that is undone, and not for any other change", async () => {
  const reviewer = await newReviewer(gateway, token);
  const [wallet, spare, stranger] = wallets;
  const record = { wallets: [wallet, spare], status: "EXPIRED", country: "FR", expiresAt: inDays(-5) };
  const { id } = await reviewer.upsert(record);
  const kinds = ["EXPIRED_BUT_VERIFIED", "COUNTRY_MISMATCH"];
  const link = (name, address) => relink(reviewer, name, id, address);
  async function after(change: () => Promise<unknown>) {
    await reviewer.act("acknowledge", await reviewer.list({ account: { address: wallet } }));
    await change();
    return Promise.all(kinds.map((kind) => reviewer.stateOf(wallet, kind)));
  }
  const andBack = (change) => async () => [
    await reviewer.upsert({ id, ...change }),
    await reviewer.upsert({ id, ...record }),
  ];

  expect(await after(() => reviewer.upsert({ id, tier: 3, name: "Made Up" }))).toEqual([
    "ACKNOWLEDGED",
    "ACKNOWLEDGED",
  ]);
  expect(await after(andBack({ country: "DE" }))).toEqual(["ACKNOWLEDGED", "OPEN KYC_COUNTRY"]);
  expect(await after(andBack({ expiresAt: inDays(-6) }))).toEqual(["OPEN KYC_EXPIRY", "ACKNOWLEDGED"]);
  expect(await after(andBack({ status: "PENDING" }))).toEqual(["OPEN KYC_STATUS", "OPEN KYC_STATUS"]);
  const unlinkAndLink = async () => [await link("unlinkWallet", wallet), await link("linkWallet", wallet)];
  expect(await after(unlinkAndLink)).toEqual(["OPEN INVESTOR", "OPEN INVESTOR"]);
  expect(await after(() => reviewer.upsert({ id, country: "ES" }))).toEqual([
    "ACKNOWLEDGED",
    "OPEN KYC_COUNTRY",
  ]);

  await reviewer.acknowledge(stranger, "NO_KYC");
  await link("linkWallet", stranger);
  expect(await reviewer.stateOf(stranger, "NO_KYC")).toBe("gone");
  await link("unlinkWallet", stranger);
  expect(await reviewer.stateOf(stranger, "NO_KYC")).toBe("OPEN INVESTOR");
});

test("a review of what its officer did not see is refused whole, and a repeat of one that succeeded is not", async () => {
  const reviewer = await newReviewer(gateway, token);
  const { id } = await reviewer.upsert({ wallets: [wallets[0]], status: "APPROVED", country: "FR" });
  const [mismatch, unknown] = [
    await reviewer.find(wallets[0], "COUNTRY_MISMATCH"),
    await reviewer.find(wallets[1], "NO_KYC"),
  ];
  for (const country of ["ES", "DE"]) {
    await reviewer.upsert({ id, country });
    const { errors } = await reviewer.raw(mutations.acknowledge, { rows: asSeen(unknown, mismatch) });
    expect(errors?.[0].extensions).toMatchObject({ code: "STALE_VERSION", stale: [1] });
  }
  expect(await reviewer.stateOf(wallets[1], "NO_KYC")).toBe("OPEN");

  const send = (key) =>
    reviewer.code(mutations.acknowledge, { rows: asSeen(unknown) }, { headers: { "idempotency-key": key } });
  const codes = await Promise.all(["a", "b"].map(send));
  expect(codes.toSorted()).toEqual(["STALE_VERSION", undefined]);
  expect(await send(codes[0] ? "b" : "a")).toBeUndefined();
  expect((await reviewer.find(wallets[1], "NO_KYC", "reviews { action }")).reviews).toHaveLength(1);
});

test("bad input and missing roles are refused", async () => {
  const reviewer = await newReviewer(gateway, token);
  const rows = asSeen(await reviewer.find(wallets[0], "NO_KYC"));
  const { acknowledge, snooze } = mutations;
  const remedies = "query ($ids: [ID!]!) { remedies(discrepancies: $ids) { blockNumber } }";
  for (const [document, variables, code] of [
    [acknowledge, { rows, note: " " }, "BAD_USER_INPUT"],
    [acknowledge, { rows, note: "x".repeat(2001) }, "LIMIT_EXCEEDED"],
    [acknowledge, { rows: [] }, "BAD_USER_INPUT"],
    [acknowledge, { rows: [...rows, ...rows] }, "BAD_USER_INPUT"],
    [acknowledge, { rows: Array(1001).fill(rows[0]) }, "LIMIT_EXCEEDED"],
    [acknowledge, { rows: [{ id: "0x12", version: "" }] }, "BAD_USER_INPUT"],
    [snooze, { rows, until: inDays(-1) }, "BAD_USER_INPUT"],
    [snooze, { rows, until: inDays(367) }, "BAD_USER_INPUT"],
    [remedies, { ids: Array(101).fill(rows[0].id) }, "LIMIT_EXCEEDED"],
  ] as const) {
    expect(await reviewer.code(document, variables), JSON.stringify(variables).slice(-80)).toBe(code);
  }
  const { id: investorId } = await reviewer.upsert({ wallets: [wallets[1]], status: "APPROVED" });
  const [reader, writer] = [
    await reviewer.client(["CHAIN_READ", "KYC_READ"]),
    await reviewer.client(["CHAIN_READ", "KYC_WRITE"]),
  ];
  const bound = await reviewer.client(["CHAIN_READ", "KYC_READ"], { investorId });
  for (const client of [reader, writer, bound]) {
    for (const document of Object.values(mutations))
      expect(await client.code(document, { rows, until: inDays(1) })).toBe("FORBIDDEN");
  }
  for (const client of [writer, bound])
    expect(await client.code(remedies, { ids: [rows[0].id] })).toBe("FORBIDDEN");
  expect(await reviewer.stateOf(wallets[0], "NO_KYC")).toBe("OPEN");
});

test("a recovered wallet's review rests on the lost wallet's link and record", async () => {
  const reviewer = await newReviewer(gateway, token);
  const { recovered: lost, recoveredTo: heir } = demo.demo.stories;
  const kind = "RECOVERED_WALLET_NOT_LINKED";
  const { id } = await reviewer.upsert({ wallets: [lost, wallets[0]], status: "APPROVED" });
  const other = await reviewer.upsert({ wallets: [wallets[1]], status: "APPROVED" });
  async function after(change: () => Promise<unknown>) {
    await reviewer.acknowledge(heir, kind);
    const { version } = await reviewer.find(heir, kind);
    await change();
    return [await reviewer.stateOf(heir, kind), (await reviewer.find(heir, kind)).version === version];
  }
  expect(await after(() => reviewer.upsert({ id, tier: 2 }))).toEqual(["ACKNOWLEDGED", true]);
  expect(await after(() => reviewer.upsert({ id, status: "REJECTED" }))).toEqual(["OPEN KYC_STATUS", false]);
  expect(await after(() => relink(reviewer, "unlinkWallet", id, lost))).toEqual(["OPEN INVESTOR", false]);
  expect(await after(() => relink(reviewer, "linkWallet", id, lost))).toEqual(["OPEN INVESTOR", false]);

  const stranger = await reviewer.upsert({ wallets: [heir], status: "APPROVED" });
  const move = async () => [
    await relink(reviewer, "unlinkWallet", id, lost),
    await relink(reviewer, "linkWallet", other.id, lost),
  ];
  expect(await after(move)).toEqual(["OPEN INVESTOR", false]);
  await erase(reviewer, stranger.id);
  expect((await reviewer.find(heir, kind, "reviews { action }")).reviews).toEqual([]);
});

test("a renewal ends a lapsed approval's review, also once it has lapsed too", async () => {
  const reviewer = await newReviewer(gateway, token);
  const [wallet] = wallets;
  const { id } = await reviewer.upsert({
    wallets: [wallet],
    status: "APPROVED",
    country: "FR",
    expiresAt: inDays(-5),
  });
  await reviewer.acknowledge(wallet, "COUNTRY_MISMATCH");
  await reviewer.upsert({ id, tier: 2 });
  expect(await reviewer.stateOf(wallet, "COUNTRY_MISMATCH")).toBe("ACKNOWLEDGED");
  const { version } = await reviewer.upsert({ id, status: "APPROVED", expiresAt: inDays(400) });
  await demo.sql(
    `with renewal as (update kyc.revision set expires_at = valid_from + '1 ms'
      where investor_id = $1 and version = $2 returning expires_at)
    update kyc.wallet set expires_at = (select expires_at from renewal) where investor_id = $1`,
    [id, version],
  );
  expect(await reviewer.stateOf(wallet, "EXPIRED_BUT_VERIFIED")).toBe("OPEN");
  expect(await reviewer.stateOf(wallet, "COUNTRY_MISMATCH")).toBe("OPEN KYC_STATUS");
});

test("only a verified country is put on chain", async () => {
  const reviewer = await newReviewer(gateway, token);
  const investor = await reviewer.upsert({ wallets: [wallets[0]], status: "PENDING", country: "FR" });
  const update = { obstacle: null, calls: [{ action: "UPDATE_COUNTRY" }] };
  const none = { obstacle: "COUNTRY_NOT_VERIFIED", calls: [] };
  for (const [record, remedy] of [
    [{ status: "PENDING" }, none],
    [{ status: "REJECTED" }, none],
    [{ status: "EXPIRED" }, none],
    [{ status: "APPROVED" }, update],
    [{ status: "APPROVED", expiresAt: inDays(-1) }, update],
  ]) {
    await reviewer.upsert({ id: investor.id, ...record });
    const { id } = await reviewer.find(wallets[0], "COUNTRY_MISMATCH");
    const { remedies } = await reviewer.query(
      `{ remedies(discrepancies: ["${id}"]) { rows { obstacle calls { action } } } }`,
    );
    expect(remedies.rows).toEqual([remedy]);
  }
});

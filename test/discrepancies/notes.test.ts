// What a review holds about people: who may read it, and what an erasure takes.
import { expect, test } from "vitest";
import { asSeen, erase, mutations, newReviewer, relink } from "./reviewer.ts";
import { demo, gateway, token, useDemo, wallets } from "./world.ts";

useDemo();

test("a note is sealed, needs PERSONAL_DATA, stays out of the audit log, and is erased with its investor", async () => {
  const reviewer = await newReviewer(gateway, token);
  const [wallet, neighbour] = wallets;
  const note = "Spoke to Madeup Person\0 <b>today</b>";
  await reviewer.acknowledge(wallet, "NO_KYC", { note });
  await reviewer.acknowledge(neighbour, "NO_KYC");
  const { id } = await reviewer.upsert({ wallets: [wallet], status: "REJECTED" });
  await reviewer.acknowledge(wallet, "REJECTED_BUT_VERIFIED", { note });

  const reader = await reviewer.client(["CHAIN_READ", "KYC_READ"]);
  const read = (fields) =>
    `{ discrepancies(where: { state: ACKNOWLEDGED, kind: REJECTED_BUT_VERIFIED }) { nodes { review { ${fields} } } } }`;
  expect((await reader.query(read("hasNote"))).discrepancies.nodes).toEqual([{ review: { hasNote: true } }]);
  expect(await reader.code(read("note"))).toBe("FORBIDDEN");
  const [{ review }] = (await reviewer.query(read("reviewId note"))).discrepancies.nodes;
  expect(review.note).toBe(note);

  const log = await demo.sql("select * from cadastre.audit_entry where organization_id = $1 order by at", [
    reviewer.id,
  ]);
  const about = log.filter(({ subjects }) => subjects.includes(review.reviewId) && subjects.includes(id));
  expect(about.map(({ action }) => action)).toEqual(["DISCREPANCIES_ACKNOWLEDGED", "REVIEW_NOTES_READ"]);
  expect(JSON.stringify(log)).not.toMatch(new RegExp(`Madeup|REJECTED|NO_KYC|${wallet.slice(2)}`));
  const stored = async () =>
    (
      await demo.sql("select r::text from cadastre.discrepancy_review r where organization_id = $1", [
        reviewer.id,
      ])
    ).map(({ r }) => r);
  expect(await stored()).toHaveLength(3);
  expect((await stored()).join()).not.toContain("Madeup");

  await reviewer.query(`mutation { eraseInvestor(investorId: "${id}") }`);
  expect(await stored()).toEqual([expect.stringContaining(neighbour.slice(2))]);
});

test("erasing a history later takes the notes written since the erasure", async () => {
  const reviewer = await newReviewer(gateway, token);
  const { id } = await reviewer.upsert({ wallets: [wallets[0]], status: "APPROVED" });
  await erase(reviewer, id);
  for (const wallet of wallets.slice(0, 2)) await reviewer.acknowledge(wallet, "NO_KYC");
  await erase(reviewer, id, true);
  const notes = async (wallet) => (await reviewer.find(wallet, "NO_KYC", "reviews { note }")).reviews;
  expect([await notes(wallets[0]), await notes(wallets[1])]).toEqual([[], [{ note: "Checked" }]]);
});

test("an earlier review does not stand in for one that was erased", async () => {
  const reviewer = await newReviewer(gateway, token);
  const [wallet, ...spares] = wallets;
  const record = { status: "APPROVED", country: "FR" };
  const kept = await reviewer.upsert({ wallets: [wallet, spares[0]], ...record });
  await reviewer.acknowledge(wallet, "COUNTRY_MISMATCH");
  await relink(reviewer, "unlinkWallet", kept.id, wallet);
  const erased = await reviewer.upsert({ wallets: [wallet], ...record });
  await reviewer.acknowledge(wallet, "COUNTRY_MISMATCH");
  await erase(reviewer, erased.id);
  await relink(reviewer, "linkWallet", kept.id, wallet);
  expect(
    await reviewer.find(wallet, "COUNTRY_MISMATCH", "review { action } reviews { action }"),
  ).toMatchObject({
    state: "OPEN",
    review: null,
    reviews: [{ action: "ACKNOWLEDGED" }],
  });
});

test("a reviewer is named only to ADMIN or PERSONAL_DATA", async () => {
  const reviewer = await newReviewer(gateway, token);
  const officer = await reviewer.client(["CHAIN_READ", "KYC_READ", "KYC_WRITE"], { name: "made-up-officer" });
  await officer.query(mutations.acknowledge, { rows: asSeen(await reviewer.find(wallets[0], "NO_KYC")) });
  const read = "{ discrepancies(where: { state: ACKNOWLEDGED }) { nodes { review { by } reviews { by } } } }";
  for (const [role, by] of [
    ["ADMIN", "made-up-officer"],
    ["PERSONAL_DATA", "made-up-officer"],
    ["KYC_WRITE", null],
  ] as const) {
    const client = await reviewer.client(["CHAIN_READ", "KYC_READ", role]);
    expect((await client.query(read)).discrepancies.nodes).toEqual([{ review: { by }, reviews: [{ by }] }]);
  }
});

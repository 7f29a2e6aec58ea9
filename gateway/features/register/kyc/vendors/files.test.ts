import { expect, test } from "vitest";
import { read } from "../test-support/read.ts";
import {
  onfidoEvent,
  onfidoRun,
  personaEvent,
  personaInquiry,
  sumsubApplicant,
  sumsubEvent,
  veriffDecision,
} from "../test-support/vendors.ts";

const [w1, w2, w3] = ["a1", "b2", "c3"].map((byte) => `0x${byte.repeat(20)}`);
const day = (number) => new Date(Date.UTC(2026, 2, number));
const ada = { reference: "C-1", name: "Ada Specimen", wallet: w1, at: day(2) };
const ben = { reference: "C-2", name: "Ben Specimen", wallet: w2, at: day(2) };
const green = { reviewAnswer: "GREEN" };
const json = (value, options?) => read(JSON.stringify(value), options);
const lines = (records, options?) =>
  read(records.map((record) => JSON.stringify(record)).join("\n"), options);
const both = (make) => [make("approved", ada), make("declined", ben)];
const sumsub = (word, made) =>
  sumsubApplicant("completed", { reviewAnswer: word === "approved" ? "GREEN" : "RED" }, made);

const included = [personaInquiry("approved", { reference: "C-9", wallet: w3 })];
test.each([
  ["Sumsub's applicants", () => json(both(sumsub))],
  ["Sumsub's list", () => json({ list: { items: both(sumsub), totalItems: 2 } })],
  ["Persona's list", () => json({ data: both(personaInquiry), included, links: { next: null } })],
  ["Persona's pages", () => lines(both(personaInquiry).map((inquiry) => ({ data: [inquiry] })))],
  ["Persona's single inquiries", () => lines(both(personaInquiry).map((data) => ({ data, included })))],
  ["Persona's events", () => json(both(personaEvent))],
  ["Onfido's runs", () => json(both(onfidoRun))],
  ["Onfido's events", () => lines(both(onfidoEvent))],
])("%s need no flag", async (_, reading) => {
  expect(await reading()).toEqual([
    { externalId: "C-1", name: ada.name, wallets: [w1], status: "APPROVED", verifiedAt: day(2) },
    { externalId: "C-2", name: ben.name, wallets: [w2], status: "REJECTED" },
  ]);
});

test("a reference that is an address is the wallet, and one that is an email is no external id", async () => {
  expect(await json(veriffDecision("approved", { ...ada, reference: w1 }))).toEqual([
    { name: "ADA SPECIMEN", wallets: [w1], status: "APPROVED", verifiedAt: day(2) },
  ]);
  expect(await json(sumsubEvent("RED", { reference: w1 }))).toEqual([{ wallets: [w1], status: "REJECTED" }]);
  expect(await json(sumsubEvent("RED", { reference: "C-1" }))).toEqual([
    { externalId: "C-1", status: "REJECTED" },
  ]);
  expect(await json(personaInquiry("declined", { reference: "ada@example.com", wallet: w1 }))).toEqual([
    { email: "ada@example.com", wallets: [w1], status: "REJECTED" },
  ]);
});

test("flags that name the vendor's own fields give the same, and approve no unfinished review", async () => {
  const applicants = [
    sumsubApplicant("completed", green, { reference: w1, country: "DEU", at: day(2) }),
    sumsubApplicant("awaitingService", green, { reference: w2, country: "SWE" }),
  ];
  const columns = { externalUserId: "wallet", "review.reviewResult.reviewAnswer": "status" };
  for (const options of [{}, { columns, statuses: { GREEN: "APPROVED" } }]) {
    expect(await json(applicants, options)).toEqual([
      { wallets: [w1], status: "APPROVED", country: "DE", verifiedAt: day(2) },
      { wallets: [w2], status: "PENDING", country: "SE" },
    ]);
  }
  expect((await json(applicants, { columns: { "info.country": null } }))[0].country).toBeUndefined();
});

test("only the user can say that completed means approved, or which of several fields is the wallet", async () => {
  const completed = personaInquiry("completed", ada);
  expect(await json(completed)).toMatchObject([{ status: "PENDING" }]);
  expect(await json(completed, { statuses: { completed: "APPROVED" } })).toMatchObject([
    { status: "APPROVED" },
  ]);

  const two = onfidoRun("approved", { ...ada, reference: w2 });
  await expect(json(two)).rejects.toThrow('"customer_user_id" and "output.wallet" hold different wallets');
  expect(await json(two, { columns: { "output.wallet": "wallet" } })).toMatchObject([{ wallets: [w1] }]);
  for (const reference of ["C-1", undefined]) {
    const unnamed = { ...onfidoRun("approved", { reference }), output: { payout: w1 } };
    await expect(json(unnamed)).rejects.toThrow('--map "output.payout=wallet"');
    expect(await json(unnamed, { columns: { "output.payout": "wallet" } })).toMatchObject([
      { wallets: [w1] },
    ]);
  }
});

test("a firm's own date for the next review needs an answer", async () => {
  const run = { ...onfidoRun("approved", ada), output: { wallet: w1, next_review: "2027-03-01" } };
  await expect(json(run)).rejects.toThrow('--map "output.next_review=expiresAt"');
  const [{ expiresAt }] = await json(run, { columns: { "output.next_review": "expiresAt" } });
  expect(expiresAt).toEqual(new Date("2027-03-01"));
});

test.each([
  [personaInquiry("verified", ada), /not known here/],
  [veriffDecision("approved", ada, { code: 9102 }), /contradicts/],
  [sumsubEvent("GREEN", ada, { sandboxMode: true }), /sandbox/],
  [{ wallet: w1, status: "approved" }, /no record of Persona/],
])("case %# is refused", async (record, message) => {
  await expect(json([personaInquiry("approved", ben), record])).rejects.toThrow(message);
});

test("of one person's attempts, the newest decision counts, in any order", async () => {
  const attempts = [
    personaEvent("declined", { ...ada, wallet: w3, at: day(1) }),
    personaEvent("approved", ada),
    personaEvent("expired", { reference: "C-1", at: day(3) }),
    personaEvent("approved", { ...ben, at: day(1) }),
    personaEvent("declined", { reference: "C-2", at: day(2) }),
    personaEvent("approved", { ...ben, at: day(4) }, "inquiry.redacted"),
  ];
  for (const records of [attempts, attempts.toReversed()]) {
    const notices = [];
    const inputs = await lines(records, { onNotice: (notice) => notices.push(notice) });
    expect(inputs.toSorted((a, b) => a.externalId.localeCompare(b.externalId))).toMatchObject([
      { status: "APPROVED", wallets: [w1] },
      { status: "REJECTED", wallets: [w2] },
    ]);
    expect(notices.join()).toMatch(/1 of the records.*3 of the results/);
  }
  const namesakes = [
    personaInquiry("declined", ada),
    personaInquiry("approved", { ...ben, reference: "C-1", at: day(3) }),
  ];
  await expect(json(namesakes)).rejects.toThrow("one value in every row");
  expect(await json([...namesakes, personaInquiry("approved", { reference: "C-3" })])).toHaveLength(3);
});

test("Sumsub's table is read by its own columns", async () => {
  const table = [
    "applicantId,clientId,externalUserId,applicantStatus,deactivated,firstName,lastName,validUntil",
    `a1,made_up_fund,${w1},Approved,false,Ada,Specimen,2036-01-01`,
    `a2,made_up_fund,${w2},Approved,true,Ben,Specimen,2036-01-01`,
    `a3,made_up_fund,${w3},Resubmission requested,false,,,`,
  ];
  await expect(read(table.join("\n"))).rejects.toThrow('--map "validUntil=ignore"');
  const more = (row) => (row ? "PASSPORT,2026-03-02 10:00:00" : "idDocType,inspectionDate");
  expect(await read(table.map((line, row) => `${line},${more(row)}`).join("\n"))).toEqual([
    { wallets: [w1], status: "APPROVED", name: ada.name },
    { wallets: [w2], status: "PENDING", name: ben.name },
    { wallets: [w3], status: "PENDING" },
  ]);
});

test("a firm's own records stay its own, though they hold a vendor's", async () => {
  const own = { wallet: w1, status: "rejected", inquiries: [personaInquiry("declined", ben)] };
  expect(await json([own])).toEqual([{ wallets: [w1], status: "REJECTED" }]);
});

const expiresAt = new Date("2025-01-01");
const csv = (record) => read([Object.keys(record), Object.values(record)].join("\n"));
const sumsubLine = {
  applicantId: "a",
  externalUserId: "C-1",
  Wallet: w1,
  reviewStatus: "completed",
  ...green,
};

test.each([
  ["Sumsub's applicant", (own) => json({ ...sumsub("approved", ada), ...own }), "status", "validUntil"],
  ["Sumsub's table", (own) => csv({ ...sumsubLine, ...own }), "KYC Status", "Expiry Date"],
  ["Persona's event", (own) => json({ ...personaEvent("approved", ada), ...own }), "kyc", "expires"],
  ["Onfido's run", (own) => json({ ...onfidoRun("approved", ada), ...own }), "kycStatus", "expiry_date"],
  [
    "Veriff's decision",
    (own) => json({ ...veriffDecision("approved", ada), wallet: w1, ...own }),
    "kyc_status",
    "expiry_date",
  ],
])("a firm's own keys beside %s are read, or asked about", async (_, reading, status, expiry) => {
  expect(await reading({ [status]: "Verified", [expiry]: "2025-01-01" })).toMatchObject([
    { externalId: "C-1", wallets: [w1], status: "APPROVED", expiresAt },
  ]);
  await expect(reading({ [status]: "rejected" })).rejects.toThrow(`--map "${status}=status"`);
  await expect(reading({ blocked: true })).rejects.toThrow('"blocked"');
  await expect(reading({ Ablauf: "2025-01-01" })).rejects.toThrow('--map "Ablauf=expiresAt"');
  await expect(reading({ investor_id: "C-2" })).rejects.toThrow('--map "investor_id=externalId"');
});

test("the user chooses between two statuses, and is told of keys that are not read", async () => {
  const record = { ...sumsub("approved", ada), status: "rejected", desk: "Vienna" };
  const notices = [];
  const onNotice = (notice) => notices.push(notice);
  expect(await json(record, { columns: { status: "status" }, onNotice })).toMatchObject([
    { status: "REJECTED" },
  ]);
  expect(await json(record, { columns: { status: null } })).toMatchObject([{ status: "APPROVED" }]);
  expect(notices).toEqual([expect.stringContaining('Not imported: "desk".')]);
  const metadata = [{ key: "expiry", value: "2025-01-01" }];
  await expect(json({ ...sumsub("approved", ada), metadata })).rejects.toThrow('"metadata.expiry"');
});

test("a firm's own id is kept", async () => {
  const flat = { id: "1x", applicant_id: "C-1", status: "approved", workflow_id: "q" };
  for (const record of [flat, { customer_id: "C-1", ...veriffDecision("approved", {}) }]) {
    expect(await json([{ ...record, wallet: w1, expiry_date: "2025-01-01" }])).toMatchObject([
      { externalId: "C-1", wallets: [w1], expiresAt },
    ]);
  }
});

const veriff = (word, made) => ({ ...veriffDecision(word, made), wallet: made.wallet });
const three = (make, made) =>
  [w1, w2, w3].map((wallet, index) =>
    make(index ? "approved" : "declined", { ...made, wallet, at: day(index + 1) }),
  );

test.each([
  ["customer_user_id", onfidoRun],
  ["verification.vendorData", veriff],
])("a shared %s merges nobody", async (path, make) => {
  const records = [
    make("approved", { reference: "C-9", wallet: `0x${"d4".repeat(20)}` }),
    ...three(make, { reference: "web" }),
  ];
  await expect(json(records)).rejects.toThrow(`--map "${path}=ignore"`);
  expect(await json(records, { columns: { [path]: null } })).toHaveLength(4);
  expect(await json(records, { columns: { [path]: "externalId" } })).toHaveLength(2);
  for (const reference of ["null", "TBD"]) {
    const inputs = await json(three(make, { reference }));
    expect(inputs.map(({ externalId, status }) => externalId ?? status)).toEqual([
      "REJECTED",
      "APPROVED",
      "APPROVED",
    ]);
  }
  for (const same of [{ id: "one" }, { name: "Ada Specimen" }]) {
    expect(await json(three(make, { reference: "C-1", ...same }))).toMatchObject([
      { status: "APPROVED", wallets: [w2, w3] },
    ]);
  }
});

test("a wallet's prefix makes no second person", async () => {
  const attempts = [
    veriffDecision("approved", { reference: w1, at: day(1) }),
    veriffDecision("declined", { reference: `eth:${w1}`, at: day(2) }),
  ];
  const inputs = await json(attempts);
  expect(inputs.map(({ wallets, status }) => [new Set(wallets), status])).toEqual([
    [new Set([w1]), "REJECTED"],
  ]);
});

test.each(['{"id":1,"name":"Ada Specimen"}', "ada.specimen"])(
  "the reference %s is not stored",
  async (reference) => {
    const record = sumsub("approved", { ...ada, reference });
    await expect(json(record)).rejects.toThrow(/^The external id is stored unencrypted(?!.*specimen)/i);
    const [input] = await json(record, { columns: { externalUserId: null } });
    expect([input.externalId, input.wallets]).toEqual([undefined, [w1]]);
  },
);

import fc from "fast-check";
import { expect, test } from "vitest";
import {
  onfidoEvent,
  onfidoRun,
  personaEvent,
  personaInquiry,
  sumsubApplicant,
  sumsubEvent,
  veriffDecision,
} from "../test-support/vendors.ts";
import { readVendorRecord, supersedes, vendorOf } from "./index.ts";

const at = new Date("2026-03-02T10:00:00Z");
const wallet = `0x${"ab".repeat(20)}`;
const ada = { reference: "C-1", name: "Ada Specimen", wallet, at };
const read = (record) => readVendorRecord(vendorOf(record), record).result;
const check = (status, result?) => ({ id: "c", applicant_id: "a", report_ids: [], status, result });
const green = { reviewAnswer: "GREEN" };

const approvals = {
  "Sumsub applicant": sumsubApplicant("completed", green, ada),
  "Sumsub event": sumsubEvent("GREEN", ada),
  "Persona inquiry": personaInquiry("approved", ada),
  "Persona event": personaEvent("approved", ada),
  "Onfido run": onfidoRun("approved", ada),
  "Onfido event": onfidoEvent("approved", ada),
  "Veriff decision": veriffDecision("approved", ada),
  "Veriff Full Auto": {
    status: "success",
    eventType: "fullauto",
    sessionId: "s",
    vendorData: "C-1",
    time: at.toISOString(),
    data: { verification: { decision: "approved", person: { firstName: { value: "Ada" } } } },
  },
};

test.each(Object.entries(approvals))(
  "%s: an approval, with nothing taken from the document",
  (name, record) => {
    expect(vendorOf(record)).toBe(name.split(" ")[0].toUpperCase());
    expect(read(record)).toMatchObject({
      verdict: "APPROVED",
      at,
      sandbox: false,
      reference: { text: "C-1" },
    });
    expect(JSON.stringify(read(record))).not.toMatch(/2036|2026-01-02|"BRA?"|made_up_fund/);
  },
);

test.each([
  ["REJECTED", sumsubApplicant("completed", { reviewAnswer: "RED", reviewRejectType: "FINAL" }, ada)],
  ["PENDING", sumsubApplicant("completed", { reviewAnswer: "RED", reviewRejectType: "RETRY" }, ada)],
  ["PENDING", sumsubApplicant("awaitingService", green, ada)],
  ["PENDING", sumsubApplicant("onHold", green, ada)],
  ["PENDING", sumsubApplicant("completed", {}, ada)],
  ["PENDING", sumsubApplicant("completed", green, ada, { deleted: true })],
  [undefined, sumsubApplicant("completed", { reviewAnswer: "YELLOW" }, ada)],
  [undefined, sumsubApplicant("reopened", green, ada)],
  ["PENDING", sumsubEvent("GREEN", ada, { type: "applicantDeactivated" })],
  ["PENDING", sumsubEvent("GREEN", ada, { type: "applicantReset" })],
  ["REJECTED", sumsubEvent("RED", ada, { type: "applicantWorkflowFailed" })],
  ["PENDING", sumsubEvent("GREEN", ada, { type: "applicantWorkflowFailed" })],
  ["PENDING", sumsubEvent("GREEN", ada, { type: "applicantDeleted" })],
  ["REJECTED", sumsubEvent("RED", ada, { type: "applicantDeleted" })],
  ["UNDECIDED", sumsubEvent(undefined, ada, { type: "applicantCreated" })],
  ["REJECTED", personaInquiry("declined", ada)],
  ["REJECTED", personaInquiry("failed", ada)],
  ["PENDING", personaEvent("needs_review", ada, "inquiry.marked-for-review")],
  ["UNDECIDED", personaEvent("completed", ada)],
  ["UNDECIDED", personaEvent("expired", ada)],
  [undefined, personaInquiry("constructor", ada)],
  ["REJECTED", onfidoEvent("declined", ada)],
  ["PENDING", onfidoRun("review", ada)],
  ["UNDECIDED", onfidoRun("abandoned", ada)],
  [undefined, onfidoRun("complete", ada)],
  ["APPROVED", check("complete", "clear")],
  ["PENDING", check("complete", "consider")],
  ["PENDING", check("reopened", "clear")],
  ["UNDECIDED", check("complete")],
  ["REJECTED", veriffDecision("declined", ada)],
  ["PENDING", veriffDecision("review", ada)],
  ["UNDECIDED", veriffDecision("expired", ada)],
  ["UNDECIDED", veriffDecision("resubmission_requested", ada)],
  [undefined, veriffDecision("success", ada)],
  [undefined, veriffDecision("approved", ada, { code: 9102 })],
  [undefined, { ...veriffDecision("approved", ada), status: "fail" }],
])("case %# reads as %s", (verdict, record) => {
  expect(read(record).verdict).toBe(verdict);
});

test.each([
  ["one action", sumsubEvent("GREEN", ada, { type: "applicantActionReviewed" })],
  ["a changed tag", sumsubEvent("GREEN", ada, { type: "applicantTagsChanged" })],
  ["a redaction", personaEvent("approved", ada, "inquiry.redacted")],
  ["one verification", personaEvent("approved", ada, "verification.passed")],
  [
    "a complete check",
    { payload: { resource_type: "check", action: "check.completed", object: { status: "complete" } } },
  ],
  ["a submitted session", { id: "s", attemptId: "a", action: "submitted", code: 7002 }],
  ["a decision that is not ready", { status: "success", verification: null }],
])("%s is no result", (_, record) => {
  expect(vendorOf(record)).toBeDefined();
  expect(read(record)).toBeUndefined();
});

test.each([
  ["applicantBlocked", (word, type) => sumsubEvent(word === "approved" ? "GREEN" : "RED", ada, { type })],
  ["caseClosed", (word, type) => sumsubEvent(word === "approved" ? "GREEN" : "RED", ada, { type })],
  ["inquiry.revoked", (word, type) => personaEvent(word, ada, type)],
  ["workflow_run.revised", (word, action) => ({ payload: { ...onfidoEvent(word, ada).payload, action } })],
  [
    "recheck",
    (decision, eventType) => ({
      ...approvals["Veriff Full Auto"],
      eventType,
      data: { verification: { decision } },
    }),
  ],
])("the unknown event %s approves nobody, and its rejection is left for a person to judge", (type, make) => {
  expect(read(make("approved", type))).toBeUndefined();
  expect(read(make("declined", type))).toMatchObject({ verdict: undefined, word: { text: type }, at });
});

test("an Onfido event whose address or environment shows the sandbox is marked", () => {
  const { payload } = onfidoEvent("approved", ada);
  const marked = (more) => read({ payload: { ...payload, object: { ...payload.object, ...more } } }).sandbox;
  expect(marked({ href: "https://api.eu.example/v3.6/workflow_runs/1" })).toBe(false);
  expect(marked({ href: "https://api.sandbox.example/v3.6/workflow_runs/1" })).toBe(true);
  expect(marked({ environment: "sandbox" })).toBe(true);
});

test("a sandbox or a test is marked", () => {
  const records = [
    sumsubEvent("GREEN", ada, { sandboxMode: true }),
    sumsubEvent("GREEN", ada, { sandboxMode: "true" }),
    sumsubEvent("GREEN", ada, { testMode: true }),
    { ...check("complete", "clear"), sandbox: true },
  ];
  expect(records.map((record) => read(record).sandbox)).toEqual([true, true, true, true]);
});

test("Persona's keys are read in camel and snake case too", () => {
  const text = JSON.stringify(personaEvent("approved", { ...ada, country: "AT" }));
  const spellings = [
    (key) => key.replaceAll("-", "_"),
    (key) => key.replace(/-(.)/g, (_, next) => next.toUpperCase()),
  ];
  for (const spell of spellings) {
    expect(read(JSON.parse(text.replace(/"[a-z-]+":/g, spell)))).toMatchObject({
      verdict: "APPROVED",
      at,
      flow: "itmpl_full",
      name: { text: "Ada Specimen" },
      country: { text: "AT" },
      walletFields: [{ text: wallet }],
    });
  }
});

test("only a field that is wholly named as a wallet is one", () => {
  const output = { referrer_wallet: wallet, wallet_type: "ledger", address: "1 Main St" };
  expect(read({ ...onfidoRun("approved", ada), output }).walletFields).toEqual([]);
});

test("a firm's own records are no vendor's", () => {
  const own = [
    { wallet, status: "approved", id: "C-1", applicant_id: "a" },
    { wallet, status: "approved", applicantId: "a", externalUserId: "C-1", type: "individual" },
    { wallet, status: "approved", verification: { id: "v", status: "approved", code: 1 } },
    null,
    [],
  ];
  expect(own.filter(vendorOf)).toEqual([]);
});

test("any value at any place of a record is read without a throw, and makes no refusal an approval", () => {
  const refusals = [
    sumsubEvent("RED", ada),
    sumsubApplicant("completed", { reviewAnswer: "RED" }, ada),
    personaEvent("declined", ada),
    onfidoEvent("declined", ada),
    veriffDecision("declined", ada),
  ];
  const places = (value) =>
    value && typeof value === "object"
      ? Object.keys(value).flatMap((key) => [[value, key], ...places(value[key])])
      : [];
  fc.assert(
    fc.property(
      fc.constantFrom(...refusals),
      fc.nat(),
      fc.jsonValue({ maxDepth: 2 }),
      (original, pick, value) => {
        const record = JSON.parse(JSON.stringify(original));
        const [parent, key] = places(record)[pick % places(record).length];
        parent[key] = value;
        return !vendorOf(record) || read(record)?.verdict !== "APPROVED";
      },
    ),
    { seed: 3643, numRuns: 500 },
  );
});

test("a decision outranks an attempt, then the later wins, then the more cautious", () => {
  const later = new Date(at.getTime() + 1);
  const rising = [
    { verdict: "UNDECIDED", at: later },
    { verdict: "APPROVED", at },
    { verdict: "PENDING", at },
    { verdict: "REJECTED", at },
    { verdict: "APPROVED", at: later },
  ];
  for (const [i, a] of rising.entries())
    for (const [j, b] of rising.entries()) expect(supersedes(a, b)).toBe(i > j);
});

import type { JsonValue } from "./json-value.ts";
import {
  fullName,
  keySet,
  ofUnknownEvent,
  type VendorReader,
  type VendorResult,
  verdictsByWord,
  walletsAmong,
  wordAt,
} from "./result.ts";

// "expired" is a session that nobody finished, and not an approval that lapsed.
const verdicts = verdictsByWord({
  APPROVED: "approved",
  REJECTED: "declined",
  PENDING: "review",
  UNDECIDED: "created started submitted resubmission_requested expired abandoned",
});
const approvedCode = "9001";

const keys = keySet("status verification technicalData");
const eventKeys = keySet(
  "status eventType sessionId attemptId vendorData endUserId version acceptanceTime time data",
);

/** Full Auto wraps each value with its confidence. */
const unwrap = (part: JsonValue): JsonValue => (part.isObject ? part.get("value") : part);

function readDecision(
  record: JsonValue,
  session: JsonValue,
  status: JsonValue,
  person: JsonValue,
): VendorResult {
  const verdict = verdicts.get(status.text);
  // The outer status is the request's. It approves nobody, but an approval must not contradict it, or its own code.
  const contradicted =
    (record.get("status").text ?? "success") !== "success" ||
    (session.get("code").text ?? approvedCode) !== approvedCode;
  const doubtful = verdict === "APPROVED" && contradicted;
  const times = ["decisionTime", "time", ...(verdict === "UNDECIDED" ? ["acceptanceTime"] : [])];
  return {
    verdict: doubtful ? undefined : verdict,
    word: doubtful ? { path: status.path, text: "" } : wordAt(status),
    sandbox: false,
    at: times.map((name) => session.get(name).time).find(Boolean),
    applicantId: session.get("id").text ?? session.get("sessionId").text,
    reference: session.get("vendorData").located ?? session.get("endUserId").located,
    walletFields: walletsAmong(record.members),
    name:
      fullName(unwrap(person.get("firstName")), unwrap(person.get("lastName"))) ??
      person.get("fullName").located,
  };
}

export const readVeriff: VendorReader = (record) => {
  const decision = record.get("verification");
  const outer = record.get("status").text ?? "success";
  if (
    (outer === "success" || outer === "fail") &&
    decision.get("id").exists &&
    ["vendorData", "decisionTime", "code"].some((key) => decision.get(key).exists)
  ) {
    return {
      format: "decisions",
      result: readDecision(record, decision, decision.get("status"), decision.get("person")),
      keys,
    };
  }
  const [type, found] = [record.get("eventType"), record.get("data.verification")];
  if (type.text === "fullauto" || (type.exists && found.isObject)) {
    const result = readDecision(record, record, unwrap(found.get("decision")), found.get("person"));
    return {
      format: "Full Auto webhook bodies",
      result: type.text === "fullauto" ? result : ofUnknownEvent(result, type),
      keys: eventKeys,
    };
  }
  const undecided = decision.value === null && record.get("status").text === "success";
  const isEvent =
    record.get("attemptId").exists && (record.get("action").exists || record.get("eventType").exists);
  return undecided || isEvent ? { format: "decisions", keys } : undefined;
};

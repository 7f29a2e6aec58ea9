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

type Review = Pick<VendorResult, "verdict" | "word">;

// An applicant has one state, so one who is under review again is no longer approved.
const unfinished = verdictsByWord({
  PENDING: "init pending prechecked queued onHold awaitingService awaitingUser",
});
const answers = verdictsByWord({ APPROVED: "GREEN", REJECTED: "RED" });

/** The dashboard's words, which its CSV export is taken to use. */
const dashboardWords = verdictsByWord({
  APPROVED: "approved",
  REJECTED: "rejected",
  PENDING: "pending documentsrequested resubmissionrequested requiresaction awaitingservice awaitinguser",
});

/** The answer counts only once the review is complete: an applicant who awaits a service already shows GREEN. */
function readReview(status: JsonValue, result: JsonValue): Review {
  const answer = result.get("reviewAnswer");
  if (status.text !== "completed") return { verdict: unfinished.get(status.text), word: wordAt(status) };
  if (!answer.text) return { verdict: "PENDING", word: wordAt(status) };
  const mayResubmit = answer.text === "RED" && result.get("reviewRejectType").text === "RETRY";
  return { verdict: mayResubmit ? "PENDING" : answers.get(answer.text), word: wordAt(answer) };
}

function readPerson(record: JsonValue): Omit<VendorResult, keyof Review | "at"> {
  // `info` is read from documents, and `fixedInfo` is what the applicant or the firm stated.
  const [read, stated] = [record.get("info"), record.get("fixedInfo")];
  const nameIn = (info: JsonValue): VendorResult["name"] =>
    info.get("companyInfo.companyName").located ??
    fullName(info.get("firstName"), info.get("middleName"), info.get("lastName"));
  const metadata = record.get("metadata").members.map(([, item]) => item);
  return {
    sandbox: record.get("sandboxMode").isSet || record.get("testMode").isSet,
    applicantId: record.get("applicantId").text ?? record.get("id").text,
    reference: record.get("externalUserId").located,
    walletFields: walletsAmong([
      ...metadata.map((item): [string | undefined, JsonValue] => [item.get("key").text, item.get("value")]),
      ...record.members,
    ]),
    flow: record.get("levelName").text ?? record.get("review.levelName").text,
    name: nameIn(read) ?? nameIn(stated) ?? nameIn(record),
    email: record.get("email").located,
    country:
      read.get("addresses.0.country").located ??
      stated.get("addresses.0.country").located ??
      stated.get("country").located ??
      read.get("country").located,
  };
}

const reviewEvents = /^applicant(Reviewed|WorkflowCompleted)$/;
const pauseEvents = /^applicant(Pending|Prechecked|OnHold|AwaitingService|AwaitingUser|(Steps)?Reset)$/;
/** No approval outlasts these, and a rejection does. */
const endEvents = /^applicant(WorkflowFailed|Deactivated|Deleted)$/;
/** These repeat the last answer, or give that of one action, such as a payment check. */
const otherEvents = /^applicant(Action[A-Z]\w*|(PersonalInfo|Tags|Level)Changed|Activated)$/;

function readEvent(event: JsonValue): VendorResult | undefined {
  const word = wordAt(event.get("type"));
  const common = { ...readPerson(event), at: event.get("createdAtMs").time ?? event.get("createdAt").time };
  if (reviewEvents.test(word.text)) {
    return { ...common, ...readReview(event.get("reviewStatus"), event.get("reviewResult")) };
  }
  if (pauseEvents.test(word.text)) return { ...common, word, verdict: "PENDING" };
  if (word.text === "applicantCreated") return { ...common, word, verdict: "UNDECIDED" };
  if (otherEvents.test(word.text)) return undefined;
  const isRed = event.get("reviewResult.reviewAnswer").text === "RED";
  if (endEvents.test(word.text)) {
    const isFinal = isRed && event.get("reviewResult.reviewRejectType").text !== "RETRY";
    return { ...common, word, verdict: isFinal ? "REJECTED" : "PENDING" };
  }
  return ofUnknownEvent({ ...common, word, verdict: isRed ? "REJECTED" : undefined }, event.get("type"));
}

function readApplicant(record: JsonValue, review: Review, at: Date | undefined): VendorResult {
  const off = ["deleted", "deactivated"].map((flag) => record.get(flag)).find((flag) => flag.isSet);
  const withheld: Review | undefined = off && {
    verdict: "PENDING",
    word: { path: off.path, text: off.path },
  };
  return { ...readPerson(record), at, ...((review.verdict !== "REJECTED" && withheld) || review) };
}

const sharedKeys = `applicantId applicantType clientId inspectionId externalUserId sourceKey levelName type createdAt
  createdBy info fixedInfo firstName middleName lastName phone lang tags deleted deactivated sandboxMode testMode
  reviewStatus reviewResult`;
const applicantKeys = keySet(`${sharedKeys} id key review applicantPlatform ipCountry authCode agreement
  requiredIdDocs questionnaires memberOf riskLabels notes`);
const eventKeys =
  keySet(`${sharedKeys} id correlationId createdAtMs previousLevelName reviewMode applicantMemberOf
  applicantActionId externalApplicantActionId videoIdentReviewStatus`);
const tableKeys =
  keySet(`${sharedKeys} applicantStatus applicantPlatform reviewAnswer reviewRejectType reviewDate
  rejectLabels inspectionDate inspectionResetDate language questionnaires requiredIdDocSetTypes dob idDocType
  issuedDate validUntil`);
const doubtfulKeys = keySet("metadata");
/** With no other column about a document, `validUntil` may be the firm's. */
const withExpiry = keySet("metadata validUntil");

export const readSumsub: VendorReader = (record) => {
  const review = record.get("review");
  if (
    review.get("reviewStatus").exists &&
    (record.get("externalUserId").exists || record.get("clientId").exists)
  ) {
    const state = readReview(review.get("reviewStatus"), review.get("reviewResult"));
    const result = readApplicant(record, state, review.get("reviewDate").time);
    return { format: "applicants", result, keys: applicantKeys, doubtfulKeys };
  }
  if (!record.get("applicantId").exists) return undefined;
  const type = record.get("type").text ?? "";
  if (
    /^(applicant|videoIdent)[A-Z]/.test(type) ||
    (/^[a-z]+[A-Z]/.test(type) && record.get("reviewResult").isObject)
  ) {
    return { format: "webhook bodies", result: readEvent(record), keys: eventKeys, doubtfulKeys };
  }
  const [status, shown] = [record.get("reviewStatus"), record.get("applicantStatus")];
  if (!record.get("externalUserId").exists || !(shown.exists || record.get("reviewAnswer").exists))
    return undefined;
  const state = status.exists
    ? readReview(status, record)
    : { verdict: dashboardWords.get(shown.text?.toLowerCase().replace(/[ _]/g, "")), word: wordAt(shown) };
  return {
    format: "table of applicants",
    result: readApplicant(record, state, record.get("reviewDate").time),
    keys: tableKeys,
    doubtfulKeys:
      record.get("idDocType").exists || record.get("issuedDate").exists ? doubtfulKeys : withExpiry,
  };
};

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

const runVerdicts = verdictsByWord({
  APPROVED: "approved",
  REJECTED: "declined",
  PENDING: "review",
  UNDECIDED: "processing awaiting_input awaiting_client_input abandoned error",
});

// "consider" asks the firm to look. It is not a refusal.
const checkResults = verdictsByWord({ APPROVED: "clear", PENDING: "consider" });
const checkStates = verdictsByWord({
  UNDECIDED: "in_progress awaiting_applicant complete withdrawn",
  PENDING: "paused reopened",
});

const sharedKeys = "id applicant_id status tags href sandbox environment created_at updated_at";
const runKeys =
  keySet(`${sharedKeys} workflow_id workflow_version_id customer_user_id output reasons error link
  dashboard_url sdk_token`);
const checkKeys =
  keySet(`${sharedKeys} result report_ids results_uri form_uri redirect_uri download_uri webhook_ids
  applicant_provides_data privacy_notices_read_consent_given paused version`);
const eventKeys = keySet("payload");

function showsSandbox(part: JsonValue): boolean {
  const places = ["environment", "href", "dashboard_url", "results_uri", "link.url"];
  return (
    part.get("sandbox").isSet || places.some((place) => /sandbox(?!=false)/i.test(part.get(place).text ?? ""))
  );
}

/** A workflow's author names its output, so only names that cannot be a document's are read. */
function readRun(run: JsonValue, status = run.get("status")): VendorResult {
  const output = run.get("output");
  return {
    verdict: runVerdicts.get(status.text),
    word: wordAt(status),
    sandbox: showsSandbox(run),
    at: run.get("updated_at").time ?? run.get("created_at").time,
    applicantId: run.get("applicant_id").text,
    reference: run.get("customer_user_id").located,
    walletFields: walletsAmong([...output.members, ...run.members]),
    flow: run.get("workflow_id").text,
    name: fullName(output.get("first_name"), output.get("middle_name"), output.get("last_name")),
    email: output.get("email").located,
    country: output.get("country_of_residence").located ?? output.get("address.country").located,
  };
}

function readCheck(check: JsonValue): VendorResult {
  const [status, result] = [check.get("status"), check.get("result")];
  const decided = status.text === "complete" && result.text;
  return {
    ...readRun(check),
    verdict: decided ? checkResults.get(result.text) : checkStates.get(status.text),
    word: wordAt(decided ? result : status),
  };
}

/** Only a workflow run's event holds a result. That of a check says "complete", whatever was found. */
function readEvent(payload: JsonValue): VendorResult | undefined {
  const [action, run, object] = [payload.get("action"), payload.get("resource"), payload.get("object")];
  const result = readRun(run, run.get("status").exists ? run.get("status") : object.get("status"));
  const whole = {
    ...result,
    sandbox: result.sandbox || showsSandbox(payload) || showsSandbox(object),
    // A reviewer's decision updates a run that had completed as "review".
    at: [result.at, object.get("completed_at_iso8601").time]
      .filter((time) => time !== undefined)
      .sort((a, b) => b.getTime() - a.getTime())[0],
    applicantId: result.applicantId ?? object.get("id").text,
  };
  return action.text === "workflow_run.completed" ? whole : ofUnknownEvent(whole, action);
}

export const readOnfido: VendorReader = (record) => {
  const has = (...keys: string[]): boolean => keys.some((key) => record.get(key).exists);
  if (has("payload.resource_type"))
    return { format: "webhook bodies", result: readEvent(record.get("payload")), keys: eventKeys };
  if (!has("applicant_id") || !has("status") || !has("id")) return undefined;
  // A firm's own table may well have a workflow's id beside the applicant's.
  const isRun =
    has("customer_user_id") ||
    record.get("output").isObject ||
    (has("workflow_id") &&
      has("workflow_version_id", "dashboard_url", "link", "reasons", "output", "sandbox"));
  if (isRun) return { format: "workflow runs", result: readRun(record), keys: runKeys };
  const isCheck =
    has("report_ids", "results_uri") || (has("result") && checkStates.has(record.get("status").text));
  return isCheck ? { format: "checks", result: readCheck(record), keys: checkKeys } : undefined;
};

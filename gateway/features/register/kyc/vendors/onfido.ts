import type { JsonValue } from "./json-value.ts";
import {
  fullName,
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

/** A workflow's author names its output, so only names that cannot be a document's are read. */
function readRun(run: JsonValue, status = run.get("status")): VendorResult {
  const output = run.get("output");
  return {
    verdict: runVerdicts.get(status.text),
    word: wordAt(status),
    sandbox: run.get("sandbox").isSet,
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
  if (payload.get("action").text !== "workflow_run.completed") return undefined;
  const [run, object] = [payload.get("resource"), payload.get("object")];
  const result = readRun(run, run.get("status").exists ? run.get("status") : object.get("status"));
  return {
    ...result,
    sandbox: result.sandbox || payload.get("sandbox").isSet || object.get("sandbox").isSet,
    // A reviewer's decision updates a run that had completed as "review".
    at: [result.at, object.get("completed_at_iso8601").time]
      .filter((time) => time !== undefined)
      .sort((a, b) => b.getTime() - a.getTime())[0],
    applicantId: result.applicantId ?? object.get("id").text,
  };
}

export const readOnfido: VendorReader = (record) => {
  const has = (...keys: string[]): boolean => keys.some((key) => record.get(key).exists);
  if (has("payload.resource_type"))
    return { format: "webhook bodies", result: readEvent(record.get("payload")) };
  if (!has("applicant_id") || !has("status") || !has("id")) return undefined;
  if (has("workflow_id", "customer_user_id", "output"))
    return { format: "workflow runs", result: readRun(record) };
  const isCheck =
    has("report_ids", "results_uri") || (has("result") && checkStates.has(record.get("status").text));
  return isCheck ? { format: "checks", result: readCheck(record) } : undefined;
};

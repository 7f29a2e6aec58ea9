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

// "completed" is the applicant's last screen, before any workflow or reviewer decides. "expired" is a link's end.
const verdicts = verdictsByWord({
  APPROVED: "approved",
  REJECTED: "declined failed",
  PENDING: "needs_review",
  UNDECIDED: "created pending completed expired",
});

const statusEvents =
  /^inquiry\.(created|started|completed|failed|expired|marked-for-review|approved|declined)$/;

/** These repeat an old status under a new time. */
const otherEvents = /^inquiry\.(redacted|transitioned|tag-(added|removed))$/;

const keys = keySet("data included meta links type id attributes relationships");

const statusTimes: Record<string, string> = {
  approved: "decisioned-at",
  declined: "decisioned-at",
  failed: "failed-at",
  needs_review: "marked-for-review-at",
};

function readInquiry(inquiry: JsonValue, eventTime?: Date): VendorResult {
  const attributes = inquiry.get("attributes");
  const unwrap = (field: JsonValue): JsonValue => (field.isObject ? field.get("value") : field);
  function field(name: string): JsonValue {
    const value = unwrap(attributes.get(`fields.${name}`));
    return value.text ? value : attributes.get(name);
  }
  const word = wordAt(attributes.get("status"));
  const verdict = verdicts.get(word.text);
  const times = [
    (verdict && statusTimes[word.text]) ?? "updated-at",
    "completed-at",
    "updated-at",
    "created-at",
  ];
  return {
    verdict,
    word,
    sandbox: false,
    at: eventTime ?? times.map((name) => attributes.get(name).time).find(Boolean),
    applicantId: inquiry.get("relationships.account.data.id").text ?? inquiry.get("id").text,
    reference: attributes.get("reference-id").located,
    walletFields: walletsAmong(
      [...attributes.get("fields").members, ...inquiry.members].map(([name, value]) => [name, unwrap(value)]),
    ),
    flow: inquiry.get("relationships.inquiry-template.data.id").text,
    name: fullName(field("name-first"), field("name-middle"), field("name-last")),
    email: field("email-address").located,
    country: field("address-country-code").located,
  };
}

function readEvent(attributes: JsonValue): VendorResult | undefined {
  const [name, inquiry] = [attributes.get("name"), attributes.get("payload.data")];
  if (inquiry.get("type").text !== "inquiry" || otherEvents.test(name.text ?? "")) return undefined;
  const result = readInquiry(inquiry, attributes.get("created-at").time);
  return statusEvents.test(name.text ?? "") ? result : ofUnknownEvent(result, name);
}

export const readPersona: VendorReader = (record) => {
  const data = record.get("data");
  const resource = data.isObject ? data : record;
  const [type, attributes] = [resource.get("type").text, resource.get("attributes")];
  if (type === "inquiry" && attributes.isObject)
    return { format: "inquiries", result: readInquiry(resource), keys };
  if (type !== "event" || !attributes.get("payload").isObject) return undefined;
  return { format: "webhook bodies", result: readEvent(attributes), keys };
};

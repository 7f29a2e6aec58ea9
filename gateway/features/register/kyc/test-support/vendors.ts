// Made-up people, in the layouts that the vendors document.
import { randomUUID } from "node:crypto";

export interface Made {
  reference?: string | null;
  /** The vendor's id. */
  id?: string;
  at?: Date;
  name?: string;
  wallet?: string;
  country?: string;
  flow?: string;
}

const parts = (name?: string): (string | undefined)[] => name?.split(" ") ?? [];
const sumsubTime = (at = new Date()): string => at.toISOString().replace("T", " ").slice(0, -1);

export function sumsubEvent(answer: string | undefined, made: Made, more: object = {}): object {
  return {
    applicantId: made.id ?? randomUUID(),
    externalUserId: made.reference,
    clientId: "made_up_fund",
    levelName: made.flow ?? "full-kyc",
    type: "applicantReviewed",
    sandboxMode: false,
    reviewStatus: "completed",
    reviewResult: { reviewAnswer: answer },
    createdAtMs: sumsubTime(made.at),
    ...more,
  };
}

export function sumsubApplicant(
  reviewStatus: string,
  reviewResult: object,
  made: Made,
  more: object = {},
): object {
  const [firstName, lastName] = parts(made.name);
  const idDocs = [{ idDocType: "PASSPORT", country: "BRA", validUntil: "2036-01-01" }];
  return {
    id: made.id ?? randomUUID(),
    clientId: "made_up_fund",
    externalUserId: made.reference,
    info: { firstName, lastName, country: made.country, nationality: "BRA", idDocs },
    metadata: [
      { key: "campaign", value: "spring" },
      { key: "walletAddress", value: made.wallet },
    ],
    review: { reviewStatus, reviewResult, reviewDate: sumsubTime(made.at).slice(0, 19) },
    ...more,
  };
}

export function personaInquiry(status: string, made: Made): object {
  const [first, last] = parts(made.name);
  const field = (value?: string): object => ({ type: "string", value: value ?? null });
  return {
    type: "inquiry",
    id: made.id ?? `inq_${randomUUID()}`,
    attributes: {
      status,
      "reference-id": made.reference ?? null,
      "updated-at": (made.at ?? new Date()).toISOString(),
      "expires-at": "2026-01-02T00:00:00.000Z",
      fields: {
        "name-first": field(first),
        "name-last": field(last),
        "address-country-code": field(made.country),
        "selected-country-code": field("BR"),
        "expiration-date": field("2036-01-01"),
        "crypto-wallet-address": field(made.wallet),
      },
    },
    relationships: {
      "inquiry-template": { data: { type: "inquiry-template", id: made.flow ?? "itmpl_full" } },
    },
  };
}

export function personaEvent(status: string, made: Made, name = `inquiry.${status}`): object {
  const payload = { data: personaInquiry(status, made), included: [] };
  const attributes = { name, payload, "created-at": (made.at ?? new Date()).toISOString() };
  return { data: { type: "event", id: `evt_${randomUUID()}`, attributes } };
}

export function onfidoRun(status: string, made: Made): object {
  const [first_name, last_name] = parts(made.name);
  return {
    id: randomUUID(),
    applicant_id: made.id ?? randomUUID(),
    workflow_id: made.flow ?? "full",
    customer_user_id: made.reference,
    status,
    output: {
      first_name,
      last_name,
      wallet: made.wallet,
      issuing_country: "BRA",
      date_of_expiry: "2036-01-01",
    },
    link: { expires_at: "2026-01-02T00:00:00Z" },
    updated_at: (made.at ?? new Date()).toISOString(),
  };
}

export function onfidoEvent(status: string, made: Made): object {
  const object = { id: randomUUID(), status, completed_at_iso8601: (made.at ?? new Date()).toISOString() };
  const resource = onfidoRun(status, made);
  return { payload: { resource_type: "workflow_run", action: "workflow_run.completed", object, resource } };
}

export function veriffDecision(status: string, made: Made, more: object = {}): object {
  const [firstName, lastName] = parts(made.name?.toUpperCase());
  return {
    status: "success",
    verification: {
      id: made.id ?? randomUUID(),
      code: status === "approved" ? 9001 : 9102,
      status,
      vendorData: made.reference ?? null,
      decisionTime: (made.at ?? new Date()).toISOString(),
      person: { firstName, lastName, nationality: "BR" },
      document: { type: "PASSPORT", country: "BR", validUntil: "2036-01-01" },
      ...more,
    },
  };
}

import type { Generated, Selectable } from "kysely";
import type { Hex } from "viem";
import type { MediaType } from "./media-types.ts";

export const documentTypes = {
  PROSPECTUS: "The offering document.",
  TERM_SHEET: "A summary of the terms.",
  LEGAL_OPINION: "An opinion of counsel.",
  REGULATORY_FILING: "A filing with a regulator.",
  COMPLIANCE_REPORT: "A report on compliance with the rules that apply.",
  ANNUAL_REPORT: "The issuer's report on a year.",
  FINANCIAL_STATEMENT: "The accounts of a period.",
  CREDIT_RATING: "An agency's rating.",
  COVENANT_AGREEMENT: "A borrower's undertakings.",
  SHAREHOLDER_AGREEMENT: "An agreement among shareholders.",
  FUND_FACT_SHEET: "A fund's key figures.",
  SUBSCRIPTION_AGREEMENT: "The contract by which an investor subscribes.",
  NAV_REPORT: "A statement of net asset value.",
  RESERVE_AUDIT: "An audit of the reserves.",
  ATTESTATION_REPORT: "A third party's attestation.",
  RESERVE_COMPOSITION: "What the reserves consist of.",
  CERTIFICATE: "A certificate that has no type of its own.",
  INTEREST_SCHEDULE: "The dates and rates of interest.",
  PROPERTY_DEED: "The deed to a property.",
  SURVEY_REPORT: "A surveyor's report.",
  APPRAISAL: "A valuation.",
  ENVIRONMENTAL_ASSESSMENT: "An assessment of environmental risks.",
  TITLE_INSURANCE: "Insurance of a property's title.",
  ASSAY_CERTIFICATE: "A metal's weight and purity.",
  STORAGE_RECEIPT: "A vault's or a warehouse's receipt.",
  CHAIN_OF_CUSTODY: "Who has held the asset, and when.",
  INSURANCE_CERTIFICATE: "Evidence of insurance.",
  OTHER: "Anything else.",
};
export type DocumentType = keyof typeof documentTypes;

export const visibilities = {
  PUBLIC: "Every key of the organization. For the default organization, also callers without a key.",
  HOLDERS: "Keys bound to an investor who holds the token now, and ADMIN keys.",
  RESTRICTED: "ADMIN keys only.",
};
export type Visibility = keyof typeof visibilities;

interface DocumentTable {
  id: string;
  organization_id: string;
  token: Hex;
  group_id: string;
  /** Null until the upload is confirmed. */
  version: number | null;
  is_latest: Generated<boolean>;
  type: DocumentType;
  visibility: Visibility;
  title: string | null;
  description: string | null;
  file_name: string;
  media_type: MediaType;
  size: number;
  /** Null before any bytes, and after deletion. */
  file_id: string | null;
  /** Set once every byte is stored and checked. */
  sha256: Hex | null;
  uploaded_by: string | null;
  requested_at: Generated<Date>;
  uploaded_at: Date | null;
  deleted_at: Date | null;
}

export type UploadRow = Selectable<DocumentTable>;

/** A confirmed document that has not been deleted. */
export type DocumentRow = UploadRow & { version: number; file_id: string; sha256: Hex; uploaded_at: Date };

declare module "../../../core/database/pool.ts" {
  interface Tables {
    "cadastre.document": DocumentTable;
  }
}

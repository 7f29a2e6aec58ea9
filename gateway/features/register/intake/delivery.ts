import countries from "i18n-iso-countries";
import { type Hex, isAddress, zeroAddress } from "viem";
import { CodedError } from "../../../core/errors.ts";
import {
  kycLimits,
  readVendorRecord,
  type Vendor,
  type VendorResult,
  type Verdict,
  vendorNames,
} from "../kyc/index.ts";
import { intakeLimits as limits } from "./limits.ts";

/** What a webhook's owner chose. */
export interface WebhookOptions {
  id: string;
  vendor: Vendor;
  flows: string[];
  valid_days: number | null;
}

/** All that is kept of a body. It is stored as JSON. */
export interface Delivery {
  webhookId: string;
  vendor: Vendor;
  verdict?: Verdict;
  word: string;
  /** In milliseconds, by the vendor's clock. */
  at: number;
  /** Of an approval, if the webhook gives approvals a term. */
  expiresAt?: number;
  applicantId?: string;
  /** In lower case, if it is a wallet. */
  reference?: string;
  /** The reference if it is one, and those of the custom fields. */
  wallets: Hex[];
  name?: string;
  email?: string;
  country?: string;
}

const dayMs = 86_400_000;

function unreadable(message: string): never {
  throw new CodedError("BAD_REQUEST", message);
}

function clean(text: string | undefined): string | undefined {
  return (
    text
      ?.normalize("NFC")
      .replace(/[\s\p{Cc}\p{Cs}]+/gu, " ")
      .trim() || undefined
  );
}

/** An id that was cut short could be someone else's. */
function cleanId(text: string | undefined): string | undefined {
  if (text && text.length > limits.textLength)
    unreadable(`An id has more than ${limits.textLength} characters.`);
  return clean(text);
}

function asWallet(text: string | undefined): Hex | undefined {
  const bare = text?.replace(/^(eth|ethereum|eip155:\d+):/i, "") ?? "";
  return isAddress(bare) && bare !== zeroAddress ? (bare.toLowerCase() as Hex) : undefined;
}

function asCountry(text = ""): string | undefined {
  const code = text.length === 3 ? countries.alpha3ToAlpha2(text.toUpperCase()) : text.toUpperCase();
  return code?.length === 2 && countries.isValid(code) ? code : undefined;
}

function parse(body: Buffer): unknown {
  try {
    return JSON.parse(body.toString("utf8"));
  } catch {
    // The parser's own message quotes the text.
    unreadable("The body is not JSON.");
  }
}

function whyIgnored(
  { sandbox, flow, verdict, at }: VendorResult,
  { flows }: WebhookOptions,
): string | undefined {
  if (sandbox) return "It is from a sandbox, or is a test.";
  if (verdict === "UNDECIDED" && !at) return "It holds no result.";
  // An event that names no flow may still withdraw an approval, as when an applicant is deactivated.
  const counts = flows.length === 0 || (flow ? flows.includes(flow) : verdict !== "APPROVED");
  return counts ? undefined : "It is of a level, template or workflow that this webhook does not follow.";
}

/** Reads a verified body, or says why it is of no use. Throws if the vendor should hear that it failed. */
export function readDelivery(webhook: WebhookOptions, body: Buffer): Delivery | { ignored: string } {
  const { id: webhookId, vendor, valid_days: validDays } = webhook;
  const record = readVendorRecord(vendor, parse(body));
  // Vendors add kinds of event, and some switch off a webhook that keeps failing.
  if (!record) return { ignored: `It is not a body of ${vendorNames[vendor]} that is known here.` };
  const { result } = record;
  if (!result) return { ignored: "It holds no result." };
  const ignored = whyIgnored(result, webhook);
  if (ignored) return { ignored };

  // A result that is not understood is only kept for an officer, so its arrival will do for its time.
  const at =
    (result.at ?? (result.verdict ? undefined : new Date()))?.getTime() ??
    unreadable("The result has no time, so it cannot be told from a late one.");
  if (at > Date.now() + limits.clockAheadMinutes * 60_000) {
    unreadable(
      `The result is dated more than ${limits.clockAheadMinutes} minutes ahead of this gateway's clock.`,
    );
  }
  const [applicantId, reference] = [cleanId(result.applicantId), cleanId(result.reference?.text)];
  if (!applicantId && !reference) unreadable("The result names no applicant.");
  const texts = [
    reference,
    ...result.walletFields.flatMap(({ text }) => text.split(/[\s,;]+/, limits.walletsInResult)),
  ];
  return {
    webhookId,
    vendor,
    verdict: result.verdict,
    word: clean(result.word.text.slice(0, limits.textLength)) ?? "",
    at,
    expiresAt: validDays && result.verdict === "APPROVED" ? at + validDays * dayMs : undefined,
    applicantId,
    reference: asWallet(reference) ?? reference,
    wallets: [...new Set(texts.slice(0, limits.walletsInResult).flatMap((text) => asWallet(text) ?? []))],
    name: clean(result.name?.text.slice(0, kycLimits.name)),
    email: clean(result.email?.text.slice(0, kycLimits.email)),
    country: asCountry(result.country?.text),
  };
}

import { createHmac, timingSafeEqual } from "node:crypto";
import type { IncomingHttpHeaders } from "node:http";
import type { Vendor } from "../kyc/index.ts";

/** An HMAC that a request claims, of `prefix` and then its body. */
export interface Signature {
  algorithm: string;
  prefix: string;
  digest: Buffer;
}

export const signatureHeaders: Record<Vendor, string> = {
  SUMSUB: "x-payload-digest",
  PERSONA: "persona-signature",
  ONFIDO: "x-sha2-signature",
  VERIFF: "x-hmac-signature",
};

const hexLengths: Record<string, number> = { sha1: 40, sha256: 64, sha512: 128 };

const sumsubAlgorithms = new Map([
  ["HMAC_SHA1_HEX", "sha1"],
  ["HMAC_SHA256_HEX", "sha256"],
  ["HMAC_SHA512_HEX", "sha512"],
]);

/** Persona sends two while its secret is being rotated. Each costs a pass over the body. */
const maxPersonaSignatures = 4;

function signature(hex: string, algorithm: string | undefined, prefix = ""): Signature[] {
  const isWhole = algorithm && hex.length === hexLengths[algorithm] && /^[\da-f]+$/i.test(hex);
  return isWhole ? [{ algorithm, prefix, digest: Buffer.from(hex, "hex") }] : [];
}

/** Those that are in the vendor's form. With none, the body need not be read. */
export function claimedSignatures(vendor: Vendor, headers: IncomingHttpHeaders): Signature[] {
  const value = String(headers[signatureHeaders[vendor]] ?? "");
  if (vendor === "SUMSUB") {
    return signature(
      value,
      sumsubAlgorithms.get(String(headers["x-payload-digest-alg"] ?? "HMAC_SHA256_HEX")),
    );
  }
  if (vendor !== "PERSONA") return signature(value, "sha256");
  // The time is signed but not judged: a body that is sent again changes nothing, however late.
  return value.split(" ", maxPersonaSignatures).flatMap((pair) => {
    const [, time, hex = ""] = /^t=(\d{1,16}),v1=(\w+)$/.exec(pair) ?? [];
    return signature(hex, "sha256", `${time}.`);
  });
}

export function isSigned(body: Buffer, claimed: readonly Signature[], secrets: readonly string[]): boolean {
  return claimed.some(({ algorithm, prefix, digest }) =>
    secrets.some((secret) =>
      timingSafeEqual(createHmac(algorithm, secret).update(prefix).update(body).digest(), digest),
    ),
  );
}

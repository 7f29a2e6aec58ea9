import { createHmac, randomBytes } from "node:crypto";
import { sql } from "kysely";
import {
  newOrganization,
  randomWallet,
} from "../../gateway/features/register/kyc/test-support/organizations.ts";
import {
  onfidoEvent,
  personaEvent,
  sumsubEvent,
  veriffDecision,
} from "../../gateway/features/register/kyc/test-support/vendors.ts";
import { type TestGateway, waitFor } from "../support/index.ts";

export const hmac = (secret, text, algorithm = "sha256") =>
  createHmac(algorithm, secret).update(text).digest("hex");

export const signers = {
  SUMSUB: (secret, body) => ({
    "x-payload-digest": hmac(secret, body),
    "x-payload-digest-alg": "HMAC_SHA256_HEX",
  }),
  PERSONA: (secret, body) => ({
    "persona-signature": `t=1772445600,v1=${hmac(secret, `1772445600.${body}`)}`,
  }),
  ONFIDO: (secret, body) => ({ "x-sha2-signature": hmac(secret, body) }),
  VERIFF: (secret, body) => ({ "x-hmac-signature": hmac(secret, body) }),
};

/** Takes "approved" or "declined". */
export const bodies = {
  SUMSUB: (word, made) => sumsubEvent(word === "approved" ? "GREEN" : "RED", made),
  PERSONA: personaEvent,
  ONFIDO: onfidoEvent,
  VERIFF: veriffDecision,
};

/** Ahead of the records that a test has just written, and within what a vendor's clock may be. */
export const soon = (seconds = 0) => new Date(Date.now() + 60_000 + seconds * 1000);
export const ago = (seconds) => new Date(Date.now() - seconds * 1000);

/** An organization with one vendor's webhook. */
export async function newIntake(gateway: TestGateway, vendor = "PERSONA", options = {}) {
  const org = await newOrganization(gateway);
  const secret = randomBytes(16).toString("hex");
  const { createKycWebhook: webhook } = await org.query(
    `mutation ($vendor: KycVendor!, $secret: String, $flows: [String!], $validDays: Int) {
      createKycWebhook(vendor: $vendor, secret: $secret, flows: $flows, validDays: $validDays) { id url } }`,
    { vendor, secret, ...options },
  );
  const path = new URL(webhook.url).pathname;
  const queued = async () =>
    (
      await sql`select from cadastre.kyc_delivery where organization_id = ${org.id}`.execute(
        gateway.services.db,
      )
    ).rows.length;
  const written = () => waitFor("the deliveries to be written", async () => (await queued()) === 0);

  async function post(record, { to = gateway, key = secret, headers = undefined } = {}) {
    // Indented, so that a signature over the parsed body would not match.
    const body = typeof record === "string" ? record : JSON.stringify(record, null, 1);
    const response = await fetch(to.url + path, {
      method: "POST",
      body,
      headers: { "content-type": "application/json", ...(headers?.(body) ?? signers[vendor](key, body)) },
    });
    return { status: response.status, ...(await response.json()) };
  }

  return {
    ...org,
    webhook,
    secret,
    post,
    queued,
    written,
    async deliver(...records) {
      for (const record of records) {
        const { status, errors } = await post(record);
        if (status !== 200) throw new Error(`Answered ${status}: ${errors[0].message}`);
        await written();
      }
    },
    async add(externalId, more = {}) {
      const wallet = randomWallet();
      return { wallet, ...(await org.upsert({ externalId, wallets: [wallet], status: "PENDING", ...more })) };
    },
    record: async ({ id }) =>
      (
        await org.query(
          "query ($id: ID!) { investor(id: $id) { status version name externalId country wallets verifiedAt expiresAt } }",
          { id },
        )
      ).investor,
    applicants: async () =>
      (
        await org.query(`{ kycApplicants(orderBy: RECEIVED_ASC) { nodes {
          id reason status decided vendorStatus name reference wallets candidate { id } } } }`)
      ).kycApplicants.nodes,
    link: (id, investorId, more = {}) =>
      org.raw(
        `mutation ($id: ID!, $investorId: ID!, $expiresAt: DateTime, $version: Int) {
          linkKycApplicant(id: $id, investorId: $investorId, expiresAt: $expiresAt, version: $version) { status } }`,
        { id, investorId, ...more },
      ),
    dismiss: (id) => org.raw("mutation ($id: ID!) { dismissKycApplicant(id: $id) }", { id }),
    erase: ({ id }) =>
      org.query("mutation ($id: ID!) { eraseInvestor(investorId: $id, history: true) }", { id }),
  };
}

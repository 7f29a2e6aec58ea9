// Puts made-up rows in every off-chain table, through a release's own API.
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { postOffer, wallet } from "../../stack/chain/index.ts";
import { waitFor } from "../../stack/wait.ts";
import type { gatewayClient, Json } from "../support/clients.ts";
import { upsertInvestor } from "../support/small-market.ts";
import type { FixtureChain, Stored } from "./releases.ts";

type Gateway = ReturnType<typeof gatewayClient>;

/** Returns Alice's id, and a time at which her first version and her old wallet were in force. */
export async function addInvestors(gateway: Gateway, { alice }: FixtureChain) {
  const id = await upsertInvestor(gateway, {
    externalId: "MADE-UP-1",
    wallets: [alice, wallet("alice's old wallet")],
    status: "PENDING",
    name: 'Zoë "Alice" O\'Example, 李 \\',
    email: "alice@example.com",
  });
  const erased = await upsertInvestor(gateway, {
    wallets: [wallet("erased")],
    status: "REJECTED",
    name: "Erased Example",
  });
  const recordDate = new Date().toISOString();
  await gateway.query(
    `mutation {
      upsertInvestor(input: { id: "${id}", status: APPROVED, country: "DE", tier: 2, accredited: true,
        verifiedAt: "2025-01-02T03:04:05.678Z", expiresAt: "2999-01-01" }) { id }
      unlinkWallet(investorId: "${id}", wallet: "${wallet("alice's old wallet")}") { id }
      eraseInvestor(investorId: "${erased}")
    }`,
    {},
    { headers: { "idempotency-key": "made-up" } },
  );
  return { id, recordDate };
}

export async function addKeys(gateway: Gateway, investorId: string): Promise<Stored["keys"]> {
  const inputs = {
    reader: 'roles: [CHAIN_READ, KYC_READ], networks: ["127.0.0.0/8"], expiresAt: "2999-01-01"',
    investor: `roles: [CHAIN_READ, KYC_READ, PERSONAL_DATA], investorId: "${investorId}"`,
    revoked: "roles: [CHAIN_READ]",
  };
  const keys: Stored["keys"] = {};
  for (const [name, input] of Object.entries(inputs)) {
    const { made } = await gateway.query(
      `mutation { made: createApiKey(input: { name: "${name}", ${input} }) { secret key { id } } }`,
    );
    keys[name] = made.secret;
    if (name === "revoked") await gateway.query(`mutation { revokeApiKey(id: "${made.key.id}") { id } }`);
  }
  const { second } = await gateway.query(`mutation {
    setCurrencies(baseCurrency: "EUR", targetCurrencies: ["EUR", "CHF"]) { id }
    second: createOrganization(input: { name: "Second Example", baseCurrency: "GBP", targetCurrencies: ["GBP", "EUR"] }) { secret }
  }`);
  return { ...keys, second: second.secret };
}

/** Two versions of one document. Their bytes take every value. */
export async function addDocuments(gateway: Gateway, token: string): Promise<Stored["files"]> {
  const files: Stored["files"] = {};
  let replaceGroupId: string | undefined;
  for (const version of [1, 2]) {
    const body = Buffer.concat([
      Buffer.from(`%PDF-1.4\n% Made up, version ${version}\n`),
      Buffer.from(Array.from({ length: 256 }, (_, byte) => byte)),
    ]);
    const input = {
      token,
      type: "PROSPECTUS",
      visibility: "HOLDERS",
      fileName: "made-up.pdf",
      title: "Made up",
    };
    const { upload } = await gateway.query(
      "mutation ($input: DocumentUploadInput!) { upload: requestDocumentUpload(input: $input) { id url } }",
      { input: { ...input, size: body.length, replaceGroupId } },
    );
    await fetch(upload.url, { method: "PUT", body });
    const { document } = await gateway.query(
      `mutation { document: confirmDocumentUpload(id: "${upload.id}") { id groupId } }`,
    );
    replaceGroupId = document.groupId;
    files[document.id] = body.toString("base64");
  }
  return files;
}

/** A webhook with a message waiting. It is left suspended, so that opening the fixture posts nothing to its URL. */
export async function addWebhook(
  gateway: Gateway,
  { market, alice }: FixtureChain,
): Promise<Stored["webhook"]> {
  const gone = createServer((_, response) => response.writeHead(410).end());
  await once(gone.listen(0, "127.0.0.1"), "listening");
  try {
    const url = `http://127.0.0.1:${(gone.address() as AddressInfo).port}/made-up`;
    const { made } = await gateway.query(`mutation {
      made: createOfferWebhook(token: "${market.token.address}", url: "${url}") { secret webhook { id } }
      requestWebhookChallenge(wallet: "${alice}", url: "${url}") { message }
    }`);
    await postOffer(market.billboard, alice, market.ask(1n, 2_500_000n));
    const { deliveries } = await waitFor("the webhook's suspension", async () => {
      const { webhook } = await gateway.query(
        `{ webhook(id: "${made.webhook.id}") { status deliveries(orderBy: SEQUENCE_ASC) { nodes { body } } } }`,
      );
      return webhook.status === "SUSPENDED" && webhook;
    });
    return { key: "admin", secret: made.secret, waiting: deliveries.nodes.map(({ body }: Json) => body) };
  } finally {
    gone.close().closeAllConnections();
  }
}

/** Queries whose answers depend on the stored rows alone, each with the name of the key that asks. */
export function readsOf(recordDate: string, auditedUntil: string): [key: string, query: string][] {
  const standing = "status country tier accredited verifiedAt expiresAt";
  const investor = `id externalId version updatedAt wallets name email ${standing}
    history { nodes { version recordedStatus validFrom validUntil ${standing} } }`;
  const viewer = `viewer { keyId keyName roles investorId
    organization { id name isDefault baseCurrency targetCurrencies createdAt } }`;
  const then = (name: string) =>
    `account(address: "${wallet(name)}", time: "${recordDate}", kycAsOf: RECORD_DATE) { kyc { investorId status name } }`;
  const reads: [string, string][] = [
    ...["admin", "reader", "investor", "revoked", "second"].map((key): [string, string] => [key, viewer]),
    ["admin", `investors { nodes { ${investor} } }`],
    ["second", `investors { nodes { ${investor} } }`],
    ["investor", `viewer { investor { ${investor} } }`],
    ["reader", "investors { nodes { status name } }"],
    ["admin", 'investors(where: { email: "ALICE@example.com" }) { nodes { id } }'],
    ["admin", `unlinked: ${then("alice's old wallet")} erased: ${then("erased")}`],
    [
      "admin",
      "apiKeys { nodes { id name roles investorId networks rateLimit createdAt createdBy expiresAt revokedAt } }",
    ],
    [
      "investor",
      `documents { nodes { groupId versions { nodes {
        id version isLatest type visibility title fileName mediaType size sha256 uploadedAt uploadedBy } } } }`,
    ],
    [
      "admin",
      `webhooks { nodes { id keyId kind address url status confirmations createdAt deliveries(first: 1, orderBy: SEQUENCE_ASC) {
        nodes { id sequence type body deliveredAt attempts { nodes { at outcome statusCode } } } } } }`,
    ],
    [
      "admin",
      `auditLog(first: 100, where: { at: { lte: "${auditedUntil}" } }) {
        nodes { id at action keyId actor address requestId subjects details } }`,
    ],
  ];
  return reads.map(([key, query]) => [key, `{ ${query.replace(/\s+/g, " ")} }`]);
}

export async function answerOf(gateway: Gateway, query: string, key: string) {
  const { data = null, errors } = await gateway.rawQuery(query, {}, { key });
  return { data, errors: errors?.map((error): string => error.extensions.code) };
}

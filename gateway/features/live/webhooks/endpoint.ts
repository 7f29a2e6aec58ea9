import { createHmac, randomBytes } from "node:crypto";
import { type SqlBool, sql } from "kysely";
import { declareSealed, keyringOf } from "../../../core/encryption/index.ts";
import { perGateway, type Services } from "../../../core/services.ts";
import { type Attempt, Poster } from "./post.ts";
import type { WebhookRow } from "./rows.ts";

/** What is sealed of a webhook. */
export interface Endpoint {
  url: string;
  secret: string;
  /** After a rotation, the old secret signs too, until this time in milliseconds. */
  previous?: { secret: string; until: number };
}

type Sealed = Pick<WebhookRow, "id" | "sealed_endpoint">;

const secretPrefix = "whsec_";

export const posterOf = perGateway(
  ({ settings }) => new Poster({ allowPrivate: settings.webhookAllowPrivate }),
);

export function newSecret(): string {
  return secretPrefix + randomBytes(32).toString("base64");
}

export function sealEndpoint(services: Services, id: string, endpoint: Endpoint): string {
  return keyringOf(services).seal(JSON.stringify(endpoint), `webhook ${id}`);
}

export function openEndpoint(services: Services, { id, sealed_endpoint }: Sealed): Endpoint {
  return JSON.parse(keyringOf(services).open(sealed_endpoint, `webhook ${id}`));
}

/** Sends a message once, signed as Standard Webhooks lays down. */
export function send(services: Services, webhook: Sealed, messageId: string, body: string): Promise<Attempt> {
  const { url, secret, previous } = openEndpoint(services, webhook);
  const timestamp = String(Math.floor(Date.now() / 1000));
  const secrets = previous && previous.until > Date.now() ? [secret, previous.secret] : [secret];
  const signatures = secrets.map((text) => {
    const hmac = createHmac("sha256", Buffer.from(text.slice(secretPrefix.length), "base64"));
    return `v1,${hmac.update(`${messageId}.${timestamp}.${body}`).digest("base64")}`;
  });
  const headers = {
    "content-type": "application/json",
    "user-agent": "Cadastre",
    "webhook-id": messageId,
    "webhook-timestamp": timestamp,
    "webhook-signature": signatures.join(" "),
  };
  return posterOf(services).post(new URL(url), headers, body);
}

declareSealed({
  table: "cadastre.webhook",
  column: "sealed_endpoint",
  async reseal(services) {
    const { db } = services;
    const outdated = db
      .selectFrom("cadastre.webhook")
      .select(["id", "sealed_endpoint"])
      .where(sql<SqlBool>`split_part(sealed_endpoint, ':', 1) <> ${keyringOf(services).currentId}`)
      .limit(1000);
    let count = 0;
    for (let rows = await outdated.execute(); rows.length > 0; rows = await outdated.execute()) {
      for (const row of rows) {
        const { numUpdatedRows } = await db
          .updateTable("cadastre.webhook")
          .set({ sealed_endpoint: sealEndpoint(services, row.id, openEndpoint(services, row)) })
          .where("id", "=", row.id)
          .where("sealed_endpoint", "=", row.sealed_endpoint)
          .executeTakeFirstOrThrow();
        count += Number(numUpdatedRows);
      }
    }
    return count;
  },
});

import { setTimeout as sleep } from "node:timers/promises";
import { sql } from "kysely";
import { type Exchange, type Route, sendJson } from "../../../api/route.ts";
import { clientAddress } from "../../../auth/index.ts";
import { CodedError } from "../../../core/errors.ts";
import { vendorNames } from "../kyc/index.ts";
import { readBody } from "./body.ts";
import { readDelivery } from "./delivery.ts";
import { directoryOf } from "./directory.ts";
import { intakeLimits as limits } from "./limits.ts";
import { deliveryCounter } from "./metrics.ts";
import { enqueue, writerOf } from "./queue.ts";
import { claimedSignatures, isSigned, signatureHeaders } from "./signatures.ts";
import { acceptedSecrets, type WebhookRow, webhookPath } from "./webhooks.ts";

async function verifiedBody({ services, request }: Exchange, webhook: WebhookRow): Promise<Buffer> {
  const { vendor, id } = webhook;
  const header = `${vendorNames[vendor]}'s ${signatureHeaders[vendor]} header`;
  const claimed = claimedSignatures(vendor, request.headers);
  if (claimed.length === 0) throw new CodedError("UNAUTHORIZED", `${header} is missing or malformed.`);
  if (!webhook.sealed)
    throw new CodedError("UNAUTHORIZED", "This webhook has not been given its secret yet.");
  const body = await readBody(services, id, request);
  if (isSigned(body, claimed, acceptedSecrets(services, webhook))) return body;
  throw new CodedError("UNAUTHORIZED", `${header} does not match the body under this webhook's secret.`);
}

/** Returns why the body was of no use, if it was. */
async function receive(exchange: Exchange, webhook: WebhookRow): Promise<string | undefined> {
  const { services, request, requestId, caller } = exchange;
  const body = await verifiedBody(exchange, webhook);
  await sql`update cadastre.kyc_webhook set last_delivery_at = now() where id = ${webhook.id}`.execute(
    services.db,
  );
  const delivery = readDelivery(webhook, body);
  if ("ignored" in delivery) return delivery.ignored;
  const forwardedFor = request.headers["x-forwarded-for"]?.toString();
  const address = clientAddress(caller.address, forwardedFor, services.settings.trustedProxies);
  await enqueue(services, webhook.organization_id, delivery, { requestId, address });
  // As a rule the record has changed by the time of the answer.
  const written = writerOf(services).flush(webhook.organization_id);
  await Promise.race([written, sleep(limits.answerMs, undefined, { ref: false })]);
  return undefined;
}

export const webhookRoute: Route = {
  method: "POST",
  path: new RegExp(`^${webhookPath("(?<id>[^/]+)")}$`),
  open: true,
  async handle(exchange) {
    const { services, response, params } = exchange;
    let [vendor, answer] = ["UNKNOWN", "FAILED"];
    try {
      const webhook = await directoryOf(services).find(params.id ?? "");
      if (!webhook) throw new CodedError("NOT_FOUND", "There is no KYC webhook at this address.");
      vendor = webhook.vendor;
      const ignored = await receive(exchange, webhook);
      answer = ignored ? "IGNORED" : "ACCEPTED";
      // It does not say what became of the record, which the holder of the secret may have no right to know.
      sendJson(response, 200, { accepted: !ignored, reason: ignored });
    } catch (error) {
      if (error instanceof CodedError) answer = error.code;
      throw error;
    } finally {
      deliveryCounter(services).inc({ vendor, answer });
    }
  },
};

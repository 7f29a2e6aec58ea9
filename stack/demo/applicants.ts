import {
  createWebhook,
  enqueue,
  listWebhooks,
  writerOf,
} from "../../gateway/features/register/intake/index.ts";
import { operatorOf, type Services } from "../../gateway/index.ts";

const madeUp = [
  { vendor: "PERSONA", verdict: "APPROVED", word: "approved", name: "Pia Specimen", country: "AT" },
  { vendor: "VERIFF", verdict: "REJECTED", word: "declined", name: "Viktor Specimen" },
] as const;

/** Two made-up applicants who match no record. Their webhooks have no secret, so nobody can deliver to them. */
export async function addDemoApplicants(gateway: Services): Promise<void> {
  const operator = await operatorOf(gateway);
  if ((await listWebhooks(operator)).length > 0) return;
  const organizationId = operator.caller.organizationId as string;
  for (const [index, result] of madeUp.entries()) {
    const webhookId = await gateway.db.transaction().execute((db) => createWebhook(db, operator, result));
    const ids = { applicantId: `made-up-${index + 1}`, reference: `NEW-${index + 1}` };
    const delivery = { ...result, ...ids, webhookId, wallets: [], at: Date.now() };
    await enqueue(gateway, organizationId, delivery, { requestId: operator.requestId, address: "" });
  }
  await writerOf(gateway).flush(organizationId);
}

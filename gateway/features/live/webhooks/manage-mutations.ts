import { randomUUID } from "node:crypto";
import { builder } from "../../../api/graphql/index.ts";
import { actOnce, writeOnce } from "../../../api/idempotency.ts";
import { dispatcherOf } from "./dispatcher.ts";
import { send } from "./endpoint.ts";
import { webhookLimits as limits } from "./limits.ts";
import { bodyOf } from "./messages.ts";
import { deliveries, Webhook, WebhookAttempt, WebhookDelivery } from "./schema.ts";
import { admitPing, deleteWebhook, redeliver, resumeWebhook, rotateSecret } from "./store.ts";
import { saveWebhook, WebhookWithSecret } from "./subscribe-mutations.ts";

const byId = builder.args((t) => ({ id: t.id({ required: true, description: "The webhook's id." }) }));

builder.mutationFields((t) => ({
  pingWebhook: t.field({
    type: WebhookAttempt,
    description: "Sends a signed `ping` now, past the queue, and tells how it went. It is not retried.",
    args: byId,
    async resolve(_, args, context) {
      const attempt = await actOnce(context, ["pingWebhook", args], async (db) => {
        const webhook = await admitPing(db, context, args.id);
        const ping = { type: "ping", data: {}, occurred_at: null, created_at: new Date(), sequence: null };
        return () => send(context.services, webhook, randomUUID(), bodyOf(webhook, ping));
      });
      // A repeat's has been through JSON.
      return { ...attempt, at: new Date(attempt.at) };
    },
  }),
  resumeWebhook: t.field({
    type: Webhook,
    description: "Tries a retrying or suspended webhook now, from its oldest waiting message.",
    args: byId,
    async resolve(_, args, context) {
      const { webhook } = await saveWebhook(context, ["resumeWebhook", args], async (db) => ({
        id: await resumeWebhook(db, context, args.id),
        secret: null,
      }));
      return webhook;
    },
  }),
  rotateWebhookSecret: t.field({
    type: WebhookWithSecret,
    description: `Makes a new secret. For ${limits.secretOverlapHours} hours messages carry the last one's signature too.`,
    args: byId,
    resolve: (_, args, context) =>
      saveWebhook(context, ["rotateWebhookSecret", args], (db) => rotateSecret(db, context, args.id)),
  }),
  redeliverWebhook: t.field({
    type: WebhookDelivery,
    description:
      "Sends a message again, with the same id and body, ahead of any later one that waits. Resumes its webhook.",
    args: {
      deliveryId: t.arg.id({ required: true, description: "The delivery's id." }),
      andLater: t.arg.boolean({
        defaultValue: false,
        description: "Then every later message too, in order.",
      }),
    },
    async resolve(_, args, context) {
      const id = await writeOnce(context, ["redeliverWebhook", args], (db) =>
        redeliver(db, context, args.deliveryId, args.andLater ?? false),
      );
      dispatcherOf(context.services).wake();
      return deliveries.require(await context.viewAfterWrite(), id);
    },
  }),
  deleteWebhook: t.id({
    description: "Deletes a webhook with its queue and its log, and returns its id.",
    args: byId,
    resolve: (_, args, context) =>
      writeOnce(context, ["deleteWebhook", args], (db) => deleteWebhook(db, context, args.id)),
  }),
}));

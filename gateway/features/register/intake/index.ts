import type { Feature } from "../../../api/feature.ts";
import "./applicant-schema.ts";
import "./erasure.ts";
import { writerOf } from "./queue.ts";
import { webhookRoute } from "./route.ts";

export type { Delivery } from "./delivery.ts";
export { intakeLimits } from "./limits.ts";
export { intakeMetrics } from "./metrics.ts";
export { enqueue, writerOf } from "./queue.ts";
export {
  createWebhook,
  deleteWebhook,
  listWebhooks,
  rotateWebhookSecret,
  type WebhookRow,
  webhookPath,
} from "./webhooks.ts";

export const feature: Feature = {
  routes: [webhookRoute],
  start(services) {
    const writer = writerOf(services);
    writer.start();
    return () => writer.stop();
  },
};

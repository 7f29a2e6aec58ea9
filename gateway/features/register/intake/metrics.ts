import { sql } from "kysely";
import { Counter, Gauge, Registry } from "prom-client";
import type { Reader } from "../../../auth/index.ts";
import { perGateway } from "../../../core/services.ts";
import { seesWholeRegister } from "../kyc/index.ts";
import { visibleApplicants } from "./applicants.ts";

/** No label says what became of a record: anyone may be reading. */
export const deliveryCounter = perGateway(
  () =>
    new Counter({
      name: "cadastre_kyc_webhook_deliveries_total",
      help: "Requests to KYC vendors' webhooks, by vendor and by answer: ACCEPTED, IGNORED or an error's code.",
      labelNames: ["vendor", "answer"],
      registers: [],
    }),
);

export async function intakeMetrics({ services, caller }: Reader, databaseUp: boolean): Promise<Registry> {
  const registry = new Registry();
  registry.registerMetric(deliveryCounter(services));
  if (!databaseUp) return registry;
  const gauge = (name: string, help: string, value: number): void =>
    new Gauge({ name: `cadastre_kyc_${name}`, help, registers: [registry] }).set(value);
  const applicants = seesWholeRegister(caller)
    ? sql`(select count(*) from ${visibleApplicants(caller)} as kept)`
    : null;
  try {
    const { rows } = await sql<{ queued: number; seconds: number; applicants: number | null }>`
      select count(*)::int as queued, coalesce(date_part('epoch', now() - min(received_at)), 0) as seconds,
        ${applicants}::int as applicants
      from cadastre.kyc_delivery`.execute(services.db);
    for (const row of rows) {
      gauge("webhook_queued", "Vendors' results that were acknowledged and are not written yet.", row.queued);
      gauge("webhook_queued_seconds", "How long the oldest of those has waited.", row.seconds);
      if (row.applicants === null) continue;
      gauge("applicants", "Your organization's applicants that wait for an officer.", row.applicants);
    }
  } catch (error) {
    services.log.warn({ error }, "Vendors' waiting results could not be counted");
  }
  return registry;
}

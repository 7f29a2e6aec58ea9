import { Registry } from "prom-client";
import type { Feature } from "../../../api/feature.ts";
import { type Exchange, sendJson } from "../../../api/route.ts";
import { admit, type Caller } from "../../../auth/index.ts";
import { explainDatabaseFailure } from "../../../core/database/index.ts";
import { intakeMetrics } from "../../register/intake/index.ts";
import { probeDatabase, unreadiness } from "./health.ts";
import { matchRateMetrics, mayReadMatchRate } from "./match-rate.ts";
import { processMetrics, stateMetrics, trafficMetrics } from "./metrics.ts";

async function serveReadiness({ services, response }: Exchange): Promise<void> {
  const reason = await unreadiness(services);
  sendJson(response, reason ? 503 : 200, reason ? { ready: false, reason } : { ready: true });
}

/**
 * Keys are checked in PostgreSQL, yet its outage is when metrics matter most. So meanwhile everyone gets
 * what a caller without a key would, if such callers are allowed at all.
 */
async function identifyScraper(exchange: Exchange, databaseUp: boolean): Promise<Caller> {
  const { services, request, response, caller: nobody } = exchange;
  const { anonymousReads } = services.settings;
  if (!databaseUp && anonymousReads) return nobody;
  const credentials = { headers: request.headers, remoteAddress: request.socket.remoteAddress ?? "" };
  try {
    return await admit(services, credentials, (name, value) => response.setHeader(name, value));
  } catch (error) {
    if (anonymousReads && explainDatabaseFailure(error)) return nobody;
    throw error;
  }
}

async function serveMetrics(exchange: Exchange): Promise<void> {
  const { services, response, requestId } = exchange;
  const probe = await probeDatabase(services);
  const caller = await identifyScraper(exchange, probe.databaseUp);
  const registries = [processMetrics(), trafficMetrics(services), await stateMetrics(services, probe)];
  registries.push(await intakeMetrics({ services, caller, requestId }, probe.databaseUp));
  if (mayReadMatchRate(caller)) {
    try {
      registries.push(await matchRateMetrics({ services, caller, requestId }));
    } catch (error) {
      services.log.warn({ error, requestId }, "The wallet match rate could not be measured");
    }
  }
  const parts = await Promise.all(registries.map((registry) => registry.metrics()));
  response.writeHead(200, { "content-type": Registry.PROMETHEUS_CONTENT_TYPE }).end(parts.join("\n"));
}

export const feature: Feature = {
  routes: [
    {
      method: "GET",
      path: "/healthz",
      open: true,
      handle: ({ response }) => sendJson(response, 200, { alive: true }),
    },
    { method: "GET", path: "/readyz", open: true, handle: serveReadiness },
    { method: "GET", path: "/metrics", open: true, handle: serveMetrics },
  ],
  start(services): undefined {
    // Counting starts with the gateway, not with the first scrape.
    trafficMetrics(services);
  },
};

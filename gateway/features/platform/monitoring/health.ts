import { perGateway, type Services } from "../../../core/services.ts";
import { type VerificationTotals, verificationTotals } from "../../register/verification/index.ts";
import { type IndexState, readIndex } from "../status/index.ts";

export type Probe = IndexState & { databaseUp: boolean; verified: VerificationTotals | null };

/** Shorter than a scrape's or a probe's own timeout, so that a silent database is reported, not waited for. */
const timeoutMs = 3000;
const down: Probe = { databaseUp: false, head: null, headTime: null, earliestBlock: null, verified: null };

async function probe(services: Services): Promise<Probe> {
  const index = await readIndex(services, services.pools.writes);
  const verified = index.head && (await verificationTotals(services.db, index.head));
  return { databaseUp: true, ...index, verified };
}

const inFlight = perGateway((): { probe?: Promise<Probe> } => ({}));

/** Anyone may ask, so callers share the probe under way and never hold more than one connection. */
export async function probeDatabase(services: Services): Promise<Probe> {
  const state = inFlight(services);
  state.probe ??= probe(services)
    .catch(() => down)
    .finally(() => {
      state.probe = undefined;
    });
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<Probe>((resolve) => {
    timer = setTimeout(resolve, timeoutMs, down);
  });
  return Promise.race([state.probe, late]).finally(() => clearTimeout(timer));
}

/**
 * Why the gateway should get no traffic, or null. A stale index is no reason: every gateway shares it,
 * and its answers, marked as stale, are better than none.
 */
export async function unreadiness(services: Services): Promise<string | null> {
  const { databaseUp, head } = await probeDatabase(services);
  if (!databaseUp) return "DATABASE_UNAVAILABLE";
  if (!head) return "NOT_INDEXED";
  return head.syncedAt === null ? "FIRST_SYNC" : null;
}

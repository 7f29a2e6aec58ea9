import { type Head, readHead } from "../chain/index.ts";
import { perGateway, type Services } from "../services.ts";

/** `head` is null while nothing is indexed. */
export type Probe = { databaseUp: true; head: Head | null } | { databaseUp: false; head: null };

/** Shorter than a scrape's or a probe's own timeout, so that a silent database is reported, not waited for. */
const timeoutMs = 3000;
const down: Probe = { databaseUp: false, head: null };

async function probe({ pools, settings }: Services): Promise<Probe> {
  const client = await pools.writes.connect();
  try {
    return { databaseUp: true, head: await readHead(client, settings.subgraph) };
  } finally {
    client.release();
  }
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

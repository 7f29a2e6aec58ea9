import { sql } from "kysely";
import { checkEncryptionKeys } from "../encryption/index.ts";
import type { Feature } from "../feature.ts";
import type { Services } from "../services.ts";
import { admission } from "./admit.ts";
import { idempotencyHours } from "./idempotency.ts";

export { customerOf } from "./addresses.ts";
export { admit, type Credentials } from "./admit.ts";
export * from "./caller.ts";
export { actOnce, writeOnce } from "./idempotency.ts";
export { isUuid, parseId } from "./ids.ts";
export {
  createKey,
  ensureKey,
  insertKey,
  isLive,
  type KeyRequest,
  listKeys,
  type NewKey,
  outwaitLeases,
  revokeKey,
  revokeKeys,
} from "./keys.ts";
export { ensureDefaultOrganization, operatorOf } from "./operator.ts";
export { roleDescriptions, Viewer } from "./schema.ts";
export type { ApiKeyRow, OrganizationRow } from "./tables.ts";
export { liveCallers, watchKey } from "./watch.ts";

const sweepMs = 60_000;

function sweep({ db, log }: Services): void {
  sql`delete from cadastre.rate_window where ends_at < now();
    delete from cadastre.idempotent_write where created_at < now() - ${sql.lit(idempotencyHours)} * interval '1 hour'`
    .execute(db)
    .catch((error: unknown) => log.warn({ error }, "Old rate windows and replies could not be removed"));
}

export const feature: Feature = {
  async start(services) {
    await checkEncryptionKeys(services);
    const sweeper = setInterval(sweep, sweepMs, services).unref();
    return () => {
      clearInterval(sweeper);
      return admission(services).pool.end();
    };
  },
};

import { sql } from "kysely";
import type { Feature } from "../../../api/feature.ts";
import { idempotencyHours } from "../../../api/idempotency.ts";
import { admission } from "../../../auth/index.ts";
import { checkEncryptionKeys } from "../../../core/encryption/index.ts";
import type { Services } from "../../../core/services.ts";

export { createKey, ensureKey, insertKey, type KeyRequest, type NewKey } from "./create.ts";
export { roleDescriptions, Viewer } from "./schema.ts";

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

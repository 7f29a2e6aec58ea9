import { sql } from "kysely";
import { type Database, sqlState } from "../../database/index.ts";
import { CodedError } from "../../errors.ts";

const lockSpace = 3643;
const lockWait = "5s";

/**
 * Makes this transaction the organization's only KYC writer, which is what keeps versions, history and the
 * change log in one order. Readers never wait for it.
 */
export async function lockRegister(db: Database, organizationId: string): Promise<void> {
  // Writers reach rows by key. An import outgrows the statistics, and a scan planned for a small table would
  // make it quadratic.
  await sql`set local lock_timeout = ${sql.lit(lockWait)}; set local enable_seqscan = off;
    set local enable_hashjoin = off; set local enable_mergejoin = off`.execute(db);
  try {
    await sql`select pg_advisory_xact_lock(${lockSpace}, hashtext(${organizationId}))`.execute(db);
  } catch (error) {
    if (sqlState(error) !== "55P03") throw error;
    throw new CodedError(
      "TIMEOUT",
      "An import is writing this organization's KYC records. Try again shortly.",
    );
  }
}

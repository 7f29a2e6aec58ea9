import { sql } from "kysely";
import type { Services } from "../../../../core/services.ts";
import { lapses } from "../../../register/kyc/index.ts";
import { recordset } from "../recordset.ts";
import { runAlone } from "./connections.ts";
import { entryColumns, type Journal } from "./entry.ts";
import type { Step } from "./step.ts";

const undoneColumns = { seq: "bigint", undone_by: "bigint", final_depth: "int" };

/** The passing of time alone is not worth a write: the next step looks at a longer span. */
export function needsWriting({ from, to, lapsing }: Step): boolean {
  const moved = (Object.keys(to) as (keyof Journal)[]).filter((name) => to[name] !== from[name]);
  return lapsing || moved.some((name) => name !== "clock" && name !== "wall_clock");
}

/**
 * Writes a step unless another writer has moved the journal since its snapshot, and returns the journal if it did.
 * That comparison is the only lock. It is all one statement, so a writer that dies or hangs holds nothing.
 */
export async function commitStep(services: Services, step: Step): Promise<Journal | null> {
  const { from, appendix } = step;
  const to = { ...step.to, version: from.version + 1 };
  const settings = Object.entries(to)
    .filter(([name]) => name !== "only_row")
    .map(([name, value]) => sql`${sql.id(name)} = ${value}`);
  const won = sql`exists (select from moved)`;
  const columns = sql.join(Object.keys(entryColumns).map((name) => sql.id(name)));
  const rows = await runAlone(
    services,
    sql<object>`
      with moved as (update feed.journal set ${sql.join(settings)} where version = ${from.version} returning true),
      voided as (delete from feed.entry where ${to.epoch !== from.epoch}::boolean and ${won}),
      added as (
        insert into feed.entry (${columns})
        select * from ${recordset(appendix.entries, entryColumns, "added")} where ${won}),
      undone as (
        update feed.entry set undone_by = undone.undone_by, final_depth = undone.final_depth
        from ${recordset(appendix.undone, undoneColumns, "undone")} where entry.seq = undone.seq and ${won}),
      consumed as (delete from feed.kyc_inbox where id = any(${step.consumed}::bigint[]) and ${won}),
      lapsed as (
        insert into feed.kyc_inbox (organization_id, investor_id, version, kind, wallets, at)
        ${lapses(from.clock, to.clock)} and ${step.lapsing}::boolean and ${won} order by expires_at)
      -- Whatever the server's default: a crash must not give the numbers in a client's cursor to other entries.
      select set_config('synchronous_commit', 'on', true) from moved`,
  );
  return rows.length > 0 ? to : null;
}

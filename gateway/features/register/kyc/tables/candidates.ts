import { sql } from "kysely";
import type { Reader } from "../../../../auth/index.ts";
import type { Database } from "../../../../core/database/index.ts";
import type { InvestorState } from "../write/draft.ts";
import type { InvestorInput } from "../write/input.ts";
import { Store } from "./store.ts";

export interface Candidate extends InvestorState {
  /** What its last writer can have known: the time of that write, or the beginning of that import. */
  writtenAsOf: Date;
}

/** Takes the write lock, and reads whom the inputs name. Nothing that it returns goes to a caller as it is. */
export async function lockCandidates(
  db: Database,
  reader: Reader,
  inputs: readonly InvestorInput[],
): Promise<Candidate[]> {
  const { entries } = await (await Store.open(db, reader)).draftFor(inputs);
  const { rows } = await sql<{ id: string; at: Date }>`
    select id, coalesce(
      (select began_at from kyc.import where organization_id = i.organization_id and at = i.updated_at), updated_at) as at
    from kyc.investor as i
    where organization_id = ${reader.caller.organizationId} and id = any(${entries.map(({ after }) => after.id)}::uuid[])
  `.execute(db);
  const times = new Map(rows.map(({ id, at }) => [id, at]));
  return entries.map(({ after }) => ({ ...after, writtenAsOf: times.get(after.id) as Date }));
}

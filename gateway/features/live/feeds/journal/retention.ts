import { sql } from "kysely";
import type { Services } from "../../../../core/services.ts";
import { withView } from "../../../../graph-node/index.ts";
import { commitStep } from "./commit.ts";
import { journalReader, runAlone } from "./connections.ts";
import { inForce } from "./entry.ts";
import { markAt } from "./index-rows.ts";
import { hasReorged, reorgBlocks } from "./reorg.ts";
import { amendment, readJournal, type Step } from "./step.ts";

const rowsPerDeletion = 10_000;

function planRetirement(services: Services): Promise<Step | null> {
  return withView(journalReader(services), async (view) => {
    if (!view.snapshot.head) return null;
    const { journal, source } = await readJournal(view);
    // The new base is marked from the index, so the two have to agree.
    if (journal.source !== source || hasReorged(journal, view.head)) return null;
    const { rows } = await sql<{ oldest: number; block: number | null }>`
      select oldest::float8, (select entry.depends_on from feed.entry
        where entry.seq > oldest and ${inForce} and entry.fingerprint is not null order by entry.seq limit 1) as block
      from (select coalesce((select entry.seq - 1 from feed.entry where entry.seq > ${journal.oldest}
          and recorded_at >= now() - ${services.settings.feedRetentionHours} * interval '1 hour'
        order by entry.seq limit 1), ${journal.seq}) as oldest) as kept`.execute(view.db);
    const [{ oldest, block }] = rows as [(typeof rows)[number]];
    if (oldest === journal.oldest) return null;
    const firstNeeded = Math.min(block ?? Number.POSITIVE_INFINITY, journal.block - reorgBlocks + 1);
    const base = Math.max(journal.base_block, firstNeeded - 1);
    return amendment(journal, { oldest, base_block: base, base_mark: await markAt(view, base) });
  });
}

/** Voids the cursors that are past retention, then deletes what neither a cursor nor a reorg can need. */
export async function retireOldEntries(services: Services): Promise<void> {
  const step = await planRetirement(services);
  if (step) await commitStep(services, step);
  for (let deleted = rowsPerDeletion; deleted === rowsPerDeletion; ) {
    const rows = await runAlone(
      services,
      sql<object>`delete from feed.entry where seq in (
        select entry.seq from feed.entry where entry.seq <= (select oldest from feed.journal)
          and (not (${inForce}) or topic in ('kyc', 'erasure') or depends_on <= (select base_block from feed.journal))
        limit ${sql.lit(rowsPerDeletion)}) returning true`,
    );
    deleted = rows.length;
  }
}

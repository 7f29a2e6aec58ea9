import { sql } from "kysely";
import { builder, indexMoved } from "../../../api/graphql/index.ts";
import { requireRole } from "../../../auth/index.ts";
import { CodedError } from "../../../core/errors.ts";
import { View } from "../../../graph-node/index.ts";
import { OrderBook } from "../../market/books/index.ts";
import { cursorsOf } from "./cursor.ts";
import { journalReader } from "./journal/connections.ts";
import { followerOf } from "./journal/follower.ts";
import { endOf } from "./journal-position.ts";

/** Whether a gateway whose clock is ahead has journaled an expiry that this view does not show yet. */
async function expiresBy(view: View, clock: number): Promise<boolean> {
  if (clock <= view.now) return false;
  const { rows } = await sql`select from offer where status = 'OPEN'
    and expiry >= ${view.now}::numeric and expiry < ${clock}::numeric limit 1`.execute(view.db);
  return rows.length > 0;
}

/**
 * The place in the journal that is exactly a snapshot's state. If the journal is behind the snapshot, the
 * difference is written from this very snapshot: so whatever a client has been shown is in the journal, and is
 * retracted if its block is dropped.
 */
async function journalAt(shown: View): Promise<string> {
  const view = new View(journalReader(shown.services), shown.snapshot, shown.moment);
  const step = await followerOf(view.services).advance(view);
  if (step?.lacks === "an index") {
    const message = "The subgraph has not caught up with the chain yet. Feeds begin once it has.";
    throw new CodedError("INDEX_UNAVAILABLE", message);
  }
  if (!step || step.lacks === "blocks" || (await expiresBy(view, step.to.clock))) throw indexMoved();
  return cursorsOf(view.services).seal(endOf(step.to));
}

function feedCursor(view: View): Promise<string> {
  requireRole(view.caller, "CHAIN_READ");
  return view.memo(feedCursor, () => journalAt(view));
}

const description = "Pass it as `after` to any feed, to receive exactly what follows this response.";

builder.queryField("feedCursor", (t) =>
  t.string({ description, resolve: async (_, __, context) => feedCursor(await context.view()) }),
);

builder.objectField(OrderBook, "feedCursor", (t) =>
  t.string({
    nullable: true,
    description: `${description} Null at a record date.`,
    resolve: ({ view }) => (view.moment.block === null ? feedCursor(view) : null),
  }),
);

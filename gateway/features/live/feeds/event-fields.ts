import type { ObjectRef } from "@pothos/core";
import { builder, type Context, type SchemaTypes } from "../../../api/graphql/index.ts";
import { type Seen, seen } from "../../../graph-node/index.ts";
import type { Topic } from "./journal/entry.ts";
import type { FeedEvent } from "./stream.ts";

export const cursorDescription = "Pass it as `after` to resume just after this event, on any gateway.";

/** Adds the fields that every event from the chain has. */
export function addChainEventFields<Event extends FeedEvent<Topic>>(
  node: ObjectRef<SchemaTypes, Event>,
): void {
  builder.objectFields(node as unknown as ObjectRef<SchemaTypes, FeedEvent<Topic>>, (t) => ({
    cursor: t.exposeString("cursor", { description: cursorDescription }),
    retracted: t.boolean({
      description:
        "True when an earlier event is taken back, as after a reorg. Retractions come newest first.",
      resolve: ({ entry }) => entry.undoes !== null,
    }),
    blockNumber: t.int({
      description: "The block of the log. For an event without a log, the indexed block at the time.",
      resolve: ({ entry }) => entry.block,
    }),
  }));
}

/** A row from the journal, tied to the payload's snapshot. A copy, because events are shared. */
export async function inPayload<Row extends object>(context: Context, row: Row): Promise<Seen<Row>> {
  return seen(await context.view(), { ...row });
}

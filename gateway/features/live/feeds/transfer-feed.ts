import { builder } from "../../../api/graphql/index.ts";
import type { FilterValue } from "../../../api/lists/index.ts";
import type { TransferRow, View } from "../../../graph-node/index.ts";
import { Transfer, transfers } from "../../register/tokens/index.ts";
import { addChainEventFields, inPayload } from "./event-fields.ts";
import { asksAnything, matching } from "./matching.ts";
import { confirmationArgs, type FeedEvent, openFeed, resumeArgs } from "./stream.ts";

type TransferEvent = FeedEvent<"transfer">;

const columns: Record<keyof TransferRow, string> = {
  id: "bytea",
  token: "bytea",
  kind: "text",
  from: "bytea",
  to: "bytea",
  amount: "numeric",
  reason: "text",
  agent: "bytea",
  block_number: "int",
  log_index: "int",
  timestamp: "bigint",
  transaction_hash: "bytea",
};

function withoutKyc(where: FilterValue): FilterValue {
  const parties = ["from", "to", "party"].map((name) => [
    name,
    { address: (where[name] as FilterValue | null)?.address },
  ]);
  return { ...where, ...Object.fromEntries(parties) };
}

/** KYC may have changed since a transfer was delivered, so it has no say in whether the retraction is. */
async function selectTransfers(
  view: View,
  where: FilterValue,
  events: TransferEvent[],
): Promise<TransferEvent[]> {
  const pass = (filter: FilterValue, retracted: boolean): Promise<Set<TransferRow>> => {
    const rows = events
      .filter(({ entry }) => (entry.undoes !== null) === retracted)
      .map(({ entry }) => entry.after);
    return matching(view, transfers.filter, filter, columns, rows);
  };
  const [made, dropped] = await Promise.all([pass(where, false), pass(withoutKyc(where), true)]);
  return events.filter(({ entry }) => made.has(entry.after) || dropped.has(entry.after));
}

const TransferFeedEvent = builder.objectRef<TransferEvent>("TransferFeedEvent").implement({
  description: "A transfer that was made, or that a reorg dropped.",
  fields: (t) => ({
    transfer: t.field({
      type: Transfer,
      description: "The transfer.",
      resolve: ({ entry }, _, context) => inPayload(context, entry.after),
    }),
  }),
});
addChainEventFields(TransferFeedEvent);

builder.subscriptionField("tokenTransfer", (t) =>
  t.field({
    type: TransferFeedEvent,
    description: "Transfers, mints and burns, in order.",
    args: {
      token: t.arg({ type: "Address", description: "Only transfers of this token." }),
      where: t.arg({
        type: transfers.filter.input,
        description:
          "Only transfers that match, as in `transfers`. Retractions are not held to its KYC conditions.",
      }),
      ...resumeArgs,
      ...confirmationArgs,
    },
    subscribe: (root, { token, where, ...args }, context) =>
      openFeed<"transfer", TransferEvent>(root, args, context, {
        scope: { topics: ["transfer"], token },
        signature: where,
        select: (events, withView) =>
          asksAnything(where) ? withView((view) => selectTransfers(view, where, events)) : events,
      }),
    resolve: (event) => event,
  }),
);

import { timeOf, type View } from "../../graph-node/index.ts";
import { builder } from "./builder.ts";
import { describedEnum } from "./enums.ts";

const KycAsOf = describedEnum("KycAsOf", "Which KYC state an answer about a past block joins.", {
  CURRENT: "Today's records, with expiry judged by today's clock.",
  RECORD_DATE: "The records as they stood in this register at the record date, with expiry judged then.",
});

/** The arguments that move a field, and all beneath it, to a past block. Pass them to `viewAt`. */
export const recordDateArgs = builder.args((t) => ({
  block: t.int({ description: "Answer as of the end of this block. By default, the indexed head." }),
  time: t.field({
    type: "DateTime",
    description:
      "Answer as of the last block at or before this time, instead of `block`. BLOCK_NOT_INDEXED while another block may still bear that second.",
  }),
  kycAsOf: t.field({
    type: KycAsOf,
    defaultValue: "CURRENT",
    description: "Which KYC state to join to a past `block` or `time`.",
  }),
}));

export const AsOf = builder.objectRef<View>("AsOf").implement({
  description: "The moment that an answer describes.",
  fields: (t) => ({
    block: t.int({ description: "The block whose final state was read.", resolve: (view) => view.block }),
    blockTime: t.field({
      type: "DateTime",
      description: "That block's time.",
      resolve: (view) => timeOf(view, view.block),
    }),
    time: t.field({
      type: "DateTime",
      description: "The time against which expiry on chain was judged.",
      resolve: (view) => view.now,
    }),
    kyc: t.field({
      type: KycAsOf,
      description: "Which KYC state was joined.",
      resolve: (view) => (view.moment.kycTime ? "RECORD_DATE" : "CURRENT"),
    }),
  }),
});

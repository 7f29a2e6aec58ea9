import { sql } from "kysely";
import { builder, describedEnum } from "../../../api/graphql/index.ts";
import { addLogFields, List, logFilters, logOrders, oneOf } from "../../../api/lists/index.ts";
import type { FeePaymentRow, Seen } from "../../../graph-node/index.ts";
import { accountFilter, accountIn } from "../../register/accounts/index.ts";
import { Token, tokenOf } from "../../register/tokens/index.ts";
import { addBillboardField, Billboard } from "./billboard.ts";
import { Offer } from "./offer.ts";
import { Trade } from "./trade.ts";

const FeeKind = describedEnum("FeeKind", "Which fee was paid.", {
  FIXED: "The issuer's charge for each take.",
  VOLUME: "The issuer's share of a take's payment.",
  BILLBOARD: "The protocol's charge for each change to an offer.",
  DEDUCTED: "Taken off one leg of a DVD transfer or a Seaport order. Whoever receives that leg bears it.",
});

const FeePayment = builder.objectRef<Seen<FeePaymentRow>>("FeePayment").implement({
  description: "A fee paid on a venue.",
  fields: (t) => ({
    kind: t.expose("kind", { type: FeeKind, description: "Which fee it is." }),
    payer: t.field(accountIn("payer", "Who bore it.")),
    collector: t.field(accountIn("collector", "Who received it.")),
    token: t.field({
      type: Token,
      nullable: true,
      description: "The token that it was paid in. Null if the index cannot tell.",
      resolve: (row) => row.token && tokenOf(row.view, row.token),
    }),
    amount: t.expose("amount", { type: "BigInt", description: "The amount paid." }),
  }),
});
addLogFields(FeePayment);
addBillboardField(FeePayment);

export const feePayments = new List<FeePaymentRow>({
  node: FeePayment,
  select: (view) => view.db.selectFrom("fee_payment").selectAll(),
  orders: logOrders,
  isNode: true,
  defaultOrder: "TIME_ASC",
  filters: {
    kind: oneOf(FeeKind, (row) => row.kind, "Of any of these kinds."),
    payer: accountFilter.on((row) => row.payer, "The payer matches."),
    collector: accountFilter.on((row) => row.collector, "The collector matches."),
    ...logFilters,
  },
});

feePayments.addTo(Trade, "fees", {
  description: "The fees paid for this trade.",
  // After a reorg another trade can have the id of one that a feed is retracting.
  parentKey: (trade) => `${trade.transaction_hash}${trade.id.slice(2)}`,
  link: (row, key) =>
    sql<boolean>`${row.transaction_hash} = substr(${key}, 1, 32) and ${row.fill} = substr(${key}, 33)`,
});

feePayments.addTo(Offer, "fees", {
  description: "The fees paid to create, change, take and close it, oldest first.",
  parentKey: (offer) => offer.id,
  link: "offer",
});

feePayments.addTo(Billboard, "fees", {
  description: "The fees paid on it, oldest first.",
  parentKey: (billboard) => billboard.id,
  link: "billboard",
});

import { sql } from "kysely";
import { builder, describedEnum } from "../../../api/graphql/index.ts";
import { addLogFields, addressIn, List, logFilters, logOrders, oneOf } from "../../../api/lists/index.ts";
import type { OfferEventRow, Seen } from "../../../graph-node/index.ts";
import { Offer, offers } from "./offer.ts";
import { Trade, trades } from "./trade.ts";

const OfferEventKind = describedEnum("OfferEventKind", "What a log did to an offer.", {
  CREATED: "Opened it.",
  UPDATED: "Changed its amounts or its expiry.",
  PARTIALLY_FILLED: "Took a part of it.",
  FILLED: "Took all that remained.",
  REPLACED: "Closed it and moved its remainder to a new id.",
  CANCELLED: "Withdrew it.",
  PRUNED: "Removed it because it could no longer be honoured.",
});

const OfferEvent = builder.objectRef<Seen<OfferEventRow>>("OfferEvent").implement({
  description: "One change that the chain made to an offer.",
  fields: (t) => ({
    kind: t.expose("kind", { type: OfferEventKind, description: "What it did." }),
    offer: t.field({
      type: Offer,
      description: "The offer as it stands now.",
      resolve: (row) => offers.require(row.view, row.offer),
    }),
    amountOut: t.expose("amount_out", { type: "BigInt", description: "The offer's `amountOut` after it." }),
    amountIn: t.expose("amount_in", { type: "BigInt", description: "The offer's `amountIn` after it." }),
    expiresAt: t.expose("expiry", { type: "DateTime", description: "The offer's expiry after it." }),
    trade: t.field({
      type: Trade,
      nullable: true,
      description: "The trade that caused it, if one did. Of matched Seaport orders, only one side has it.",
      resolve: (row) => row.fill && trades.load(row.view, row.fill),
    }),
  }),
});
addLogFields(OfferEvent);

export const offerEvents = new List<OfferEventRow>({
  node: OfferEvent,
  select: () => sql`(select * from offer_event)`,
  orders: logOrders,
  isNode: true,
  defaultOrder: "TIME_ASC",
  filters: {
    kind: oneOf(OfferEventKind, (row) => row.kind, "Of any of these kinds."),
    token: addressIn((row) => row.token, "To offers in any of these securities."),
    ...logFilters,
  },
});

offerEvents.addTo(Offer, "history", {
  description: "Its changes on chain, oldest first.",
  parentKey: (offer) => offer.id,
  link: "offer",
});

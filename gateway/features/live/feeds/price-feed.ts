import { builder } from "../../../api/graphql/index.ts";
import { priceMeaning, Trade } from "../../market/offers/index.ts";
import { addChainEventFields, inPayload } from "./event-fields.ts";
import { confirmationArgs, type FeedEvent, openFeed, resumeArgs } from "./stream.ts";

type TradeEvent = FeedEvent<"trade">;

const PriceUpdate = builder.objectRef<TradeEvent>("PriceUpdate").implement({
  description: "A trade that set a security's last price, or that a reorg dropped.",
  fields: (t) => ({
    price: t.field({
      type: "Decimal",
      nullable: true,
      description: `The last price in the trade's market once this event is applied: for a retraction, that of the trade before, if any. ${priceMeaning}`,
      resolve: ({ entry }) => (entry.undoes === null ? entry.after : entry.before)?.price,
    }),
    trade: t.field({
      type: Trade,
      description: "The trade.",
      resolve: ({ entry }, _, context) => inPayload(context, entry.after),
    }),
  }),
});
addChainEventFields(PriceUpdate);

builder.subscriptionField("priceUpdate", (t) =>
  t.field({
    type: PriceUpdate,
    description: "Each trade and the last price that it sets, in order.",
    args: {
      token: t.arg({ type: "Address", description: "Only trades in this security." }),
      paymentToken: t.arg({ type: "Address", description: "Only trades paid in this token." }),
      ...resumeArgs,
      ...confirmationArgs,
    },
    subscribe: (root, { token, paymentToken, ...args }, context) =>
      openFeed<"trade", TradeEvent>(root, args, context, {
        scope: { topics: ["trade"], token },
        signature: paymentToken,
        select: (events) =>
          events.filter(({ entry }) => !paymentToken || entry.after.payment_token === paymentToken),
      }),
    resolve: (event) => event,
  }),
);

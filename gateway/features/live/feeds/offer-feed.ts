import { builder, describedEnum, superseded } from "../../../api/graphql/index.ts";
import { Offer, offers, Trade } from "../../market/offers/index.ts";
import { addChainEventFields, inPayload } from "./event-fields.ts";
import type { OfferChange } from "./journal/entry.ts";
import { asksAnything } from "./matching.ts";
import { type OfferEvent, selectOffers, splitFilter, transition, unfiltered } from "./offer-selection.ts";
import { confirmationArgs, openFeed, resumeArgs } from "./stream.ts";

const Kind = describedEnum<OfferChange>("OfferFeedEventKind", "What happened to an offer.", {
  CREATED: "It was posted, or it carries on the remainder of the offer in `replaces`.",
  UPDATED:
    "Its maker changed it. Under a KYC filter, also: a change in its maker's KYC may have changed `matches`.",
  PARTIALLY_FILLED: "A part of it was taken.",
  FILLED: "All that remained was taken, or moved to the offer in `replacedBy`.",
  CANCELLED: "It was withdrawn.",
  PRUNED: "Someone removed it because it could no longer be honoured.",
  EXPIRED:
    "The clock passed its expiry. It is retracted if a block from before then turns out to change the offer.",
});

const OfferFeedEvent = builder.objectRef<OfferEvent>("OfferFeedEvent").implement({
  description:
    "A change to an offer. To keep a book, store `offer` under its id if `matches`, and otherwise remove it. That goes for retractions too.",
  fields: (t) => ({
    kind: t.field({
      type: Kind,
      description: "What happened, or what is taken back.",
      resolve: ({ entry }) => entry.kind,
    }),
    matches: t.exposeBoolean("matches", {
      description: "Whether `offers` with the same filter lists the offer once this event is applied.",
    }),
    offer: t.field({
      type: Offer,
      description:
        "The offer once this event is applied: for a retraction, the state to go back to, or for a retracted CREATED the offer that is gone. What it links to, such as `fills` and `maker`, is current.",
      resolve: ({ entry }, _, context) => inPayload(context, transition(entry).to ?? entry.after),
    }),
    previous: t.field({
      type: Offer,
      nullable: true,
      description:
        "The offer before this event is applied. Null when it is created. It has a `nodeId` of its own, which `node` does not find.",
      resolve({ entry }, _, context) {
        const { from } = transition(entry);
        return from && inPayload(context, superseded(from));
      },
    }),
    trade: t.field({
      type: Trade,
      nullable: true,
      description:
        "The trade behind a fill. Each trade is on one event, so a FILLED that only moves a remainder has none, and nor has the second side of a Seaport match.",
      resolve: ({ entry }, _, context) => entry.detail.trade && inPayload(context, entry.detail.trade),
    }),
  }),
});
addChainEventFields(OfferFeedEvent);

builder.subscriptionField("offerFeed", (t) =>
  t.field({
    type: OfferFeedEvent,
    description: "Every change to offers, in order. Applied to a query's offers, they give a later query's.",
    args: {
      token: t.arg({ type: "Address", description: "Only offers in this security." }),
      where: t.arg({
        type: offers.filter.input,
        description:
          "Only offers that match, as in `offers`. One that has matched still gets its closing event.",
      }),
      ...resumeArgs,
      ...confirmationArgs,
    },
    subscribe: (root, { token, where, ...args }, context) =>
      openFeed<"offer", OfferEvent>(root, args, context, {
        // Restatements are an organization's own, and only a KYC filter has a use for them.
        scope: {
          topics: ["offer"],
          token,
          organizationId: splitFilter(where).kyc && context.caller.organizationId,
        },
        signature: where,
        select: (events, withView) =>
          asksAnything(where) ? withView((view) => selectOffers(view, where, events)) : unfiltered(events),
      }),
    resolve: (event) => event,
  }),
);

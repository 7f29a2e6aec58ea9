import { builder, describedEnum } from "../../../api/graphql/index.ts";
import { organizationFor } from "../../../auth/index.ts";
import { Investor, investors } from "../../register/kyc/index.ts";
import { cursorDescription } from "./event-fields.ts";
import type { KycChangeKind } from "./journal/entry.ts";
import { type FeedEvent, openFeed, resumeArgs } from "./stream.ts";

type KycEvent = FeedEvent<"kyc">;

const Kind = describedEnum<KycChangeKind>("KycChangeKind", "What happened to a KYC record.", {
  CREATED: "It was added.",
  UPDATED: "Its profile, its wallets or its personal data changed.",
  EXPIRED: "Its approval passed its expiry. Nobody wrote to it, so its version is the same.",
  ERASED: "It was erased.",
});

const KycChange = builder.objectRef<KycEvent>("KycChange").implement({
  description: "A change to one of your organization's KYC records.",
  fields: (t) => ({
    cursor: t.exposeString("cursor", { description: cursorDescription }),
    kind: t.field({ type: Kind, description: "What happened.", resolve: ({ entry }) => entry.kind }),
    investorId: t.id({ description: "The investor.", resolve: ({ entry }) => entry.after.investor_id }),
    version: t.int({
      description: "The record's version after the change.",
      resolve: ({ entry }) => entry.after.version,
    }),
    at: t.field({
      type: "DateTime",
      description: "When it took effect.",
      resolve: ({ entry }) => new Date(entry.after.at),
    }),
    investor: t.field({
      type: Investor,
      nullable: true,
      description: "The record as it is now, which may be a later version. Null once it is erased.",
      resolve: async ({ entry }, _, context) => investors.load(await context.view(), entry.after.investor_id),
    }),
  }),
});

builder.subscriptionField("kycChange", (t) =>
  t.field({
    type: KycChange,
    description:
      "Changes to your organization's KYC records. Needs KYC_READ. A key bound to an investor gets only that one's.",
    args: resumeArgs,
    subscribe(root, args, context) {
      const { investorId } = context.caller;
      return openFeed<"kyc", KycEvent>(root, args, context, {
        scope: { topics: ["kyc"], organizationId: organizationFor(context.caller, "KYC_READ") },
        signature: null,
        select: (events) =>
          events.filter(({ entry }) => investorId === null || entry.after.investor_id === investorId),
      });
    },
    resolve: (event) => event,
  }),
);

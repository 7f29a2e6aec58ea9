import { builder } from "../../../api/graphql/index.ts";

/** Gemforce's numbering. No standard fixes one. */
const names: Record<string, string> = {
  1: "KYC",
  2: "AML",
  3: "Accredited investor",
  4: "Residence",
  5: "Sanctions screening",
  6: "Tax status",
  100: "Whitelist",
  101: "VIP",
  102: "Trading permissions",
};

export const ClaimTopic = builder.objectRef<string>("ClaimTopic").implement({
  description: "What a claim is about.",
  fields: (t) => ({
    topic: t.field({ type: "BigInt", description: "Its number.", resolve: (topic) => topic }),
    name: t.string({
      nullable: true,
      description:
        "What that number commonly means, if anything. Each platform may number its topics otherwise.",
      resolve: (topic) => names[topic] ?? null,
    }),
  }),
});

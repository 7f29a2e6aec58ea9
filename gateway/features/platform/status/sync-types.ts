import { builder } from "../../../api/graphql/index.ts";
import type { SyncProgress as Progress } from "./progress.ts";
import type { Holdup } from "./relay-state.ts";

const maxInt = 2 ** 31 - 1;

export const SyncProgress = builder.objectRef<Progress>("SyncProgress").implement({
  description: "How far the index has come on its way to the chain's head.",
  fields: (t) => ({
    startBlock: t.exposeInt("startBlock", { description: "The block at which indexing began." }),
    reachedBlock: t.exposeInt("reachedBlock", {
      description:
        "The block up to which the chain has been searched. Answers describe `indexedBlock`, which may be earlier.",
    }),
    targetBlock: t.exposeInt("targetBlock", { description: "The chain's latest block." }),
    percent: t.exposeInt("percent", {
      description: "The share of those blocks that has been searched, from 0 to 99.",
    }),
    secondsLeft: t.int({
      nullable: true,
      description:
        "An estimate from the last five minutes. Null for the first seconds, and while the sync stands still.",
      resolve: ({ secondsLeft }) => secondsLeft && Math.min(secondsLeft, maxInt),
    }),
  }),
});

export const SyncHoldup = builder.objectRef<Holdup>("SyncHoldup").implement({
  description: "Something that slows or stops indexing.",
  fields: (t) => ({
    code: t.exposeString("code", {
      description: "Its kind, such as `RATE_LIMITED` or `NO_ARCHIVE`. More may be added.",
    }),
    message: t.exposeString("message", {
      description: "The cause in plain words. It names no host and no key.",
    }),
  }),
});

import type { Hex } from "viem";
import type { Feature } from "../../../api/feature.ts";
import type { StreamRoot } from "../../../api/graphql/index.ts";
import { addNode, builder, describedEnum } from "../../../api/graphql/index.ts";
import { requireRole } from "../../../auth/index.ts";
import { followSetup, readSetup, type Setup, type TokenStep } from "./progress.ts";
import { flatten, type Status, stages } from "./tree.ts";

const SetupStatus = describedEnum<Status>("SetupStatus", "How far a step, or a whole set-up, has come.", {
  PENDING: "None of it is in the index.",
  IN_PROGRESS: "A part of it is.",
  COMPLETED: "All of it is.",
  FAILED:
    "Going on will not complete it: a contract is the wrong one or has no owner, or the index has halted.",
});

const SetupStepType = describedEnum(
  "SetupStepType",
  "A stage of a token's set-up, and what completes it.",
  stages,
);

const SetupStep = builder.objectRef<TokenStep>("SetupStep");
SetupStep.implement({
  description: "A node of a set-up's tree.",
  fields: (t) => ({
    id: t.exposeID("id", { description: "A stable path, such as `agents/token`. Unique within one tree." }),
    type: t.expose("type", { type: SetupStepType, description: "The stage that it belongs to." }),
    label: t.exposeString("label", { description: "For display. A module's is whatever its contract says." }),
    status: t.expose("status", { type: SetupStatus, description: "That of its children, if it has any." }),
    message: t.exposeString("message", { nullable: true, description: "What is missing or wrong." }),
    address: t.expose("address", { type: "Address", nullable: true, description: "The contract concerned." }),
    children: t.expose("children", {
      type: [SetupStep],
      description: "Its parts, which have none of their own.",
    }),
  }),
});
addNode(SetupStep, {
  keyOf: ({ token, id }) => `${token}/${id}`,
  lookUp: {
    keys: /^0x[\da-f]{40}\//,
    async load(view, key) {
      const { steps } = await readSetup(view, { address: key.slice(0, 42) as Hex });
      return flatten(steps).find(({ id }) => id === key.slice(43)) ?? null;
    },
  },
});

const TokenSetup = builder.objectRef<Setup>("TokenSetup").implement({
  description: "How far a token's suite is set up, as the index has it.",
  fields: (t) => ({
    address: t.expose("address", { type: "Address", description: "The token." }),
    status: t.expose("status", { type: SetupStatus, description: "That of all its steps together." }),
    ready: t.boolean({
      description: "Whether every step is completed.",
      resolve: ({ status }) => status === "COMPLETED",
    }),
    steps: t.expose("steps", {
      type: [SetupStep],
      description: "The tree: one step for each stage, in order.",
    }),
    failedSteps: t.field({
      type: [SetupStep],
      description: "The innermost steps that have failed.",
      resolve: ({ steps }) =>
        flatten(steps).filter(({ status, children }) => status === "FAILED" && children.length === 0),
    }),
    changedSteps: t.expose("changed", {
      type: [SetupStep],
      description:
        "The steps, at any depth, that differ from the event before. In a query or a first event, all.",
    }),
    blockNumber: t.exposeInt("block", {
      nullable: true,
      description: "The block read. Null before the first.",
    }),
  }),
});

const args = builder.args((t) => ({
  address: t.field({ type: "Address", required: true, description: "The token, which need not exist yet." }),
  skip: t.field({
    type: [SetupStepType],
    description: "Stages that this token is not meant to have, such as BILLBOARD. TOKEN always stays.",
  }),
}));

builder.queryField("tokenSetup", (t) =>
  t.field({
    type: TokenSetup,
    description: "The set-up of a token's suite, as a tree.",
    args,
    resolve: async (_, given, context) => readSetup(await context.view(), given),
  }),
);

builder.subscriptionField("tokenSetup", (t) =>
  t.field({
    type: TokenSetup,
    description:
      "A token's set-up now and after each change. The stream ends once it is COMPLETED or FAILED.",
    args,
    subscribe(root, given, context) {
      requireRole(context.caller, "CHAIN_READ");
      return followSetup(context, given, (root as StreamRoot).signal);
    },
    resolve: (setup) => setup,
  }),
);

export const feature: Feature = {};

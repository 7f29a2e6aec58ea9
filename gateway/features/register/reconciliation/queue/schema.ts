import { sql } from "kysely";
import { builder, describedEnum } from "../../../../api/graphql/index.ts";
import { allOf, columnsOf, oneOf } from "../../../../api/lists/index.ts";
import { type Seen, seen } from "../../../../graph-node/index.ts";
import { Discrepancy, type DiscrepancyNode, discrepancies, selectAllFindings } from "../discrepancy.ts";
import type { FindingRow } from "../findings.ts";
import { returnReasons } from "./facts.ts";
import { noteOf, type ReviewRow, reviewActions } from "./reviews.ts";
import {
  explainState,
  maxReviewsShown,
  reviewsOfFinding,
  type State,
  sightingOf,
  stateOf,
  states,
} from "./states.ts";

const DiscrepancyState = describedEnum(
  "DiscrepancyState",
  "Where a discrepancy stands in the queue.",
  states,
);
const ReturnReason = describedEnum(
  "DiscrepancyReturnReason",
  "Why a review no longer holds. A change counts even if it has been undone since.",
  returnReasons,
);
const ReviewAction = describedEnum("DiscrepancyReviewAction", "What a reviewer did.", reviewActions);

const Review = builder.objectRef<Seen<ReviewRow>>("DiscrepancyReview").implement({
  description: "One decision on a discrepancy, by someone of your organization.",
  fields: (t) => ({
    reviewId: t.exposeID("id", { description: "Names it among the `subjects` of the audit log." }),
    action: t.expose("action", { type: ReviewAction, description: "What was done." }),
    by: t.string({
      nullable: true,
      description: "Who did it, as the audit log names them. Null without ADMIN or PERSONAL_DATA.",
      resolve: ({ view: { caller }, reviewer }) =>
        caller.roles.has("ADMIN") || caller.roles.has("PERSONAL_DATA") ? reviewer : null,
    }),
    at: t.expose("at", { type: "DateTime", description: "When." }),
    until: t.expose("until", { type: "DateTime", nullable: true, description: "The end of a snooze." }),
    hasNote: t.boolean({ description: "Whether it has a note.", resolve: ({ sealed }) => sealed !== null }),
    note: t.string({
      nullable: true,
      description: "The reviewer's note, which may name people. Needs PERSONAL_DATA, and is audited.",
      extensions: { personal: true },
      resolve: ({ view, id }) => noteOf(view, id),
    }),
  }),
});

const isToday = ({ view }: DiscrepancyNode): boolean => view.moment.block === null;

async function history(row: DiscrepancyNode): Promise<Seen<ReviewRow>[]> {
  return isToday(row) ? (await reviewsOfFinding(row)).map((review) => seen(row.view, review)) : [];
}

builder.objectFields(Discrepancy, (t) => ({
  state: t.field({
    type: DiscrepancyState,
    nullable: true,
    description: "Where it stands in your organization's queue. Null at a record date.",
    resolve: async (row) => (isToday(row) ? (await explainState(row)).state : null),
  }),
  returnedBecause: t.field({
    type: [ReturnReason],
    description: "Why it came back after it was acknowledged or snoozed. Otherwise empty.",
    resolve: async (row) => (isToday(row) ? (await explainState(row)).reasons : []),
  }),
  review: t.field({
    type: Review,
    nullable: true,
    description:
      "Its latest review, whether or not that still holds. Null if none, if that was erased, and at a record date.",
    resolve: async (row) => (await history(row)).find(({ latest }) => latest),
  }),
  reviews: t.field({
    type: [Review],
    description: `Its last ${maxReviewsShown} reviews, newest first. Empty at a record date.`,
    async resolve(row, _, context) {
      const reviews = await history(row);
      context.spendRows(reviews.length);
      return reviews;
    },
  }),
  version: t.string({
    nullable: true,
    description:
      "Opaque. It changes with its facts and with each review, and a review must quote it. Null at a record date.",
    resolve: async (row) => (isToday(row) ? (await sightingOf(row)).version : null),
  }),
}));

discrepancies.filter.extend({
  state: oneOf(
    DiscrepancyState,
    (row, view) => stateOf(view, row),
    "In any of these states. Not at a record date.",
  ),
});

const Counts = builder.objectRef<Map<State, number>>("DiscrepancyCounts").implement({
  description: "How many discrepancies are in each state.",
  fields: (t) =>
    Object.fromEntries(
      (Object.keys(states) as State[]).map((state) => [
        state.toLowerCase(),
        t.int({ description: `Those that are ${state}.`, resolve: (counts) => counts.get(state) ?? 0 }),
      ]),
    ),
});

builder.queryField("discrepancyCounts", (t) =>
  t.field({
    type: Counts,
    description: "Counts the discrepancies of every state in one pass. Needs KYC_READ.",
    args: { where: t.arg({ type: discrepancies.filter.input, description: "Count only those that match." }) },
    async resolve(_, args, context) {
      const [view, row, where] = [await context.view(), columnsOf<FindingRow>("row"), args.where ?? {}];
      const [state, matches] = [stateOf(view, row), allOf([discrepancies.filter.where(row, where, view)])];
      const { rows } = await sql<{ state: State; count: number }>`
        select ${state} as state, count(*)::int from ${await selectAllFindings(view, where)} as "row"
        where ${matches} group by 1`.execute(view.db);
      return new Map(rows.map(({ state, count }) => [state, count]));
    },
  }),
);

import { sql } from "kysely";
import { builder, describedEnum } from "../../../api/graphql/index.ts";
import { addLogFields, List, logFilters, logOrders, oneOf } from "../../../api/lists/index.ts";
import type { Seen, VoteRow } from "../../../graph-node/index.ts";
import { Account, accountFilter, accountIn } from "../../register/accounts/index.ts";
import { readClocks } from "./clocks.ts";
import { Proposal, proposals } from "./proposal.ts";

const choices = {
  AGAINST: "Against the proposal.",
  FOR: "For it.",
  ABSTAIN: "Neither.",
  OTHER: "A value that the governor's counting module defines, such as a split vote.",
};

const Choice = describedEnum("VoteChoice", "Which way a vote goes.", choices);

type Row = VoteRow & { choice: keyof typeof choices };

const Vote = builder.objectRef<Seen<Row>>("Vote").implement({
  description: "A vote on a proposal.",
  fields: (t) => ({
    proposal: t.field({
      type: Proposal,
      description: "What was voted on.",
      resolve: ({ view, proposal }) => readClocks(view).then(() => proposals.require(view, proposal)),
    }),
    voter: t.field(accountIn("voter", "Who voted.")),
    choice: t.expose("choice", { type: Choice, description: "Which way." }),
    weight: t.expose("weight", { type: "BigInt", description: "The votes cast, as of the snapshot." }),
    reason: t.exposeString("reason", { description: "The voter's own words. Often empty." }),
  }),
});
addLogFields(Vote);

export const votes = new List<Row>({
  node: Vote,
  select: () => sql<Row>`(
    select v.*, case v.support when 0 then 'AGAINST' when 1 then 'FOR' when 2 then 'ABSTAIN' else 'OTHER' end as choice
    from vote v)`,
  orders: { ...logOrders, WEIGHT: { by: "weight", value: (row) => row.weight } },
  isNode: true,
  defaultOrder: "TIME_DESC",
  filters: {
    voter: accountFilter.on((row) => row.voter, "The voter matches."),
    choice: oneOf(Choice, (row) => row.choice, "Any of these ways."),
    ...logFilters,
  },
});

votes.addTo(Proposal, "votes", {
  description: "Its votes, newest first.",
  parentKey: (proposal) => proposal.id,
  link: "proposal",
});

votes.addTo(Account, "votes", {
  description: "The votes that this account has cast, newest first.",
  parentKey: (account) => account.address,
  link: "voter",
});

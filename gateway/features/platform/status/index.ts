import type { Feature } from "../../../api/feature.ts";
import { builder, describedEnum } from "../../../api/graphql/index.ts";
import { CodedError } from "../../../core/errors.ts";
import { type Seen, seen, timeOf } from "../../../graph-node/index.ts";
import { verificationTotals } from "../../register/verification/index.ts";
import { type IndexState, readIndex } from "./index-state.ts";
import { allProblems, type IndexingStatus, judge } from "./indexing-status.ts";
import { observe } from "./observe.ts";
import { SyncHoldup, SyncProgress } from "./sync-types.ts";
import { watchSync } from "./watch.ts";

export { allProblems, type IndexState, judge, observe, readIndex };

export const feature: Feature = { start: watchSync };

const Problem = describedEnum("StatusProblem", "A reason why answers may be out of date, or wrong.", {
  NOT_INDEXED: "The subgraph is not deployed, or has not indexed a block yet.",
  SUBGRAPH_FAILED: "graph-node has stopped indexing the subgraph after an error.",
  BEHIND: "`lagSeconds` is over the gateway's limit, by default 30, or the first sync is under way.",
  FORKED:
    "The chain has another block in place of the indexed one: a reorg is not undone yet, or the RPC serves another chain.",
  RPC_BEHIND: "The chain's RPC has not reached the indexed block, so the lag cannot be known.",
  RPC_UNREACHABLE: "The chain's RPC does not answer, so the lag cannot be known.",
  INDEXER_UNREACHABLE: "graph-node does not answer.",
  DIFFERS:
    "A token's contracts contradict the index. `tokens(where: { verification: [DIFFERS] })` says which.",
  UNREAD_LOGS:
    "An indexed contract has logged a known event in a layout that cannot be read. `unreadLogs` says which.",
});

const Status = builder.objectRef<Seen<IndexingStatus>>("Status").implement({
  description: "How current the index is.",
  fields: (t) => ({
    network: t.string({
      nullable: true,
      description:
        "The network's name in graph-node. Null, like the index's other facts, until a block is indexed.",
      resolve: ({ head }) => head?.network,
    }),
    deployment: t.string({
      nullable: true,
      description: "The IPFS hash of the subgraph version in service.",
      resolve: ({ head }) => head?.deployment.hash,
    }),
    indexedBlock: t.int({
      nullable: true,
      description: "The block that this response describes.",
      resolve: ({ head }) => head?.number,
    }),
    indexedBlockTime: t.field({
      type: "DateTime",
      nullable: true,
      description: "The time of that block. Null if only the RPC could tell, and it does not.",
      resolve: ({ head, view }) =>
        head &&
        timeOf(view, head.number).catch((error: unknown) => {
          if (error instanceof CodedError && error.code === "RPC_UNAVAILABLE") return null;
          throw error;
        }),
    }),
    earliestBlock: t.int({
      nullable: true,
      description: "The oldest block that a record date can name.",
      resolve: ({ head }) => head?.earliestBlock,
    }),
    chainHead: t.exposeInt("chainHead", {
      nullable: true,
      description: "The chain's latest block. While the RPC is unreachable, the last that was seen.",
    }),
    lagBlocks: t.exposeInt("lagBlocks", { nullable: true, description: "`chainHead` less `indexedBlock`." }),
    lagSeconds: t.exposeInt("lagSeconds", {
      nullable: true,
      description:
        "How long the oldest block that is not indexed has waited: 0 if there is none, and null if the RPC cannot tell.",
    }),
    sync: t.expose("sync", {
      type: SyncProgress,
      nullable: true,
      description:
        "How far the sync has come. Null unless the subgraph is deployed, and `BEHIND` or `NOT_INDEXED`.",
    }),
    holdups: t.expose("holdups", {
      type: [SyncHoldup],
      description:
        "What is slowing or stopping indexing at the RPC providers. A healthy index can have some.",
    }),
    healthy: t.boolean({
      description: "True when there are no `problems`.",
      resolve: (s) => s.problems.length === 0,
    }),
    stale: t.boolean({
      description: "True when answers are being served from an index that may have fallen behind.",
      resolve: ({ head, problems }) =>
        head !== null && problems.some((problem) => problem !== "DIFFERS" && problem !== "UNREAD_LOGS"),
    }),
    problems: t.expose("problems", {
      type: [Problem],
      description: "Every reason why the index is not healthy.",
    }),
  }),
});

builder.queryField("status", (t) =>
  t.field({
    type: Status,
    description: "How current the index is.",
    resolve: async (_, __, context) => {
      const { services } = context;
      const observed = await context.beforeSnapshot(
        readIndex(services).then((index) => observe(services, index)),
      );
      const view = await context.view();
      const { head } = view.snapshot;
      return seen(view, judge(services, observed, head, head && (await verificationTotals(view.db, head))));
    },
  }),
);

export { askRelay } from "./relay-state.ts";
export { describeDuration, SyncRate } from "./sync-rate.ts";

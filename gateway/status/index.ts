import { type Seen, seen, timeOf } from "../chain/index.ts";
import { builder, describedEnum } from "../graphql/index.ts";
import { type IndexingStatus, indexingStatus, maxLagBlocks } from "./indexing-status.ts";

export { type IndexingStatus, indexingStatus, maxLagBlocks };

const Problem = describedEnum("StatusProblem", "A reason why answers may be out of date.", {
  NOT_INDEXED: "The subgraph is not deployed, or has not indexed a block yet.",
  SUBGRAPH_FAILED: "graph-node has stopped indexing the subgraph after an error.",
  BEHIND: `The index is more than ${maxLagBlocks} blocks behind the chain.`,
  FORKED:
    "The chain does not have the indexed block: a reorg is not undone yet, or the RPC serves another chain.",
  RPC_UNREACHABLE: "The chain's RPC does not answer, so the lag cannot be known.",
  INDEXER_UNREACHABLE: "graph-node does not answer.",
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
      description: "The time of that block.",
      resolve: ({ head, view }) => head && timeOf(view, head.number),
    }),
    earliestBlock: t.int({
      nullable: true,
      description: "The oldest block that a record date can name.",
      resolve: ({ head }) => head?.earliestBlock,
    }),
    chainHead: t.exposeInt("chainHead", {
      nullable: true,
      description: "The chain's latest block. While the RPC is unreachable, the last that graph-node saw.",
    }),
    lagBlocks: t.exposeInt("lagBlocks", { nullable: true, description: "`chainHead` less `indexedBlock`." }),
    healthy: t.boolean({
      description: "True when there are no `problems`.",
      resolve: (s) => s.problems.length === 0,
    }),
    stale: t.boolean({
      description: "True when answers are being served from an index that may have fallen behind.",
      resolve: ({ head, problems }) => head !== null && problems.length > 0,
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
      const view = await context.view();
      return seen(view, await indexingStatus(context.services, view.snapshot.head));
    },
  }),
);

import { type Expression, type RawBuilder, sql } from "kysely";
import type { Hex } from "viem";
import { builder } from "../../../api/graphql/index.ts";
import { type Head, scopeToBlock } from "../../../graph-node/index.ts";

interface UnreadLogs {
  contract: Hex;
  topic: Hex;
  indexed_parameters: number;
  count: number;
  first_block: number;
  last_block: number;
  transaction_hash: Hex;
}

const maxGroups = 100;

/** Anyone can add a row for a contract of their own, which counts only once a token has come to rely on that. */
const ofOwnContract = `(log.followed or log.contract in (select id from contract)
  or log.contract in (select id from identity where is_issuer)
  or log.contract in (select module from compliance_module where bound))`;

/** Whether any of these contracts has a log that could not be read. */
export function hasUnreadLogs(contracts: Expression<unknown>): RawBuilder<boolean> {
  return sql`exists (select from unread_log where unread_log.contract = any(${contracts}))`;
}

/**
 * A statement that has a row if the index lacks what a log said. An investor controls what an identity logs, so
 * those put only that investor's eligibility in doubt.
 */
export function anyUnreadLog({ deployment }: Head): string {
  return scopeToBlock(`select from unread_log log where ${ofOwnContract} limit 1`, deployment, null);
}

const UnreadLogsType = builder.objectRef<UnreadLogs>("UnreadLogs").implement({
  description:
    "A contract's logs of one known event, with other indexed parameters than the subgraph can read. What they say is missing from the index.",
  fields: (t) => ({
    contract: t.expose("contract", { type: "Address", description: "The contract that logged them." }),
    topic: t.expose("topic", {
      type: "Bytes",
      description: "Their first topic. subgraph.yaml has it as the `topic0` of the event.",
    }),
    indexedParameters: t.exposeInt("indexed_parameters", { description: "How many topics follow it." }),
    count: t.exposeInt("count", { description: "How many there are." }),
    firstBlock: t.exposeInt("first_block", { description: "The block of the first." }),
    lastBlock: t.exposeInt("last_block", { description: "The block of the last." }),
    transactionHash: t.expose("transaction_hash", {
      type: "Bytes",
      description: "The first one's transaction.",
    }),
  }),
});

builder.queryField("unreadLogs", (t) =>
  t.field({
    type: [UnreadLogsType],
    description: `The logs of indexed contracts and registered identities that could not be read, by contract and event. At most ${maxGroups} groups, those of identities last. It should be empty.`,
    async resolve(_, __, context) {
      const { rows } = await sql<UnreadLogs>`
        select contract, topic, indexed_parameters, count(*)::int, min(block_number) as first_block,
          max(block_number) as last_block, (array_agg(transaction_hash order by id))[1] as transaction_hash
        from unread_log log
        where ${sql.raw(ofOwnContract)} or log.contract in (select identity from registration)
        group by contract, topic, indexed_parameters
        order by bool_or(${sql.raw(ofOwnContract)}) desc, first_block, contract, topic, indexed_parameters
        limit ${maxGroups}`.execute((await context.view()).db);
      return rows;
    },
  }),
);

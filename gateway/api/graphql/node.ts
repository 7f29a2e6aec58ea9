import { createHash } from "node:crypto";
import type { ObjectRef } from "@pothos/core";
import { timeOf, type View, viewAt } from "../../graph-node/index.ts";
import { builder, type SchemaTypes } from "./builder.ts";
import { decodeNodeId, encodeNodeId, invalidNodeId, type NodeAddress } from "./node-id.ts";

export interface NodeDefinition<Row> {
  /** Unique among all rows of the type, whatever their parent. No personal data. */
  keyOf(row: Row): string;
  /**
   * How `node` finds a row. Anyone can make up a key, so this checks the caller's rights, as the type's other ways in
   * do. It is left out for what is not kept, such as the receipt of a write.
   */
  lookUp?: { keys: RegExp; load(view: View, key: string): Promise<Row | null> | Row | null };
}

/** The forms of keys. No other text reaches a `load`. */
export const nodeKeys = {
  address: /^0x[\da-f]{40}$/,
  bytea: /^0x([\da-f]{2})*$/,
  uuid: /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/,
  text: /^[^\0]*$/,
};

interface NodeRow {
  view?: View;
  /** Tells a superseded row from the other states of its object. */
  $state?: string;
  $nodeType?: string;
}

const definitions = new Map<string, NodeDefinition<NodeRow>>();

/** Begins the key of a superseded row. */
const supersededMark = "<";

function nodeIdOf(type: string, row: NodeRow): string {
  const key = definitions.get(type)?.keyOf(row);
  if (!key) throw new Error(`A ${type} row lacks the key of its nodeId`);
  const mark = row.$state === undefined ? "" : `${supersededMark}${row.$state}/`;
  return encodeNodeId(type, mark + key, row.view?.moment);
}

const Node = builder.interfaceRef<NodeRow>("Node").implement({
  description:
    "An object that a client's cache can store under its `nodeId`, and that `node` can find again.",
  resolveType: (row) => row.$nodeType,
  fields: (t) => ({
    nodeId: t.id({
      description:
        "Opaque, and unique across types. At the head it never changes, and at each record date it is another.",
      resolve: (row, _, __, { parentType }) => nodeIdOf(parentType.name, row),
    }),
  }),
});

/** Makes a type a Node. The type of a `List` needs only `isNode` in the list's definition. */
export function addNode<Row>(type: ObjectRef<SchemaTypes, Row>, definition: NodeDefinition<Row>): void {
  definitions.set(type.name, definition as NodeDefinition<NodeRow>);
  type.addInterfaces([Node]);
}

/**
 * A row as it was before an event. It gets a `nodeId` of its own, or a cache would store it over the present row.
 * `node` does not find it.
 */
export function superseded<Row extends object>(row: Row): Row {
  return {
    ...row,
    $state: createHash("sha256").update(JSON.stringify(row)).digest("base64url").slice(0, 22),
  };
}

async function viewOf(head: View, { recordDate }: NodeAddress): Promise<View> {
  if (!recordDate) return head;
  const { block, now, kycTime } = recordDate;
  const kycAsOf = kycTime === null ? "CURRENT" : "RECORD_DATE";
  // Refuses a block that is not indexed, before its time is asked for.
  await viewAt(head, { block, kycAsOf: "CURRENT" });
  const time = kycTime ?? now * 1000;
  // Several blocks can have one time, so a date that was given as a block is found by its block.
  const byBlock = time === (await timeOf(head, block)) * 1000;
  return viewAt(head, byBlock ? { block, kycAsOf } : { time: new Date(time), kycAsOf });
}

builder.queryField("node", (t) =>
  t.field({
    type: Node,
    nullable: true,
    description:
      "The object with a `nodeId`, as of the record date at which it was read. Null if it is gone. Needs the same rights as any other way to it.",
    args: { nodeId: t.arg.id({ required: true, description: "An object's `nodeId`." }) },
    async resolve(_, { nodeId }, context) {
      const address = decodeNodeId(nodeId);
      const { type, key } = address;
      const definition = definitions.get(type);
      if (!definition) throw invalidNodeId();
      const { lookUp } = definition;
      if (!lookUp || key.startsWith(supersededMark)) return null;
      if (!lookUp.keys.test(key)) throw invalidNodeId();
      const row = await lookUp.load(await viewOf(await context.view(), address), key);
      // After a reorg, a time can belong to another block than it did.
      return row && nodeIdOf(type, row) === nodeId ? { ...row, $nodeType: type } : null;
    },
  }),
);

import type { Expression } from "kysely";
import type { Hex } from "viem";
import type { Feature } from "../../../api/feature.ts";
import { AsOf, addNode, builder, nodeKeys, recordDateArgs } from "../../../api/graphql/index.ts";
import { addressIn, Filter } from "../../../api/lists/index.ts";
import type { View } from "../../../graph-node/index.ts";
import { type Seen, viewAt } from "../../../graph-node/index.ts";

/** An account is only an address, so a wallet that the chain has never seen still has its KYC. */
export type AccountNode = Seen<{ address: Hex }>;

export function accountOf(view: View, address: Hex): AccountNode;
export function accountOf(view: View, address: Hex | null): AccountNode | null;
export function accountOf(view: View, address: Hex | null): AccountNode | null {
  return address === null ? null : { view, address };
}

export const Account = builder.objectRef<AccountNode>("Account").implement({
  description: "Any address, with what the chain and the KYC records say of it.",
  fields: (t) => ({
    address: t.expose("address", { type: "Address", description: "The address." }),
    asOf: t.field({
      type: AsOf,
      description: "The moment that this answer describes.",
      resolve: ({ view }) => view,
    }),
  }),
});
addNode(Account, {
  keyOf: (account) => account.address,
  lookUp: { keys: nodeKeys.address, load: (view, address) => accountOf(view, address as Hex) },
});

interface AccountField<Row, Value> {
  type: typeof Account;
  description: string;
  resolve(row: Seen<Row>): Value;
}

/** The options of a field that gives the address in one of its row's columns as an account. */
export function accountIn<Column extends string>(
  column: Column,
  description: string,
): AccountField<Record<Column, Hex>, AccountNode> {
  return { type: Account, description, resolve: (row) => accountOf(row.view, row[column]) };
}

/** Like `accountIn`, for a column that may be null. */
export function optionalAccountIn<Column extends string>(
  column: Column,
  description: string,
): AccountField<Record<Column, Hex | null>, AccountNode | null> & { nullable: true } {
  return { type: Account, nullable: true, description, resolve: (row) => accountOf(row.view, row[column]) };
}

/** Applies to any column that holds an address: `accountFilter.on((row) => row.maker, "...")`. */
export const accountFilter = new Filter<Expression<unknown>>("AccountFilter", "Conditions on an account.", {
  address: addressIn((address) => address, "Any of these addresses."),
});

builder.queryField("account", (t) =>
  t.field({
    type: Account,
    description: "An account. Any address resolves, whether or not the index has seen it.",
    args: {
      address: t.arg({ type: "Address", required: true, description: "The address." }),
      ...recordDateArgs,
    },
    resolve: async (_, { address, ...recordDate }, context) =>
      accountOf(await viewAt(await context.view(), recordDate), address),
  }),
);

export const feature: Feature = {};

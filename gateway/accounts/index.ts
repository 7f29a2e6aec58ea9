import type { Expression } from "kysely";
import type { Hex } from "viem";
import type { View } from "../chain/index.ts";
import { type Seen, viewAt } from "../chain/index.ts";
import { AsOf, builder, recordDateArgs } from "../graphql/index.ts";
import { addressIn, Filter } from "../lists/index.ts";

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

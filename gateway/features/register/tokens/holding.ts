import { sql } from "kysely";
import type { Hex } from "viem";
import { builder } from "../../../api/graphql/index.ts";
import {
  addressIn,
  allOf,
  type Columns,
  type Condition,
  type FilterValue,
  flag,
  inRange,
  List,
} from "../../../api/lists/index.ts";
import { bytes } from "../../../core/database/index.ts";
import {
  type HoldingRow,
  type Seen,
  type View,
  viaAddressIndex,
  viaReferenceIndex,
} from "../../../graph-node/index.ts";
import { Account, accountFilter, accountIn } from "../accounts/index.ts";
import { addTokenField, Token } from "./token.ts";
import { byWholeTokens } from "./whole-tokens.ts";

export type HoldingNode = Seen<HoldingRow>;

export const Holding = builder.objectRef<HoldingNode>("Holding").implement({
  description: "One wallet's position in one token.",
  fields: (t) => ({
    account: t.field(accountIn("account", "The wallet.")),
    balance: t.expose("balance", {
      type: "BigInt",
      description: "The whole balance, its frozen part included.",
    }),
    frozenAmount: t.expose("frozen_amount", {
      type: "BigInt",
      description: "The part of the balance that an agent has frozen.",
    }),
    frozen: t.exposeBoolean("frozen", { description: "Whether an agent has frozen the whole wallet." }),
  }),
});
addTokenField(Holding);

export const holdings = new List<HoldingRow>({
  node: Holding,
  select: () => sql`(select id, token, account, balance, frozen_amount, frozen, seeded_at from holding)`,
  reads: { account: ["account"], balance: ["balance"], token: ["token"] },
  orders: {
    BALANCE: { by: "balance", value: (row) => row.balance },
    WHOLE_TOKENS: byWholeTokens,
    ADDRESS: { by: "the wallet's address", value: (row) => row.account },
  },
  isNode: true,
  defaultOrder: "BALANCE_DESC",
  filters: {
    token: addressIn((row) => row.token, "In any of these tokens."),
    account: accountFilter.on((row) => row.account, "Held by an account that matches."),
    balance: inRange("BigInt", (row) => row.balance, "The balance is within these bounds."),
    frozen: flag((row) => row.frozen, "The wallet is, or is not, frozen."),
    frozenAmount: inRange("BigInt", (row) => row.frozen_amount, "The frozen amount is within these bounds."),
    includeEmpty: {
      type: "Boolean",
      description:
        "Also list positions whose balance is zero: former holders, and wallets frozen while empty.",
      where: () => undefined,
    },
  },
});

function held(row: Columns<HoldingRow>, where: FilterValue): Condition | undefined {
  return where.includeEmpty ? undefined : sql<boolean>`${row.balance} > 0`;
}

holdings.addTo(Token, "holders", {
  description: "The wallets that hold this token, largest first.",
  parentKey: (token) => token.id,
  link: "token",
  only: (row, view, where) =>
    allOf([
      held(row, where),
      Object.keys(where).length === 0 ? viaReferenceIndex(view, row.token) : undefined,
    ]),
});

holdings.addTo(Account, "holdings", {
  description: "This account's positions in tokens whose balances are indexed.",
  parentKey: (account) => account.address,
  link: "account",
  only: (row, view, where) => allOf([held(row, where), viaAddressIndex(view, row.account)]),
});

/** Every holder of a token, largest first, a page at a time. */
export function scanHolders(view: View, token: Hex): AsyncGenerator<HoldingNode[]> {
  return holdings.scan(
    view,
    {},
    (row) => sql<boolean>`${row.token} = ${bytes(token)} and ${row.balance} > 0`,
  );
}

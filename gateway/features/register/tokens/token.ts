import type { ObjectRef } from "@pothos/core";
import { sql } from "kysely";
import type { Hex } from "viem";
import { AsOf, builder, type SchemaTypes } from "../../../api/graphql/index.ts";
import { addressIn, containsText, flag, List, oneOf } from "../../../api/lists/index.ts";
import type { Seen, TokenRow, View } from "../../../graph-node/index.ts";
import { optionalAccountIn } from "../accounts/index.ts";
import { escapedText } from "./escaped-text.ts";

export type TokenNode = Seen<TokenRow>;

const textMeaning =
  "Null when the contract does not say. A NUL shows as U+2400, and a byte that is not UTF-8 as U+FFFD.";
const escapedMeaning = (field: string): string =>
  `The ${field} with each unprintable character as \`\\u{200b}\`, and each byte that is not UTF-8 as \`\\xff\`. Use it to tell two tokens apart.`;

export const Token = builder.objectRef<TokenNode>("Token").implement({
  description: "A security, or an ERC-20 token. Its name and symbol are whatever its contract says.",
  fields: (t) => ({
    address: t.expose("id", { type: "Address", description: "The token's contract." }),
    name: t.exposeString("name", { nullable: true, description: textMeaning }),
    symbol: t.exposeString("symbol", { nullable: true, description: textMeaning }),
    escapedName: t.string({
      nullable: true,
      description: escapedMeaning("name"),
      resolve: (row) => row.name_bytes && escapedText(row.name_bytes),
    }),
    escapedSymbol: t.string({
      nullable: true,
      description: escapedMeaning("symbol"),
      resolve: (row) => row.symbol_bytes && escapedText(row.symbol_bytes),
    }),
    decimals: t.exposeInt("decimals", {
      nullable: true,
      description: "Null when the contract does not say.",
    }),
    isSecurity: t.exposeBoolean("is_security", {
      description: "Whether it is indexed as a security: ERC-3643, CMTAT or ERC-1400.",
    }),
    totalSupply: t.expose("total_supply", {
      type: "BigInt",
      nullable: true,
      description: "The amount in existence. Null unless `balancesIndexed`, or if the contract does not say.",
    }),
    paused: t.exposeBoolean("paused", {
      nullable: true,
      description: "Whether transfers are suspended. Null for a token that is not a security.",
    }),
    owner: t.field(
      optionalAccountIn("owner", "The owner of the contract. Null for a token that is not a security."),
    ),
    onchainId: t.expose("onchain_id", {
      type: "Address",
      nullable: true,
      description: "The token's own identity contract, if it has one.",
    }),
    balancesIndexed: t.exposeBoolean("balances_indexed", {
      description:
        "False for a token that an offer or a fee only names: it lists no holders and no transfers.",
    }),
    historyComplete: t.exposeBoolean("history_complete", {
      description:
        "Whether every transfer since the token's deployment is indexed. If not, each listed balance is still right, but a holder is listed only from its first indexed log on.",
    }),
    unattributedSupply: t.expose("unattributed_supply", {
      type: "BigInt",
      description: "The supply in wallets that the index has not met. At zero, the list of holders is whole.",
    }),
    firstBlock: t.exposeInt("first_block", { description: "The block from which the token is indexed." }),
    asOf: t.field({
      type: AsOf,
      description: "The moment that this answer describes.",
      resolve: ({ view }) => view,
    }),
  }),
});

export const tokens = new List<TokenRow>({
  node: Token,
  select: (view) => view.db.selectFrom("token").selectAll(),
  remembered: true,
  orders: {
    FIRST_BLOCK: { by: "the block in which it was first indexed", value: (row) => row.first_block },
    // Cut short, because a cursor holds the value and a contract chooses its length.
    NAME: { by: "name", value: (row) => sql`left(lower(coalesce(${row.name}, '')), 256)` },
    SYMBOL: { by: "symbol", value: (row) => sql`left(lower(coalesce(${row.symbol}, '')), 256)` },
  },
  isNode: true,
  defaultOrder: "FIRST_BLOCK_ASC",
  filters: {
    address: addressIn((row) => row.id, "Any of these tokens."),
    symbol: oneOf("String", (row) => row.symbol, "Any of these symbols, exactly."),
    search: containsText(
      (row) => sql`concat_ws(' ', ${row.name}, ${row.symbol})`,
      "The name or the symbol contains this, in any letter case.",
    ),
    isSecurity: flag((row) => row.is_security, "Is, or is not, a security."),
    paused: flag((row) => row.paused, "Is a security that is, or is not, paused."),
  },
});

/** A retracted feed event can name a token that its reorg removed. Of that one only the address is known. */
export async function tokenOf(view: View, address: Hex): Promise<TokenNode> {
  return (
    (await tokens.load(view, address)) ?? {
      view,
      id: address,
      name: null,
      symbol: null,
      decimals: null,
      name_bytes: null,
      symbol_bytes: null,
      is_security: false,
      balances_indexed: false,
      total_supply: null,
      history_complete: false,
      unattributed_supply: "0",
      opening_supply: "0",
      first_block: view.block,
      seeded_at: null,
      too_many_holders: null,
      paused: null,
      identity_registry: null,
      compliance: null,
      owner: null,
      onchain_id: null,
    }
  );
}

/** Whether the listed holders are known to account for the whole supply. */
export function listsAllHolders(token: TokenRow): boolean {
  return token.total_supply !== null && BigInt(token.unattributed_supply) === 0n;
}

/** Adds `token` to a type whose rows belong to one. */
export function addTokenField<Row extends Seen<{ token: Hex }>>(node: ObjectRef<SchemaTypes, Row>): void {
  builder.objectField(node as unknown as ObjectRef<SchemaTypes, Seen<{ token: Hex }>>, "token", (t) =>
    t.field({
      type: Token,
      description: "The token.",
      resolve: (row) => tokenOf(row.view, row.token),
    }),
  );
}

tokens.addToQuery("tokens", { description: "Every indexed token, payment tokens included." });
tokens.addLookup("token", "A token, now or at a record date. Null if it was not indexed by then.");

import type { ObjectRef } from "@pothos/core";
import { sql } from "kysely";
import type { Hex } from "viem";
import { builder, type SchemaTypes } from "../../../api/graphql/index.ts";
import { addressIn, allOf, type FilterValue, inRange, List, oneOf } from "../../../api/lists/index.ts";
import {
  type CollectibleBalanceRow,
  type CollectibleRow,
  type CollectionStandard,
  type Seen,
  viaAddressIndex,
} from "../../../graph-node/index.ts";
import { Account, accountFilter, accountIn, optionalAccountIn } from "../../register/accounts/index.ts";
import { isHistoryComplete } from "../../register/coverage/index.ts";
import { Collection, collections } from "./collection.ts";
import { expandUri, maxLiveUris, readUri } from "./uri.ts";

type Row = CollectibleRow & { standard: CollectionStandard; supply: string };

export const Collectible = builder.objectRef<Seen<Row>>("Collectible").implement({
  description: "One token id of a collection.",
  fields: (t) => ({
    collection: t.field({
      type: Collection,
      description: "Its contract.",
      resolve: (row) => collections.require(row.view, row.collection),
    }),
    tokenId: t.expose("token_id", { type: "BigInt", description: "Its id in that contract." }),
    owner: t.field(
      optionalAccountIn(
        "owner",
        "The owner of an ERC-721 token. Null once it is burned, and for ERC-1155: see `holders`.",
      ),
    ),
    approved: t.field(
      optionalAccountIn("approved", "Who else may transfer this ERC-721 token. A transfer clears it."),
    ),
    supply: t.field({
      type: "BigInt",
      nullable: true,
      description: "The amount in existence. Null for ERC-1155 unless the collection's history is complete.",
      resolve: async (row) =>
        row.standard === "ERC721" || (await isHistoryComplete(row.view, "COLLECTION", row.collection))
          ? row.supply
          : null,
    }),
    uri: t.string({
      nullable: true,
      description:
        "Its URI as of `uriBlock`, with ERC-1155's `{id}` filled in. Most contracts can change it without a log: `liveUri` asks them.",
      resolve: (row) => expandUri(row, row.uri),
    }),
    uriBlock: t.exposeInt("uri_block", {
      nullable: true,
      description: "The block in which `uri` was read or logged. Null if it has not been.",
    }),
    liveUri: t.string({
      nullable: true,
      description: `The URI that the contract gives at this answer's block. Asks the chain's RPC, for at most ${maxLiveUris} tokens in a request.`,
      resolve: readUri,
    }),
  }),
});

export const collectibles = new List<Row>({
  node: Collectible,
  select: () => sql<Row>`(
    select c.*, parent.standard,
      (select coalesce(sum(b.balance), 0) from collectible_balance b where b.collectible = c.id) as supply
    from collectible c join collection parent on parent.id = c.collection)`,
  // Within a collection, ids sort as their token ids do.
  orders: { TOKEN_ID: { by: "token id", value: (row) => row.id } },
  isNode: true,
  defaultOrder: "TOKEN_ID_ASC",
  filters: {
    tokenId: oneOf("BigInt", (row) => row.token_id, "Any of these ids."),
    holder: {
      type: accountFilter.input,
      description: "Owned or held by an account that matches.",
      where: (row, value: FilterValue, view) => sql<boolean>`exists (
        select from collectible_balance held where held.collectible = ${row.id}
          and ${allOf([accountFilter.where(sql`held.account`, value, view)])})`,
    },
    includeEmpty: {
      type: "Boolean",
      description: "Also list ids that nobody holds, such as burned ones.",
      where: () => undefined,
    },
  },
});

collectibles.addTo(Collection, "tokens", {
  description: "Its tokens. With `holder` in the filter, those of one owner.",
  parentKey: (collection) => collection.id,
  link: "collection",
  only: (row, _, where) =>
    where.includeEmpty
      ? undefined
      : sql<boolean>`exists (select from collectible_balance held where held.collectible = ${row.id})`,
});

/** Adds `token` to a type whose rows belong to a collectible. */
export function addCollectibleField<Node extends Seen<{ collectible: Hex }>>(
  node: ObjectRef<SchemaTypes, Node>,
): void {
  builder.objectField(node as unknown as ObjectRef<SchemaTypes, Seen<{ collectible: Hex }>>, "token", (t) =>
    t.field({
      type: Collectible,
      description: "The token.",
      resolve: (row) => collectibles.require(row.view, row.collectible),
    }),
  );
}

const CollectibleBalance = builder.objectRef<Seen<CollectibleBalanceRow>>("CollectibleBalance").implement({
  description: "What one account holds of one token id. Never zero.",
  fields: (t) => ({
    account: t.field(accountIn("account", "The holder.")),
    balance: t.expose("balance", { type: "BigInt", description: "The amount. One for ERC-721." }),
  }),
});
addCollectibleField(CollectibleBalance);

const balances = new List<CollectibleBalanceRow>({
  node: CollectibleBalance,
  select: (view) => view.db.selectFrom("collectible_balance").selectAll(),
  orders: {
    TOKEN_ID: { by: "collection, then token id", value: (row) => row.id },
    BALANCE: { by: "balance", value: (row) => row.balance },
  },
  isNode: true,
  defaultOrder: "TOKEN_ID_ASC",
  filters: {
    collection: addressIn((row) => row.collection, "In any of these collections."),
    account: accountFilter.on((row) => row.account, "Held by an account that matches."),
    balance: inRange("BigInt", (row) => row.balance, "The balance is within these bounds."),
  },
});

balances.addTo(Collection, "balances", {
  description: "Who holds how much of each of its tokens.",
  parentKey: (collection) => collection.id,
  link: "collection",
});

balances.addTo(Collectible, "holders", {
  description: "Who holds it.",
  parentKey: (token) => token.id,
  link: "collectible",
});

balances.addTo(Account, "collectibles", {
  description: "The ERC-721 and ERC-1155 tokens that this account holds.",
  parentKey: (account) => account.address,
  link: "account",
  only: (row, view) => viaAddressIndex(view, row.account),
});

import { sql } from "kysely";
import { builder, describedEnum } from "../../../api/graphql/index.ts";
import { addressIn, containsText, List, oneOf } from "../../../api/lists/index.ts";
import type { CollectionRow, OperatorApprovalRow, Seen } from "../../../graph-node/index.ts";
import { accountFilter, accountIn } from "../../register/accounts/index.ts";
import { addHistoryField } from "../../register/coverage/index.ts";

const Standard = describedEnum("CollectionStandard", "The token standard that a collection follows.", {
  ERC721: "Each token id has one owner.",
  ERC1155: "Each token id has balances.",
});

export const Collection = builder.objectRef<Seen<CollectionRow>>("Collection").implement({
  description: "An ERC-721 or ERC-1155 contract. A furnace is one, and its items are the tokens.",
  fields: (t) => ({
    address: t.expose("id", { type: "Address", description: "The contract." }),
    standard: t.expose("standard", { type: Standard, description: "The standard that it is configured as." }),
    name: t.exposeString("name", { nullable: true, description: "Null when the contract does not say." }),
    symbol: t.exposeString("symbol", { nullable: true, description: "Null when the contract does not say." }),
  }),
});
addHistoryField(
  Collection,
  "COLLECTION",
  (row) => row.id,
  "each listed balance is still right, but a token, a holder or an approval is listed only from its first indexed log on",
);

export const collections = new List<CollectionRow>({
  node: Collection,
  select: (view) => view.db.selectFrom("collection").selectAll(),
  orders: {
    ADDRESS: { by: "address", value: (row) => row.id },
    NAME: { by: "name", value: (row) => sql`left(lower(coalesce(${row.name}, '')), 256)` },
  },
  isNode: true,
  defaultOrder: "NAME_ASC",
  filters: {
    address: addressIn((row) => row.id, "Any of these collections."),
    standard: oneOf(Standard, (row) => row.standard, "Of any of these standards."),
    search: containsText(
      (row) => sql`concat_ws(' ', ${row.name}, ${row.symbol})`,
      "The name or the symbol contains this, in any letter case.",
    ),
  },
});

collections.addToQuery("collections", { description: "Every indexed ERC-721 and ERC-1155 contract." });
collections.addLookup(
  "collection",
  "A collection, now or at a record date. Null if it was not indexed by then.",
);

const OperatorApproval = builder.objectRef<Seen<OperatorApprovalRow>>("OperatorApproval").implement({
  description: "A current approval to move all that an owner holds in a collection.",
  fields: (t) => ({
    owner: t.field(accountIn("owner", "Who gave it.")),
    operator: t.field(accountIn("operator", "Who may move the tokens.")),
  }),
});

new List<OperatorApprovalRow>({
  node: OperatorApproval,
  select: (view) => view.db.selectFrom("operator_approval").selectAll(),
  orders: { OWNER: { by: "the owner's address", value: (row) => row.owner } },
  isNode: true,
  defaultOrder: "OWNER_ASC",
  filters: {
    owner: accountFilter.on((row) => row.owner, "The owner matches."),
    operator: accountFilter.on((row) => row.operator, "The operator matches."),
  },
}).addTo(Collection, "operators", {
  description: "Who may move all of whose tokens.",
  parentKey: (collection) => collection.id,
  link: "collection",
});

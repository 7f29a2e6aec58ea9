import { sql } from "kysely";
import { builder, describedEnum } from "../../../api/graphql/index.ts";
import {
  addLogFields,
  addressIn,
  bytesIn,
  inRange,
  List,
  logFilters,
  logOrders,
  oneOf,
} from "../../../api/lists/index.ts";
import {
  type ItemEventRow,
  type ItemMaterialRow,
  type ItemRow,
  type Seen,
  viaAddressIndex,
} from "../../../graph-node/index.ts";
import { Account, accountFilter, accountIn, optionalAccountIn } from "../../register/accounts/index.ts";
import { Token, tokens } from "../../register/tokens/index.ts";
import { Formula, Furnace, formulas, furnaces, MaterialKind } from "./formula.ts";

const ItemStatus = describedEnum("ItemStatus", "Where an item is.", {
  HELD: "An account owns it.",
  NESTED: "The furnace holds it as a material of another item.",
  DISENCHANTED: "It was taken apart and burned.",
});

const Item = builder.objectRef<Seen<ItemRow>>("Item");

const items = new List<ItemRow>({
  node: Item,
  select: (view) => view.db.selectFrom("item").selectAll(),
  orders: {
    ITEM_ID: { by: "furnace, then item id", value: (row) => row.id },
    DEPTH: { by: "depth", value: (row) => sql`coalesce(${row.depth}, 0)` },
  },
  isNode: true,
  defaultOrder: "ITEM_ID_DESC",
  filters: {
    id: bytesIn((row) => row.id, "Any of these ids."),
    furnace: addressIn((row) => row.furnace, "Of any of these furnaces."),
    itemId: oneOf("BigInt", (row) => row.item_id, "With any of these token ids."),
    status: oneOf(ItemStatus, (row) => row.status, "In any of these states."),
    owner: accountFilter.on((row) => row.owner, "The owner matches."),
    depth: inRange("Int", (row) => row.depth, "The depth is within these bounds."),
  },
});

Item.implement({
  description: "An NFT that a furnace made.",
  fields: (t) => ({
    id: t.exposeID("id", { description: "Unique among all furnaces." }),
    furnace: t.field({
      type: Furnace,
      description: "The furnace that made it.",
      resolve: (row) => furnaces.require(row.view, row.furnace),
    }),
    itemId: t.expose("item_id", { type: "BigInt", description: "Its ERC-721 token id." }),
    status: t.expose("status", { type: ItemStatus, description: "Held, nested or disenchanted." }),
    owner: t.field(
      optionalAccountIn("owner", "The furnace while it is nested. Null once it is disenchanted."),
    ),
    parent: t.field({
      type: Item,
      nullable: true,
      description: "The item that it is now a material of.",
      resolve: (row) => row.parent && items.load(row.view, row.parent),
    }),
    formula: t.field({
      type: Formula,
      nullable: true,
      description: "Its formula. Null if that, or the item, is older than the index.",
      resolve: (row) => row.formula && formulas.load(row.view, row.formula),
    }),
    depth: t.exposeInt("depth", {
      nullable: true,
      description: "One more than its deepest nested item. Null if it is older than the index.",
    }),
    creator: t.field(optionalAccountIn("creator", "Who enchanted it. Null if it is older than the index.")),
    createdAt: t.expose("created_at", {
      type: "DateTime",
      nullable: true,
      description: "When it was enchanted. Null if it is older than the index.",
    }),
  }),
});

const ItemMaterial = builder.objectRef<Seen<ItemMaterialRow>>("ItemMaterial").implement({
  description: "One thing that went into an item. It stays on record once the item is disenchanted.",
  fields: (t) => ({
    item: t.field({
      type: Item,
      description: "The item that it went into.",
      resolve: (row) => items.require(row.view, row.item),
    }),
    kind: t.expose("kind", { type: MaterialKind, description: "An NFT, or an amount of a token." }),
    contract: t.expose("contract", { type: "Address", description: "The material's contract." }),
    tokenId: t.expose("token_id", {
      type: "BigInt",
      nullable: true,
      description: "Which NFT. Null for an ERC-20.",
    }),
    nestedItem: t.field({
      type: Item,
      nullable: true,
      description: "The NFT itself, when it is an item of the same furnace.",
      resolve: (row) => row.nested_item && items.load(row.view, row.nested_item),
    }),
    token: t.field({
      type: Token,
      nullable: true,
      description: "The ERC-20 token. Null for an NFT.",
      resolve: (row) => (row.kind === "ERC20" ? tokens.load(row.view, row.contract) : null),
    }),
    amount: t.expose("amount", {
      type: "BigInt",
      nullable: true,
      description: "How much of it. Null for an NFT.",
    }),
  }),
});

const itemMaterials = new List<ItemMaterialRow>({
  node: ItemMaterial,
  select: (view) => view.db.selectFrom("item_material").selectAll(),
  orders: { POSITION: { by: "item, then place in its formula", value: (row) => row.id } },
  isNode: true,
  defaultOrder: "POSITION_ASC",
  filters: { kind: oneOf(MaterialKind, (row) => row.kind, "Of any of these kinds.") },
});

const ItemEventKind = describedEnum("ItemEventKind", "What happened to an item.", {
  ENCHANTED: "It was made.",
  DISENCHANTED: "It was taken apart, on its own or as part of a larger item.",
});

const ItemEvent = builder.objectRef<Seen<ItemEventRow>>("ItemEvent").implement({
  description: "An item was made or taken apart.",
  fields: (t) => ({
    kind: t.expose("kind", { type: ItemEventKind, description: "What happened." }),
    item: t.field({
      type: Item,
      description: "The item.",
      resolve: (row) => items.require(row.view, row.item),
    }),
    account: t.field(accountIn("account", "Who did it.")),
    root: t.field({
      type: Item,
      nullable: true,
      description: "The outermost item of the same disenchantment. Null for an enchantment.",
      resolve: (row) => row.root && items.load(row.view, row.root),
    }),
  }),
});
addLogFields(ItemEvent);

export const itemEvents = new List<ItemEventRow>({
  node: ItemEvent,
  select: (view) => view.db.selectFrom("item_event").selectAll(),
  orders: logOrders,
  isNode: true,
  defaultOrder: "TIME_DESC",
  filters: { kind: oneOf(ItemEventKind, (row) => row.kind, "Of any of these kinds."), ...logFilters },
});

const parentKey = (row: { id: string }): string => row.id;

items.addToQuery("items", { description: "The items of all furnaces, disenchanted ones included." });
items.addTo(Formula, "items", { description: "The items made by it.", parentKey, link: "formula" });
items.addTo(Account, "items", {
  description: "The furnace items that this account owns.",
  parentKey: (account) => account.address,
  link: "owner",
  only: (row, view) => viaAddressIndex(view, row.owner),
});
itemEvents.addTo(Item, "events", { description: "Its making and its end.", parentKey, link: "item" });
itemMaterials.addTo(Item, "materials", {
  description: "What went directly into it.",
  parentKey,
  link: "item",
});
itemMaterials.addTo(Item, "lineage", {
  description: "Its materials at every depth, as one flat list. `item` and `nestedItem` give the tree.",
  parentKey,
  link: (row, root) => sql<boolean>`${row.item} in (
    with recursive part(id) as (
      select ${root}
      union
      select material.nested_item from part join item_material as material on material.item = part.id
    )
    select id from part)`,
});

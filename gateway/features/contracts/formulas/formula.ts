import { sql } from "kysely";
import type { Hex } from "viem";
import { builder, describedEnum } from "../../../api/graphql/index.ts";
import { addressIn, bytesIn, containsText, flag, List, oneOf } from "../../../api/lists/index.ts";
import type { FormulaMaterialRow, FormulaRow, FurnaceRow, Seen } from "../../../graph-node/index.ts";
import { optionalAccountIn } from "../../register/accounts/index.ts";
import { Token, tokens } from "../../register/tokens/index.ts";

type GovernedFurnace = FurnaceRow & { owner: Hex | null; history_complete: boolean };

export const Furnace = builder.objectRef<Seen<GovernedFurnace>>("Furnace").implement({
  description:
    "An ERC-721 contract that makes items from other tokens by formula, and takes them apart again.",
  fields: (t) => ({
    address: t.expose("id", { type: "Address", description: "The furnace's contract." }),
    name: t.exposeString("name", { nullable: true, description: "Null when the contract does not say." }),
    symbol: t.exposeString("symbol", { nullable: true, description: "Null when the contract does not say." }),
    governance: t.field(optionalAccountIn("owner", "Who may add and remove formulas.")),
    historyComplete: t.exposeBoolean("history_complete", {
      description:
        "Whether it is indexed from its deployment. If not, older formulas and items may be missing.",
    }),
  }),
});

export const furnaces = new List<GovernedFurnace>({
  node: Furnace,
  select: (view) =>
    view.db
      .selectFrom("furnace")
      .innerJoin("contract", "contract.id", "furnace.id")
      .selectAll("furnace")
      .select(["contract.owner", "contract.history_complete"]),
  orders: { ADDRESS: { by: "address", value: (row) => row.id } },
  isNode: true,
  defaultOrder: "ADDRESS_ASC",
  filters: { address: addressIn((row) => row.id, "Any of these furnaces.") },
});

export const Formula = builder.objectRef<Seen<FormulaRow>>("Formula").implement({
  description: "A recipe for an item.",
  fields: (t) => ({
    id: t.exposeID("id", { description: "Unique among all furnaces." }),
    furnace: t.field({
      type: Furnace,
      description: "The furnace that holds it.",
      resolve: (row) => furnaces.require(row.view, row.furnace),
    }),
    index: t.expose("index", {
      type: "BigInt",
      description: "Its number in that furnace, as `enchant` takes it.",
    }),
    name: t.exposeString("name", { description: "The name of its items." }),
    itemClass: t.expose("item_class", { type: "BigInt", description: "The class of its items." }),
    itemGrade: t.expose("item_grade", { type: "BigInt", description: "The grade of its items." }),
    canDisenchant: t.exposeBoolean("can_disenchant", {
      description: "Whether its items can be taken apart.",
    }),
    disabled: t.exposeBoolean("disabled", { description: "Whether governance has removed it." }),
    total: t.exposeInt("total", { description: "How many items it has ever made." }),
    createdAt: t.expose("created_at", { type: "DateTime", description: "When it was added." }),
  }),
});

export const formulas = new List<FormulaRow>({
  node: Formula,
  select: (view) => view.db.selectFrom("formula").selectAll(),
  orders: {
    INDEX: { by: "furnace, then index", value: (row) => row.id },
    NAME: { by: "name", value: (row) => sql`left(lower(${row.name}), 256)` },
    TOTAL: { by: "the number of items made", value: (row) => row.total },
  },
  isNode: true,
  defaultOrder: "INDEX_ASC",
  filters: {
    id: bytesIn((row) => row.id, "Any of these ids."),
    furnace: addressIn((row) => row.furnace, "Of any of these furnaces."),
    index: oneOf("BigInt", (row) => row.index, "With any of these indexes."),
    search: containsText((row) => row.name, "The name contains this, in any letter case."),
    disabled: flag((row) => row.disabled, "Has, or has not, been removed."),
    canDisenchant: flag((row) => row.can_disenchant, "Its items can, or cannot, be taken apart."),
  },
});

export const MaterialKind = describedEnum("MaterialKind", "The kind of token that a material is.", {
  NFT: "One ERC-721 token.",
  ERC20: "An amount of an ERC-20 token.",
});

const FormulaMaterial = builder.objectRef<Seen<FormulaMaterialRow>>("FormulaMaterial").implement({
  description: "One thing that a formula asks for.",
  fields: (t) => {
    const bound = (column: "item_class" | "item_grade" | "min_amount" | "max_amount", description: string) =>
      t.expose(column, { type: "BigInt", nullable: true, description });
    return {
      kind: t.expose("kind", { type: MaterialKind, description: "An NFT, or an amount of a token." }),
      contract: t.expose("contract", { type: "Address", description: "The material's contract." }),
      token: t.field({
        type: Token,
        nullable: true,
        description: "The ERC-20 token. Null for an NFT.",
        resolve: (row) => (row.kind === "ERC20" ? tokens.load(row.view, row.contract) : null),
      }),
      itemClass: bound("item_class", "The class that an NFT must have. Zero accepts any."),
      itemGrade: bound("item_grade", "The grade that an NFT must have. Zero accepts any."),
      minAmount: bound("min_amount", "The least amount of an ERC-20 token."),
      maxAmount: bound("max_amount", "The greatest amount of an ERC-20 token."),
    };
  },
});

const formulaMaterials = new List<FormulaMaterialRow>({
  node: FormulaMaterial,
  select: (view) => view.db.selectFrom("formula_material").selectAll(),
  orders: { POSITION: { by: "place in the formula, NFTs first", value: (row) => row.position } },
  isNode: true,
  defaultOrder: "POSITION_ASC",
  filters: { kind: oneOf(MaterialKind, (row) => row.kind, "Of any of these kinds.") },
});

furnaces.addToQuery("furnaces", { description: "The indexed furnaces." });
formulas.addToQuery("formulas", { description: "The formulas of all furnaces, removed ones included." });
formulas.addTo(Furnace, "formulas", {
  description: "Its formulas, removed ones included.",
  parentKey: (furnace) => furnace.id,
  link: "furnace",
});
formulaMaterials.addTo(Formula, "materials", {
  description: "What it asks for, in the order that `enchant` takes.",
  parentKey: (formula) => formula.id,
  link: "formula",
});

import { sql } from "kysely";
import type { Hex } from "viem";
import { builder } from "../../../api/graphql/index.ts";
import { addressIn, type FilterValue, List, oneOf } from "../../../api/lists/index.ts";
import { bytes } from "../../../core/database/index.ts";
import type { DiamondMetadataEntryRow, DiamondRow, Seen } from "../../../graph-node/index.ts";
import { Account, accountFilter, accountOf, optionalAccountIn } from "../../register/accounts/index.ts";
import { addHistoryField } from "../../register/coverage/index.ts";
import { roles } from "../roles/index.ts";

const DiamondSettings = builder.objectRef<Seen<DiamondRow>>("DiamondSettings").implement({
  description: "The settings of a Gemforce diamond.",
  fields: (t) => {
    const address = { type: "Address", nullable: true } as const;
    return {
      name: t.string({ description: "Its name.", resolve: (row) => row.name ?? "" }),
      symbol: t.string({ description: "Its symbol.", resolve: (row) => row.symbol ?? "" }),
      owner: t.field(optionalAccountIn("settings_owner", "The owner that the settings name, if any.")),
      factory: t.expose("factory", { ...address, description: "The factory that they name, if any." }),
      svgManager: t.expose("svg_manager", {
        ...address,
        description: "Its manager of SVG templates, if any.",
      }),
    };
  },
});

export const Diamond = builder.objectRef<Seen<DiamondRow>>("Diamond").implement({
  description: "An ERC-2535 diamond: a proxy that routes each function to a facet.",
  fields: (t) => ({
    address: t.expose("id", { type: "Address", description: "The diamond's contract." }),
    owner: t.field({
      type: Account,
      nullable: true,
      description: "Its ERC-173 owner or, without one, the owner in its settings.",
      resolve: (row) => accountOf(row.view, row.owner ?? row.settings_owner),
    }),
    pendingOwner: t.field(
      optionalAccountIn("pending_owner", "Who has been offered its ownership and has yet to accept."),
    ),
    settings: t.field({
      type: DiamondSettings,
      nullable: true,
      description: "Null for a diamond without Gemforce's settings.",
      resolve: (row) => (row.name === null ? null : row),
    }),
    functionsComplete: t.exposeBoolean("functions_complete", {
      description:
        "Whether `functions` and `facets` are whole. False if it has neither a complete history nor a loupe, or a facet would not name its selectors.",
    }),
  }),
});
addHistoryField(Diamond, "DIAMOND", (row) => row.id, "`changes` and `metadata` may lack older rows");

const diamonds = new List<DiamondRow>({
  node: Diamond,
  select: (view) => view.db.selectFrom("diamond").selectAll(),
  orders: { ADDRESS: { by: "address", value: (row) => row.id } },
  isNode: true,
  defaultOrder: "ADDRESS_ASC",
  filters: {
    address: addressIn((row) => row.id, "Any of these diamonds."),
    owner: {
      type: accountFilter.input,
      description: "Has an owner that matches.",
      where(row, value: FilterValue, view) {
        const owner = sql`coalesce(${row.owner}, ${row.settings_owner})`;
        return sql<boolean>`${owner} is not null and ${accountFilter.where(owner, value, view) ?? sql`true`}`;
      },
    },
    facet: {
      type: "Address",
      description: "Routes some function to this facet.",
      where: (row, facet: Hex) =>
        sql<boolean>`exists (select from diamond_function f where f.diamond = ${row.id} and f.facet = ${bytes(facet)})`,
    },
  },
});

diamonds.addToQuery("diamonds", { description: "Every indexed diamond." });
diamonds.addLookup("diamond", "A diamond, now or at a record date. Null if it was not indexed by then.");

roles.addTo(Diamond, "roles", {
  description: "The roles that it has logged.",
  parentKey: (diamond) => diamond.id,
  link: "contract",
});

const MetadataEntry = builder.objectRef<Seen<DiamondMetadataEntryRow>>("DiamondMetadataEntry").implement({
  description: "One key of a Gemforce diamond's metadata.",
  fields: (t) => ({
    key: t.exposeString("key", { description: "The key." }),
    value: t.exposeString("value", { description: "Its latest value." }),
    updatedAt: t.expose("updated_at", { type: "DateTime", description: "When that was set." }),
  }),
});

new List<DiamondMetadataEntryRow>({
  node: MetadataEntry,
  select: (view) => view.db.selectFrom("diamond_metadata_entry").selectAll(),
  orders: { KEY: { by: "key", value: (row) => sql`left(${row.key}, 256)` } },
  isNode: true,
  defaultOrder: "KEY_ASC",
  filters: { key: oneOf("String", (row) => row.key, "Any of these keys, exactly.") },
}).addTo(Diamond, "metadata", {
  description: "Its metadata by key. Compose's tagged notes are among the `changes`.",
  parentKey: (diamond) => diamond.id,
  link: "diamond",
});

import { sql } from "kysely";
import type { Hex } from "viem";
import { builder, describedEnum } from "../../../api/graphql/index.ts";
import {
  addLogFields,
  addressIn,
  bytesIn,
  List,
  logFilters,
  logOrders,
  oneOf,
} from "../../../api/lists/index.ts";
import type { DiamondChangeRow, DiamondFunctionRow, Seen } from "../../../graph-node/index.ts";
import { Diamond } from "./diamond.ts";

const ofDiamond = { parentKey: (diamond: { id: Hex }): Hex => diamond.id, link: "diamond" } as const;

const DiamondFunction = builder.objectRef<Seen<DiamondFunctionRow>>("DiamondFunction").implement({
  description: "A function that a diamond routes.",
  fields: (t) => ({
    selector: t.expose("selector", { type: "Bytes", description: "Its four-byte selector." }),
    facet: t.expose("facet", { type: "Address", description: "The contract whose code it runs." }),
  }),
});

new List<DiamondFunctionRow>({
  node: DiamondFunction,
  select: (view) => view.db.selectFrom("diamond_function").selectAll(),
  orders: { SELECTOR: { by: "selector", value: (row) => row.selector } },
  isNode: true,
  defaultOrder: "SELECTOR_ASC",
  filters: {
    selector: bytesIn((row) => row.selector, "Any of these selectors."),
    facet: addressIn((row) => row.facet, "Routed to any of these facets."),
  },
}).addTo(Diamond, "functions", {
  description: "Each selector that it routes, with its facet.",
  ...ofDiamond,
});

interface FacetRow {
  id: Hex;
  diamond: Hex;
  facet: Hex;
  selectors: Hex[];
}

const DiamondFacet = builder.objectRef<Seen<FacetRow>>("DiamondFacet").implement({
  description: "A contract to which a diamond routes at least one function.",
  fields: (t) => ({
    address: t.expose("facet", { type: "Address", description: "The facet's contract." }),
    selectors: t.expose("selectors", { type: ["Bytes"], description: "Those routed to it, ascending." }),
  }),
});

new List<FacetRow>({
  node: DiamondFacet,
  select: () => sql<FacetRow>`(
    select f.diamond || f.facet as id, f.diamond, f.facet, array_agg(f.selector order by f.selector) as selectors
    from diamond_function f group by f.diamond, f.facet)`,
  orders: { ADDRESS: { by: "address", value: (row) => row.facet } },
  isNode: true,
  defaultOrder: "ADDRESS_ASC",
  filters: { address: addressIn((row) => row.facet, "Any of these facets.") },
}).addTo(Diamond, "facets", { description: "Its facets, each with its selectors.", ...ofDiamond });

const ChangeKind = describedEnum("DiamondChangeKind", "What a step of an upgrade does.", {
  FUNCTION_ADDED: "Routes a new selector to `facet`.",
  FUNCTION_REPLACED: "Moves a selector from `previousFacet` to `facet`.",
  FUNCTION_REMOVED: "Ends a selector's route to `previousFacet`.",
  DELEGATE_CALL: "Runs the code of `facet` on the diamond's storage, with `data`.",
  METADATA: "Notes `data` under `tag`.",
});

const DiamondChange = builder.objectRef<Seen<DiamondChangeRow>>("DiamondChange").implement({
  description: "One step of an upgrade, in the same form whichever events the diamond logs.",
  fields: (t) => {
    const address = { type: "Address", nullable: true } as const;
    const data = { type: "Bytes", nullable: true } as const;
    return {
      kind: t.expose("kind", { type: ChangeKind, description: "What it does." }),
      selector: t.expose("selector", { ...data, description: "The function, where one is concerned." }),
      facet: t.expose("facet", { ...address, description: "The new facet, or a delegate call's target." }),
      previousFacet: t.expose("previous_facet", {
        ...address,
        description: "The function's facet until then. Null if it had none, or that is not known.",
      }),
      tag: t.expose("tag", { ...data, description: "A note's tag." }),
      data: t.expose("data", { ...data, description: "A delegate call's data, or a note's content." }),
    };
  },
});
addLogFields(DiamondChange);

export const diamondChanges = new List<DiamondChangeRow>({
  node: DiamondChange,
  select: (view) => view.db.selectFrom("diamond_change").selectAll(),
  orders: logOrders,
  isNode: true,
  defaultOrder: "TIME_DESC",
  filters: {
    kind: oneOf(ChangeKind, (row) => row.kind, "Of any of these kinds."),
    selector: bytesIn((row) => row.selector, "Of any of these selectors."),
    facet: addressIn((row) => row.facet, "To any of these facets."),
    previousFacet: addressIn((row) => row.previous_facet, "Away from any of these facets."),
    ...logFilters,
  },
});

diamondChanges.addTo(Diamond, "changes", {
  description: "Its upgrades, step by step, newest first.",
  ...ofDiamond,
});

import { builder } from "../../../api/graphql/index.ts";
import { addressIn, List, oneOf } from "../../../api/lists/index.ts";
import type { ComplianceModuleRow, Seen } from "../../../graph-node/index.ts";
import { Token } from "../tokens/index.ts";

function countries(row: ComplianceModuleRow, module: string, codes: number[]): number[] | null {
  return row.name === module || codes.length > 0 ? codes.toSorted((a, b) => a - b) : null;
}

const ComplianceModule = builder.objectRef<Seen<ComplianceModuleRow>>("ComplianceModule").implement({
  description:
    "A rule bound to a token's compliance. Any module shows by address and name; the settings of the country, balance and supply modules show too.",
  fields: (t) => ({
    address: t.expose("module", { type: "Address", description: "The module, which tokens can share." }),
    name: t.exposeString("name", {
      nullable: true,
      description: "What the module calls itself, if anything.",
    }),
    allowedCountries: t.intList({
      nullable: true,
      description: "CountryAllowModule: the only ISO 3166-1 numbers that a recipient may have.",
      resolve: (row) => countries(row, "CountryAllowModule", row.allowed_countries),
    }),
    restrictedCountries: t.intList({
      nullable: true,
      description: "CountryRestrictModule: the ISO 3166-1 numbers that a recipient may not have.",
      resolve: (row) => countries(row, "CountryRestrictModule", row.restricted_countries),
    }),
    maxBalance: t.expose("max_balance", {
      type: "BigInt",
      nullable: true,
      description:
        "MaxBalanceModule: the most that one identity may hold across its wallets; zero allows nothing. Null too if it may have been set before the index begins, since no call returns it.",
    }),
    supplyLimit: t.expose("supply_limit", {
      type: "BigInt",
      nullable: true,
      description: "SupplyLimitModule: the most that may exist; zero allows no mint.",
    }),
  }),
});

new List<ComplianceModuleRow>({
  node: ComplianceModule,
  select: (view) => view.db.selectFrom("compliance_module").selectAll().where("bound", "=", true),
  orders: { ADDRESS: { by: "address", value: (row) => row.module } },
  isNode: true,
  defaultOrder: "ADDRESS_ASC",
  filters: {
    address: addressIn((row) => row.module, "Any of these modules."),
    name: oneOf("String", (row) => row.name, "With any of these names."),
  },
}).addTo(Token, "complianceModules", {
  description: "The modules that every transfer and mint of this token must pass.",
  parentKey: (token) => token.compliance ?? "0x",
  link: "compliance",
});

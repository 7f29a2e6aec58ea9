import type { GraphQLSchema } from "graphql";
import { feature as access } from "./access/index.ts";
import { feature as capTable } from "./cap-table/index.ts";
import { feature as collections } from "./collections/index.ts";
import { feature as compliance } from "./compliance/index.ts";
import { feature as corporateActions } from "./corporate-actions/index.ts";
import { feature as diamonds } from "./diamonds/index.ts";
import { feature as documents } from "./documents/index.ts";
import { feature as tableExports } from "./exports/index.ts";
import type { Feature } from "./feature.ts";
import { feature as feeds } from "./feeds/index.ts";
import { feature as formulas } from "./formulas/index.ts";
import { builder } from "./graphql/index.ts";
import { feature as identities } from "./identities/index.ts";
import { feature as issuers } from "./issuers/index.ts";
import { feature as kyc } from "./kyc/index.ts";
import { feature as market } from "./market/index.ts";
import { feature as monitoring } from "./monitoring/index.ts";
import { feature as offers } from "./offers/index.ts";
import { feature as organizations } from "./organizations/index.ts";
import { feature as prices } from "./prices/index.ts";
import { feature as reconciliation } from "./reconciliation/index.ts";
import { feature as roles } from "./roles/index.ts";
import { feature as setup } from "./setup/index.ts";
import { feature as site } from "./site/index.ts";
import { feature as smartWallets } from "./smart-wallets/index.ts";
import { feature as tokens } from "./tokens/index.ts";
import { feature as transactions } from "./transactions/index.ts";
import { feature as verifiers } from "./verifiers/index.ts";
import { feature as webhooks } from "./webhooks/index.ts";
import "./status/index.ts";

/** Started in this order, and stopped in the reverse. */
export const features: Feature[] = [
  access,
  tokens,
  kyc,
  identities,
  compliance,
  offers,
  market,
  feeds,
  formulas,
  capTable,
  reconciliation,
  tableExports,
  transactions,
  collections,
  diamonds,
  roles,
  issuers,
  verifiers,
  prices,
  smartWallets,
  corporateActions,
  documents,
  webhooks,
  organizations,
  setup,
  monitoring,
  site,
];

export const schema: GraphQLSchema = builder.toSchema();

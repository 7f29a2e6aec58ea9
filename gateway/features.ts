import type { GraphQLSchema } from "graphql";
import { feature as access } from "./access/index.ts";
import { feature as collections } from "./collections/index.ts";
import { feature as corporateActions } from "./corporate-actions/index.ts";
import { feature as diamonds } from "./diamonds/index.ts";
import { feature as documents } from "./documents/index.ts";
import { feature as tableExports } from "./exports/index.ts";
import type { Feature } from "./feature.ts";
import { feature as feeds } from "./feeds/index.ts";
import { feature as formulas } from "./formulas/index.ts";
import { builder } from "./graphql/index.ts";
import { guardMutations } from "./graphql/mutations.ts";
import { feature as identities } from "./identities/index.ts";
import { feature as kyc } from "./kyc/index.ts";
import { feature as monitoring } from "./monitoring/index.ts";
import { feature as offers } from "./offers/index.ts";
import { feature as prices } from "./prices/index.ts";
import { feature as roles } from "./roles/index.ts";
import { feature as site } from "./site/index.ts";
import { feature as status } from "./status/index.ts";
import { feature as tokens } from "./tokens/index.ts";
import { feature as webhooks } from "./webhooks/index.ts";
// These add only types.
import "./transactions/index.ts";
import "./compliance/index.ts";
import "./cap-table/index.ts";
import "./reconciliation/index.ts";
import "./issuers/index.ts";
import "./organizations/index.ts";
import "./setup/index.ts";
import "./verifiers/index.ts";
import "./smart-wallets/index.ts";
import "./market/index.ts";

/** Started in this order, and stopped in the reverse. */
export const features: Feature[] = [
  access,
  tokens,
  kyc,
  identities,
  offers,
  feeds,
  formulas,
  tableExports,
  collections,
  diamonds,
  roles,
  prices,
  corporateActions,
  documents,
  webhooks,
  status,
  monitoring,
  site,
];

export const schema: GraphQLSchema = guardMutations(builder.toSchema());

import { sql } from "kysely";
import { concat, type Hex, slice } from "viem";
import { builder } from "../../../api/graphql/index.ts";
import { bytesArray } from "../../../core/database/index.ts";
import { batched, type View } from "../../../graph-node/index.ts";
import { Account } from "../accounts/index.ts";
import { Holding, holdings } from "../tokens/index.ts";
import { differs } from "../verification/index.ts";
import { Eligibility, type EligibilityNode, eligibilityOf, type Requirements } from "./eligibility.ts";
import { isRegisteredIn, isVerified } from "./verified.ts";

/** What a token's registry holds of a wallet. */
export interface Registration extends Requirements {
  identity: Hex | null;
  country: number | null;
  verified: boolean;
  /** Whether the index would know of a registration. */
  known: boolean;
}

const registrations = batched<Hex, Registration>(async (view, keys) => {
  const { rows } = await sql<Registration & { key: Hex }>`
    select asked.token || asked.wallet as key, entry.identity, entry.country,
      registry.topics_registry as "topicsRegistry", registry.issuers_registry as "issuersRegistry",
      ${isVerified(sql`asked.token`, sql`asked.wallet`)} as verified,
      entry.id is not null
        or exists (select from contract where contract.id = registry.storage and contract.history_complete)
        or exists (select from holding where holding.token = asked.token and holding.account = asked.wallet) as known
    from unnest(${bytesArray(keys.map((key) => slice(key, 0, 20)))}, ${bytesArray(keys.map((key) => slice(key, 20)))})
      as asked(token, wallet)
    join token on token.id = asked.token
    join identity_registry registry on registry.id = token.identity_registry
    left join registration entry on entry.storage = registry.storage and entry.wallet = asked.wallet`.execute(
    view.db,
  );
  return new Map(rows.map((row) => [row.key, row]));
});

/** Null for a token that has no identity registry. Batched. */
export function registrationOf(view: View, token: Hex, wallet: Hex): Promise<Registration | null> {
  return registrations(view, concat([token, wallet]));
}

async function walletEligibility(view: View, token: Hex, wallet: Hex): Promise<EligibilityNode | null> {
  const registration = await registrationOf(view, token, wallet);
  if (!registration) return null;
  const eligibility = await eligibilityOf(view, registration);
  const certain = eligibility.certain && registration.known && !(await differs(view, token));
  return { ...eligibility, certain };
}

builder.objectFields(Holding, (t) => ({
  verified: t.boolean({
    nullable: true,
    description:
      "Whether the token's registry lets this wallet receive it, as `isVerified` does. Where an issuer has validity logic of its own, this uses its last known answer: see `eligibility.certain`. Null for a token that is not a security.",
    resolve: async (row) => (await registrationOf(row.view, row.token, row.account))?.verified,
  }),
  country: t.int({
    nullable: true,
    description: "The wallet's ISO 3166-1 number in the token's registry. Null when it is not registered.",
    resolve: async (row) => (await registrationOf(row.view, row.token, row.account))?.country,
  }),
  eligibility: t.field({
    type: Eligibility,
    nullable: true,
    description: "The reasons behind `verified`. Null for a token that is not a security.",
    resolve: (row) => walletEligibility(row.view, row.token, row.account),
  }),
}));

builder.objectField(Account, "eligibility", (t) =>
  t.field({
    type: Eligibility,
    nullable: true,
    description:
      "Whether this wallet is verified for a token, held or not, and why. Null unless the token is an indexed security.",
    args: { token: t.arg({ type: "Address", required: true, description: "The token's contract." }) },
    resolve: (account, { token }) => walletEligibility(account.view, token, account.address),
  }),
);

holdings.filter.extend({
  verified: {
    type: "Boolean",
    description: "The token is a security for which the wallet is, or is not, verified.",
    where: (row, wanted) =>
      wanted
        ? isVerified(row.token, row.account)
        : sql<boolean>`not ${isVerified(row.token, row.account)}
            and ${row.token} in (select id from token where identity_registry is not null)`,
  },
  country: {
    type: ["Int"],
    description: "The token's registry has any of these ISO 3166-1 numbers for the wallet.",
    where: (row, countries: number[]) => isRegisteredIn(row.token, row.account, countries),
  },
});

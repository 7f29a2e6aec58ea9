import type { Feature } from "../../../api/feature.ts";

export { Claim, claimEvents, claims } from "./claim.ts";
export { Eligibility, type EligibilityNode, eligibilityOf, topicStatuses } from "./eligibility.ts";
export { Identity, identities } from "./identity.ts";
export {
  indexedRegistrationOf,
  type Registration,
  registrationOf,
  walletEligibility,
} from "./registration.ts";
export { IdentityRegistry, registrationEvents, registrations, registryAt } from "./registry.ts";
export {
  hasClaims,
  identitiesLackingClaims,
  issuerTrust,
  isVerified,
  meetsRequirements,
  registryCountry,
} from "./verified.ts";

// graph-node indexes a reference with GiST, which is several times slower to probe than a B-tree.
export const feature: Feature = {
  indexes: [
    { table: "registration", name: "by_wallet", columns: "wallet, storage", history: true },
    { table: "registration", name: "entries", columns: "storage, wallet, identity, country" },
    { table: "registration", name: "by_identity", columns: "identity" },
    { table: "linked_wallet", name: "by_wallet", columns: "wallet" },
    { table: "identity_key", name: "by_identity", columns: "identity, key" },
    { table: "identity", name: "id", columns: "id" },
    { table: "identity", name: "by_age", columns: "first_block, id" },
    { table: "identity", name: "issuers", columns: "id", where: "is_issuer", history: true },
    {
      table: "claim",
      name: "verdicts",
      // All that verifying a wallet reads, since the rows themselves are wide.
      columns: "identity, topic, issuer, signing_key, removed, revoked, issuer_verdict, block_range",
      history: true,
    },
    { table: "claim", name: "by_update", columns: "updated_at, id" },
    { table: "claim_event", name: "by_transaction", columns: "transaction_hash" },
    { table: "registration_event", name: "by_transaction", columns: "transaction_hash" },
  ],
};

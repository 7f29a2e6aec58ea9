import { type Expression, type RawBuilder, sql } from "kysely";
import { type Columns, columnsOf } from "../../../api/lists/index.ts";
import type { ClaimRow } from "../../../graph-node/index.ts";

// The registry's `isVerified`, as SQL over indexed facts, so that it can be filtered and counted at any block.
// Aliases begin with `v_`, to leave the caller's own in scope.

type Value = Expression<unknown>;

export type ClaimStatus =
  "VALID" | "REMOVED" | "REVOKED" | "SIGNING_KEY_REMOVED" | "REJECTED_BY_ISSUER" | "UNCHECKED";

/** What the claim's issuer would answer to `isClaimValid`, and why. */
export function claimStatus(claim: Columns<ClaimRow>): RawBuilder<ClaimStatus> {
  // The mappings mark a claim as revoked only if its issuer is trusted. Any other's revocation is looked up.
  return judged(
    claim,
    sql`case when exists (select from revocation v_revocation where v_revocation.id = ${claim.revocation})
      then 'REVOKED' else 'UNCHECKED' end`,
  );
}

const signingKeys = sql`select v_key.id from identity_key v_key
  where v_key.signs_claims and v_key.identity in (select v_issuer.id from identity v_issuer where v_issuer.is_issuer)`;

/** All that makes a claim count, besides the claim's own row. To be compared, not read. */
export const issuerTrust = sql`row(
  array(select row(v_trusted.registry, v_trusted.issuer, v_trusted.topics)::text from trusted_issuer v_trusted order by 1),
  array(${signingKeys} order by 1))`;

/** @param keys a subquery or an array, with all of `signingKeys` that belong to the claim's issuer */
function judged(
  claim: Columns<ClaimRow>,
  whenUnchecked: Value,
  keys: Value = signingKeys,
): RawBuilder<ClaimStatus> {
  return sql`case
    when ${claim.removed} then 'REMOVED'
    when ${claim.issuer_verdict} then 'VALID'
    when ${claim.revoked} then 'REVOKED'
    when not ${claim.issuer_verdict} then 'REJECTED_BY_ISSUER'
    when ${claim.signing_key} is null then ${whenUnchecked}
    when ${claim.signing_key} = any(${keys}) then 'VALID'
    else 'SIGNING_KEY_REMOVED' end`;
}

/** Whether the registry trusts the claim's issuer for the claim's topic. */
export function isTrusted(claim: Columns<ClaimRow>, issuersRegistry: Value): RawBuilder<boolean> {
  // `is true` keeps this a hash that PostgreSQL builds once, where it would otherwise join for each wallet.
  return sql`((${issuersRegistry}, ${claim.issuer}, ${claim.topic}) in (
    select v_trusted.registry, v_trusted.issuer, unnest(v_trusted.topics) from trusted_issuer v_trusted
  )) is true`;
}

/** Whether the claim `v_claim` is valid, and its issuer trusted for its topic. */
function counts(issuersRegistry: Value): RawBuilder<boolean> {
  const claim = columnsOf<ClaimRow>("v_claim");
  return sql`${isTrusted(claim, issuersRegistry)} and ${judged(claim, sql`null`)} = 'VALID'`;
}

/** Whether an identity has a valid, trusted claim on each of some topics. False if those are null. */
export function hasClaims(identity: Value, topics: Value, issuersRegistry: Value): RawBuilder<boolean> {
  // Without `coalesce` PostgreSQL expects almost no wallet to pass, and judges all of them to fill one page.
  // The order makes it prefer our B-tree to graph-node's GiST index, which is three times slower to probe.
  return sql`coalesce(${topics} <@ array(
    select v_claim.topic from claim v_claim
    where v_claim.identity = ${identity} and ${counts(issuersRegistry)}
    order by v_claim.topic
  ), false)`;
}

/** Whether an identity has a valid claim, from a trusted issuer, on every required topic. */
export function meetsRequirements(
  identity: Value,
  topicsRegistry: Value,
  issuersRegistry: Value,
): RawBuilder<boolean> {
  return sql`exists (
    select from topics_registry v_topics
    where v_topics.id = ${topicsRegistry} and v_topics.readable
      and ${hasClaims(identity, sql`v_topics.topics`, issuersRegistry)}
  )`;
}

const registrations = sql`token v_token
  join identity_registry v_registry on v_registry.id = v_token.identity_registry
  join registration v_entry on v_entry.storage = v_registry.storage`;

/** The tokens whose registry verifies every address. */
const uncheckedTokens = sql`(select v_token.id from token v_token
  join identity_registry v_registry on v_registry.id = v_token.identity_registry and v_registry.checks_disabled)`;

/** Whether a wallet may receive a token. Never null: false for a token that is not a security. */
export function isVerified(token: Value, wallet: Value): RawBuilder<boolean> {
  // Without the inner `select` PostgreSQL may hash the verdicts of all wallets to fill one page.
  return sql`(${token} in ${uncheckedTokens} or (select ${passesChecks(token, wallet)}))`;
}

/** Whether a security's registry refuses a wallet. Unlike `not isVerified`, PostgreSQL can join it. */
export function isUnverified(token: Value, wallet: Value): RawBuilder<boolean> {
  return sql`not ${passesChecks(token, wallet)} and ${token} in (
    select v_token.id from token v_token
    join identity_registry v_registry on v_registry.id = v_token.identity_registry and not v_registry.checks_disabled
  )`;
}

function passesChecks(token: Value, wallet: Value): RawBuilder<boolean> {
  return sql`exists (
    select from ${registrations}
    join topics_registry v_topics on v_topics.id = v_registry.topics_registry and v_topics.readable
    where v_token.id = ${token} and v_entry.wallet = ${wallet}
      and ${hasClaims(sql`v_entry.identity`, sql`v_topics.topics`, sql`v_registry.issuers_registry`)}
  )`;
}

/**
 * A subquery of `identity`: those in a storage that lack a valid, trusted claim on one of some topics. For all of a
 * token's holders it takes a fraction of the time of `hasClaims`. Where the topics are null it lists nobody, though
 * nobody is verified.
 */
export function identitiesLackingClaims(
  storage: Value,
  topics: Value,
  issuersRegistry: Value,
): RawBuilder<unknown> {
  const issuers = sql`select v_trusted.issuer from trusted_issuer v_trusted
    where v_trusted.registry = ${issuersRegistry} and v_needed.topic = any(v_trusted.topics)`;
  // `offset 0` keeps the work apart for each topic, so that its few issuers and keys are found once.
  // Without `coalesce` PostgreSQL expects a handful of valid claims, and might read them all for each identity.
  return sql`(
    select distinct v_lacking.identity from unnest(${topics}) as v_needed(topic)
    cross join lateral (
      select array(${issuers}) as issuers, array(${signingKeys} and v_key.identity in (${issuers})) as keys offset 0
    ) as v_topic
    cross join lateral (
      select v_entry.identity from registration v_entry
      where v_entry.storage = ${storage} and not exists (
        select from claim v_claim where v_claim.identity = v_entry.identity and coalesce(
          v_claim.topic = v_needed.topic and v_claim.issuer = any(v_topic.issuers)
            and ${judged(columnsOf<ClaimRow>("v_claim"), sql`null`, sql`v_topic.keys`)} = 'VALID', false)
      ) offset 0
    ) as v_lacking)`;
}

/** The wallet's ISO 3166 number in the token's registry. Null when it is not registered. */
export function registryCountry(token: Value, wallet: Value): RawBuilder<number | null> {
  return sql`(select v_entry.country from ${registrations} where v_token.id = ${token} and v_entry.wallet = ${wallet})`;
}

/** The same test as `registryCountry(...) = any(countries)`, in a form that PostgreSQL can join. */
export function isRegisteredIn(token: Value, wallet: Value, countries: number[]): RawBuilder<boolean> {
  return sql`exists (
    select from ${registrations}
    where v_token.id = ${token} and v_entry.wallet = ${wallet} and v_entry.country = any(${countries})
  )`;
}

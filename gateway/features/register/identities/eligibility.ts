import { sql } from "kysely";
import { concat, type Hex, slice, zeroAddress } from "viem";
import { builder, describedEnum } from "../../../api/graphql/index.ts";
import { columnsOf } from "../../../api/lists/index.ts";
import { bytesArray } from "../../../core/database/index.ts";
import { batched, type ClaimRow, type Seen, seen, type View } from "../../../graph-node/index.ts";
import { Claim, claimFaults, claims } from "./claim.ts";
import { Identity, identities } from "./identity.ts";
import { claimStatus, isTrusted } from "./verified.ts";

const topicStatuses = {
  VALID: "The identity has a valid claim from an issuer that is trusted for the topic.",
  NO_CLAIM: "The identity has no claim on the topic, or there is no identity.",
  ISSUER_NOT_TRUSTED: "The identity's claims on the topic are all from issuers that are not trusted for it.",
  ...claimFaults,
  UNCHECKED:
    "Only for a verifier. None of the issuer's keys signed the claim, and no indexed registry, token or factory names the identity, so the issuer has not been asked.",
};

interface TopicRow {
  topic: string;
  status: keyof typeof topicStatuses;
  claim: Hex | null;
  custom: boolean;
}

export interface Requirements {
  topicsRegistry: Hex | null;
  issuersRegistry: Hex | null;
}

export type EligibilityNode = Seen<{
  identity: Hex | null;
  verified: boolean;
  certain: boolean;
  topics: Seen<TopicRow>[];
}>;

/** Keyed by identity, topics registry and issuers registry. Absent when the topics cannot be read. */
const topicsOf = batched<Hex, Seen<TopicRow>[]>(async (view, keys) => {
  const part = (index: number): unknown =>
    bytesArray(keys.map((key) => slice(key, 20 * index, 20 * index + 20)));
  const claim = columnsOf<ClaimRow>("held");
  // Of several claims on a topic, the one that comes closest to counting explains it.
  const { rows } = await sql<TopicRow & { key: Hex }>`
    select asked.identity || asked.topics || asked.issuers as key, required.topic, best.id as claim,
      coalesce(best.status, 'NO_CLAIM') as status, coalesce(best.custom, false) as custom
    from unnest(${part(0)}, ${part(1)}, ${part(2)}) as asked(identity, topics, issuers)
    join topics_registry registry on registry.id = asked.topics and registry.readable
    left join lateral unnest(registry.topics) as required(topic) on true
    left join lateral (
      select * from (
        select held.id, trust.trusted, trust.trusted and issuer.custom_validity as custom,
          case when trust.trusted then ${claimStatus(claim)} else 'ISSUER_NOT_TRUSTED' end as status
        from claim held
        left join identity issuer on issuer.id = held.issuer
        cross join lateral (select ${isTrusted(claim, sql`asked.issuers`)} as trusted) trust
        where held.identity = asked.identity and held.topic = required.topic and not held.removed
      ) candidate
      order by status = 'VALID' desc, trusted desc, status = 'UNCHECKED' desc, (status = 'VALID') <> custom desc, id
      limit 1
    ) best on true
    order by required.topic`.execute(view.db);
  const found = new Map<Hex, Seen<TopicRow>[]>();
  for (const { key, ...row } of rows) {
    found.set(key, [...(found.get(key) ?? []), ...(row.topic === null ? [] : [seen(view, row)])]);
  }
  return found;
});

/** Whether an identity meets a pair of registries' requirements, topic by topic. Batched. */
export async function eligibilityOf(
  view: View,
  { identity, topicsRegistry, issuersRegistry }: Requirements & { identity: Hex | null },
): Promise<EligibilityNode> {
  const key = concat([identity, topicsRegistry, issuersRegistry].map((address) => address ?? zeroAddress));
  const topics = await topicsOf(view, key);
  return {
    view,
    identity,
    topics: topics ?? [],
    verified: identity !== null && (topics?.every(({ status }) => status === "VALID") ?? false),
    certain: !topics?.some(({ custom }) => custom),
  };
}

const TopicStatus = describedEnum(
  "TopicStatus",
  "Whether a required topic is met, or why not.",
  topicStatuses,
);

const TopicEligibility = builder.objectRef<Seen<TopicRow>>("TopicEligibility").implement({
  description: "How an identity stands on one required topic.",
  fields: (t) => ({
    topic: t.expose("topic", { type: "BigInt", description: "The topic." }),
    status: t.expose("status", { type: TopicStatus, description: "Whether it is met, or why not." }),
    claim: t.field({
      type: Claim,
      nullable: true,
      description: "The claim that meets it or, failing that, the one that comes closest.",
      resolve: (row) => row.claim && claims.load(row.view, row.claim),
    }),
  }),
});

export const Eligibility = builder.objectRef<EligibilityNode>("Eligibility").implement({
  description: "Why a wallet or an identity is, or is not, verified. Countries and freezes play no part.",
  fields: (t) => ({
    verified: t.exposeBoolean("verified", {
      description:
        "Whether there is an identity and every topic is VALID. Where one is UNCHECKED, the verifier's own answer.",
    }),
    identity: t.field({
      type: Identity,
      nullable: true,
      description: "The identity that was judged. Null for a wallet that is not registered.",
      resolve: (row) => row.identity && identities.load(row.view, row.identity),
    }),
    topics: t.expose("topics", { type: [TopicEligibility], description: "Each required topic, in order." }),
    certain: t.exposeBoolean("certain", {
      description:
        "False when the chain may say otherwise: the token's `verification` is DIFFERS, an issuer with validity logic of its own decides a topic, or the wallet has never held the token and may have been registered before the index begins. `canTransfer` asks the contracts.",
    }),
  }),
});

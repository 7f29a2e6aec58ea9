import { sql } from "kysely";
import type { Hex } from "viem";
import { builder, describedEnum } from "../../../api/graphql/index.ts";
import {
  addLogFields,
  addressIn,
  columnsOf,
  type FilterValue,
  inTimeRange,
  List,
  logFilters,
  logOrders,
  oneOf,
} from "../../../api/lists/index.ts";
import { anyBytes } from "../../../core/database/index.ts";
import {
  batched,
  type ClaimEventRow,
  type ClaimRow,
  type RevocationRow,
  type Seen,
} from "../../../graph-node/index.ts";
import { Identity, identities } from "./identity.ts";
import { isSilentlyRevoked } from "./silent-revocations.ts";
import { type ClaimStatus, claimStatus } from "./verified.ts";

export type JudgedClaim = ClaimRow & { status: ClaimStatus };

/** Why a claim on an identity does not count, whoever trusts its issuer. */
export const claimFaults = {
  REVOKED: "The issuer has revoked the claim's signature.",
  SIGNING_KEY_REMOVED: "Whoever signed the claim has no claim key or management key on the issuer.",
  REJECTED_BY_ISSUER: "The issuer, by logic of its own, refused the claim when it was last asked.",
};

const ClaimStatusEnum = describedEnum<ClaimStatus>("ClaimStatus", "What a claim's issuer says of it.", {
  VALID: "The issuer stands by it. It counts for a token only if that token's registry trusts the issuer.",
  REMOVED: "It was taken off the identity.",
  ...claimFaults,
  UNCHECKED:
    "Its validity is not known. No indexed registry has ever trusted the issuer; or none of the issuer's keys signed it, and no indexed registry, token or factory names the identity.",
});

const revocationOf = batched<Hex, RevocationRow>(async (view, ids) => {
  const rows = await view.db.selectFrom("revocation").selectAll().where(anyBytes("id", ids)).execute();
  return new Map(rows.map((row) => [row.id, row]));
});

export const Claim = builder.objectRef<Seen<JudgedClaim>>("Claim").implement({
  description: "An ERC-735 claim: what an issuer attests about an identity, on one topic.",
  fields: (t) => ({
    id: t.exposeID("id", { description: "Unique on this chain: the identity, then the claim id." }),
    claimId: t.expose("claim_id", {
      type: "Bytes",
      description: "keccak256(abi.encode(issuer, topic)), which is unique only within an identity.",
    }),
    identity: t.field({
      type: Identity,
      description: "The identity that it is about.",
      resolve: (row) => identities.require(row.view, row.identity),
    }),
    topic: t.expose("topic", {
      type: "BigInt",
      description: "What it attests, in the platform's numbering.",
    }),
    scheme: t.expose("scheme", { type: "BigInt", description: "How it is signed: 1 for ECDSA." }),
    issuer: t.expose("issuer", { type: "Address", description: "The issuer's contract." }),
    signer: t.expose("signer", {
      type: "Address",
      nullable: true,
      description: "The wallet that signed it. Null if the issuer has not been asked, or does not say.",
    }),
    signature: t.expose("signature", { type: "Bytes", description: "The signature." }),
    data: t.expose("data", { type: "Bytes", description: "The signed content." }),
    uri: t.exposeString("uri", {
      description: "Text of the identity's choosing. It is not signed: do not trust it.",
    }),
    status: t.field({
      type: ClaimStatusEnum,
      description:
        "Whether it is valid, or why not. An issuer that revokes without a log is asked for this field, but not for the filter.",
      resolve: async (row) =>
        row.status === "VALID" && (await isSilentlyRevoked(row.view, row)) ? "REVOKED" : row.status,
    }),
    customValidity: t.boolean({
      description:
        "Whether `status` is the issuer's last answer, because its keys and revocations do not explain it. The issuer is asked again when it logs a key change or this claim's revocation, and at no other time.",
      resolve: (row) => row.issuer_verdict !== null,
    }),
    revokedAt: t.field({
      type: "DateTime",
      nullable: true,
      description:
        "When its signature was revoked. Null if it was not, or was without a log or before the index begins.",
      resolve: async (row) => row.revocation && (await revocationOf(row.view, row.revocation))?.timestamp,
    }),
    updatedAt: t.expose("updated_at", {
      type: "DateTime",
      description:
        "When it was added, changed or removed. For a claim older than the index, when it was found.",
    }),
  }),
});

export const judgedClaims = sql<JudgedClaim>`(
  select judged.*, ${claimStatus(columnsOf<ClaimRow>("judged"))} as status from claim judged)`;

export const claims = new List<JudgedClaim>({
  node: Claim,
  select: () => judgedClaims,
  orders: {
    UPDATED_AT: { by: "the time of the last change", value: (row) => row.updated_at },
    TOPIC: { by: "topic", value: (row) => row.topic },
  },
  isNode: true,
  defaultOrder: "UPDATED_AT_DESC",
  filters: {
    identity: {
      type: identities.filter.input,
      description: "On an identity that matches.",
      where: (row, value: FilterValue, view) => sql<boolean>`${row.identity} in (
        select subject.id from identity subject
        where ${identities.filter.where(columnsOf("subject"), value, view) ?? sql`true`})`,
    },
    issuer: addressIn((row) => row.issuer, "From any of these issuers."),
    signer: addressIn((row) => row.signer, "Signed by any of these wallets."),
    topic: oneOf("BigInt", (row) => row.topic, "On any of these topics."),
    status: oneOf(ClaimStatusEnum, (row) => row.status, "In any of these states."),
    updatedAt: inTimeRange((row) => row.updated_at, "Last changed within these times."),
  },
});

claims.addToQuery("claims", { description: "Claims on all identities, removed ones included." });

claims.addTo(Identity, "claims", {
  description: "The claims about this identity, removed ones included.",
  parentKey: (identity) => identity.id,
  link: "identity",
});

claims.addTo(Identity, "issuedClaims", {
  description: "The claims that name this identity as their issuer.",
  parentKey: (identity) => identity.id,
  link: "issuer_identity",
});

const ClaimEventKind = describedEnum("ClaimEventKind", "What happened to a claim.", {
  ADDED: "It was put on the identity.",
  CHANGED: "It was replaced by one of the same issuer and topic.",
  REMOVED: "It was taken off the identity.",
});

const ClaimEvent = builder.objectRef<Seen<ClaimEventRow>>("ClaimEvent").implement({
  description: "A change to a claim, logged by its identity.",
  fields: (t) => ({
    kind: t.expose("kind", { type: ClaimEventKind, description: "What happened." }),
    claim: t.field({
      type: Claim,
      description: "The claim as it stands in this answer, not as the change left it.",
      resolve: (row) => claims.require(row.view, row.claim),
    }),
  }),
});
addLogFields(ClaimEvent);

export const claimEvents = new List<ClaimEventRow>({
  node: ClaimEvent,
  select: (view) => view.db.selectFrom("claim_event").selectAll(),
  orders: logOrders,
  isNode: true,
  defaultOrder: "TIME_DESC",
  filters: { kind: oneOf(ClaimEventKind, (row) => row.kind, "Of any of these kinds."), ...logFilters },
});

claimEvents.addTo(Claim, "events", {
  description: "The claim's history, newest first.",
  parentKey: (claim) => claim.id,
  link: "claim",
});

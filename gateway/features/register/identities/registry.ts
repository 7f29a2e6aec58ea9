import { sql } from "kysely";
import type { Hex } from "viem";
import { addNode, builder, describedEnum, nodeKeys } from "../../../api/graphql/index.ts";
import { addLogFields, addressIn, List, logFilters, logOrders, oneOf } from "../../../api/lists/index.ts";
import { bytesArray } from "../../../core/database/index.ts";
import {
  batched,
  type IdentityRegistryRow,
  type RegistrationEventRow,
  type RegistrationRow,
  type Seen,
  seen,
} from "../../../graph-node/index.ts";
import { Account, accountFilter, accountIn, optionalAccountIn } from "../accounts/index.ts";
import { Token } from "../tokens/index.ts";
import { Identity, identities } from "./identity.ts";

type RegistryNode = Seen<IdentityRegistryRow & { topics: string[] }>;

export const registryAt = batched<Hex, RegistryNode>(async (view, ids) => {
  const { rows } = await sql<RegistryNode>`
    select registry.*, coalesce(required.topics, '{}')::text[] as topics from identity_registry registry
    left join topics_registry required on required.id = registry.topics_registry
    where registry.id = any(${bytesArray(ids)})`.execute(view.db);
  return new Map(rows.map((row) => [row.id, seen(view, row)]));
});

export const IdentityRegistry = builder.objectRef<RegistryNode>("IdentityRegistry").implement({
  description: "Decides who may receive a token, from three contracts that can each be swapped or shared.",
  fields: (t) => ({
    address: t.expose("id", { type: "Address", description: "The registry's contract." }),
    storage: t.expose("storage", {
      type: "Address",
      nullable: true,
      description: "The contract that maps wallets to identities and countries.",
    }),
    topicsRegistry: t.expose("topics_registry", {
      type: "Address",
      nullable: true,
      description: "The contract that lists the required topics.",
    }),
    issuersRegistry: t.expose("issuers_registry", {
      type: "Address",
      nullable: true,
      description: "The contract that lists the trusted issuers.",
    }),
    checksDisabled: t.exposeBoolean("checks_disabled", {
      description:
        "Whether it verifies every address, registered or not. T-REX 4.2 lets its owner decide so.",
    }),
    requiredTopics: t.expose("topics", {
      type: ["BigInt"],
      description: "The topics on which a wallet's identity needs a valid claim.",
    }),
  }),
});
addNode(IdentityRegistry, {
  keyOf: (registry) => registry.id,
  lookUp: { keys: nodeKeys.address, load: (view, id) => registryAt(view, id as Hex) },
});

builder.objectField(Token, "identityRegistry", (t) =>
  t.field({
    type: IdentityRegistry,
    nullable: true,
    description: "The token's identity registry. Null for a token that is not a security.",
    resolve: (token) => token.identity_registry && registryAt(token.view, token.identity_registry),
  }),
);

const Registration = builder.objectRef<Seen<RegistrationRow>>("Registration").implement({
  description:
    "A wallet's entry in an identity storage. It holds for every token whose registry uses that storage.",
  fields: (t) => ({
    storage: t.expose("storage", { type: "Address", description: "The storage's contract." }),
    account: t.field(accountIn("wallet", "The wallet.")),
    identity: t.field({
      type: Identity,
      description: "The wallet's identity, which other wallets may share.",
      resolve: (row) => identities.require(row.view, row.identity),
    }),
    country: t.exposeInt("country", { nullable: true, description: "The ISO 3166-1 number on record." }),
  }),
});

export const registrations = new List<RegistrationRow>({
  node: Registration,
  select: (view) => view.db.selectFrom("registration").selectAll(),
  orders: { ADDRESS: { by: "the wallet's address", value: (row) => row.wallet } },
  isNode: true,
  defaultOrder: "ADDRESS_ASC",
  filters: {
    storage: addressIn((row) => row.storage, "In any of these storages."),
    account: accountFilter.on((row) => row.wallet, "The wallet matches."),
    country: oneOf("Int", (row) => row.country, "With any of these ISO 3166-1 numbers."),
  },
});

registrations.addTo(IdentityRegistry, "registrations", {
  description:
    "The wallets in the registry's storage. One registered before the index begins is listed once it holds or bids.",
  parentKey: (registry) => registry.storage ?? "0x",
  link: "storage",
});

registrations.addTo(Identity, "registrations", {
  description: "The wallets that are registered with this identity.",
  parentKey: (identity) => identity.id,
  link: "identity",
});

registrations.addTo(Account, "registrations", {
  description: "This wallet's entries, one for each storage.",
  parentKey: (account) => account.address,
  link: "wallet",
});

const RegistrationEventKind = describedEnum("RegistrationEventKind", "What happened in a storage.", {
  REGISTERED: "A wallet was added.",
  IDENTITY_CHANGED: "A wallet got another identity. The log does not say which wallet.",
  COUNTRY_CHANGED: "A wallet got another country.",
  REMOVED: "A wallet was removed.",
});

const RegistrationEvent = builder.objectRef<Seen<RegistrationEventRow>>("RegistrationEvent").implement({
  description: "A change in an identity storage, with what its log says.",
  fields: (t) => ({
    kind: t.expose("kind", { type: RegistrationEventKind, description: "What happened." }),
    storage: t.expose("storage", { type: "Address", description: "The storage's contract." }),
    account: t.field(optionalAccountIn("wallet", "The wallet. Null for IDENTITY_CHANGED.")),
    identity: t.expose("identity", { type: "Address", nullable: true, description: "The new identity." }),
    previousIdentity: t.expose("previous_identity", {
      type: "Address",
      nullable: true,
      description: "The identity that was replaced or removed.",
    }),
    country: t.exposeInt("country", { nullable: true, description: "The new country, for COUNTRY_CHANGED." }),
  }),
});
addLogFields(RegistrationEvent);

export const registrationEvents = new List<RegistrationEventRow>({
  node: RegistrationEvent,
  select: (view) => view.db.selectFrom("registration_event").selectAll(),
  orders: logOrders,
  isNode: true,
  defaultOrder: "TIME_DESC",
  filters: {
    kind: oneOf(RegistrationEventKind, (row) => row.kind, "Of any of these kinds."),
    account: accountFilter.on((row) => row.wallet, "The wallet matches."),
    ...logFilters,
  },
});

registrationEvents.addTo(IdentityRegistry, "events", {
  description: "The changes in the registry's storage, newest first.",
  parentKey: (registry) => registry.storage ?? "0x",
  link: "storage",
});

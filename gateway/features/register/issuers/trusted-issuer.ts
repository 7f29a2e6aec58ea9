import { sql } from "kysely";
import { builder, describedEnum } from "../../../api/graphql/index.ts";
import { addressIn, containsText, flag, List, oneOf } from "../../../api/lists/index.ts";
import type { IssuerListingRow, Seen } from "../../../graph-node/index.ts";
import { accountFilter, accountIn, optionalAccountIn } from "../accounts/index.ts";
import { Identity, identities } from "../identities/index.ts";
import { Token } from "../tokens/index.ts";
import { ClaimTopic } from "./topics.ts";

const forms = {
  TREX: "T-REX's trusted issuers registry: topics for each issuer.",
  VERIFIER: "An ONCHAINID verifier's own list: topics for each issuer.",
  GEMFORCE_LIBRARY: "Gemforce's library: topics for each issuer, where it logs them.",
  GEMFORCE_REGISTRY: "Gemforce's registry interface: a name, a URI and a status, but no topics.",
};

const Form = describedEnum("IssuerRegistryForm", "The kind of contract that lists an issuer.", forms);

type Row = Omit<IssuerListingRow, "form"> & { form: keyof typeof forms };

const TrustedIssuer = builder.objectRef<Seen<Row>>("TrustedIssuer").implement({
  description: "A claim issuer as one registry lists it. What a form of registry does not keep is null.",
  fields: (t) => ({
    registry: t.expose("registry", { type: "Address", description: "The registry's contract." }),
    form: t.expose("form", { type: Form, description: "What kind of registry that is." }),
    issuer: t.field(accountIn("issuer", "The issuer.")),
    identity: t.field({
      type: Identity,
      nullable: true,
      description: "The issuer as an ONCHAINID, with its keys. Null unless the index knows it as one.",
      resolve: (row) => identities.load(row.view, row.issuer),
    }),
    active: t.exposeBoolean("active", {
      description: "As the registry's `isTrustedIssuer`. Only GEMFORCE_REGISTRY lists suspended issuers.",
    }),
    topics: t.expose("topics", {
      type: [ClaimTopic],
      nullable: true,
      description: "What it is trusted for.",
    }),
    name: t.exposeString("name", { nullable: true, description: "The name that the registry gives it." }),
    metadataUri: t.exposeString("metadata_uri", { nullable: true, description: "Where to read more of it." }),
    registeredAt: t.expose("registered_at", {
      type: "DateTime",
      nullable: true,
      description: "When it was added.",
    }),
    registeredBy: t.field(optionalAccountIn("registered_by", "Who added it.")),
  }),
});

export const trustedIssuers = new List<Row>({
  node: TrustedIssuer,
  // A registry that a token uses is read in full, so it has the say if it is also configured by itself.
  select: () => sql<Row>`(
    select l.id, l.registry, l.form::text, l.issuer, l.active, l.topics,
      l.name, l.metadata_uri, l.registered_by, l.registered_at
    from issuer_listing l where not exists (select from issuers_registry r where r.id = l.registry)
    union all
    select t.id, t.registry,
      case when exists (select from verifier v where v.id = t.registry) then 'VERIFIER' else 'TREX' end,
      t.issuer, true, t.topics, null, null, null, null
    from trusted_issuer t)`,
  orders: {
    REGISTRY: { by: "the registry's address", value: (row) => row.id },
    ISSUER: { by: "the issuer's address", value: (row) => row.issuer },
  },
  isNode: true,
  defaultOrder: "REGISTRY_ASC",
  filters: {
    registry: addressIn((row) => row.registry, "In any of these registries."),
    form: oneOf(Form, (row) => row.form, "In a registry of any of these forms."),
    issuer: accountFilter.on((row) => row.issuer, "The issuer matches."),
    active: flag((row) => row.active, "Is, or is not, active."),
    topic: {
      type: ["BigInt"],
      description: "Trusted for any of these topics.",
      where: (row, topics: string[]) => sql<boolean>`${row.topics} && ${topics}::numeric[]`,
    },
    search: containsText((row) => row.name, "The name contains this, in any letter case."),
  },
});

trustedIssuers.addToQuery("trustedIssuers", {
  description: "The issuers that the indexed registries and verifiers list, in every form.",
});

trustedIssuers.addTo(Token, "trustedIssuers", {
  description: "The issuers whose claims count for this token.",
  parentKey: (token) => token.identity_registry ?? "0x",
  link: (row, registry) =>
    sql<boolean>`${row.registry} = (select r.issuers_registry from identity_registry r where r.id = ${registry})`,
});

import { addNode, builder, nodeKeys } from "../../../api/graphql/index.ts";
import { writeOnce } from "../../../api/idempotency.ts";
import { type OrganizationRow, requireRole } from "../../../auth/index.ts";
import { Viewer } from "../keys/index.ts";
import { maxNameLength } from "./input.ts";
import { insertOrganization, readOrganization, setCurrencies } from "./store.ts";

const Organization = builder.objectRef<OrganizationRow>("Organization").implement({
  description: "The owner of keys, investors, documents, webhooks and an audit log, which no other can see.",
  fields: (t) => ({
    id: t.exposeID("id", { description: "Unique." }),
    name: t.exposeString("name", { description: "Unique, in any letter case." }),
    isDefault: t.exposeBoolean("is_default", {
      description: "Whether it is that of whoever runs the gateway.",
    }),
    baseCurrency: t.exposeString("base_currency", {
      nullable: true,
      description: "An ISO 4217 code. Null for the default organization until it sets one.",
    }),
    targetCurrencies: t.exposeStringList("target_currencies", {
      description: "The currencies that it works in, the base included.",
    }),
    createdAt: t.expose("created_at", { type: "DateTime", description: "When it was created." }),
  }),
});
addNode(Organization, {
  keyOf: (organization) => organization.id,
  lookUp: {
    keys: nodeKeys.uuid,
    load: ({ caller, services }, id) =>
      id === caller.organizationId ? readOrganization(services.db, id) : null,
  },
});

builder.objectField(Viewer, "organization", (t) =>
  t.field({
    type: Organization,
    nullable: true,
    description: "The key's organization. Null without a key.",
    resolve: ({ organizationId }, _, { services }) =>
      organizationId === null ? null : readOrganization(services.db, organizationId),
  }),
);

const baseCurrency = { required: true, description: "An ISO 4217 code in capitals, such as EUR." } as const;
const targetCurrencies = {
  required: true,
  description: "ISO 4217 codes, each once: the base currency and at least one other.",
} as const;

const OrganizationInput = builder.inputType("OrganizationInput", {
  description: "An organization to create.",
  fields: (t) => ({
    name: t.string({ required: true, description: `1 to ${maxNameLength} characters.` }),
    baseCurrency: t.string(baseCurrency),
    targetCurrencies: t.stringList(targetCurrencies),
  }),
});

const NewOrganization = builder
  .objectRef<{ organization: OrganizationRow; secret: string | null }>("NewOrganization")
  .implement({
    description: "An organization that was just created.",
    fields: (t) => ({
      organization: t.expose("organization", { type: Organization, description: "The organization." }),
      secret: t.exposeString("secret", {
        nullable: true,
        description:
          "Its first key, named `first-key`, with your key's roles, expiry, networks and rate limit. Shown this once: null when an `Idempotency-Key` repeats the request.",
      }),
    }),
  });

builder.mutationFields((t) => ({
  createOrganization: t.field({
    type: NewOrganization,
    description: "Creates an empty organization and its first key. Needs ADMIN in the default organization.",
    args: { input: t.arg({ type: OrganizationInput, required: true, description: "The organization." }) },
    async resolve(_, { input }, context) {
      requireRole(context.caller, "ADMIN");
      let secret: string | null = null;
      const id = await writeOnce(context, ["createOrganization", input], async (db) => {
        const made = await insertOrganization(db, context, input);
        secret = made.key.secret;
        return made.id;
      });
      return { organization: await readOrganization(context.services.db, id), secret };
    },
  }),
  setCurrencies: t.field({
    type: Organization,
    description: "Replaces your organization's currencies. Needs ADMIN.",
    args: { baseCurrency: t.arg.string(baseCurrency), targetCurrencies: t.arg.stringList(targetCurrencies) },
    async resolve(_, args, context) {
      requireRole(context.caller, "ADMIN");
      const id = await writeOnce(context, ["setCurrencies", args], (db) => setCurrencies(db, context, args));
      return readOrganization(context.services.db, id);
    },
  }),
}));

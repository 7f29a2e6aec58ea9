import { builder, type Context, describedEnum } from "../../../api/graphql/index.ts";
import { writeOnce } from "../../../api/idempotency.ts";
import { List, oneOf } from "../../../api/lists/index.ts";
import { outwaitLeases } from "../../../auth/index.ts";
import type { Database } from "../../../core/database/index.ts";
import { CodedError } from "../../../core/errors.ts";
import type { Seen } from "../../../graph-node/index.ts";
import type { Vendor } from "../kyc/index.ts";
import { intakeLimits as limits } from "./limits.ts";
import {
  createWebhook,
  deleteWebhook,
  requireWebhookManager,
  rotateWebhookSecret,
  visibleWebhooks,
  type WebhookRow,
  webhookPath,
} from "./webhooks.ts";

export const KycVendor = describedEnum<Vendor>("KycVendor", "A firm that verifies identities.", {
  SUMSUB: "Sumsub.",
  PERSONA: "Persona.",
  ONFIDO: "Onfido, which is part of Entrust.",
  VERIFF: "Veriff.",
});

const flowsText =
  "The Sumsub levels, Persona inquiry template ids or Onfido workflow ids whose results count. With none, all do.";
const validDaysText =
  "An approval expires this many days after the vendor gave it. With none, the record keeps its expiry.";

const KycWebhook = builder.objectRef<Seen<WebhookRow>>("KycWebhook").implement({
  description: "An address at which a vendor reports its results, which keep your KYC records current.",
  fields: (t) => ({
    id: t.exposeID("id", { description: "Also in the audit log's name for what it writes." }),
    vendor: t.expose("vendor", { type: KycVendor, description: "Whose bodies and signatures it takes." }),
    url: t.string({
      description: "The address to give the vendor.",
      resolve: ({ id }, _, { baseUrl }) => baseUrl + webhookPath(id),
    }),
    hasSecret: t.boolean({
      description: "Until it has one, it refuses every delivery.",
      resolve: ({ sealed }) => sealed !== null,
    }),
    flows: t.exposeStringList("flows", { description: flowsText }),
    validDays: t.exposeInt("valid_days", { nullable: true, description: validDaysText }),
    createdAt: t.expose("created_at", { type: "DateTime", description: "When it was made." }),
    lastDeliveryAt: t.expose("last_delivery_at", {
      type: "DateTime",
      nullable: true,
      description: "When a body with a valid signature last arrived.",
    }),
  }),
});

const webhooks = new List<WebhookRow>({
  node: KycWebhook,
  select: ({ caller }) => visibleWebhooks(caller),
  key: { column: "id", type: "uuid" },
  isNode: true,
  orders: { CREATED: { by: "creation", value: (row) => row.created_at } },
  defaultOrder: "CREATED_ASC",
  filters: { vendor: oneOf(KycVendor, (row) => row.vendor, "Of any of these vendors.") },
});

webhooks.addToQuery("kycWebhooks", {
  description: "Your organization's webhooks for KYC vendors. Needs ADMIN.",
});

async function change(
  context: Context,
  request: [mutation: string, args: unknown],
  work: (db: Database) => Promise<string>,
): Promise<string> {
  requireWebhookManager(context.caller);
  const id = await writeOnce(context, request, work);
  await outwaitLeases();
  return id;
}

async function changed(context: Context, id: string): Promise<Seen<WebhookRow>> {
  const webhook = await webhooks.load(await context.viewAfterWrite(), id);
  if (!webhook) throw new CodedError("NOT_FOUND", "The KYC webhook has been deleted since.");
  return webhook;
}

const needs = "Needs ADMIN and KYC_WRITE.";
const secretText = "The secret with which the vendor signs. Stored encrypted, and never shown.";

builder.mutationFields((t) => ({
  createKycWebhook: t.field({
    type: KycWebhook,
    description: `Makes an address for a vendor's results. ${needs}`,
    args: {
      vendor: t.arg({ type: KycVendor, required: true, description: "The vendor." }),
      secret: t.arg.string({
        description: `${secretText} If the vendor wants the address first, set it with \`rotateKycWebhookSecret\`.`,
      }),
      flows: t.arg.stringList({ description: flowsText }),
      validDays: t.arg.int({ description: validDaysText }),
    },
    resolve: async (_, args, context) =>
      changed(
        context,
        await change(context, ["createKycWebhook", args], (db) => createWebhook(db, context, args)),
      ),
  }),
  rotateKycWebhookSecret: t.field({
    type: KycWebhook,
    description: `Sets a webhook's secret. The last one is accepted too for ${limits.secretOverlapHours} hours. ${needs}`,
    args: {
      id: t.arg.id({ required: true, description: "The webhook's id." }),
      secret: t.arg.string({ required: true, description: secretText }),
      revokePrevious: t.arg.boolean({ defaultValue: false, description: "Refuse the last secret at once." }),
    },
    resolve: async (_, args, context) =>
      changed(
        context,
        await change(context, ["rotateKycWebhookSecret", args], (db) =>
          rotateWebhookSecret(db, context, args),
        ),
      ),
  }),
  deleteKycWebhook: t.id({
    description: `Deletes a webhook, and returns its id. What it has delivered stays. ${needs}`,
    args: { id: t.arg.id({ required: true, description: "The webhook's id." }) },
    resolve: (_, args, context) =>
      change(context, ["deleteKycWebhook", args], (db) => deleteWebhook(db, context, args.id)),
  }),
}));

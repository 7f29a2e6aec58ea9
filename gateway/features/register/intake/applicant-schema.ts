import { builder, describedEnum } from "../../../api/graphql/index.ts";
import { flag, inRange, List, oneOf } from "../../../api/lists/index.ts";
import { audit, requireRole } from "../../../auth/index.ts";
import { batched, type Seen } from "../../../graph-node/index.ts";
import { Investor, investors, KycStatusType, requireWholeRegister, transactKyc } from "../kyc/index.ts";
import { type ApplicantRow, keptDeliveries, reasons, visibleApplicants } from "./applicants.ts";
import type { Delivery } from "./delivery.ts";
import { dismissApplicant, linkApplicant } from "./review.ts";
import { KycVendor } from "./webhook-schema.ts";

type ApplicantNode = Seen<ApplicantRow>;

const Reason = describedEnum(
  "KycApplicantReason",
  "Why a vendor's result was not written to a record.",
  reasons,
);

const deliveryOf = (row: ApplicantNode): Delivery => keptDeliveries.open(row.view.services, row);

const auditRead = batched<string, never>(async (view, subjects) => {
  await audit(view.services.db, view.reader, { action: "PERSONAL_DATA_READ", subjects });
  return new Map<string, never>();
});

const personalFields = {
  name: "The name that the vendor gave.",
  email: "The email that the vendor gave.",
  reference: "Your own id of the applicant at the vendor, which some firms make an email.",
} as const;

const KycApplicant = builder.objectRef<ApplicantNode>("KycApplicant").implement({
  description:
    "A person's newest result from a vendor's webhook, which waits for an officer to link or dismiss it.",
  fields: (t) => ({
    id: t.exposeID("id", { description: "Changes when a newer result replaces this one." }),
    vendor: t.expose("vendor", { type: KycVendor, description: "Who sent it." }),
    reason: t.expose("reason", { type: Reason, description: "Why it waits." }),
    status: t.expose("status", {
      type: KycStatusType,
      nullable: true,
      description: "The result. Null if the vendor's word is not known here.",
    }),
    decided: t.exposeBoolean("decided", {
      description: "False for an attempt that is under way or was given up.",
    }),
    vendorStatus: t.string({ description: "The vendor's own word.", resolve: (row) => deliveryOf(row).word }),
    applicantId: t.string({
      nullable: true,
      description: "The vendor's id of the applicant, account or session, to find it there.",
      resolve: (row) => deliveryOf(row).applicantId,
    }),
    wallets: t.field({
      type: ["Address"],
      description: "Those that the result names. Nothing proves that they are the applicant's.",
      resolve: (row) => deliveryOf(row).wallets,
    }),
    country: t.string({
      nullable: true,
      description: "Of residence, as ISO 3166 alpha-2.",
      resolve: (row) => deliveryOf(row).country,
    }),
    candidate: t.field({
      type: Investor,
      nullable: true,
      description: "The investor whom it may be about.",
      resolve: ({ view, investor_id }) => (investor_id ? investors.load(view, investor_id) : null),
    }),
    occurredAt: t.expose("occurred_at", {
      type: "DateTime",
      description: "The vendor's time of the result.",
    }),
    receivedAt: t.expose("received_at", { type: "DateTime", description: "When it was kept here." }),
  }),
});

for (const field of Object.keys(personalFields) as (keyof typeof personalFields)[]) {
  builder.objectField(KycApplicant, field, (t) =>
    t.string({
      nullable: true,
      description: `${personalFields[field]} Needs PERSONAL_DATA, and is audited.`,
      extensions: { personal: true },
      async resolve(row) {
        requireRole(row.view.caller, "PERSONAL_DATA");
        await auditRead(row.view, row.id);
        return deliveryOf(row)[field];
      },
    }),
  );
}

new List<ApplicantRow>({
  node: KycApplicant,
  select: ({ caller }) => visibleApplicants(caller),
  key: { column: "id", type: "uuid" },
  isNode: true,
  orders: { RECEIVED: { by: "arrival", value: (row) => row.received_at } },
  defaultOrder: "RECEIVED_DESC",
  filters: {
    vendor: oneOf(KycVendor, (row) => row.vendor, "From any of these vendors."),
    reason: oneOf(Reason, (row) => row.reason, "Waits for any of these reasons."),
    status: oneOf(KycStatusType, (row) => row.status, "With any of these results."),
    decided: flag((row) => row.decided, "Is a decision, and not only an attempt."),
    receivedAt: inRange("DateTime", (row) => row.received_at, "Kept within these times."),
  },
}).addToQuery("kycApplicants", {
  description:
    "Vendors' results that were not written to a record, newest first. Needs KYC_READ, on a key that is not bound to an investor.",
});

const needs = "Needs KYC_READ and KYC_WRITE.";

builder.mutationFields((t) => ({
  linkKycApplicant: t.field({
    type: Investor,
    nullable: true,
    description: `Says that an applicant is this investor, who then gets its later results. Writes this one too, if it is a decision and the investor has none newer. Returns the investor, or null if erased since. ${needs}`,
    args: {
      id: t.arg.id({ required: true, description: "The applicant." }),
      investorId: t.arg.id({
        required: true,
        description: "The investor. Make a new one with `upsertInvestor` first.",
      }),
      version: t.arg.int({
        description: "Refuse with STALE_VERSION unless the investor is at this version.",
      }),
      expiresAt: t.arg({ type: "DateTime", description: "When the result expires, if it is an approval." }),
    },
    async resolve(_, args, context) {
      requireWholeRegister(context.caller);
      const id = await transactKyc(context, ["linkKycApplicant", args], (db) =>
        linkApplicant(db, context, args),
      );
      return investors.load(await context.viewAfterWrite(), id);
    },
  }),
  dismissKycApplicant: t.id({
    description: `Erases an applicant, and returns its id. Only a newer result brings it back. ${needs}`,
    args: { id: t.arg.id({ required: true, description: "The applicant." }) },
    resolve: (_, args, context) =>
      transactKyc(context, ["dismissKycApplicant", args], (db) => dismissApplicant(db, context, args.id)),
  }),
}));

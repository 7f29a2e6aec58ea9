import { addNode, builder, type Context, describedEnum } from "../../../api/graphql/index.ts";
import { writeOnce } from "../../../api/idempotency.ts";
import { organizationFor, outwaitLeases } from "../../../auth/index.ts";
import type { Database } from "../../../core/database/index.ts";
import { CodedError } from "../../../core/errors.ts";
import type { Seen } from "../../../graph-node/index.ts";
import { Investor, investors } from "./investor.ts";
import { KycStatusType } from "./profile.ts";
import { kycLimits } from "./write/input.ts";
import { inWriteTurn } from "./write/lock.ts";
import { erase, type Saved, setLinked, upsert } from "./write/operations.ts";

const versionText = "Refuse with STALE_VERSION unless the investor is at this version.";

const InvestorInput = builder.inputType("InvestorInput", {
  description:
    "An investor, found by `id`, else by `externalId`, else by a wallet, else created. A field that is left out keeps its value, and null clears it.",
  fields: (t) => ({
    id: t.id({ description: "An investor that must exist." }),
    externalId: t.string({ description: "The id in your own systems. Stored unencrypted." }),
    version: t.int({ description: `${versionText} 0 means that it must be new.` }),
    wallets: t.field({
      type: ["Address"],
      description: "Wallets to link, besides those it has. A new investor needs one.",
    }),
    status: t.field({ type: KycStatusType, description: "Required for a new investor." }),
    country: t.string({ description: "ISO 3166 alpha-2." }),
    tier: t.int({ description: `From 0 to ${kycLimits.tier}, on your own scale.` }),
    accredited: t.boolean({ description: "Whether the investor is accredited." }),
    verifiedAt: t.field({ type: "DateTime", description: "When the checks were passed." }),
    expiresAt: t.field({ type: "DateTime", description: "When an approval becomes EXPIRED." }),
    name: t.string({ description: `At most ${kycLimits.name} characters. Stored encrypted.` }),
    email: t.string({ description: `At most ${kycLimits.email} characters. Stored encrypted.` }),
  }),
});

const WriteOutcome = describedEnum("WriteOutcome", "What a write did.", {
  CREATED: "The investor is new.",
  UPDATED: "The investor has a new version.",
  UNCHANGED: "The register already said the same.",
});

const InvestorWrite = builder.objectRef<Seen<Saved>>("InvestorWrite").implement({
  description: "The result of writing one investor.",
  fields: (t) => ({
    id: t.exposeID("id", { description: "The investor's id." }),
    version: t.exposeInt("version", { description: "Its version after this write." }),
    outcome: t.expose("outcome", { type: WriteOutcome, description: "What the write did." }),
    investor: t.field({
      type: Investor,
      nullable: true,
      description: "The investor as it is now. Null if it has been erased since. Needs KYC_READ.",
      resolve: ({ view, id }) => investors.load(view, id),
    }),
  }),
});
addNode(InvestorWrite, { keyOf: ({ id, version, outcome }) => `${id}/${version}/${outcome}` });

/** Runs a mutation in its organization's turn to write, and at most once. */
export function transact<Reply>(
  context: Context,
  request: [mutation: string, args: unknown],
  work: (db: Database) => Promise<Reply>,
): Promise<Reply> {
  return inWriteTurn(context.services, organizationFor(context.caller, "KYC_WRITE"), (refusal) =>
    writeOnce(context, request, refusal ? () => Promise.reject(refusal) : work),
  );
}

async function write(
  context: Context,
  request: [mutation: string, args: unknown],
  work: (db: Database) => Promise<Saved[]>,
): Promise<Seen<Saved>[]> {
  const saved = await transact(context, request, work);
  const view = await context.viewAfterWrite();
  return saved.map((row) => ({ ...row, view }));
}

async function writeOne(
  context: Context,
  request: [mutation: string, args: unknown],
  work: (db: Database) => Promise<Saved | Saved[]>,
): Promise<Seen<Saved>> {
  return (await write(context, request, async (db) => [await work(db)].flat()))[0] as Seen<Saved>;
}

const targetArgs = builder.args((t) => ({
  investorId: t.id({ required: true, description: "The investor." }),
  version: t.int({ description: versionText }),
}));

builder.mutationFields((t) => ({
  upsertInvestor: t.field({
    type: InvestorWrite,
    description: "Creates or changes an investor. Needs KYC_WRITE.",
    args: { input: t.arg({ type: InvestorInput, required: true, description: "The investor." }) },
    resolve: (_, { input }, context) =>
      writeOne(context, ["upsertInvestor", input], (db) => upsert(db, context, [input])),
  }),
  upsertInvestors: t.field({
    type: [InvestorWrite],
    description:
      "Creates or changes several investors, all or none, and answers in their order. Needs KYC_WRITE.",
    args: {
      inputs: t.arg({ type: [InvestorInput], required: true, description: `At most ${kycLimits.batch}.` }),
    },
    resolve(_, { inputs }, context) {
      if (inputs.length > kycLimits.batch) {
        throw new CodedError("LIMIT_EXCEEDED", `A batch may hold at most ${kycLimits.batch} investors.`);
      }
      return write(context, ["upsertInvestors", inputs], (db) => upsert(db, context, inputs));
    },
  }),
  eraseInvestor: t.id({
    description:
      "Erases a person's record and name, email and external id, unlinks the wallets, and revokes the keys bound to it. Returns the id. Needs KYC_WRITE.",
    args: {
      ...targetArgs,
      history: t.arg.boolean({
        defaultValue: false,
        description:
          "Also erase the past profile of the wallets, which changes answers at past record dates.",
      }),
    },
    async resolve(_, args, context) {
      const id = await transact(context, ["eraseInvestor", args], (db) =>
        erase(db, context, args, args.history ?? false),
      );
      await outwaitLeases();
      return id;
    },
  }),
}));

const linkMutations = [
  ["linkWallet", true, "Adds a wallet that no other investor has."],
  ["unlinkWallet", false, "Takes a wallet from an investor, who must keep at least one."],
] as const;

for (const [name, linked, description] of linkMutations) {
  builder.mutationField(name, (t) =>
    t.field({
      type: InvestorWrite,
      description: `${description} Needs KYC_WRITE.`,
      args: { ...targetArgs, wallet: t.arg({ type: "Address", required: true, description: "The wallet." }) },
      resolve: (_, args, context) =>
        writeOne(context, [name, args], (db) => setLinked(db, context, args, args.wallet, linked)),
    }),
  );
}

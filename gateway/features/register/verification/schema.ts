import { sql } from "kysely";
import { builder, describedEnum } from "../../../api/graphql/index.ts";
import { addressIn, List, oneOf } from "../../../api/lists/index.ts";
import type { Seen } from "../../../graph-node/index.ts";
import { optionalAccountIn } from "../accounts/index.ts";
import { Token, tokens } from "../tokens/index.ts";
import { resultsAt, verificationOf } from "./results.ts";
import {
  comparedFields,
  type DifferenceRow,
  maxDifferences,
  type VerificationRow,
  verificationStatuses,
} from "./rows.ts";

const Status = describedEnum(
  "VerificationStatus",
  "What comparing the index with the contracts found.",
  verificationStatuses,
);

const ComparedField = describedEnum(
  "ComparedField",
  "A value that is compared with a contract.",
  comparedFields,
);

const Verification = builder.objectRef<Seen<{ result: VerificationRow | null }>>("Verification").implement({
  description: "The stored result of comparing a token's indexed values with its contracts' view functions.",
  fields: (t) => ({
    status: t.field({
      type: Status,
      description: "What was found.",
      resolve: ({ result }) => result?.status ?? "UNCHECKED",
    }),
    block: t.int({
      nullable: true,
      description:
        "The block that was compared, which says nothing of later ones. Null until a check is tried.",
      resolve: ({ result }) => result?.block,
    }),
    checkedAt: t.field({
      type: "DateTime",
      nullable: true,
      description: "When the check began. Null until one is tried.",
      resolve: ({ result }) => result?.checked_at,
    }),
    holdersCompared: t.int({
      description: "How many wallets were compared, former holders included.",
      resolve: ({ result }) => result?.holders ?? 0,
    }),
    offersCompared: t.int({
      description: "How many open offers were compared.",
      resolve: ({ result }) => result?.offers ?? 0,
    }),
    differenceCount: t.int({
      description: "How many values differ.",
      resolve: ({ result }) => result?.difference_count ?? 0,
    }),
    notes: t.stringList({
      description: "What could not be compared, and why, in plain words.",
      resolve: ({ result }) => result?.notes ?? ["The token has not been compared with its contracts yet."],
    }),
  }),
});

type Listed = DifferenceRow & { id: string };

const Difference = builder.objectRef<Seen<Listed>>("Difference").implement({
  description: "A value on which the index and a contract disagree. Amounts are in base units.",
  fields: (t) => ({
    field: t.expose("field", { type: ComparedField, description: "Which value." }),
    account: t.field(optionalAccountIn("account", "Whose it is. Null unless it is a wallet's.")),
    offer: t.exposeID("offer", {
      nullable: true,
      description: "The `id` of the offer that it belongs to, if any.",
    }),
    indexed: t.exposeString("indexed", { nullable: true, description: "What the index says, as text." }),
    onChain: t.exposeString("on_chain", { nullable: true, description: "What the contract says, as text." }),
  }),
});

new List<Listed>({
  node: Difference,
  select: () => sql`(select verification || '/' || position as id, * from cadastre.verification_difference)`,
  key: { column: "id", type: "text" },
  orders: { POSITION: { by: "the order of the check", value: (row) => row.position } },
  defaultOrder: "POSITION_ASC",
  filters: {
    field: oneOf(ComparedField, (row) => row.field, "In any of these values."),
    account: addressIn((row) => row.account, "Of any of these wallets."),
  },
}).addTo(Verification, "differences", {
  description: `Each value that differs, up to ${maxDifferences.toLocaleString("en")}.`,
  parentKey: ({ result }) => result?.id ?? "00000000-0000-0000-0000-000000000000",
  link: "verification",
  keyType: "uuid",
});

builder.objectField(Token, "verification", (t) =>
  t.field({
    type: Verification,
    description:
      "Whether the index agreed with the token's contracts when they were last compared. At a record date, a difference that was still open then. If there is none, the first check at or after it, or else the latest.",
    resolve: async ({ view, id }) => ({ view, result: await verificationOf(view, id) }),
  }),
);

tokens.filter.extend({
  verification: oneOf(
    Status,
    (row, view) =>
      sql`coalesce((select status from ${resultsAt(view.head, view.block)} as result
        where result.token = ${row.id}), 'UNCHECKED')`,
    "Its verification has any of these statuses.",
  ),
});

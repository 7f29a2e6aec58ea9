import { maxUint256 } from "viem";
import { builder, describedEnum } from "../../../api/graphql/index.ts";
import { CodedError } from "../../../core/errors.ts";
import type { Seen } from "../../../graph-node/index.ts";
import { tokens } from "../tokens/index.ts";
import { ContractReader } from "./contract-reader.ts";
import { findRefusals, type ProposedTransfer, type Refusal, refusalCodes } from "./refusals.ts";

const TransferRefusalCode = describedEnum(
  "TransferRefusalCode",
  "Why the contracts refuse a transfer.",
  refusalCodes,
);

const TransferRefusal = builder.objectRef<Refusal>("TransferRefusal").implement({
  description: "One reason for which the contracts refuse a transfer.",
  fields: (t) => ({
    code: t.expose("code", { type: TransferRefusalCode, description: "The reason, for programs." }),
    message: t.exposeString("message", {
      description: "The reason, for people. It can quote a contract's own text.",
    }),
    module: t.expose("module", { type: "Address", nullable: true, description: "The module that refuses." }),
    moduleName: t.exposeString("moduleName", {
      nullable: true,
      description: "What that module calls itself.",
    }),
  }),
});

export const TransferCheck = builder
  .objectRef<Seen<ProposedTransfer & { block: number; reasons: Refusal[] }>>("TransferCheck")
  .implement({
    description: "The contracts' verdict on a transfer.",
    fields: (t) => ({
      allowed: t.boolean({
        description: "Whether `transfer`, sent by the sender, would succeed. KYC records play no part.",
        resolve: ({ reasons }) => reasons.length === 0,
      }),
      reasons: t.expose("reasons", {
        type: [TransferRefusal],
        description: "Every reason that applies. Empty when it is allowed.",
      }),
      blockNumber: t.exposeInt("block", {
        description: "The chain's head when the contracts were asked, which can be ahead of the index.",
      }),
    }),
  });

builder.queryField("canTransfer", (t) =>
  t.field({
    type: TransferCheck,
    description:
      "Asks an indexed token's contracts, at the chain's head, whether a transfer would go through.",
    args: {
      token: t.arg({ type: "Address", required: true, description: "The token's contract." }),
      from: t.arg({ type: "Address", required: true, description: "The sender." }),
      to: t.arg({ type: "Address", required: true, description: "The recipient." }),
      amount: t.arg({
        type: "BigInt",
        required: true,
        description: "The amount, in the token's smallest unit.",
      }),
    },
    async resolve(_, args, context) {
      const transfer = { ...args, amount: BigInt(args.amount) };
      if (transfer.amount < 0n || transfer.amount > maxUint256) {
        throw new CodedError("BAD_USER_INPUT", "`amount` must be between 0 and 2^256 - 1.");
      }
      const view = await context.view();
      if (!(await tokens.load(view, transfer.token))) {
        throw new CodedError("NOT_FOUND", `${transfer.token} is not an indexed token.`);
      }
      const reader = await ContractReader.atHead(view.rpc);
      return {
        ...transfer,
        view,
        block: Number(reader.block),
        reasons: await findRefusals(reader, transfer),
      };
    },
  }),
);

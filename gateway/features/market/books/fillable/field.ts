import type { Hex } from "viem";
import { builder, describedEnum } from "../../../../api/graphql/index.ts";
import { CodedError } from "../../../../core/errors.ts";
import { maxReads } from "../../../register/tokens/index.ts";
import { billboardOf, Offer, type OfferNode } from "../../offers/index.ts";
import { type Code, messages } from "./codes.ts";
import { obstaclesTo } from "./transfers.ts";
import { settlements } from "./venues.ts";

async function obstacles(
  offer: OfferNode,
  asked: Hex | undefined,
  wanted: bigint | undefined,
): Promise<Code[]> {
  const { view } = offer;
  if (offer.status !== "OPEN") return [offer.status === "EXPIRED" ? "EXPIRED" : "CLOSED"];
  if (offer.starts_at && BigInt(offer.starts_at) > view.now) return ["NOT_STARTED"];
  const amount = wanted ?? BigInt(offer.amount_out);
  if (amount > BigInt(offer.amount_out)) return ["INVALID_AMOUNT"];

  const venue = await billboardOf(view, offer.billboard);
  const transfers = await settlements[venue.kind]({ offer, venue, amount, caller: asked });
  if (typeof transfers === "string") return [transfers];
  const taker = offer.taker ?? asked;
  const found = await obstaclesTo(view, transfers, { MAKER: offer.maker, TAKER: taker });
  if (venue.paused) found.add("BILLBOARD_PAUSED");
  if (venue.kind === "BILLBOARD" && taker === offer.maker) found.add("OWN_OFFER");
  return (Object.keys(messages) as Code[]).filter((code) => found.has(code));
}

const FillObstacleCode = describedEnum("FillObstacleCode", "Why an offer cannot be taken.", messages);

const FillObstacle = builder.objectRef<{ code: Code }>("FillObstacle").implement({
  description: "One reason why an offer cannot be taken.",
  fields: (t) => ({
    code: t.expose("code", { type: FillObstacleCode, description: "The reason, for programs." }),
    message: t.string({ description: "The reason, for people.", resolve: ({ code }) => messages[code] }),
  }),
});

const FillCheck = builder.objectRef<{ codes: Code[] }>("FillCheck").implement({
  description: "Whether an offer could be taken.",
  fields: (t) => ({
    allowed: t.boolean({
      description: "True when there are no `reasons`.",
      resolve: ({ codes }) => codes.length === 0,
    }),
    reasons: t.field({
      type: [FillObstacle],
      description: "Every obstacle. Those up to CONDUIT_CLOSED in FillObstacleCode each stand alone.",
      resolve: ({ codes }) => codes.map((code) => ({ code })),
    }),
  }),
});

builder.objectField(Offer, "fillable", (t) =>
  t.field({
    type: FillCheck,
    nullable: true,
    description: `Whether it could be taken, by what the contracts answer at this response's block. One response may make ${maxReads} such reads, 4 for each maker and side. Null, with an error, if the RPC does not answer.`,
    args: {
      taker: t.arg({
        type: "Address",
        description:
          "Also check this wallet's side of the trade, its fees, and the compliance rules. By default, the taker that the offer names, if any.",
      }),
      amount: t.arg({
        type: "BigInt",
        description: "The amount of `tokenOut` to take. By default, all of it.",
      }),
    },
    async resolve(offer, { taker, amount }) {
      const wanted = amount == null ? undefined : BigInt(amount);
      if (wanted !== undefined && wanted <= 0n)
        throw new CodedError("BAD_USER_INPUT", "`amount` must be positive.");
      return { codes: await obstacles(offer, taker ?? undefined, wanted) };
    },
  }),
);

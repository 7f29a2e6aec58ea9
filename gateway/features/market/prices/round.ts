import { sql } from "kysely";
import { formatUnits, type Hex } from "viem";
import { builder } from "../../../api/graphql/index.ts";
import { inRange, inTimeRange, List, oneOf } from "../../../api/lists/index.ts";
import { anyBytes } from "../../../core/database/index.ts";
import { batched, type PriceRoundRow, type Seen } from "../../../graph-node/index.ts";
import { optionalAccountIn } from "../../register/accounts/index.ts";

/** With every decimal place, as a feed's publisher shows it. */
export function formatAnswer(answer: string, decimals: number): string {
  const [whole = "", fraction = ""] = formatUnits(BigInt(answer), decimals).split(".");
  return decimals === 0 ? whole : `${whole}.${fraction.padEnd(decimals, "0")}`;
}

export const PriceRound = builder.objectRef<Seen<PriceRoundRow>>("PriceRound").implement({
  description: "One answer of a price feed.",
  fields: (t) => {
    const time = { type: "DateTime", nullable: true } as const;
    return {
      roundId: t.expose("round_id", {
        type: "BigInt",
        description:
          "As the feed's `getRoundData` takes it. A proxy's has its phase above the lowest 64 bits.",
      }),
      answer: t.expose("answer", { type: "BigInt", description: "The raw value, which may be negative." }),
      decimals: t.exposeInt("decimals", {
        nullable: true,
        description: "The answer's scale, if the feed says.",
      }),
      formattedAnswer: t.string({
        nullable: true,
        description:
          'The answer with its sign and every decimal place, such as "-1.50000000". Null without `decimals`.',
        resolve: ({ answer, decimals }) => (decimals === null ? null : formatAnswer(answer, decimals)),
      }),
      startedAt: t.expose("started_at", { ...time, description: "When the round began, if the feed says." }),
      updatedAt: t.expose("updated_at", { type: "DateTime", description: "When the feed took the answer." }),
      answeredInRound: t.expose("answered_in_round", {
        type: "BigInt",
        nullable: true,
        description: "The round in which the answer was computed, if the feed says.",
      }),
      issuer: t.field(optionalAccountIn("issuer", "The identity that vouches for a signed answer.")),
      signer: t.field(optionalAccountIn("signer", "The wallet whose key signed it.")),
      observedAt: t.expose("observed_at", { ...time, description: "When its signer observed the value." }),
      blockNumber: t.exposeInt("block_number", { description: "The block in which it was logged or read." }),
      transactionHash: t.expose("transaction_hash", {
        type: "Bytes",
        nullable: true,
        description: "The transaction that logged it. Null for a round that was read by call.",
      }),
    };
  },
});

export const rounds = new List<PriceRoundRow>({
  node: PriceRound,
  select: (view) => view.db.selectFrom("price_round").selectAll(),
  orders: {
    ROUND_ID: { by: "round id", value: (row) => row.id },
    ANSWER: { by: "answer", value: (row) => row.answer },
  },
  isNode: true,
  defaultOrder: "ROUND_ID_DESC",
  filters: {
    roundId: oneOf("BigInt", (row) => row.round_id, "Any of these rounds."),
    answer: inRange("BigInt", (row) => row.answer, "The raw answer is within these bounds."),
    updatedAt: inTimeRange((row) => row.updated_at, "Answered within these times."),
  },
});

/** Whether a feed's rounds run from 1 without a gap in each phase, and a proxy's phases do too. Null with none. */
export const hasEveryRound = batched<Hex, boolean>(async (view, feeds) => {
  const span = sql.raw(String(2n ** 64n));
  const { rows } = await sql<{ feed: Hex; whole: boolean }>`
    select feed, bool_and(whole) and count(*) = greatest(max(phase), 1) as whole from (
      select r.feed, div(r.round_id, ${span}) as phase, count(*) = max(mod(r.round_id, ${span})) as whole
      from price_round r where ${anyBytes("r.feed", feeds)} group by 1, 2
    ) as phases group by feed`.execute(view.db);
  return new Map(rows.map((row) => [row.feed, row.whole]));
});

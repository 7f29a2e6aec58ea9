import { type RawBuilder, sql } from "kysely";
import type { Hex } from "viem";
import { AsOf, builder } from "../../../api/graphql/index.ts";
import { anyBytes } from "../../../core/database/index.ts";
import { batched, type View } from "../../../graph-node/index.ts";
import { Holding, listsAllHolders, Token, type TokenNode, tokenOf } from "../tokens/index.ts";
import { differs } from "../verification/index.ts";
import { shareDescription, shareOf } from "./amounts.ts";
import { byInvestor } from "./totals.ts";

interface Concentration {
  token: Hex;
  holders: number;
  largest: string;
  top_ten: string;
  sum_of_squares: string;
}

type Measured = Concentration & { supply: bigint };

const ConcentrationType = builder.objectRef<Measured>("Concentration").implement({
  description: "How much of a token lies in few hands.",
  fields: (t) => {
    const share = (description: string, part: (row: Measured) => string, power = 1n) =>
      t.field({
        type: "Decimal",
        nullable: true,
        description: `${description} Null while the supply is zero.`,
        resolve: (row) => shareOf(part(row), row.supply ** power),
      });
    return {
      holders: t.exposeInt("holders", { description: "How many holders there are." }),
      largestShare: share("The largest holder's share of the supply, from 0 to 1.", (row) => row.largest),
      topTenShare: share("The share of the ten largest holders together.", (row) => row.top_ten),
      herfindahl: share(
        "The Herfindahl index: the sum of the squares of all shares.",
        (row) => row.sum_of_squares,
        2n,
      ),
    };
  },
});

/** @param positions a subquery of `token` and `balance`, with one row for each holder */
function concentrationOver(
  positions: (view: View) => RawBuilder<unknown>,
): (token: TokenNode) => Promise<Measured> {
  const load = batched<Hex, Concentration>(async (view, tokens) => {
    const { rows } = await sql<Concentration>`
      select token, count(*)::int as holders, max(balance) as largest,
        sum(balance) filter (where place <= 10) as top_ten, sum(balance * balance) as sum_of_squares
      from (
        select token, balance, row_number() over (partition by token order by balance desc) as place
        from ${positions(view)} as held where ${anyBytes("token", tokens)}
      ) as ranked group by token`.execute(view.db);
    return new Map(rows.map((row) => [row.token, row]));
  });
  return async ({ view, id, total_supply }) => ({
    ...((await load(view, id)) ?? { token: id, holders: 0, largest: "0", top_ten: "0", sum_of_squares: "0" }),
    supply: BigInt(total_supply ?? 0),
  });
}

export const CapTable = builder.objectRef<TokenNode>("CapTable").implement({
  description: "Who holds a token, in totals. The wallets themselves are the token's `holders`.",
  fields: (t) => ({
    asOf: t.field({ type: AsOf, description: "The moment that it describes.", resolve: ({ view }) => view }),
    complete: t.boolean({
      description:
        "False if the listed holders do not account for the whole supply, so that every total here lacks the token's `unattributedSupply`, or if the token's `verification` is DIFFERS.",
      resolve: async (token) => listsAllHolders(token) && !(await differs(token.view, token.id)),
    }),
    concentration: t.field({
      type: ConcentrationType,
      description: "Concentration among wallets.",
      resolve: concentrationOver(() => sql`(select token, balance from holding where balance > 0)`),
    }),
    investorConcentration: t.field({
      type: ConcentrationType,
      description: "Concentration among investors, where a wallet without KYC counts as one. Needs KYC_READ.",
      resolve: concentrationOver(byInvestor),
    }),
  }),
});

builder.objectField(Token, "capTable", (t) =>
  t.field({
    type: CapTable,
    nullable: true,
    description: "Totals of its holders. Null unless its balances are indexed.",
    resolve: (token) => (token.balances_indexed ? token : null),
  }),
);

builder.objectField(Holding, "share", (t) =>
  t.field({
    type: "Decimal",
    nullable: true,
    description: `${shareDescription} Null while the supply is zero.`,
    resolve: async (row) => shareOf(row.balance, (await tokenOf(row.view, row.token)).total_supply),
  }),
);

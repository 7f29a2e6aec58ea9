import { sql } from "kysely";
import type { Hex } from "viem";
import { builder } from "../../../api/graphql/index.ts";
import { anyBytes } from "../../../core/database/index.ts";
import { batched, type View } from "../../../graph-node/index.ts";
import { shareOf } from "../cap-table/index.ts";
import { kycWallets } from "../kyc/index.ts";
import { Token } from "../tokens/index.ts";

export interface WalletMatch {
  holders: number;
  matched: number;
}

const none: WalletMatch = { holders: 0, matched: 0 };

/** Over the wallets that hold any security, each counted once. */
export async function walletMatch(view: View): Promise<WalletMatch> {
  const { rows } = await sql<WalletMatch>`
    select count(*)::int as holders, count(k.wallet)::int as matched
    from (
      select distinct h.account from holding h join token t on t.id = h.token where t.is_security and h.balance > 0
    ) as holder
    left join ${kycWallets(view)} as k on k.wallet = holder.account`.execute(view.db);
  return rows[0] ?? none;
}

const tokenMatch = batched<Hex, WalletMatch>(async (view, tokens) => {
  const { rows } = await sql<WalletMatch & { token: Hex }>`
    select h.token, count(*)::int as holders, count(k.wallet)::int as matched
    from holding h left join ${kycWallets(view)} as k on k.wallet = h.account
    where h.balance > 0 and ${anyBytes("h.token", tokens)} group by h.token`.execute(view.db);
  return new Map(rows.map((row) => [row.token, row]));
});

const WalletMatchType = builder.objectRef<WalletMatch>("WalletMatch").implement({
  description: "How many holding wallets the KYC records know.",
  fields: (t) => ({
    holders: t.exposeInt("holders", { description: "Wallets with a balance." }),
    matched: t.exposeInt("matched", { description: "Those of them that have a KYC record, of any status." }),
    rate: t.field({
      type: "Decimal",
      nullable: true,
      description: "`matched` over `holders`. Null when there is no holder.",
      resolve: ({ holders, matched }) => shareOf(BigInt(matched), BigInt(holders)),
    }),
  }),
});

builder.queryField("walletMatch", (t) =>
  t.field({
    type: WalletMatchType,
    description: "The wallet match rate over all securities, each wallet counted once. Needs KYC_READ.",
    resolve: async (_, __, context) => walletMatch(await context.view()),
  }),
);

builder.objectField(Token, "walletMatch", (t) =>
  t.field({
    type: WalletMatchType,
    description: "The wallet match rate of this token's holders. Needs KYC_READ.",
    resolve: async ({ view, id }) => (await tokenMatch(view, id)) ?? none,
  }),
);

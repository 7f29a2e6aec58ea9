import { type Expression, type RawBuilder, sql } from "kysely";
import type { Hex } from "viem";
import { allOf, type Columns } from "../../../api/lists/index.ts";
import type { SmartWalletRow, View, WalletSignerRow } from "../../../graph-node/index.ts";
import { accountFilter } from "../../register/accounts/index.ts";

export type SignerRow = WalletSignerRow & { account: Hex | null };

/** By ERC-7913 a signer of 20 bytes is an address. A longer one is a verifier and a key, and has no wallet. */
export const signerRows: RawBuilder<SignerRow> = sql`(
  select s.*, case when length(s.signer) = 20 then s.signer end as account from wallet_signer s)`;

/** The weight of a wallet's signers whose KYC is approved and unexpired. */
export function approvedWeight(wallet: Expression<unknown>, view: View): RawBuilder<string> {
  const approved = accountFilter.where(sql`member.account`, { kyc: { status: ["APPROVED"] } }, view);
  return sql`(select coalesce(sum(member.weight), 0) from ${signerRows} as member
    where member.wallet = ${wallet} and ${allOf([approved])})`;
}

/** Whether that weight reaches the threshold. Null when signers that the index cannot name might make it up. */
export function reachesThreshold(wallet: Columns<SmartWalletRow>, view: View): RawBuilder<boolean | null> {
  return sql`case
    when ${approvedWeight(wallet.id, view)} >= ${wallet.threshold} then true
    when ${wallet.threshold} is not null and ${wallet.signers_complete}
      and not exists (select from wallet_signer s where s.wallet = ${wallet.id} and s.signer is null) then false
    end`;
}

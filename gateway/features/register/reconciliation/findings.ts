import countries from "i18n-iso-countries";
import { type RawBuilder, sql } from "kysely";
import type { Hex } from "viem";
import type { HoldingRow, View } from "../../../graph-node/index.ts";
import { hasClaims, identitiesLackingClaims } from "../identities/index.ts";
import { kycWallets } from "../kyc/index.ts";

export const discrepancyKinds = {
  NO_KYC: "The holder has no KYC record.",
  RECOVERED_WALLET_NOT_LINKED:
    "The wallet took over a lost one, and is not linked to that one's investor. Reported in place of NO_KYC.",
  REJECTED_BUT_VERIFIED: "KYC was rejected, yet the registry verifies the wallet.",
  EXPIRED_BUT_VERIFIED: "KYC has expired, yet the registry verifies the wallet.",
  PENDING_BUT_VERIFIED: "KYC is not decided, yet the registry verifies the wallet.",
  APPROVED_BUT_NOT_VERIFIED: "KYC is approved, yet the registry does not verify the wallet.",
  COUNTRY_MISMATCH: "The KYC record and the registry give different countries.",
  KYC_EXPIRING: "The approval is about to expire.",
};

/** With those columns of its holding that an index has, so that judging every holder reads no table row. */
export interface FindingRow extends Pick<HoldingRow, "token" | "account" | "balance"> {
  id: Hex;
  kind: keyof typeof discrepancyKinds;
  holding: Hex;
  /** For RECOVERED_WALLET_NOT_LINKED. */
  lost_wallet: Hex | null;
}

/** Each alpha-2 code at the index of its ISO 3166 number. */
const alpha2ByNumber = JSON.stringify(
  Array.from({ length: 1000 }, (_, number) => countries.numericToAlpha2(number) ?? ""),
);

export interface Search {
  /** An approval that ends by then is KYC_EXPIRING. */
  horizon: Date;
  /** Verifies the holders together. Otherwise each is verified in its turn, and a page can stop early. */
  allHolders: boolean;
  /** If given, the caller must keep only the rows of these. */
  tokens?: readonly Hex[] | null;
}

/** One row for each way in which a holder of a security and its KYC record disagree. */
export function findings(view: View, { horizon, allHolders, tokens }: Search): RawBuilder<FindingRow> {
  const kyc = kycWallets(view);
  // `isVerified` would look up the token, its registry and the registration again for every holder.
  const claimsHold = allHolders
    ? sql`required.topics is not null and lacking.identity is null`
    : hasClaims(sql`e.identity`, sql`required.topics`, sql`r.issuers_registry`);
  const lacking = sql`left join ${identitiesLackingClaims(tokens)} as lacking
    on lacking.token = h.token and lacking.identity = e.identity`;
  const kinds = sql`
    case when recovered.lost_wallet is not null and (k.wallet is null or k.investor_id <> recovered.investor_id)
        then 'RECOVERED_WALLET_NOT_LINKED'
      when k.wallet is null then 'NO_KYC' end,
    case when k.wallet is null then null
      when r.checks_disabled or (e.identity is not null and ${claimsHold}) then nullif(k.status, 'APPROVED') || '_BUT_VERIFIED'
      when k.status = 'APPROVED' then 'APPROVED_BUT_NOT_VERIFIED' end,
    case when e.country is not null and k.country <> coalesce(${alpha2ByNumber}::jsonb ->> e.country, '')
      then 'COUNTRY_MISMATCH' end,
    case when k.status = 'APPROVED' and k.expires_at <= ${horizon} then 'KYC_EXPIRING' end`;
  // Most holders have no finding, and `unnest` is dear. But a holder that is verified in its turn would be so twice.
  const hasFinding = allHolders ? sql`coalesce(${kinds}) is not null` : sql`true`;
  return sql`(
    select h.id || convert_to(found.kind, 'UTF8') as id, found.kind, h.id as holding, h.token, h.account, h.balance,
      case when found.kind = 'RECOVERED_WALLET_NOT_LINKED' then recovered.lost_wallet end as lost_wallet
    from holding h
    join token t on t.id = h.token and t.is_security
    left join identity_registry r on r.id = t.identity_registry
    left join topics_registry required on required.id = r.topics_registry and required.readable
    left join registration e on e.storage = r.storage and e.wallet = h.account
    ${allHolders ? lacking : sql``}
    left join ${kyc} as k on k.wallet = h.account
    left join (
      select distinct on (x.token, x.new_wallet) x.token, x.new_wallet, x.lost_wallet, owner.investor_id
      from recovery x left join ${kyc} as owner on owner.wallet = x.lost_wallet
      order by x.token, x.new_wallet, x.id desc
    ) as recovered on recovered.token = h.token and recovered.new_wallet = h.account
    cross join lateral unnest(array[${kinds}]) as found(kind)
    where h.balance > 0 and ${hasFinding} and found.kind is not null)`;
}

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

/** Each alpha-2 code at its ISO 3166 number. As a `name[]`, whose elements have one size, it is indexed without a search. */
const alpha2ByNumber = `{${Array.from({ length: 999 }, (_, index) => `"${countries.numericToAlpha2(index + 1) ?? ""}"`)}}`;

const registeredIn = sql`(${alpha2ByNumber}::name[])[e.country]`;

export interface Search {
  /** An approval that ends by then is KYC_EXPIRING. */
  horizon: Date;
  /** Judges each token's holders together. Otherwise each is judged in its turn, and a page can stop early. */
  allHolders: boolean;
}

// The statements call a token `t`, a holding `h`, its registration `e` and its KYC record `k`.
// A token has many past versions. Without `distinct on`, PostgreSQL expects each to be current and to multiply the
// findings. It then thinks that one holder will fill a page, and picks the index that starts soonest.
export const securities = sql`(select distinct on (id) id, identity_registry from token where is_security) t
  left join identity_registry r on r.id = t.identity_registry
  left join topics_registry required on required.id = r.topics_registry and required.readable`;

/** A list of expressions, each of which is a holder's kind of finding, or null. */
function kindsOf(claimsHold: RawBuilder<unknown>, horizon: Date): RawBuilder<unknown> {
  return sql`
    case when recovered.lost_wallet is not null then 'RECOVERED_WALLET_NOT_LINKED'
      when k.wallet is null then 'NO_KYC' end,
    case when k.wallet is null then null
      when r.checks_disabled or (e.identity is not null and ${claimsHold}) then nullif(k.status, 'APPROVED') || '_BUT_VERIFIED'
      when k.status = 'APPROVED' then 'APPROVED_BUT_NOT_VERIFIED' end,
    case when e.country is not null and k.country <> coalesce(${registeredIn}, '')
      then 'COUNTRY_MISMATCH' end,
    case when k.expires_at <= ${horizon} and k.status = 'APPROVED' then 'KYC_EXPIRING' end`;
}

/** The latest recovery into each wallet, with the wallet that was lost unless the new one is linked to its investor. */
function recoveries(view: View, which: RawBuilder<unknown>): RawBuilder<unknown> {
  return sql`(
    select distinct on (x.token, x.new_wallet) x.token, x.new_wallet,
      case when heir.wallet is null or heir.investor_id <> owner.investor_id then x.lost_wallet end as lost_wallet
    from recovery x
    left join ${kycWallets(view)} as owner on owner.wallet = x.lost_wallet
    left join ${kycWallets(view)} as heir on heir.wallet = x.new_wallet
    where ${which} order by x.token, x.new_wallet, x.id desc)`;
}

function judgedInTurn(view: View, horizon: Date): RawBuilder<unknown> {
  // `isVerified` would look up the token, its registry and the registration again for every holder.
  const kinds = kindsOf(hasClaims(sql`e.identity`, sql`required.topics`, sql`r.issuers_registry`), horizon);
  return sql`(
    select h.id, h.token, h.account, h.balance, recovered.lost_wallet, array[${kinds}] as kinds
    from ${securities}
    join holding h on h.token = t.id
    left join registration e on e.storage = r.storage and e.wallet = h.account
    left join ${kycWallets(view)} as k on k.wallet = h.account
    left join ${recoveries(view, sql`true`)} as recovered on recovered.token = h.token and recovered.new_wallet = h.account
    where h.balance > 0)`;
}

/**
 * Within one token every join is on one column, and PostgreSQL passes the holdings through narrow hash tables. Across
 * tokens it would hash the wide, joined rows, which at 100,000 holders spill to disk. `offset 0` keeps the tokens apart.
 */
function judgedTogether(view: View, horizon: Date): RawBuilder<unknown> {
  const claimsHold = sql`required.topics is not null and lacking.identity is null`;
  const kinds = kindsOf(claimsHold, horizon);
  const lacking = identitiesLackingClaims(sql`r.storage`, sql`required.topics`, sql`r.issuers_registry`);
  // Most holders pass this quick test. It must hold of nobody who has a finding of any kind.
  const isInOrder = sql`k.recorded_status = 'APPROVED' and coalesce(k.expires_at > ${horizon}, true)
    and k.country = ${registeredIn} and ${claimsHold} and recovered.lost_wallet is null`;
  return sql`(
    select t.id as token, holder.* from ${securities}
    cross join lateral (
      select h.id, h.account, h.balance, recovered.lost_wallet, array[${kinds}] as kinds
      from holding h
      left join registration e on e.storage = r.storage and e.wallet = h.account
      left join ${lacking} as lacking on lacking.identity = e.identity
      left join ${kycWallets(view)} as k on k.wallet = h.account
      left join ${recoveries(view, sql`x.token = t.id`)} as recovered on recovered.new_wallet = h.account
      where h.token = t.id and h.balance > 0 and not coalesce(${isInOrder}, false) and coalesce(${kinds}) is not null
      offset 0
    ) as holder)`;
}

/** One row for each way in which a holder of a security and its KYC record disagree. touched-wallets.ts must know all that it reads. */
export function findings(view: View, { horizon, allHolders }: Search): RawBuilder<FindingRow> {
  return sql`(
    select judged.id || convert_to(found.kind, 'UTF8') as id, found.kind, judged.id as holding,
      judged.token, judged.account, judged.balance,
      case when found.kind = 'RECOVERED_WALLET_NOT_LINKED' then judged.lost_wallet end as lost_wallet
    from ${(allHolders ? judgedTogether : judgedInTurn)(view, horizon)} as judged
    cross join lateral unnest(judged.kinds) as found(kind)
    where found.kind is not null)`;
}

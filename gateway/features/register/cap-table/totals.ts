import { type RawBuilder, sql } from "kysely";
import type { Hex } from "viem";
import { type View, viaReferenceIndex } from "../../../graph-node/index.ts";
import { type KycStatus, kycWallets } from "../kyc/index.ts";

/** A token's holders that have something in common. */
export interface Total {
  /** Tells a token's groups apart. */
  id: string;
  token: Hex;
  balance: string;
  wallets: number;
}

export type InvestorTotal = Total & { investor_id: string | null; wallet: Hex | null };
export type CountryTotal = Total & { country: number | null };
export type KycCountryTotal = Total & { country: string | null };
export type KycStatusTotal = Total & { status: KycStatus | null };

/** Groups the holdings `h` of each token by columns of a joined table. A holder that it lacks is under null. */
function totals<Row>(
  view: View,
  join: RawBuilder<unknown>,
  groups: Record<string, RawBuilder<unknown>>,
): RawBuilder<Row> {
  const keys = sql.join(Object.values(groups));
  const columns = sql.join(Object.entries(groups).map(([name, value]) => sql`${value} as ${sql.id(name)}`));
  return sql`(select concat(${keys}) as id, h.token, ${columns}, sum(h.balance) as balance, count(*)::int as wallets
    from holding h ${join} where h.balance > 0 and ${viaReferenceIndex(view, sql`h.token`)}
    group by h.token, ${keys})`;
}

const withKyc = (view: View): RawBuilder<unknown> =>
  sql`left join ${kycWallets(view)} as k on k.wallet = h.account`;

export function byInvestor(view: View): RawBuilder<InvestorTotal> {
  const wallet = sql`case when k.investor_id is null then h.account end`;
  return totals(view, withKyc(view), { investor_id: sql`k.investor_id`, wallet });
}

export function byKycStatus(view: View): RawBuilder<KycStatusTotal> {
  return totals(view, withKyc(view), { status: sql`k.status` });
}

export function byKycCountry(view: View): RawBuilder<KycCountryTotal> {
  return totals(view, withKyc(view), { country: sql`k.country` });
}

export function byCountry(view: View): RawBuilder<CountryTotal> {
  const registration = sql`join token t on t.id = h.token
    left join identity_registry r on r.id = t.identity_registry
    left join registration e on e.storage = r.storage and e.wallet = h.account`;
  return totals(view, registration, { country: sql`e.country` });
}

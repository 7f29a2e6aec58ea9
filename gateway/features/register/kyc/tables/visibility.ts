// Every read of KYC on a caller's behalf is built here, so that none can forget the role, the organization,
// the bound investor, expiry or the record date.
import { type Expression, type RawBuilder, type SqlBool, sql } from "kysely";
import type { Hex } from "viem";
import { type Caller, organizationFor, requireRole } from "../../../../auth/index.ts";
import { bytes } from "../../../../core/database/index.ts";
import { CodedError } from "../../../../core/errors.ts";
import type { View } from "../../../../graph-node/index.ts";
import type { InvestorRow, KycRow, RevisionRow } from "../rows.ts";

export function notYours(): CodedError {
  return new CodedError(
    "FORBIDDEN",
    "This key is bound to one investor, and may read no other's KYC. Its own is at `viewer { investor }`.",
  );
}

/** For any answer in which a missing row would be read as "no KYC": filters, lists and totals. */
export function requireWholeRegister(caller: Caller): string {
  const organizationId = organizationFor(caller, "KYC_READ");
  if (caller.investorId !== null) throw notYours();
  return organizationId;
}

/** Whether `requireWholeRegister` would let the caller through. */
export function seesWholeRegister(caller: Caller): boolean {
  try {
    requireWholeRegister(caller);
    return true;
  } catch {
    return false;
  }
}

const clocks = new WeakMap<object, Date>();

/** The time against which a view judges KYC expiry. It stands still for the length of a snapshot. */
export function kycNow(view: View): Date {
  if (view.moment.kycTime) return view.moment.kycTime;
  const now = clocks.get(view.snapshot) ?? new Date(Math.max(Date.now(), view.now * 1000));
  clocks.set(view.snapshot, now);
  return now;
}

/** The rows under one alias that the caller may see. */
function visible(caller: Caller, alias: string, investorColumn: string): RawBuilder<SqlBool> {
  const mine = sql<SqlBool>`${sql.id(alias, "organization_id")} = ${organizationFor(caller, "KYC_READ")}`;
  return caller.investorId === null
    ? mine
    : sql`${mine} and ${sql.id(alias, investorColumn)} = ${caller.investorId}`;
}

/** The profile columns of the alias `s`. */
function profileAt(time: Date | Expression<unknown>): RawBuilder<unknown> {
  return sql`
    case when s.status = 'APPROVED' and s.expires_at <= ${time} then 'EXPIRED' else s.status end as status,
    s.status as recorded_status, s.country, s.tier, s.accredited, s.verified_at, s.expires_at`;
}

function inForce(time: Date): RawBuilder<SqlBool> {
  return sql`s.valid_from <= ${time} and (s.valid_until is null or s.valid_until > ${time})`;
}

/** Narrowed for a bound key, so a missing row proves nothing. */
export function visibleWallets(view: View): RawBuilder<KycRow> {
  const { kycTime } = view.moment;
  const allowed = visible(view.caller, "s", "investor_id");
  if (!kycTime) {
    return sql`(select s.address as wallet, s.investor_id, ${profileAt(kycNow(view))}
      from kyc.wallet as s where ${allowed})`;
  }
  return sql`(select link.address as wallet, s.investor_id, ${profileAt(kycTime)}
    from (
      select organization_id, address, investor_id, linked_at, timestamptz 'infinity' as unlinked_at from kyc.wallet
      union all select organization_id, address, investor_id, linked_at, unlinked_at from kyc.past_wallet
    ) as link
    join kyc.revision as s using (organization_id, investor_id)
    where ${allowed} and ${inForce(kycTime)} and link.linked_at <= ${kycTime} and link.unlinked_at > ${kycTime})`;
}

export function visibleInvestors(view: View): RawBuilder<InvestorRow> {
  const { kycTime } = view.moment;
  if (!kycTime) {
    return sql`(select s.id, s.version, s.external_id, s.updated_at, ${profileAt(kycNow(view))}
      from kyc.investor as s where ${visible(view.caller, "s", "id")})`;
  }
  return sql`(select s.investor_id as id, s.version, i.external_id, s.valid_from as updated_at, ${profileAt(kycTime)}
    from kyc.revision as s left join kyc.investor as i on (i.organization_id, i.id) = (s.organization_id, s.investor_id)
    where ${visible(view.caller, "s", "investor_id")} and ${inForce(kycTime)})`;
}

export interface SealedRow {
  id: string;
  sealed_personal: string | null;
  email_digest: Hex | null;
}

/** Today's names and emails, still encrypted. */
export function visibleSealed(caller: Caller): RawBuilder<SealedRow> {
  requireRole(caller, "PERSONAL_DATA");
  return sql`(select s.id, s.sealed_personal, s.email_digest from kyc.investor as s where ${visible(caller, "s", "id")})`;
}

export type ExportRow = InvestorRow & { sealed_personal: string | null; wallet: Hex };

/** The next of today's records, a row for each wallet, since an investor may have a thousand. */
export function exportPage(
  caller: Caller,
  now: Date,
  last: ExportRow | undefined,
  size: number,
): RawBuilder<ExportRow> {
  const past =
    last && sql`and s.id >= ${last.id} and (s.id, own.address) > (${last.id}, ${bytes(last.wallet)})`;
  return sql`
    select s.id, s.external_id, s.sealed_personal, ${profileAt(now)}, own.address as wallet
    from kyc.investor as s cross join lateral (
      select address from kyc.wallet where investor_id = s.id and organization_id = s.organization_id order by address
    ) as own
    where ${visible(caller, "s", "id")} ${past ?? sql``}
    order by s.id, own.address limit ${size}`;
}

export function visibleRevisions(view: View): RawBuilder<RevisionRow> {
  const { kycTime } = view.moment;
  const until = kycTime
    ? sql`case when s.valid_until <= ${kycTime} then s.valid_until end`
    : sql`s.valid_until`;
  return sql`(select s.investor_id || '/' || s.version as id, s.investor_id, s.version, s.valid_from,
      ${until} as valid_until,
      ${profileAt(sql`least(s.valid_until, ${kycNow(view)})`)}
    from kyc.revision as s
    where ${visible(view.caller, "s", "investor_id")} ${kycTime ? sql`and s.valid_from <= ${kycTime}` : sql``})`;
}

/**
 * A subquery with one row for each wallet that has a KYC record, as this view sees it. A wallet that it lacks
 * has none: a caller who may not see every row gets FORBIDDEN.
 */
export function kycWallets(view: View): RawBuilder<KycRow> {
  requireWholeRegister(view.caller);
  return visibleWallets(view);
}

/** Like `kycWallets`, with one row for each investor. */
export function kycInvestors(view: View): RawBuilder<InvestorRow> {
  requireWholeRegister(view.caller);
  return visibleInvestors(view);
}

/** A subquery of today's wallets of the investor that a key is bound to. Empty for any other caller. */
export function ownWallets({ organizationId, investorId }: Caller): RawBuilder<Pick<KycRow, "wallet">> {
  return sql`(select address as wallet from kyc.wallet
    where organization_id = ${organizationId} and investor_id = ${investorId})`;
}

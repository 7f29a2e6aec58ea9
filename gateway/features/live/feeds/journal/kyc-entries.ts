import { type RawBuilder, sql } from "kysely";
import type { Hex } from "viem";
import { anyBytes } from "../../../../core/database/index.ts";
import type { View } from "../../../../graph-node/index.ts";
import type { Appendix, KycChangeKind, Restatement } from "./entry.ts";

export type OrganizationNotice = Restatement & { organization_id: string };

export interface KycNews {
  id: string;
  organization_id: string;
  investor_id: string;
  version: number;
  kind: KycChangeKind;
  /** Those of its wallets that have ever made an offer. */
  makers: Hex[];
  at: Date;
}

export async function readKycInbox(view: View, limit: number): Promise<KycNews[]> {
  const { rows } = await sql<KycNews>`
    select id, organization_id, investor_id, version, kind, at, array(
      select distinct wallet from unnest(wallets) as wallet
      where exists (select from offer where offer.maker = wallet offset 0)) as makers
    from feed.kyc_inbox order by id limit ${sql.lit(limit)}`.execute(view.db);
  return rows;
}

type Keeper = { maker: Hex; organization_id: string };

/** The organizations that have, or have had, a record of each of these makers. */
export async function recordKeepers(view: View, makers: Hex[]): Promise<Keeper[]> {
  if (makers.length === 0) return [];
  const { rows } = await sql<Keeper>`
    select address as maker, organization_id from kyc.wallet
    where organization_id = any(array(select id from cadastre.organization)) and ${anyBytes("address", makers)}
    union select address, organization_id from kyc.past_wallet where ${anyBytes("address", makers)}
    union select maker, organization_id from feed.entry cross join lateral unnest(wallets) as maker
    where topic = 'erasure' and ${anyBytes("maker", makers)}`.execute(view.db);
  return rows;
}

/** Adds the changes' own entries, and returns what each maker's open offers must be restated for. */
export function addKycEntries(
  appendix: Appendix,
  news: KycNews[],
  block: number,
): Map<Hex, OrganizationNotice[]> {
  const notices = new Map<Hex, OrganizationNotice[]>();
  for (const { organization_id, investor_id, version, kind, makers, at: time } of news) {
    const [at, erased] = [time.getTime(), kind === "ERASED"];
    const common = { organization_id, block, before: null, detail: null };
    appendix.add<"kyc">({ ...common, topic: "kyc", kind, after: { investor_id, version, at } });
    if (erased && makers.length > 0) {
      appendix.add<"erasure">({ ...common, topic: "erasure", kind: "ERASED", wallets: makers, after: null });
    }
    for (const maker of makers)
      notices.set(maker, [...(notices.get(maker) ?? []), { organization_id, at, erased }]);
  }
  return notices;
}

/**
 * The approvals that lapse between two readings of the clock, as rows for the inbox: there may be more than
 * one step should take. The clock runs backwards when a reorg drops a block that was dated ahead of it.
 */
export function lapses(before: number, after: number): RawBuilder<unknown> {
  return sql`
    select organization_id, investor_id, version, ${after < before ? "UPDATED" : "EXPIRED"}::text as kind, array(
      select address from kyc.wallet as link
      where (link.organization_id, link.investor_id) = (revision.organization_id, revision.investor_id)
      union select address from kyc.past_wallet as link
      where (link.organization_id, link.investor_id) = (revision.organization_id, revision.investor_id)
    ) as wallets, expires_at as at
    from kyc.revision
    where status = 'APPROVED' and expires_at > to_timestamp(${Math.min(before, after)})
      and expires_at <= to_timestamp(${Math.max(before, after)})
      and expires_at > valid_from and expires_at < coalesce(valid_until, 'infinity')`;
}

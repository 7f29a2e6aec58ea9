import { type SqlBool, sql } from "kysely";
import type { Hex } from "viem";
import { anyBytes } from "../../../../core/database/index.ts";
import type { View } from "../../../../graph-node/index.ts";
import { walletLinks } from "../../../register/kyc/index.ts";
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
  const theirs = sql<SqlBool>`organization_id = any(array(select id from cadastre.organization))
    and ${anyBytes("address", makers)}`;
  const { rows } = await sql<Keeper>`
    select address as maker, organization_id from ${walletLinks(theirs)} as link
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

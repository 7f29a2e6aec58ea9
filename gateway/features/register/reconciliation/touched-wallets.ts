// The wallets whose findings may differ between two snapshots. Whatever findings.ts reads must be covered here.
import { type Expression, type RawBuilder, type SqlBool, sql } from "kysely";
import type { Hex } from "viem";
import { anyBytes, bytesArray } from "../../../core/database/index.ts";
import {
  type Head,
  hasOnlyAdvanced,
  indexVersion,
  lastVersionId,
  laterVersions,
  type View,
  versions,
} from "../../../graph-node/index.ts";
import { issuerTrust } from "../identities/index.ts";
import {
  kycNow,
  kycWallets,
  type RecordsVersion,
  recordsVersion,
  requireWholeRegister,
  walletsChangedSince,
} from "../kyc/index.ts";
import { securities } from "./findings.ts";

/** Null for every security. */
export type Tokens = readonly Hex[] | null;

/** What a snapshot's findings rest on. */
export interface Basis {
  head: Head;
  /** A digest of all that bears on every holder at once. */
  rules: string;
  versionIds: Record<"holding" | "registration" | "claim", string>;
  records: RecordsVersion;
  kycTime: Date;
}

/** Judging this many in their turn costs about a fifth of judging 10,000 together. */
const maxTouched = 500;

export function isAmong(column: string, tokens: Tokens): RawBuilder<SqlBool> {
  return tokens ? anyBytes(column, tokens) : sql`true`;
}

/** With the server's start, because one that took over from another may number its versions anew. */
function rulesOf(view: View, tokens: Tokens): RawBuilder<string> {
  return sql`encode(sha256(convert_to(row(pg_postmaster_start_time(), ${indexVersion(view.head)}, ${issuerTrust}, array(
    select row(t.id, r.storage, r.checks_disabled, r.issuers_registry, required.topics)::text
    from ${securities} where ${isAmong("t.id", tokens)} order by 1))::text, 'UTF8')), 'hex')`;
}

export async function basisOf(view: View, tokens: Tokens): Promise<Basis> {
  const [records, { rows }] = await Promise.all([
    recordsVersion(view.db, requireWholeRegister(view.caller)),
    sql<Basis["versionIds"] & Pick<Basis, "rules">>`
      select ${rulesOf(view, tokens)} as rules, ${lastVersionId(view, "holding")} as holding,
        ${lastVersionId(view, "registration")} as registration, ${lastVersionId(view, "claim")} as claim`.execute(
      view.db,
    ),
  ]);
  const { rules, ...versionIds } = rows[0] as (typeof rows)[number];
  return { head: view.head, rules, versionIds, records, kycTime: kycNow(view) };
}

/** Null if they cannot be listed: too many, or the rules, the branch or the index itself has changed. */
export async function touchedWallets(view: View, tokens: Tokens, basis: Basis): Promise<Hex[] | null> {
  if (!hasOnlyAdvanced(basis.head, view.head)) return null;
  const recorded = await walletsChangedSince(
    view.db,
    requireWholeRegister(view.caller),
    basis.records,
    maxTouched,
  );
  if (!recorded || recorded.length >= maxTouched) return null;

  const block = basis.head.number;
  const later = (table: keyof Basis["versionIds"], only?: Expression<SqlBool>): RawBuilder<unknown> =>
    laterVersions(view, table, { block, versionId: basis.versionIds[table] }, maxTouched, only);
  const isJudged = sql<SqlBool>`token = any(array(select id from token where is_security and ${isAmong("id", tokens)}))`;
  // A concurrent request may have made the basis a moment later than this view.
  const [from, until] = [basis.kycTime, kycNow(view)].sort((one, other) => one.getTime() - other.getTime());
  // A claim yields a row even if nobody is registered with it, so that a list that was cut short is seen to be long.
  const { rows } = await sql<{ rules: string; wallets: (Hex | null)[] }>`
    select ${rulesOf(view, tokens)} as rules, array(
      select account from ${later("holding", isJudged)} as changed
      union all select wallet from ${later("registration")} as changed
      union all select entry.wallet from ${later("claim")} as changed left join lateral (
        select wallet from registration where identity = changed.identity offset 0) as entry on true
      union all select wallet from ${kycWallets(view)} as k
        where recorded_status = 'APPROVED' and expires_at between (select ${from}::timestamptz) and (select ${until}::timestamptz)
      union all select new_wallet from recovery
        where ${versions.loggedAfter(sql`id`, block)} or lost_wallet = any(${bytesArray(recorded)})
      limit ${sql.lit(maxTouched)}) as wallets`.execute(view.db);
  const { rules, wallets } = rows[0] as (typeof rows)[number];
  if (rules !== basis.rules || wallets.length + recorded.length >= maxTouched) return null;
  return [...new Set([...recorded, ...wallets])].filter((wallet) => wallet !== null);
}

// A total needs every holder judged. So one pass is kept, and a later request judges only the wallets touched since.
// That makes a page with its total three times as fast.
import { type RawBuilder, sql } from "kysely";
import { LRUCache } from "lru-cache";
import type { Hex } from "viem";
import { anyBytes, bytesArray } from "../../../core/database/index.ts";
import { perGateway } from "../../../core/services.ts";
import type { View } from "../../../graph-node/index.ts";
import { kycNow, kycWallets, requireWholeRegister } from "../kyc/index.ts";
import { type FindingRow, findings } from "./findings.ts";
import { type Basis, basisOf, isAmong, type Tokens, touchedWallets } from "./touched-wallets.ts";

const dayMs = 86_400_000;
const maxFindings = 50_000;

const columnTypes = {
  kind: "text",
  holding: "bytea",
  balance: "numeric",
  lost_wallet: "bytea",
  expires_at: "timestamptz",
};
type Column = keyof typeof columnTypes;
const columns = Object.keys(columnTypes) as Column[];

interface Pass {
  basis: Basis;
  horizon: Date;
  /** Each column as PostgreSQL writes an array, to be handed back unread. Null if there were too many findings. */
  arrays: Record<Column, string> | null;
}

// They are about people, so they leave memory on time even if nobody asks again.
const passesOf = perGateway(
  () =>
    new LRUCache<string, Pass>({
      max: 1000,
      maxSize: 32_000_000,
      sizeCalculation: ({ arrays }, key) =>
        Object.values(arrays ?? {}).reduce((size, { length }) => size + length, key.length),
      ttl: 600_000,
      ttlAutopurge: true,
    }),
);

async function judgeAll(view: View, tokens: Tokens, horizon: Date): Promise<Pass> {
  const arrays = columns.map(
    (name) => sql`coalesce(array_agg(${sql.id(name)}), '{}')::text as ${sql.id(name)}`,
  );
  const [basis, { rows }] = await Promise.all([
    basisOf(view, tokens),
    sql<Record<Column, string>>`select ${sql.join(arrays)} from (
      select found.*, case when kind = 'KYC_EXPIRING' then
        (select expires_at from ${kycWallets(view)} as k where k.wallet = found.account) end as expires_at
      from ${findings(view, { horizon, allHolders: true })} as found
      where ${isAmong("found.token", tokens)} limit ${sql.lit(maxFindings + 1)}
    ) as found having count(*) <= ${sql.lit(maxFindings)}`.execute(view.db),
  ]);
  return { basis, horizon, arrays: rows[0] ?? null };
}

function rowsOf(arrays: Record<Column, string>, horizon: Date): RawBuilder<FindingRow> {
  const given = columns.map((name) => sql`unnest(${arrays[name]}::${sql.raw(columnTypes[name])}[])`);
  // A holding's id is its token and its wallet.
  return sql`(
    select holding || convert_to(kind, 'UTF8') as id, kind, holding, substring(holding for 20) as token,
      substring(holding from 21) as account, balance, lost_wallet
    from rows from (${sql.join(given)}) as kept(${sql.join(columns.map((name) => sql.id(name)))})
    where coalesce(expires_at <= ${horizon}, true))`;
}

/** How many days ahead a pass looks. Nearby horizons share one, and a distant one does not swell theirs. */
function reachOf(view: View, horizon: Date): number {
  const days = (horizon.getTime() - kycNow(view).getTime()) / dayMs;
  return 45 * 2 ** Math.max(0, Math.ceil(Math.log2(days / 45)));
}

interface Update {
  arrays: Pass["arrays"];
  touched: Hex[];
}

async function keptOrNew(view: View, key: string, tokens: Tokens, reach: number): Promise<Update> {
  const passes = passesOf(view.services);
  const horizon = kycNow(view).getTime() + reach * dayMs;
  const kept = passes.get(key);
  if (kept && kept.horizon.getTime() >= horizon) {
    const touched = await touchedWallets(view, tokens, kept.basis);
    if (touched) return { arrays: kept.arrays, touched };
  }
  // The extra day lets the pass serve the same question later.
  const pass = await judgeAll(view, tokens, new Date(horizon + dayMs));
  passes.set(key, pass);
  return { arrays: pass.arrays, touched: [] };
}

/** The rows of `findings` for some tokens, to be read whole. */
export async function allFindings(
  view: View,
  tokens: Tokens,
  horizon: Date,
): Promise<RawBuilder<FindingRow>> {
  if (view.moment.block !== null || view.moment.kycTime) return findings(view, { horizon, allHolders: true });

  const reach = reachOf(view, horizon);
  const key = JSON.stringify([requireWholeRegister(view.caller), reach, tokens && [...tokens].sort()]);
  const { arrays, touched } = await view.memo(`findings ${key}`, () => keptOrNew(view, key, tokens, reach));
  if (!arrays) return findings(view, { horizon, allHolders: true });

  const kept = rowsOf(arrays, horizon);
  if (touched.length === 0) return kept;
  return sql`(select * from ${kept} as kept where account not in (select unnest(${bytesArray(touched)}))
    union all select * from ${findings(view, { horizon, allHolders: false })} as found
    where ${anyBytes("found.account", touched)})`;
}

import { type Expression, type RawBuilder, type SqlBool, sql } from "kysely";
import type { Hex } from "viem";
import { builder, describedEnum } from "../../../api/graphql/index.ts";
import { inRange, List, type ListArguments, oneOf, type Reading } from "../../../api/lists/index.ts";
import { bytes, bytesArray } from "../../../core/database/index.ts";
import { CodedError } from "../../../core/errors.ts";
import { batched, type Seen, type View, versions } from "../../../graph-node/index.ts";
import { accountFilter, accountIn } from "../accounts/index.ts";
import { kycBeside, kycCriteria } from "../kyc/index.ts";
import { Token, type TokenNode } from "../tokens/index.ts";
import { balanceBeforeHolding } from "./balances.ts";
import { differsIn } from "./differences.ts";
import {
  type Bounds,
  blockIn,
  boundsOf,
  indexedLate,
  type Period,
  type PeriodArguments,
  periodOf,
  precedesIndex,
  recordDatesArgs,
} from "./period.ts";

const kinds = {
  ENTERED: "It held nothing, and now holds some.",
  LEFT: "It held some, and now holds nothing.",
  ROSE: "It holds more.",
  FELL: "It holds less, and still some.",
};

interface ChangeRow {
  token: Hex;
  account: Hex;
  before: string | null;
  after: string;
  change: string | null;
  kind: keyof typeof kinds | null;
}

export type ChangeNode = Seen<ChangeRow>;

interface Comparison {
  /** Null for just before each token's first indexed block, which keeps one statement for all tokens. */
  opening: number | null;
  closing: number;
  /** Whether so many holdings changed that a page is found sooner by going through the holders in order. */
  walk: boolean;
}

export const thresholds = {
  /** Up to this many changed holdings are found and sorted for each page. */
  fewChanges: 4000,
};

/** The version under an alias is in force at the later record date, and was not at the earlier. */
function isNewer(alias: string, { opening, closing }: Omit<Comparison, "walk">): RawBuilder<SqlBool> {
  return sql`${versions.inForceAt(alias, closing)} and ${versions.writtenAfter(alias, opening ?? -1)}`;
}

/** Reads the versions that were replaced between the two dates, and those that replaced them. */
function changedPairs(view: View, comparison: Comparison): RawBuilder<unknown> {
  const { opening, closing } = comparison;
  const holdings = sql`${versions.of(view, "holding")} h where ${versions.viaReference(sql`h.token`)}`;
  return sql`(select token, account, max(before) as before, max(after) as after from (
      select token, account, null::numeric as before, balance as after from ${holdings} and ${isNewer("h", comparison)}
      union all
      select token, account, balance, null from ${holdings}
        and ${versions.inForceAt("h", opening ?? -1)} and ${versions.replacedBy("h", closing)}
    ) as version group by token, account)`;
}

/** Only the latest versions are indexed in order, and every holding has one. The limits keep the joins as loops. */
function walkedPairs(view: View, comparison: Comparison): RawBuilder<unknown> {
  const balanceIf = (condition: RawBuilder<SqlBool>): RawBuilder<unknown> =>
    sql`(select balance from ${versions.of(view, "holding")} v where v.id = h.token || h.account and ${condition} limit 1)`;
  return sql`(select h.token, h.account, b.balance as before, a.balance as after
    from ${versions.of(view, "holding")} h
    cross join lateral ${balanceIf(isNewer("v", comparison))} as a
    left join lateral ${balanceIf(versions.inForceAt("v", comparison.opening ?? -1))} as b on true
    where ${versions.isLatest("h")})`;
}

function selectChanges(view: View, { scope, whole }: Required<Reading<Comparison>>): Expression<ChangeRow> {
  const pairs = scope.walk && !whole ? walkedPairs : changedPairs;
  const unmet = balanceBeforeHolding(view, sql`pair.account`, scope.opening ?? sql`(t.first_block - 1)`);
  // Without the offset, the subquery would be planned and run again for each use of its value.
  return sql`(select pair.token, pair.account, known.before, after, after - known.before as change,
      case when known.before = 0 then 'ENTERED' when after > known.before then 'ROSE'
        when after < known.before then case when after = 0 then 'LEFT' else 'FELL' end end as kind
    from ${pairs(view, scope)} as pair cross join lateral (
      select coalesce(pair.before, (select ${unmet} from token t where t.id = pair.token)) as before offset 0
    ) as known where known.before is distinct from after)`;
}

function changedMany(view: View, token: Hex, dates: Omit<Comparison, "walk">): Promise<boolean | null> {
  const create = (): ((view: View, token: Hex) => Promise<boolean | null>) =>
    batched(async (_, tokens) => {
      const { rows } = await sql<{ token: Hex }>`
        select asked.token from unnest(${bytesArray(tokens)}) as asked(token) where exists (
          select from ${versions.of(view, "holding")} a where a.token = asked.token and ${isNewer("a", dates)}
          offset ${sql.lit(thresholds.fewChanges)})`.execute(view.db);
      return new Map(rows.map((row) => [row.token, true]));
    });
  return view.memo(`changed/${dates.opening}/${dates.closing}`, create)(view, token);
}

/**
 * Whether wallets that the index had not met by the later date changed too: the supply was read again between the two
 * dates, and both it and their part of it were another. Only a token that opened with a supply has such wallets. In any other, the
 * unattributed supply is what a rebase has rounded off.
 */
async function unmetWalletsChanged(token: TokenNode, { opening, closing }: Period): Promise<boolean> {
  const { view } = token;
  const after = Math.max(opening, token.first_block);
  if ((token.seeded_at ?? -1) <= after || BigInt(token.opening_supply) <= 0n) return false;
  const version = (alias: string): RawBuilder<unknown> =>
    sql`${versions.of(view, "token")} ${sql.id(alias)} where ${sql.id(alias, "id")} = ${bytes(token.id)}`;
  const versionAt = (block: versions.Block): RawBuilder<unknown> =>
    sql`${version("past")} and ${versions.inForceAt("past", block)}`;
  const read = async (): Promise<boolean> => {
    const { rows } = await sql`select 1 as found from ${version("v")} and ${versions.writtenAfter("v", after)}
      and v.seeded_at = ${versions.writtenIn("v")} and v.seeded_at <= ${closing}::int
      and (select past.total_supply <> v.total_supply and past.unattributed_supply <> v.unattributed_supply
        from ${versionAt(sql`(v.seeded_at - 1)`)})
      and (select past.unattributed_supply > 0 from ${versionAt(closing)}) limit 1`.execute(view.db);
    return rows.length > 0;
  };
  return view.memo(`unmet/${token.id}/${after}/${closing}`, read);
}

/**
 * Refuses record dates between which the index cannot list every change.
 *
 * @param partial whether to answer although verification has found a difference
 */
export async function recordDatesOf(token: TokenNode, bounds: Bounds, partial: boolean): Promise<Period> {
  const period = periodOf(token.view, token, bounds);
  const incomplete = (message: string): CodedError => new CodedError("HISTORY_INCOMPLETE", message);
  if (token.too_many_holders)
    throw incomplete(
      "This token has rebased with too many holders to read again, so its changes are unknown.",
    );
  const [late, unmetChanged, differs] = await Promise.all([
    precedesIndex(token, period.opening),
    unmetWalletsChanged(token, period),
    !partial && differsIn(token, period),
  ]);
  if (late) throw indexedLate(token, `Compare from block ${token.first_block - 1} or later.`);
  if (unmetChanged)
    throw incomplete(
      "Between these dates, as in a rebase, the balances of wallets that the index has not met changed too. Compare dates on one side of that, or index the token from its deployment.",
    );
  if (differs)
    throw incomplete(
      "This token's `verification` is DIFFERS at one of these dates, so its changes may be wrong. Set `partial` to true to have them as they are.",
    );
  return period;
}

async function comparisonOf(
  token: TokenNode,
  { opening, closing }: Period,
  args: ListArguments & PeriodArguments,
): Promise<Comparison> {
  const fromStart = (args.fromBlock ?? args.from) == null && opening === token.first_block - 1;
  const dates = { opening: fromStart ? null : opening, closing };
  // Under a filter, a walk may pass every holder before its page is full.
  const mayWalk = !args.where && (args.orderBy ?? "ADDRESS").startsWith("ADDRESS");
  return { ...dates, walk: mayWalk && (await changedMany(token.view, token.id, dates)) === true };
}

const ChangeKind = describedEnum("HoldingChangeKind", "How a wallet's balance changed.", kinds);

const HoldingChange = builder.objectRef<ChangeNode>("HoldingChange").implement({
  description: "A wallet whose balance differs between two record dates.",
  fields: (t) => ({
    account: t.field(accountIn("account", "The wallet.")),
    before: t.expose("before", {
      type: "BigInt",
      nullable: true,
      description:
        "The balance at the earlier date. Null, with `change` and `kind`, if the wallet came by tokens without a log at a time that the index cannot tell.",
    }),
    after: t.expose("after", { type: "BigInt", description: "The balance at the later date." }),
    change: t.expose("change", { type: "BigInt", nullable: true, description: "`after` less `before`." }),
    kind: t.expose("kind", { type: ChangeKind, nullable: true, description: "The direction of the change." }),
  }),
});

const changes = new List<ChangeRow>({
  node: HoldingChange,
  select: selectChanges,
  key: { column: "account", type: "bytea" },
  orders: {
    ADDRESS: { by: "the wallet's address", value: (row) => row.account },
    CHANGE: { by: "the change, with its sign", value: (row) => sql`coalesce(${row.change}, 0)` },
  },
  defaultOrder: "ADDRESS_ASC",
  filters: {
    kind: oneOf(ChangeKind, (row) => row.kind, "Of any of these kinds."),
    account: accountFilter.on((row) => row.account, "The wallet matches."),
    change: inRange("BigInt", (row) => row.change, "The change, with its sign, is within these bounds."),
    ...kycCriteria((row) => row.account),
  },
});
changes.lookAhead(kycBeside("account"));

changes.addTo(Token, "changes", {
  description: "The wallets that entered, left, rose or fell between two record dates.",
  parentKey: (token) => token.id,
  link: "token",
  args: {
    ...recordDatesArgs,
    ...builder.args((t) => ({
      partial: t.boolean({
        description: "Answer even if the token's `verification` is DIFFERS at one of the dates.",
      }),
    })),
  },
  async scope(token, args: ListArguments & PeriodArguments & { partial?: boolean | null }) {
    const bounds = await boundsOf(args, "recordDate", blockIn(token.view));
    return comparisonOf(token, await recordDatesOf(token, bounds, args.partial ?? false), args);
  },
});

/** Every change between two record dates, by address, a page at a time. */
export async function* scanChanges(token: TokenNode, period: Period): AsyncGenerator<ChangeNode[]> {
  const scope = await comparisonOf(token, period, {});
  yield* changes.scan(token.view, { scope }, (row) => sql<boolean>`${row.token} = ${bytes(token.id)}`);
}

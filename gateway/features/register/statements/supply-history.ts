import { type Expression, sql } from "kysely";
import type { Hex } from "viem";
import { builder, describedEnum } from "../../../api/graphql/index.ts";
import { inTimeRange, type Join, List, type ListArguments, type Reading } from "../../../api/lists/index.ts";
import { type Seen, timeOf, type View, versions } from "../../../graph-node/index.ts";
import { Token } from "../tokens/index.ts";
import { differsAt } from "./differences.ts";

const intervals = {
  DAY: "From midnight, UTC.",
  WEEK: "From Monday, UTC.",
  MONTH: "From the first of the month, UTC.",
};

interface Series {
  interval: keyof typeof intervals;
  /** In seconds. */
  until: number;
}

interface PointRow {
  id: string;
  token: Hex;
  start: string;
  holders: number;
  /** The last block, up to the interval's end, that changed the supply or the holders. */
  block: number;
  total_supply?: string | null;
  all_listed?: boolean | null;
}

const HistoryInterval = describedEnum("HistoryInterval", "The step of a series over time.", intervals);

const SupplyPoint = builder.objectRef<Seen<PointRow>>("SupplyPoint").implement({
  description:
    "A token's supply and holders at the end of a day, a week or a month. The last point is as of the block that is read.",
  fields: (t) => ({
    start: t.expose("start", { type: "DateTime", description: "The start of the interval." }),
    totalSupply: t.expose("total_supply", {
      type: "BigInt",
      nullable: true,
      description: "The amount in existence. Null if the contract did not say, or that history was pruned.",
    }),
    holderCount: t.int({
      nullable: true,
      description:
        "How many wallets held some. Null unless the wallets that the index had met then held the whole supply.",
      resolve: (point) => (point.all_listed ? point.holders : null),
    }),
    listedHolderCount: t.exposeInt("holders", {
      description:
        "How many of the wallets that the index had met held some: the least that `holderCount` can be.",
    }),
    complete: t.boolean({
      description:
        "False if `holderCount` is null, or if the token's `verification` is DIFFERS, then or at the block that is read.",
      resolve: async ({ view, token, block, all_listed }) =>
        all_listed === true && !(await differsAt(view, token, [block, view.block])),
    }),
  }),
});

function selectPoints(_: View, { scope }: Required<Reading<Series>>): Expression<PointRow> {
  const unit = scope.interval.toLowerCase();
  const startOf = (day: Expression<unknown>): Expression<Date> =>
    sql`date_trunc(${unit}, to_timestamp(${day} * 86400::bigint))`;
  return sql`(select point.start::text as id, t.id as token, point.* from token t cross join lateral (
    select extract(epoch from start)::bigint as start,
      (sum(moved.holder_change) over so_far)::int as holders, max(moved.last_block) over so_far as block
    from generate_series(
      (select ${startOf(sql`min(d.day)`)} from token_day d where d.token = t.id),
      to_timestamp(${scope.until}), ${`1 ${unit}`}::interval
    ) as series(start)
    left join (
      select ${startOf(sql`d.day`)} as start, sum(d.holder_change) as holder_change, max(d.last_block) as last_block
      from token_day d where d.token = t.id group by 1
    ) as moved using (start)
    window so_far as (order by start)
  ) as point)`;
}

const supplyThen: Join<PointRow> = {
  name: "supply",
  select: (point, view) => sql`
    select v.total_supply, v.total_supply is not null and v.unattributed_supply = 0 as all_listed
    from ${versions.of(view, "token")} v where v.id = ${point.token} and ${versions.inForceAt("v", point.block)}`,
};

const points = new List<PointRow>({
  node: SupplyPoint,
  select: selectPoints,
  key: { column: "id", type: "text" },
  orders: { START: { by: "time", value: (row) => row.start } },
  defaultOrder: "START_DESC",
  filters: { start: inTimeRange((row) => row.start, "The interval starts within these times.") },
});
points.lookAhead(() => supplyThen);

points.addTo(Token, "supplyHistory", {
  description:
    "The supply and the number of holders for every interval since the token was first indexed, latest first.",
  parentKey: (token) => token.id,
  link: "token",
  args: builder.args((t) => ({
    interval: t.field({ type: HistoryInterval, defaultValue: "DAY", description: "The step of the series." }),
  })),
  scope: async (
    { view },
    args: ListArguments & { interval?: Series["interval"] | null },
  ): Promise<Series> => ({
    interval: args.interval ?? "DAY",
    // At the head, not the clock: an index that lags knows nothing of the days since its block.
    until: view.moment.block === null ? await timeOf(view, view.block) : view.now,
  }),
});

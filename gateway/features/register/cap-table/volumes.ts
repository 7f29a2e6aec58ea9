import { sql } from "kysely";
import type { Hex } from "viem";
import { builder } from "../../../api/graphql/index.ts";
import { inTimeRange, List } from "../../../api/lists/index.ts";
import type { Seen } from "../../../graph-node/index.ts";
import { CapTable } from "./cap-table.ts";

interface DailyVolumeRow {
  id: string;
  token: Hex;
  day: string;
  transfers: number;
  transferred: string;
  minted: string;
  burned: string;
}

const DailyVolume = builder.objectRef<Seen<DailyVolumeRow>>("DailyVolume").implement({
  description: "A token's movements in one UTC day.",
  fields: (t) => ({
    day: t.expose("day", { type: "DateTime", description: "The start of the day." }),
    transferCount: t.exposeInt("transfers", { description: "How many transfers, mints and burns aside." }),
    transferVolume: t.expose("transferred", { type: "BigInt", description: "The amount that they moved." }),
    mintVolume: t.expose("minted", { type: "BigInt", description: "The amount minted." }),
    burnVolume: t.expose("burned", { type: "BigInt", description: "The amount burned." }),
  }),
});

new List<DailyVolumeRow>({
  node: DailyVolume,
  select: () => sql`(
    select day::text as id, token, day, (count(*) filter (where kind = 'TRANSFER'))::int as transfers,
      coalesce(sum(amount) filter (where kind = 'TRANSFER'), 0) as transferred,
      coalesce(sum(amount) filter (where kind = 'MINT'), 0) as minted,
      coalesce(sum(amount) filter (where kind = 'BURN'), 0) as burned
    from (select token, kind, amount, "timestamp" / 86400 * 86400 as day from transfer) as moved
    group by token, day)`,
  key: { column: "id", type: "text" },
  orders: { DAY: { by: "day", value: (row) => row.day } },
  defaultOrder: "DAY_DESC",
  filters: { day: inTimeRange((row) => row.day, "The day starts within these times.") },
}).addTo(CapTable, "dailyVolumes", {
  description: "Transfers, mints and burns for each day that had any, latest first.",
  parentKey: (token) => token.id,
  link: "token",
});

// The rows of the index that the journal follows. Their ids begin with the block number and the log index.
import { type RawBuilder, sql } from "kysely";
import { type Hex, numberToHex } from "viem";
import { columnsOf } from "../../../../api/lists/index.ts";
import { bytes } from "../../../../core/database/index.ts";
import type { FillRow, OfferEventRow, TransferRow, View } from "../../../../graph-node/index.ts";
import { offerPrice, priceBefore, type TradeRow, tradePrice } from "../../../market/offers/index.ts";

const tables = ["offer_event", "fill", "transfer"];

/** Sorts before the id of every log in a block, and after those of the block before. */
export function startOfBlock(block: number): Hex {
  return numberToHex(Math.max(block, 0), { size: 4 });
}

/** `position` and `fingerprint` of every followed row. */
export const followedRows: RawBuilder<unknown> = sql.raw(
  `(${tables.map((table) => `select id as position, md5(${table}::text) as fingerprint from ${table}`).join(" union all ")})`,
);

/** Identifies the last rows up to a block. A reorg that changes any earlier row removes these too. */
export async function markAt(view: View, block: number): Promise<string> {
  const lastRows = tables.map(
    (table) => sql`(select md5(last::text) from ${sql.raw(table)} as last
      where id < ${bytes(startOfBlock(block + 1))} order by id desc limit 1)`,
  );
  const { rows } = await sql<{ mark: string }>`select concat_ws('/', ${sql.join(lastRows)}) as mark`.execute(
    view.db,
  );
  return rows[0]?.mark ?? "";
}

/** The block that holds the row so many after a position, if there are that many. */
export async function blockAfterRows(view: View, from: Hex, count: number): Promise<number | undefined> {
  const lastRows = tables.map(
    (table) => sql`(select block_number from ${sql.raw(table)} where id >= ${bytes(from)}
      order by id offset ${sql.lit(count)} limit 1)`,
  );
  const { rows } = await sql<{ block: number | null }>`select least(${sql.join(lastRows)}) as block`.execute(
    view.db,
  );
  return rows[0]?.block ?? undefined;
}

type Marked<Row> = Row & { fingerprint: string };

export type OfferLog = OfferEventRow & { price: string | null; price_before: string | null };
export type TradeLog = TradeRow & { previous: { price: string | null } | null };

export interface NewRows {
  offerLogs: Marked<OfferLog>[];
  trades: Marked<TradeLog>[];
  transfers: Marked<TransferRow>[];
}

const offerLog = columnsOf<OfferEventRow>("offer_event");
export const offerLogColumns = sql`offer_event.*, ${offerPrice(offerLog.offer, offerLog)} as price,
  ${priceBefore(offerLog)} as price_before`;

/** The rows from a position to the end of a block. */
export async function rowsBetween(view: View, from: Hex, lastBlock: number): Promise<NewRows> {
  const read = async <Row>(table: string, columns: RawBuilder<unknown>): Promise<Marked<Row>[]> => {
    const { rows } = await sql<Marked<Row>>`
      select ${columns}, md5(${sql.raw(table)}::text) as fingerprint from ${sql.raw(table)}
      where id >= ${bytes(from)} and id < ${bytes(startOfBlock(lastBlock + 1))}`.execute(view.db);
    return rows;
  };
  const [offerLogs, trades, transfers] = await Promise.all([
    read<OfferLog>("offer_event", offerLogColumns),
    read<TradeLog>(
      "fill",
      sql`fill.*, ${tradePrice(columnsOf<FillRow>("fill"))} as price, (
        select jsonb_build_object('price', ${tradePrice(columnsOf<FillRow>("earlier"))}::text) from fill as earlier
        where earlier.token = fill.token and earlier.payment_token = fill.payment_token and earlier.id < fill.id
        order by earlier.id desc limit 1) as previous`,
    ),
    read<TransferRow>("transfer", sql`transfer.*`),
  ]);
  return { offerLogs, trades, transfers };
}

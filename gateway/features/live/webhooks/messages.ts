// Messages are made from the journal's chain entries alone, field by field, so none can carry KYC.

import { formatDateTime } from "../../../api/graphql/index.ts";
import type { TransferRow } from "../../../graph-node/index.ts";
import type { OfferState, TradeRow } from "../../market/offers/index.ts";
import { type StoredEntry, transition } from "../feeds/index.ts";
import type { DeliveryRow, WebhookRow } from "./rows.ts";

export type Message = Pick<DeliveryRow, "type" | "data" | "occurred_at">;

function decimal(text: string | null): string | null {
  return text?.includes(".") ? text.replace(/\.?0+$/, "") : text;
}

function offerOf(offer: OfferState): object {
  const ask = offer.side === "ASK";
  return {
    id: offer.id,
    offerId: offer.offer_id,
    billboard: offer.billboard,
    maker: offer.maker,
    side: offer.side,
    status: offer.status,
    token: offer.token,
    tokenOut: ask ? offer.token : offer.payment_token,
    amountOut: offer.amount_out,
    tokenIn: ask ? offer.payment_token : offer.token,
    amountIn: offer.amount_in,
    price: decimal(offer.price),
    expiresAt: formatDateTime(offer.expiry),
    replaces: offer.replaces,
    replacedBy: offer.replaced_by,
    // Only where they apply, so that a billboard's messages are what its receivers were written for.
    ...(offer.taker && { taker: offer.taker }),
    ...(offer.starts_at && { startsAt: formatDateTime(offer.starts_at) }),
    ...(offer.listed === false && { listed: false }),
  };
}

function logOf(row: TradeRow | TransferRow): object {
  return { id: row.id, timestamp: formatDateTime(row.timestamp), transactionHash: row.transaction_hash };
}

function offerChange(entry: StoredEntry<"offer">): object {
  const { from, to } = transition(entry);
  const { trade } = entry.detail;
  return {
    offer: to && offerOf(to),
    previous: from && offerOf(from),
    trade: trade
      ? { ...logOf(trade), taker: trade.taker, quantity: trade.token_amount, payment: trade.payment_amount }
      : null,
  };
}

function transferOf(row: TransferRow): object {
  return { transfer: { ...logOf(row), token: row.token, from: row.from, to: row.to, amount: row.amount } };
}

function timeOf(entry: StoredEntry<"offer" | "transfer">): Date {
  // A chain keeps no record of when it dropped a block.
  if (entry.undoes !== null) return entry.recorded_at;
  if (entry.topic === "transfer") return new Date(formatDateTime(entry.after.timestamp));
  const { updated_at, expiry } = entry.after;
  // An offer may be given an expiry that has already passed.
  const seconds = entry.kind === "EXPIRED" ? Math.max(Number(expiry), Number(updated_at)) : updated_at;
  return new Date(formatDateTime(seconds));
}

/** A retraction has a type of its own, so that a receiver that ignores it cannot take it for the event again. */
export function messageOf(
  entry: StoredEntry<"offer" | "transfer">,
  eventId: (seq: number) => string,
): Message {
  const verb =
    entry.undoes !== null ? "retracted" : entry.topic === "offer" ? entry.kind.toLowerCase() : "created";
  return {
    type: `${entry.topic}.${verb}`,
    occurred_at: timeOf(entry),
    data: {
      eventId: eventId(entry.seq),
      retracts: entry.undoes ? eventId(entry.undoes) : null,
      kind: entry.kind,
      blockNumber: entry.block,
      ...(entry.topic === "offer" ? offerChange(entry) : transferOf(entry.after)),
    },
  };
}

/** The same bytes at every attempt. */
export function bodyOf(
  { id, kind, address }: Pick<WebhookRow, "id" | "kind" | "address">,
  { type, data, occurred_at, created_at, sequence }: Message & { created_at: Date; sequence: string | null },
): string {
  const number = sequence === null ? null : Number(sequence);
  return JSON.stringify({
    type,
    timestamp: occurred_at ?? created_at,
    webhook: { id, kind, address },
    sequence: number,
    data,
  });
}

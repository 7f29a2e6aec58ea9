import type { Feature } from "../../../api/feature.ts";

export { billboardOf, billboards } from "./billboard.ts";
export { feePayments } from "./fee.ts";
export { Offer, type OfferNode, offers } from "./offer.ts";
export { offerEvents } from "./offer-event.ts";
export { decimalsOf, priceMeaning, priceOf, pricePlaces } from "./price.ts";
export {
  hasRemainder,
  isInBook,
  type OfferState,
  offerColumns,
  offerPrice,
  priceBefore,
  remainingLegs,
  stateColumns,
} from "./state.ts";
export { Trade, type TradeRow, tradePrice, tradeRows, trades } from "./trade.ts";

const open = "status = 'OPEN'";

export const feature: Feature = {
  indexes: [
    { table: "offer", name: "id", columns: "id" },
    { table: "offer", name: "by_creation", columns: "position, id" },
    { table: "offer", name: "by_token", columns: "token, position, id" },
    { table: "offer", name: "by_maker", columns: "maker, position, id" },
    { table: "offer", name: "by_taker", columns: "taker, position, id", where: "taker is not null" },
    { table: "offer", name: "open_by_market", columns: "token, payment_token, expiry", where: open },
    { table: "offer", name: "open_by_expiry", columns: "expiry", where: open },
    { table: "seaport_order", name: "id", columns: "id" },
    { table: "offer_event", name: "by_offer", columns: "offer, id" },
    { table: "offer_event", name: "by_transaction", columns: "transaction_hash" },
    { table: "fill", name: "by_offer", columns: "offer, id" },
    { table: "fill", name: "by_token", columns: "token, id" },
    { table: "fill", name: "by_market", columns: "token, payment_token, id" },
    { table: "fill", name: "by_time", columns: "token, payment_token, timestamp" },
    { table: "fill", name: "by_maker", columns: "maker, id" },
    { table: "fill", name: "by_taker", columns: "taker, id" },
    { table: "fill", name: "by_transaction", columns: "transaction_hash" },
    { table: "fee_payment", name: "by_fill", columns: "fill" },
    { table: "fee_payment", name: "by_offer", columns: "offer, id" },
  ],
};

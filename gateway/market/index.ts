import "./fillable.ts";
import "./market.ts";

export { OrderBook } from "./order-book.ts";

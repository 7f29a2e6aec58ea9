import type { Feature } from "../../../api/feature.ts";
import "./fillable/field.ts";
import "./market.ts";

export { OrderBook } from "./order-book.ts";

export const feature: Feature = {};

import type { Feature } from "../../../api/feature.ts";
import "./lookup.ts";

export const feature: Feature = {
  indexes: [
    { table: "price_round", name: "id", columns: "id" },
    { table: "price_round", name: "by_feed", columns: "feed, id" },
  ],
};

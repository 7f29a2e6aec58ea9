import type { Feature } from "../../../api/feature.ts";

export { itemEvents } from "./item.ts";

export const feature: Feature = { indexes: [{ table: "item", name: "by_owner", columns: "owner, id" }] };

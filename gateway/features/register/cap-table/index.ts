import type { Feature } from "../../../api/feature.ts";
import "./groups.ts";
import "./volumes.ts";

export { shareOf } from "./amounts.ts";

export const feature: Feature = {};

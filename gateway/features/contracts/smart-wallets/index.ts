import type { Feature } from "../../../api/feature.ts";
import "./wallet.ts";

export const feature: Feature = {};

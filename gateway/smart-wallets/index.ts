import type { Feature } from "../feature.ts";
import "./wallet.ts";

export const feature: Feature = {};

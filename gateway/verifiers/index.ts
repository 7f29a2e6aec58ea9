import type { Feature } from "../feature.ts";
import "./verifier.ts";

export const feature: Feature = {};

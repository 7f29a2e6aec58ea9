import type { Feature } from "../../../api/feature.ts";
import "./verifier.ts";

export const feature: Feature = {};

import type { Feature } from "../../../api/feature.ts";
import "./schema.ts";

export { maxNameLength } from "./input.ts";
export { insertOrganization } from "./store.ts";

export const feature: Feature = {};

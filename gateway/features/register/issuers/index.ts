import type { Feature } from "../../../api/feature.ts";

export { ClaimTopic } from "./topics.ts";
export { trustedIssuers } from "./trusted-issuer.ts";

export const feature: Feature = {};

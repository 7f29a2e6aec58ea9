// Compares the index with the contracts. register/verification/ keeps and serves what it finds.
import type { Feature } from "../../../api/feature.ts";
import { verifyInBackground } from "./background.ts";

export { type Compared, verifyToken } from "./compare.ts";
export { type ListedToken, tokensToVerify } from "./listing.ts";

export const feature: Feature = { start: verifyInBackground };

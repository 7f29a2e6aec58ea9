export { burstRequests, checkProvider } from "./check.ts";
export { doctor } from "./doctor.ts";
export { examine, type Findings } from "./examine.ts";
export { needsOf } from "./needs.ts";
export { logBlocksOf } from "./report.ts";

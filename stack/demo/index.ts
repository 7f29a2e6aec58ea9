export { addDemoApplicants } from "./applicants.ts";
export { addDemoDocuments } from "./documents.ts";
export type { DemoInvestor } from "./people.ts";
export { demoGenesisTime, seedDemo } from "./seed.ts";
export { startTraffic, type TrafficOptions } from "./traffic.ts";
export type { Demo, DemoMarket } from "./types.ts";
